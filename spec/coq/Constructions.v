(* Diagram files that are well made, and the ways to build one from others. These follow the
   reference's diagram.py, compose.py and surgery.py. Where Python invents a fresh name for an edge,
   the type of the edges grows here. *)
From Zxgoi Require Export Generators Interpretation.

Notation "⟦ D ⟧" := (interpretation inverse_sqrt2 D) (format "⟦ D ⟧").

Section Constructions.
Variable R : numbers.
Implicit Types E : eqType.

(* The mixed map of D. Each index has its kets first, and then its bras. *)
Definition mixed_map E (D : zx R E) := ⟦zx_cpm conjugate *%R D⟧.

Definition arity_fits E (g : vertex R E) :=
  match shape_of g, above g, below g with
  | Green _, _, _ | Red _, _, _ | BoxOf _ _, _, _ => true
  | HGate, [:: _], [:: _] | Bend, [:: _; _], [::] | Bend, [::], [:: _; _] | Discard, [:: _], [::] => true
  | _, _, _ => false
  end.

Definition top_ends E (D : zx R E) := zx_inputs D ++ flatten [seq below g | g <- vertices D].
Definition bottom_ends E (D : zx R E) := zx_outputs D ++ flatten [seq above g | g <- vertices D].

(* Each edge has one top end and one bottom end. *)
Definition is_diagram E (D : zx R E) :=
  [&& uniq (top_ends D), perm_eq (top_ends D) (bottom_ends D) & all (@arity_fits E) (vertices D)].

Definition single E (g : vertex R E) := ZX (above g) (below g) [:: g] 1.
Definition wires E (inputs outputs : seq E) : zx R E := ZX inputs outputs [::] 1.

Definition renamed_vertex E (E' : eqType) (name : E -> E') (g : vertex R E) :=
  Vertex (shape_of g) (map name (above g)) (map name (below g)).
Definition renamed E (E' : eqType) (name : E -> E') (D : zx R E) :=
  ZX (map name (zx_inputs D)) (map name (zx_outputs D)) (map (renamed_vertex name) (vertices D)) (zx_scalar D).

Section Two.
Variables (E1 E2 : eqType) (D1 : zx R E1) (D2 : zx R E2).

(* D1 ⊗ D2 *)
Definition parallel : zx R (E1 + E2) :=
  let: (A, B) := (renamed inl D1, renamed inr D2) in
  ZX (zx_inputs A ++ zx_inputs B) (zx_outputs A ++ zx_outputs B) (vertices A ++ vertices B)
    (zx_scalar A * zx_scalar B).

(* D2 ∘ D1: the k-th input of D2 takes the name of the k-th output of D1. *)
Definition glued (e : E2) : E1 + E2 := nth (inr e) (map inl (zx_outputs D1)) (index e (zx_inputs D2)).
Definition sequence : zx R (E1 + E2) :=
  let: (A, B) := (renamed inl D1, renamed glued D2) in
  ZX (zx_inputs A) (zx_outputs B) (vertices A ++ vertices B) (zx_scalar A * zx_scalar B).
End Two.

Section One.
Variable E : eqType.
Implicit Types (D : zx R E) (g : vertex R E).

Definition discards g := if shape_of g is Discard then true else false.
Definition grounded_edges D := flatten [seq vertex_legs g | g <- vertices D & discards g].

(* D without its grounds. Their edges, in the order `kept`, become the last outputs. *)
Definition purified D kept :=
  ZX (zx_inputs D) (zx_outputs D ++ kept) [seq g <- vertices D | ~~ discards g] (zx_scalar D).

(* What takes the place of the n-th generator before a run. A red spider is a green one with an H
   on every leg. A generator without legs gets an edge, by which a token can reach it. *)
Definition new_edge := (nat * option (arrow E))%type.
Definition with_a_leg (s : shape R) :=
  match s with
  | Green phase | Red phase => Green phase
  | _ => BoxOf [:: ([:: false], shape_entry inverse_sqrt2 s [::])] 0
  end.
Definition written_out n g : seq (vertex R (E + new_edge)) :=
  let inner d e := inr (n, Some (e, d)) in
  if vertex_legs g == [::] then
    [:: Vertex (with_a_leg (shape_of g)) [::] [:: inr (n, None)]; Vertex (Green 1) [:: inr (n, None)] [::]]
  else if shape_of g is Red phase then
    Vertex (Green phase) (map (inner Down) (above g)) (map (inner Up) (below g))
    :: [seq Vertex HGate [:: inl e] [:: inner Down e] | e <- above g]
    ++ [seq Vertex HGate [:: inner Up e] [:: inl e] | e <- below g]
  else [:: renamed_vertex inl g].
Fixpoint all_written_out n gs :=
  if gs is g :: rest then written_out n g ++ all_written_out n.+1 rest else [::].
Definition prepared D :=
  ZX (map inl (zx_inputs D)) (map inl (zx_outputs D)) (all_written_out 0%N (vertices D)) (zx_scalar D).

(* D with some edges cut. The upper half of e is (e, false), and a new output. The lower half is
   (e, true), and a new input. An edge that is not cut is (e, false). *)
Definition opened D (cuts : seq E) : zx R (E * bool) :=
  let upper e := (e, false) in
  let lower e := (e, e \in cuts) in
  ZX (map upper (zx_inputs D) ++ map lower cuts) (map lower (zx_outputs D) ++ map upper cuts)
    [seq Vertex (shape_of g) (map lower (above g)) (map upper (below g)) | g <- vertices D]
    (zx_scalar D).
End One.
End Constructions.
