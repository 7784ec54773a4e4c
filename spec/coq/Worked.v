(* The paper's worked examples, and a diagram with a ground, over the complex numbers. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint.
From Zxgoi Require Import Theorems Converses Evaluation Computed Interpretation.
From Zxgoi Require Examples.
Import Num.Theory.

(* A diffusion alone, without the collisions that follow it in a step. *)
Definition bare_diffusion (R : comRingType) (E B : eqType) (M : machine R E B) (s s' : state R E B) :=
  exists b k, [/\ s = [:: b], k \in b.2, movable M k & s' = diffuse M b k].

Section Worked.
Variable C : numClosedFieldType.
Notation complex := (Examples.complex C).
Notation root_half := (@inverse_sqrt2 complex).

Definition green E := @Generator complex E (Label Spider 1 (fun=> 0)).
Definition hadamard E e e' := @Generator complex E (Label Hadamard 1 (fun=> 0)) [:: e] [:: e'].

(* For the proofs: the entries of these two kinds, as integers times a power of 1/√2. *)
Section WholeEntries.
Variable D : diagram complex.
Definition is_h (n : Node D) := if generator_at n is Some (Generator (Label Hadamard _ _) _ _) then true else false.
Definition whole_entry (n : Node D) (u : seq nat) : int :=
  if generator_at n then pure_entry (R := Examples.integers) (Label (if is_h n then Hadamard else Spider) 1 (fun=> 0)) u else 0.
Lemma whole_entries : (forall (n : Node D) g, generator_at n = Some g -> is_h n \/ kind_of g = Spider /\ phase g = 1) ->
  forall n u, @entry _ _ (on (pure complex) D) n u = root_half ^+ is_h n * (whole_entry n u)%:~R.
Proof.
move=> H n u; move: (H n); rewrite /whole_entry /is_h /=; case: generator_at => [[[kind p ?] ? ?] /(_ _ erefl)|_] /=; last by rewrite mulr0.
rewrite /pure_entry; case: kind => -[|[]] //=; last by rewrite mulr1 rmorph_sign mulrC.
by move=> _ ->; rewrite !mul1r rmorphD !rmorph_nat.
Qed.
End WholeEntries.

(* Z(a → b, c), Z(b, c → d), on the graph of Examples.v. *)
Section Collisions.
Notation a := Examples.a.  Notation b := Examples.b.  Notation c := Examples.c.  Notation d := Examples.d.

Definition split_and_merge : diagram complex := {|
  underlying := Examples.example;
  dimension _ := 2%N;
  generator_at n := match n with
    | Examples.upper => Some (green [:: a] [:: b; c])
    | Examples.lower => Some (green [:: b; c] [:: d])
    | _ => None
    end |}.
Notation N := (on (pure complex) split_and_merge).

Lemma split_and_merge_wired : wired split_and_merge.
Proof. by split; [case=> -[] [] // _ [<-]; split=> // -[[[] []] []] | case=> -[[] []] [] [[[] []] []]]. Qed.

Theorem steps_end : ends_in N [:: (1, [:: (a, Down, 0%N)])] [:: (1, [:: (d, Down, 0%N)])].
Proof.
have W := split_and_merge_wired.
apply: ends_in_same (@single_token_input _ _ _ (or_introl erefl) W a 0%N Examples.example_connected isT isT) _.
have := @by_integers _ _ N _ _ [:: Examples.upper; Examples.lower] (@whole_entries split_and_merge _) _
  [:: (1, [:: (a, Down, 0%N)])] [:: (1, [:: (d, Down, 0%N)])].
rewrite !big_cons big_nil /lifted !map_cons !mulr1; apply; last by vm_compute.
  by case=> -[] [] // _ [<-]; right.
by split=> // -[[] []].
Qed.

(* The token on b comes back by c, for ever. *)
Theorem diffusions_go_on : endless (bare_diffusion N) [:: (1, [:: (a, Down, 0%N)])].
Proof.
pose moving : seq (token (Edge N) nat) := [:: (a, Down, 0%N); (b, Down, 0%N); (c, Up, 0%N)].
exists (fun s => exists t k, [/\ s = [:: (1, t)], k \in t & k \in moving]); first by eexists; exists (a, Down, 0%N).
move=> _ [t [k [-> kt Hk]]]; exists (diffuse N (1, t) k).
  by exists (1, t), k; split=> //; move: Hk; rewrite !inE => /or3P[] /eqP ->.
move: Hk; rewrite !inE => /or3P[] /eqP ->; rewrite diffuseE /= mulr1; eexists;
  [exists (b, Down, 0%N) | exists (c, Up, 0%N) | exists (b, Down, 0%N)]; by split; rewrite // mem_cat orbT.
Qed.

(* One token on b meets the hypotheses of the converse of termination. *)
Theorem lone_token_goes_on : endless (step N) [:: (1, [:: (b, Down, 0%N)])].
Proof.
apply: (unbalanced_term_goes_on split_and_merge_wired _ (@lreg1 _) _ (n := Examples.upper) (p := [:: (b, Down); (c, Up)])) => //.
  split; first by apply/(@lregP C); rewrite invr_eq0 sqrtC_eq0 pnatr_eq0.
  by case=> -[] [] // _ [<-]; split=> //; apply: lreg1.
move=> n p /and3P[_ U _]; set t := [:: _].
suff : polarity p t = (Z.b2z ((b, Down) \in p) - Z.b2z ((b, Up) \in p))%Z by move->; do 2 case: (_ \in p).
elim: p {U}(map_uniq U) => // x p IH /andP[Nx /IH]; rewrite polarity_cons !inE => ->.
have : ~~ (((b, Down) == x) && ((b, Down) \in p)) && ~~ (((b, Up) == x) && ((b, Up) \in p)).
  by apply/andP; split; apply: contra Nx => /andP[/eqP ->].
by case: ((b, Down) \in p); case: ((b, Up) \in p); case: x {Nx} => -[[] []] [].
Qed.
End Collisions.

(* The paper's CNOT: Z(a1 → b1, e1), H(e1 → e2), H(a2 → e3), Z(e2, e3 → e4), H(e4 → b2). *)
Section CNOT.
Notation a1 := (false, false, false).  Notation a2 := (false, false, true).
Notation b1 := (false, true, false).   Notation b2 := (false, true, true).
Notation e1 := (true, false, false).   Notation e2 := (true, false, true).
Notation e3 := (true, true, false).    Notation e4 := (true, true, true).

(* The node Some e is the bottom end of e, and None is the top end of a1. No edge enters the top
   end of a2, so it takes the name Some e3, which is free because e2 and e3 end at one spider. *)
Definition cnot : diagram complex := {|
  underlying := Graph
    (fun e => match e with
      | a1 => None | a2 => Some e3 | b1 | e1 => Some a1 | e2 => Some e1 | e3 => Some a2 | e4 => Some e2 | b2 => Some e4
      end)
    (fun e => if e is e3 then Some e2 else Some e);
  dimension _ := 2%N;
  generator_at n := match n with
    | Some a1 => Some (green [:: a1] [:: b1; e1])
    | Some e1 => Some (hadamard e1 e2)
    | Some a2 => Some (hadamard a2 e3)
    | Some e2 => Some (green [:: e2; e3] [:: e4])
    | Some e4 => Some (hadamard e4 b2)
    | _ => None
    end |}.
Notation N := (on (pure complex) cnot).

(* CNOT/√2, spelled by tokens. *)
Definition cnot_spelled : state complex (Edge N) nat :=
  [seq (root_half, [:: (a1, Up, x); (a2, Up, y); (b1, Down, x); (b2, Down, (x + y) %% 2)%N])
  | x <- [:: 0; 1]%N, y <- [:: 0; 1]%N].

Lemma cnot_wired : wired cnot.
Proof.
split; last by case=> -[[[] []] []] [] // [[[[] []] []] []].
by case=> // -[[[] []] []] // _ [<-]; split=> // -[[[[] []] []] []].
Qed.
Lemma cnot_connected : connected cnot.
Proof.
have A (x : arrow (Edge cnot)) : connect (@adjacent cnot) None (source x) -> connect (@adjacent cnot) None (target x).
  by move/connect_trans; apply; apply/connect1/adjacent_arrow.
have Z1 := A (a1, Down) (connect0 _ _); have H1 := A (e1, Down) Z1; have Z2 := A (e2, Down) H1.
have H2 := A (e3, Up) Z2; have H3 := A (e4, Down) Z2.
have B1 := A (b1, Down) Z1; have B2 := A (b2, Down) H3; have A2 := A (a2, Up) H2.
have up n : connect (@adjacent cnot) None n by case: n => [[[[] []] []]|] //; apply: connect0.
by move=> m n; apply/connect_walk/(connect_trans _ (up n)); rewrite adjacent_sym.
Qed.
Lemma cnot_applied t (ts : seq (term (Edge N) nat)) :
  @gives _ _ N (@whole_entry cnot) (map Some [:: a1; e1; a2; e2; e4]) [:: (1, t)] [seq (2%:R, u) | u <- ts] ->
  applied_to (N := N) [:: (1, t)] ≡ [seq (root_half, u) | u <- ts].
Proof.
move/(@by_integers _ _ N _ _ _ (@whole_entries cnot _)); rewrite /lifted -map_comp [map _ [:: (1, t)]]/= mulr1.
rewrite [X in _ ≡ X](@eq_map _ _ _ (pair root_half)) => [|u].
  by apply; [case=> // -[[[] []] []] // _ [<-]; auto | split=> // -[[[[] []] []]|]].
rewrite /= !big_cons big_nil !expr1 !mul1r mulr1 -expr2 -mulrA exprVn sqrtCK rmorph_nat mulVf ?mulr1 //.
by rewrite pnatr_eq0.
Qed.

Theorem cnot_matrix : matrix N ≡ cnot_spelled.
Proof. by apply: (@cnot_applied [::] (unzip2 cnot_spelled)); vm_compute. Qed.

Theorem cnot_run : ends_in N [:: (1, [:: (a1, Down, 1%N); (a2, Down, 0%N)])]
  [:: (root_half, [:: (b1, Down, 1%N); (b2, Down, 1%N)])].
Proof.
apply: ends_in_same (open_start (Soundness.on_lawful (or_introl erefl) cnot_wired) cnot_connected _) _.
  by move=> t /has_term1 /entering_perm; apply; apply: inputs_entering.
by apply: (@cnot_applied _ [:: _]); vm_compute.
Qed.

Theorem cnot_from_any_wire (e : Edge N) : exists zero one,
  [/\ ends_in N [:: (1, [:: (e, Down, 0%N); (e, Up, 0%N)])] zero,
      ends_in N [:: (1, [:: (e, Down, 1%N); (e, Up, 1%N)])] one & zero ++ one ≡ cnot_spelled].
Proof.
have [|Ends Sum] := @arbitrary_wire _ _ _ (or_introl erefl) cnot_wired e cnot_connected; first by case: e => -[[] []] [].
exists (matrix_with e 0%N), (matrix_with e 1%N); split; [exact: Ends | exact: Ends |].
by apply: same_trans cnot_matrix; apply: same_trans Sum; rewrite -[X in _ ++ X]cats0 => t.
Qed.
End CNOT.

(* A measurement in the Y basis, as a diagram file: Z[π/2](0 → 1), H(1 → 2), Z(2 → 3, 4), ground(4). *)
Section Grounded.
Definition measure_y : zx complex nat := ZX [:: 0%N] [:: 3%N]
  [:: Vertex (Green ('i : complex)) [:: 0%N] [:: 1%N]; Vertex HGate [:: 1%N] [:: 2%N];
      Vertex (Green 1) [:: 2%N] [:: 3%N; 4%N]; Vertex Discard [:: 4%N] [::]] 1.

(* The coefficient of |y⟩⟨y′| in the image of |x⟩⟨x′|. The bra's phase is −i. *)
Definition measured (x x' y y' : bool) : C :=
  (y == y')%:R * ('i ^+ x * (-1) ^+ (x && y) * ((- 'i) ^+ x' * (-1) ^+ (x' && y)) / 2%:R).

Theorem grounded_map x x' y y' : mixed_map measure_y [:: x; x'] [:: y; y'] = measured x x' y y'.
Proof.
have P u w m : ⟦purified measure_y [:: 4%N]⟧ [:: u] [:: w; m] = (w == m)%:R * ('i ^+ u * (-1) ^+ (u && w) * root_half).
  rewrite /interpretation mul1r -big_filter; under eq_bigr do rewrite !big_cons big_nil.
  move: (root_half) ('i) => h i; case: u w m => [] [] []; set l := filter _ _; vm_compute in l; rewrite /l !big_cons big_nil /=;
  by rewrite !(mulr0, mul0r, mulr1, mul1r, addr0, add0r) // -?mulrA ?[h * _]mulrC.
rewrite (@mixed_map_by_purification _ _ measure_y isT [:: 4%N] [:: x] [:: x'] [:: y] [:: y']) //.
rewrite (bigD1 [tuple y]) // big1 => [|m]; last first.
  by rewrite -val_eqE; case: m => -[|m []] //= _; rewrite P; case: m y => [] []; rewrite ?mul0r.
rewrite Monoid.mulm1 !P eqxx mul1r !rmorphM rmorph_nat rmorph_sign rmorphX inverse_sqrt2_real /= conjCi mulrCA.
rewrite /measured eq_sym; case: eqP => [<-|]; rewrite ?mul0r //.
by rewrite [in LHS]mulrACA -expr2 exprVn sqrtCK.
Qed.

(* The mixed machine computes that map, from a cut wire. *)
Theorem grounded_runs : exists cuts,
  computes (T := mixed complex) (fun x : bool * bool => (nat_of_bool x.1, nat_of_bool x.2)) (prepared measure_y) [::] cuts
    (1 * conjugate 1) (fun i o => mixed_map measure_y (unzip1 i ++ unzip2 i) (unzip1 o ++ unzip2 o)).
Proof. by have [cuts H] := some_cuts_do measure_y [::]; exists cuts; apply: (@mixed_machine_computes _ _ measure_y). Qed.
End Grounded.
End Worked.
