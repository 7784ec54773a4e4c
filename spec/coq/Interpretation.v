(* A diagram on qubits as a diagram file holds it, and its matrix ⟦D⟧ (the paper's "Standard
   Interpretation"). This file is trusted: the theorems about matrices and about the checker of
   certificates mean what these definitions say. *)
From mathcomp Require Import all_ssreflect ssralg.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

(* The phase of a spider is the number e^(iα). A box lists some entries, each under one bit for
   every leg, and has its default elsewhere. So the box of a Toffoli gate is
   BoxOf [:: ([:: true; true; true], -1)] 1. *)
Inductive shape Number :=
| Green (phase : Number)
| Red (phase : Number)
| HGate
| Bend  (* a cup or a cap *)
| Discard  (* a ground *)
| BoxOf (entries : seq (seq bool * Number)) (default : Number).
Arguments HGate {Number}. Arguments Bend {Number}. Arguments Discard {Number}.

(* A generator, with its edges "in" and "out". *)
Record vertex Number Edge := Vertex { shape_of : shape Number; above : seq Edge; below : seq Edge }.

(* An edge that is both an input and an output is a bare wire. *)
Record zx Number Edge := ZX {
  zx_inputs : seq Edge;
  zx_outputs : seq Edge;
  vertices : seq (vertex Number Edge);
  zx_scalar : Number }.

Definition vertex_legs Number Edge (g : vertex Number Edge) := above g ++ below g.

(* Every edge of the diagram, once. *)
Definition zx_edges Number (Edge : eqType) (D : zx Number Edge) : seq Edge :=
  undup (zx_inputs D ++ zx_outputs D ++ flatten [seq vertex_legs g | g <- vertices D]).

(* Each way to give a bit to each of some edges. All other edges have 0. *)
Fixpoint assignments (Edge : eqType) (edges : seq Edge) : seq (Edge -> bool) :=
  if edges is e :: rest then
    [seq (fun e' => if e' == e then x else v e') | x <- [:: false; true], v <- assignments rest]
  else [:: fun=> false].

Section Interpretation.
Local Open Scope ring_scope.
Variables (R : comRingType) (inverse_sqrt2 : R).

Fixpoint look_up (entries : seq (seq bool * R)) (default : R) (u : seq bool) : R :=
  if entries is (index, x) :: rest then (if index == u then x else look_up rest default u)
  else default.

(* The entry of a generator where its legs have the bits u. A truth value b is the number b%:R.
   A red spider is |+…+⟩⟨+…+| + e^(iα)|-…-⟩⟨-…-|. A ground has no pure matrix: see zx_cpm. *)
Definition shape_entry (s : shape R) (u : seq bool) : R :=
  match s with
  | Green phase => (all negb u)%:R + phase * (all id u)%:R
  | Red phase => inverse_sqrt2 ^+ size u * (1 + phase * (-1) ^+ count id u)
  | HGate => inverse_sqrt2 * (-1) ^+ all id u
  | Bend => (constant u)%:R
  | Discard => 0
  | BoxOf entries default => look_up entries default u
  end.

(* ⟨output|⟦D⟧|input⟩ is the scalar, times the sum, over the values of the edges that agree with
   the input and the output, of the product of the generators' entries. *)
Definition interpretation (Edge : eqType) (D : zx R Edge) (input output : seq bool) : R :=
  zx_scalar D *
  \sum_(v <- assignments (zx_edges D) | (map v (zx_inputs D) == input) && (map v (zx_outputs D) == output))
    \prod_(g <- vertices D) shape_entry (shape_of g) (map v (vertex_legs g)).
End Interpretation.

(* The same diagram, with f applied to each of its numbers. *)
Section Numbers.
Variables (Number Number' Edge : Type) (f : Number -> Number').

Definition map_shape (s : shape Number) : shape Number' :=
  match s with
  | Green phase => Green (f phase)
  | Red phase => Red (f phase)
  | HGate => HGate | Bend => Bend | Discard => Discard
  | BoxOf entries default => BoxOf [seq (entry.1, f entry.2) | entry <- entries] (f default)
  end.

Definition map_numbers (D : zx Number Edge) : zx Number' Edge :=
  ZX (zx_inputs D) (zx_outputs D)
    [seq Vertex (map_shape (shape_of g)) (above g) (below g) | g <- vertices D] (f (zx_scalar D)).
End Numbers.

(* The mixed map of D is, as in the paper, the matrix of CPM(D): D beside its conjugate, with a
   cup from each grounded edge to its twin. Each side has its kets first, and then its bras. *)
Section Doubling.
Variables (Number Edge : Type) (conjugate : Number -> Number) (times : Number -> Number -> Number).

Definition kets (edges : seq Edge) := [seq (e, false) | e <- edges].
Definition bras (edges : seq Edge) := [seq (e, true) | e <- edges].

Definition doubled_vertex (g : vertex Number Edge) : seq (vertex Number (Edge * bool)) :=
  if shape_of g is Discard then [:: Vertex Bend (kets (vertex_legs g) ++ bras (vertex_legs g)) [::]]
  else [:: Vertex (shape_of g) (kets (above g)) (kets (below g));
           Vertex (map_shape conjugate (shape_of g)) (bras (above g)) (bras (below g))].

Definition zx_cpm (D : zx Number Edge) : zx Number (Edge * bool) :=
  ZX (kets (zx_inputs D) ++ bras (zx_inputs D)) (kets (zx_outputs D) ++ bras (zx_outputs D))
    (flatten [seq doubled_vertex g | g <- vertices D])
    (times (zx_scalar D) (conjugate (zx_scalar D))).
End Doubling.
