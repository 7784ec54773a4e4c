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

Section OneGenerator.
Variables (R : numbers) (E : eqType) (a b ins outs : seq E) (before after : seq (vertex R E)) (scalar : R).
Let D (s : shape R) := ZX ins outs (before ++ Vertex s a b :: after) scalar.

(* ⟦D⟧ is linear in the entries of each generator. *)
Theorem linear_in_a_generator s s0 s1 (x y : R) :
  (forall u, shape_entry inverse_sqrt2 s u = x * shape_entry inverse_sqrt2 s0 u + y * shape_entry inverse_sqrt2 s1 u) ->
  forall i o, ⟦D s⟧ i o = x * ⟦D s0⟧ i o + y * ⟦D s1⟧ i o.
Proof.
move=> H i o; have Edges s' : zx_edges (D s') = zx_edges (D s) by rewrite /zx_edges /= !map_cat.
rewrite /interpretation (Edges s0) (Edges s1) /= (mulrCA x) (mulrCA y) -mulrDr; congr (_ * _).
rewrite !mulr_sumr -big_split; apply: eq_bigr => v _; rewrite !big_cat !big_cons /= H.
by rewrite (mulrCA x) (mulrCA y) -mulrDr (mulrA x) (mulrA y) -mulrDl.
Qed.

(* So it is affine in the phase of a spider. *)
Theorem affine_in_a_phase spider z i o : spider = @Green R \/ spider = @Red R ->
  ⟦D (spider z)⟧ i o = (1 - z) * ⟦D (spider 0)⟧ i o + z * ⟦D (spider 1)⟧ i o.
Proof.
have Line (p q : R) : p + z * q = (1 - z) * (p + 0 * q) + z * (p + 1 * q).
  by rewrite mul0r addr0 mul1r mulrDr addrA -mulrDl subrK mul1r.
case=> ->; apply: linear_in_a_generator => u /=; first exact: Line.
by rewrite Line mulrDr (mulrCA _ (1 - z)) (mulrCA _ z).
Qed.
End OneGenerator.
