(* The theorems on ⟦D⟧, the matrix of a diagram file (Interpretation.v). ⟦D⟧ i o is the entry
   ⟨o|D|i⟩. Numbers are from any commutative ring with a conjugation. *)
From Zxgoi Require Export Constructions.
From Zxgoi Require Import Preparation.

Section Generators.
Variable R : numbers.
Implicit Types (i o : seq bool) (x y : bool).

(* A generator from n wires to m. *)
Definition alone (s : shape R) n m := single (Vertex s (iota 0 n) (iota n m)).

Lemma alone_entry s i o : ⟦alone s (size i) (size o)⟧ i o = shape_entry inverse_sqrt2 s (i ++ o).
Proof. by rewrite interpretationE mul1r amplitude_single ?size_iota // /vertex_legs /= -iotaD iota_uniq. Qed.

(* |0…0⟩⟨0…0| + e^(iα)|1…1⟩⟨1…1| *)
Theorem green_matrix phase i o : ⟦alone (Green phase) (size i) (size o)⟧ i o =
  (all negb i && all negb o)%:R + phase * (all id i && all id o)%:R.
Proof. by rewrite alone_entry /= !all_cat. Qed.

(* ⟨x|+⟩ and ⟨x|−⟩ *)
Definition plus_at x : R := inverse_sqrt2.
Definition minus_at x : R := (-1) ^+ x * inverse_sqrt2.

(* |+…+⟩⟨+…+| + e^(iα)|−…−⟩⟨−…−| *)
Theorem red_matrix phase i o : ⟦alone (Red phase) (size i) (size o)⟧ i o =
  \prod_(x <- i ++ o) plus_at x + phase * \prod_(x <- i ++ o) minus_at x.
Proof.
rewrite alone_entry /= mulrDr mulr1 mulrCA; congr (_ + _ * _); elim: (i ++ o) => [|x u IH];
  rewrite ?big_nil ?mulr1 // big_cons -IH exprS //.
by rewrite exprD mulrACA [_ * (-1) ^+ x]mulrC.
Qed.

(* |+⟩⟨0| + |−⟩⟨1| *)
Theorem hadamard_matrix x y : ⟦alone HGate 1 1⟧ [:: x] [:: y] = if x then minus_at y else plus_at y.
Proof. by rewrite (alone_entry _ [:: x] [:: y]) /= andbT mulrC; case: x; rewrite ?mul1r. Qed.

(* ⟨00| + ⟨11|, and |00⟩ + |11⟩ *)
Theorem cup_and_cap_matrices x y :
  ⟦alone Bend 2 0⟧ [:: x; y] [::] = (x == y)%:R /\ ⟦alone Bend 0 2⟧ [::] [:: x; y] = (x == y)%:R.
Proof. by rewrite (alone_entry _ [:: x; y] [::]) (alone_entry _ [::] [:: x; y]) /= andbT eq_sym. Qed.

(* The empty diagram, the identity and the swap. *)
Theorem wire_matrices x y o :
  [/\ ⟦wires R ([::] : seq bool) [::]⟧ [::] [::] = 1,
      ⟦wires R [:: true] [:: true]⟧ [:: x] o = ([:: x] == o)%:R &
      ⟦wires R [:: true; false] [:: false; true]⟧ [:: x; y] o = ([:: y; x] == o)%:R].
Proof.
have H ins outs o' := @amplitude_wires R _ false pure_shape _ ins outs (fun e : bool => if e then x else y) o'.
by rewrite !interpretationE !mul1r (H [::]) ?(H [:: true]) ?(H [:: true; false]) // => -[].
Qed.
End Generators.

Section Compositions.
Variables (R : numbers) (E1 E2 : eqType) (D1 : zx R E1) (D2 : zx R E2).

(* An index has one bit for each end. *)
Theorem matrix_size i o : (size i != size (zx_inputs D1)) || (size o != size (zx_outputs D1)) -> ⟦D1⟧ i o = 0.
Proof. by move=> H; rewrite interpretationE amplitude_size ?mulr0. Qed.

Theorem names_do_not_matter (name : E1 -> E2) : {in zx_edges D1 &, injective name} ->
  (is_diagram D1 -> is_diagram (renamed name D1)) /\ ⟦renamed name D1⟧ =2 ⟦D1⟧.
Proof. by move=> J; split=> [|i o]; [apply: renamed_diagram | rewrite !interpretationE amplitude_renamed]. Qed.

(* ⟦D1 ⊗ D2⟧ is the Kronecker product. *)
Theorem parallel_matrix : is_diagram D1 -> is_diagram D2 ->
  is_diagram (parallel D1 D2) /\
  forall i1 i2 o1 o2, size i1 = size (zx_inputs D1) -> size o1 = size (zx_outputs D1) ->
    ⟦parallel D1 D2⟧ (i1 ++ i2) (o1 ++ o2) = ⟦D1⟧ i1 o1 * ⟦D2⟧ i2 o2.
Proof.
split=> [|i1 i2 o1 o2 Si So]; first exact: parallel_diagram.
by rewrite !interpretationE amplitude_parallel // mulrACA.
Qed.

(* ⟦D2 ∘ D1⟧ is the product ⟦D2⟧·⟦D1⟧. *)
Theorem sequence_matrix : is_diagram D1 -> is_diagram D2 -> size (zx_outputs D1) = size (zx_inputs D2) ->
  is_diagram (sequence D1 D2) /\
  forall i o, ⟦sequence D1 D2⟧ i o = \sum_(m : (size (zx_outputs D1)).-tuple bool) ⟦D2⟧ m o * ⟦D1⟧ i m.
Proof.
move=> W1 W2 S; split=> [|i o]; first exact: sequence_diagram.
rewrite interpretationE amplitude_sequence // mulr_sumr; apply: eq_bigr => m _.
by rewrite !interpretationE [RHS]mulrACA [zx_scalar D2 * _]mulrC.
Qed.
End Compositions.

Section OneDiagram.
Variables (R : numbers) (E : eqType) (D : zx R E).
Hypothesis D_diagram : is_diagram D.
Let arities : all (@arity_fits R E) (vertices D). Proof. by case/and3P: D_diagram. Qed.

(* Without grounds, the image of |i⟩⟨i′| is D|i⟩⟨i′|D†. So by linearity the map is ρ ↦ DρD†. *)
Theorem mixed_map_of_pure i i' o o' : ~~ has (@discards R E) (vertices D) ->
  size i = size (zx_inputs D) -> size o = size (zx_outputs D) ->
  mixed_map D (i ++ i') (o ++ o') = ⟦D⟧ i o * conjugate (⟦D⟧ i' o').
Proof. exact: density. Qed.

(* With grounds it is ρ ↦ tr_m PρP†, where P keeps the grounded edges as the further outputs m. *)
Theorem mixed_map_by_purification kept i i' o o' : kept =i grounded_edges D ->
  size i = size (zx_inputs D) -> size o = size (zx_outputs D) -> size o' = size (zx_outputs D) ->
  mixed_map D (i ++ i') (o ++ o') =
  \sum_(m : (size kept).-tuple bool) ⟦purified D kept⟧ i (o ++ m) * conjugate (⟦purified D kept⟧ i' (o' ++ m)).
Proof. exact: purification. Qed.

(* The paper's convention for red spiders keeps the matrix, and leaves no red spider. *)
Theorem prepared_matrix : [/\ is_diagram (prepared D), ⟦prepared D⟧ =2 ⟦D⟧ &
  all (fun g => if shape_of g is Red _ then false else true) (vertices (prepared D))].
Proof.
split=> [|i o|]; first exact: prepared_diagram.
  by rewrite !interpretationE amplitude_prepared //; apply: pure_replaces.
by apply: sub_all (prepared_runnable D_diagram) => g /andP[].
Qed.
End OneDiagram.

(* ⟦D⟧ is affine in the phase of a spider, and in one entry of a box. *)
Theorem affine_in_a_phase (R : numbers) (E : eqType) (s : R -> shape R) (a b ins outs : seq E) before after scalar :
  [\/ s = @Green _, s = @Red _ | exists l l' u c d, s = fun z => BoxOf (l ++ (u, c * z) :: l') d] ->
  let D z := ZX ins outs (before ++ Vertex (s z) a b :: after) scalar in
  forall z i o, ⟦D z⟧ i o = ⟦D 0⟧ i o + z * (⟦D 1⟧ i o - ⟦D 0⟧ i o).
Proof.
move=> Shape D z i o; have Affine u : pure_shape (s z) u = pure_shape (s 0) u + z * (pure_shape (s 1) u - pure_shape (s 0) u).
  suff [p [q H]] : exists p q, forall y, pure_shape (s y) u = p + y * q.
    by rewrite !H mul0r addr0 mul1r [p + q]addrC addrK.
  case: Shape => [->|->|[l [l' [w [c [d ->]]]]]] /=; first by do 2 eexists.
    by eexists; eexists => y; rewrite mulrDr [_ * (y * _)]mulrCA.
  have Constant (p : R) : exists p' q : R, forall y, p = p' + y * q by exists p, 0 => y; rewrite mulr0 addr0.
  elim: l => [|[k x] l IH] /=; last by case: (k == u).
  by case: (w == u) => //; exists 0, c => y; rewrite add0r mulrC.
have Edges y : zx_edges (D y) = zx_edges (D 0) by rewrite /zx_edges /= !map_cat.
rewrite /interpretation (Edges z) (Edges 1) /= -mulrBr mulrCA -mulrDr -sumrB mulr_sumr -big_split; congr (_ * _).
apply: eq_bigr => v _; rewrite !big_cat !big_cons /= Affine.
by rewrite -mulrBr -mulrBl [z * (_ * (_ * _))]mulrCA (mulrA z) -mulrDr -mulrDl.
Qed.
