(* Coq cannot compute with complex numbers. So where each generator's matrix is a number times a
   matrix of integers, the contraction is done on the integers. *)
From mathcomp Require Import all_ssreflect ssralg ssrint.
From Zxgoi Require Export Starts.

Section Computed.
Variables (R : comRingType) (B : eqType) (N : network R B).
Notation Z := [comRingType of int].
Implicit Types s : state Z (Edge N) B.

Definition lifted (c : R) s := [seq (c * b.1%:~R, b.2) | b <- s].

Lemma lifted_times c c' s s' : times (lifted c s) (lifted c' s') = lifted (c * c') (times s s').
Proof.
rewrite /times /lifted map_allpairs allpairs_mapl allpairs_mapr; apply: eq_allpairs => b b' /=.
by rewrite intrM mulrACA.
Qed.
Lemma lifted_contracted c s : contracted (lifted c s) = lifted c (contracted s).
Proof. by rewrite /contracted /lifted -!map_comp; apply: eq_map => b /=; rewrite intrM rmorph_nat mulrA. Qed.
Lemma lifted_same c s s' : nilp (merge_terms (s ++ scale (-1) s')) -> lifted c s ≡ lifted c s'.
Proof.
move=> /nilP H t; rewrite /coefficient !big_map -!mulr_sumr -!rmorph_sum; congr (_ * _%:~R); apply/eqP.
have /eqP := same_merge (s ++ scale (-1) s') t; rewrite H coefficient_cat [coefficient [::] _]big_nil.
by rewrite [coefficient (scale _ _) _]coefficientE total_scale -coefficientE mulN1r subr_eq0.
Qed.

Variables (factor : Node N -> R) (whole : Node N -> seq B -> int) (gs : seq (Node N)).
Hypotheses (entries : forall g u, entry g u = factor g * (whole g u)%:~R)
  (listed : uniq gs /\ forall g, (g \in gs) = is_generator g).

Definition whole_product l : state Z (Edge N) B :=
  foldr (fun g => times (spelled (@values _ _ N) (legs g) (whole g))) [:: (1, [::])] l.

Definition gives s s' := nilp (merge_terms (contracted [seq b <- times s (whole_product gs) | b.1 != 0] ++ scale (-1) s')).

Lemma by_integers s s' : gives s s' ->
  applied_to (lifted 1 s) ≡ lifted (\prod_(g <- gs) factor g) s'.
Proof.
move/lifted_same=> H; apply: same_trans (H _).
apply: (@same_trans _ _ _ (lifted (\prod_(g <- gs) factor g) (contracted (times s (whole_product gs))))); last first.
  move=> t; rewrite /coefficient !big_map big_filter_cond [RHS]big_mkcondl; apply: eq_bigr => b _.
  by case: eqP => //= ->; rewrite mul0r mulr0.
rewrite -lifted_contracted -[\prod_(_ <- _) _]mul1r -lifted_times.
have -> : lifted (\prod_(g <- gs) factor g) (whole_product gs) = product gs.
  elim: (gs) => [|g l IH]; first by rewrite big_nil /= mulr1.
  rewrite big_cons [LHS]/= -lifted_times IH; congr times; rewrite /lifted -map_comp.
  by apply: eq_map => t /=; rewrite entries.
have P : perm_eq (generators N) gs.
  by case: listed (all_generators N) => U I /andP[U' _]; apply: uniq_perm => // g; rewrite I mem_generators.
apply: same_by_total => f Hf; rewrite !total_matrix_of; apply: eq_total => b _; exact: through_order.
Qed.
End Computed.
