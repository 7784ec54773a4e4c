(* How the reference gets the map of a diagram file from the machine (semantics.py, and "From runs
   to maps" in machine.md). *)
From Zxgoi Require Export Diagrams Constructions.

(* A diagram file as a graph, on which the machines of Diagrams.v run. *)
Section Drawn.
Variables (R : numbers) (E : eqType) (D : zx R E).

Definition edge := adhoc_seq_sub_finType (zx_edges D).
Definition name_of (e : edge) : E := ssval e.
Definition edge_named : E -> option edge := insub.
Definition nth_vertex (n : 'I_(size (vertices D))) := tnth (in_tuple (vertices D)) n.

(* The arrows by which tokens enter a generator, and those by which they leave the diagram. *)
Definition vertex_ports (g : vertex R E) := [seq (e, Down) | e <- above g] ++ [seq (e, Up) | e <- below g].
Definition exits := [seq (e, Up) | e <- zx_inputs D] ++ [seq (e, Down) | e <- zx_outputs D].

(* The generator that an arrow points at, or else a loose end of its own. *)
Definition node_at (a : arrow edge) : 'I_(size (vertices D)) + arrow edge :=
  if [pick n | (name_of a.1, a.2) \in vertex_ports (nth_vertex n)] is Some n then inl n else inr a.

(* The last case is for boxes: a prepared diagram has no red spider. *)
Definition vertex_label (g : vertex R E) : label R :=
  match shape_of g with
  | Green phase => Label Spider phase (fun=> 0)
  | HGate => Label Hadamard 1 (fun=> 0)
  | Bend => Label (if above g is [::] then Cap else Cup) 1 (fun=> 0)
  | Discard => Label Ground 1 (fun=> 0)
  | s => Label Box 1 (fun u => shape_entry inverse_sqrt2 s (map odd u))
  end.
Definition vertex_generator g :=
  Generator (vertex_label g) (pmap edge_named (above g)) (pmap edge_named (below g)).

Definition drawn : diagram R := {|
  underlying := Graph (fun e => node_at (e, Up)) (fun e => node_at (e, Down));
  dimension _ := 2%N;
  generator_at n := if n is inl n then Some (vertex_generator (nth_vertex n)) else None |}.

(* Two edges in one connected component. *)
Definition linked a b := has (fun g => (a \in vertex_legs g) && (b \in vertex_legs g)) (vertices D).
Inductive same_component a : E -> Prop :=
| Itself : same_component a a
| Further b c : same_component a b -> linked b c -> same_component a c.

(* Tokens enter at some fixed ends. A bare wire takes one token at most. *)
Definition enters (B : eqType) (fixed : term E B) :=
  [/\ uniq (arrows fixed), collision_free fixed & all (fun k => back k.1 \in exits) fixed].

(* One edge is cut in each component that no token enters, and no other edge is. *)
Definition one_cut_each (entered cuts : seq E) :=
  [/\ uniq cuts, {subset cuts <= zx_edges D},
      forall e, e \in zx_edges D -> exists2 s, s \in entered ++ cuts & same_component s e,
      {in entered & cuts, forall s c, ~ same_component s c} &
      {in cuts &, forall c c', same_component c c' -> c = c'}].
End Drawn.

Definition product_of (R : comRingType) (E B : eqType) (states : seq (state R E B)) :=
  foldr (@times _ _ _) [:: (1, [::])] states.

(* B is what a wire carries, a bit or a pair of bits, and `bits` is that value as a token has it. *)
Section Experiment.
Variables (R : numbers) (T : table R) (B : finType) (bits : B -> Bits T).

Definition placed (E : eqType) (D : zx R E) (t : term E B) : term (Edge (drawn D)) (Bits T) :=
  pmap (fun k => omap (fun e => (e, k.1.2, bits k.2)) (edge_named D k.1.1)) t.

Variables (E : eqType) (D : zx R E) (fixed : term E B) (cuts : seq E).
Notation G := (drawn (opened D cuts)).

(* The start at the fixed ends, and the start Σ (e↑x)(e′↓x) on a cut edge. *)
Definition at_the_ends : state R _ B := [:: (1, [seq (k.1.1, false, k.1.2, k.2) : token _ B | k <- fixed])].
Definition at_a_cut (e : E) : state R _ B := [seq (1, [:: (e, false, Up, x); (e, true, Down, x)]) | x <- enum B].
Definition starts : seq (state R (Edge G) (Bits T)) :=
  [seq [seq (b.1, placed (opened D cuts) b.2) | b <- s] | s <- at_the_ends :: map at_a_cut cuts].

(* A state, with each half of a cut edge under the name of the whole edge. *)
Definition read_off (s : state R (Edge G) (Bits T)) : state R E (Bits T) :=
  [seq (b.1, [seq ((name_of k.1.1).1, k.1.2, k.2) | k <- b.2]) | b <- s].

(* The entries of M that agree with the fixed ends, each times a token that leaves by every other end. *)
Definition spelling (M : seq B -> seq B -> R) : state R E (Bits T) :=
  let leaving i o := zip (exits D) (i ++ o) in
  flatten [seq
    if all (fun k => (back k.1, k.2) \in leaving i o) fixed then
      [:: (M i o, [seq (k.1, bits k.2) | k <- leaving i o & back k.1 \notin arrows fixed])]
    else [::]
  | i : (size (zx_inputs D)).-tuple B <- enum predT, o : (size (zx_outputs D)).-tuple B <- enum predT].

(* Every run from each start ends, and the scalar times the product of the normal forms spells M. *)
Definition computes (scalar : R) M :=
  exists2 normal_forms, List.Forall2 (ends_in (on T G)) starts normal_forms &
    scale scalar (read_off (product_of normal_forms)) ≡ spelling M.
End Experiment.
