(* Products of small path sums, each with one path variable of its own.

   Within a piece, that variable is the bit 1. When the pieces are laid out as one phase polynomial,
   the k-th piece's own bit becomes 2k + 1, and any other bit x becomes 2x. *)
From Zxgoi Require Export Reductions.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Notation own := xH.

(* 2^twos · (1/√2)^halves · the product of the pieces, each averaged over its own bit. *)
Record pieces := Pieces { twos : nat; halves : nat; each_piece : seq (seq term) }.

Definition no_pieces := Pieces 0 0 [::].
Definition joined a b := Pieces (twos a + twos b) (halves a + halves b) (each_piece a ++ each_piece b).

Definition placed k x := if x is own then xI k else xO x.
Fixpoint laid_out k (ps : seq (seq term)) : seq term :=
  if ps is p :: rest then map (renamed (placed k)) p ++ laid_out (Pos.succ k) rest else [::].

(* The average of (-1)^(y(x ⊕ q)) over y is 1 if x = q, and else 0. *)
Definition equation {T : turn} (x : positive) (q : boolean) := lifted (4 * eighth)%Z ([:: x] :: q) [:: own] [::].

Section Proofs.
Local Open Scope ring_scope.
Context {T : turn} (C : numClosedFieldType) (e : roots C eighth).
Implicit Types u v w : valuation.

Definition piece_value p w := 2%:R^-1 * (phase_of e p (update w own false) + phase_of e p (update w own true)).
Definition pieces_value a w :=
  2%:R ^+ twos a * isqrt2 ^+ halves a * \prod_(p <- each_piece a) piece_value p w.

Lemma joinedE a b w : pieces_value (joined a b) w = pieces_value a w * pieces_value b w.
Proof. by rewrite /pieces_value big_cat !exprD [RHS]mulrACA; congr (_ * _); rewrite mulrACA. Qed.
Lemma no_piecesE w : pieces_value no_pieces w = 1.
Proof. by rewrite /pieces_value big_nil !mulr1. Qed.
Lemma plain_pieces ps w : pieces_value (Pieces 0 0 ps) w = \prod_(p <- ps) piece_value p w.
Proof. by rewrite /pieces_value !mul1r. Qed.

Lemma plain_piece p w x : (forall c, phase_of e p (update w own c) = x) -> piece_value p w = x.
Proof. by move=> E; rewrite /piece_value !E mulrDr halves_add. Qed.

Lemma equationE x q w : lacks own q -> piece_value (equation (xI x) q) w = (w (xI x) == truth q w)%:R.
Proof.
move=> L; have E c : truth q (update w own c) = truth q w.
  by apply: truth_agree L => y /negbTE N; rewrite /update N.
rewrite /piece_value !liftedE !phase_nil cis_half /= !E /update /= andbF !andbT !mulr1 -negb_add.
by case: (_ (+) _); rewrite /= ?subrr ?mulr0 // mulrDr halves_add.
Qed.

Lemma piece_value_ext p u v : u =1 v -> piece_value p u = piece_value p v.
Proof. by move=> E; congr (_ * (_ + _)); apply: phase_ext => x; rewrite /update E. Qed.

Definition own_from k x := if x is xI j then Pos.leb k j else false.

Lemma laid_out_ignores ps : forall k j, (j < k)%positive -> ignores (pred1 (xI j)) (phase_of e (laid_out k ps)).
Proof.
elim: ps => [|p ps IH] k j L u v O /=; first by rewrite !phase_nil.
rewrite !phase_cat !renamedE (IH _ j _ u v) //; last by lia.
by congr (_ * _); apply: phase_ext => -[x|x|]; apply: O => //=; apply/eqP => -[]; lia.
Qed.

Lemma laid_outE ps : forall k, same_average (own_from k)
  (phase_of e (laid_out k ps)) (fun v => \prod_(p <- ps) piece_value p (v \o xO)).
Proof.
elim: ps => [|p ps IH] k /=; first by apply: same_everywhere => v; rewrite phase_nil big_nil.
have A : same_average (pred1 (xI k)) (fun v => phase_of e p (v \o placed k)) (fun v => piece_value p (v \o xO)).
  apply: (@same_over _ _ (xI k)) => [|u v O U V]; first exact: eqxx.
  rewrite (@piece_value_ext p (u \o xO) (v \o xO)) ?halves_add => [|x]; last exact: O.
  by congr (_ + _); apply: phase_ext => -[x|x|] //=; apply: O.
apply: same_ext (same_product A (IH (Pos.succ k)) _ _ _ _) _ _ => [|u v O|y /eqP->|[y|y|] //=|v|v].
- exact/laid_out_ignores/Pos.lt_succ_diag_r.
- by apply: piece_value_ext => x; apply: O.
- exact: Pos.leb_refl.
- by move/Pos.leb_le => L; apply/Pos.leb_le; lia.
- by rewrite phase_cat renamedE.
by rewrite big_cons.
Qed.
End Proofs.
