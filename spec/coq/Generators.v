(* Numbers, generators and their matrices (the paper's "Standard Interpretation"). *)
From Zxgoi Require Export Networks.

(* Any commutative ring with a conjugation will do: see Examples.v for the complex numbers. *)
Record numbers := Numbers {
  number :> comRingType;
  conjugate : {rmorphism number -> number};
  inverse_sqrt2 : number;
  inverse_sqrt2_real : conjugate inverse_sqrt2 = inverse_sqrt2 }.
Arguments conjugate {R} : rename.
Arguments inverse_sqrt2 {R} : rename.

(* A red spider is short for a green one with an H on every leg, so it is no kind. *)
Inductive kind := Spider | Hadamard | Cup | Cap | Ground | Box.

(* The phase is the number e^(iα) of a spider. A box has an entry for each list of indices. *)
Record label (R : Type) := Label { kind_of : kind; phase : R; box_entry : seq nat -> R }.
Record generator (R Edge : Type) :=
  Generator { label_of :> label R; inputs : seq Edge; outputs : seq Edge }.

Section Generators.
Variables (R : numbers) (Edge : eqType).

(* The legs, each as the arrow by which a token enters. *)
Definition ports (g : generator R Edge) : seq (arrow Edge) :=
  [seq (e, Down) | e <- inputs g] ++ [seq (e, Up) | e <- outputs g].

Definition fits (dimension : Edge -> nat) (g : generator R Edge) :=
  match kind_of g, inputs g, outputs g with
  | Spider, _, _ | Hadamard, [:: _], [:: _] => all (fun a => dimension a.1 == 2%N) (ports g)
  | Cup, [:: a; b], [::] | Cap, [::], [:: a; b] => dimension a == dimension b
  | Ground, [:: _], [::] | Box, _, _ => true
  | _, _, _ => false
  end.

(* The entry at the indices u on the legs. A ground has no pure matrix. *)
Definition pure_entry (g : label R) (u : seq nat) : R :=
  match kind_of g with
  | Spider => (all (pred1 0%N) u)%:R + phase g * (all (pred1 1%N) u)%:R
  | Hadamard => (-1) ^+ (nth 0 u 0 * nth 0 u 1)%N * inverse_sqrt2
  | Cup | Cap => (constant u)%:R
  | Ground => 0
  | Box => box_entry g u
  end.

(* An index is a ket and a bra. A ground is the trace, and any other G is ρ ↦ GρG†. *)
Definition mixed_entry (g : label R) (u : seq (nat * nat)) : R :=
  if kind_of g is Ground then (unzip1 u == unzip2 u)%:R
  else pure_entry g (unzip1 u) * conjugate (pure_entry g (unzip2 u)).

(* What the rules may do with bits, as in the reference's rules/algebra.py. *)
Definition negate x := (1 - x)%N.
Definition sign x y : R := if (x != 0%N) && (y != 0%N) then -1 else 1.
Definition turn (phase : R) x : R := if x != 0%N then phase else 1.
Definition delta (x y : nat) : R := (x == y)%:R.
End Generators.
Arguments sign {R}.
Arguments delta {R}.
