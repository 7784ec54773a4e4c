(* What a certificate claims, and what it means for that claim to be true. This file is trusted,
   with Interpretation.v. The checker itself, in checker/, is not: Checker.v proves it sound. *)
From Coq Require Export ZArith.
From mathcomp Require Export all_ssreflect ssralg ssrnum.
From Zxgoi Require Export Interpretation.
Export GRing.Theory Num.Theory.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Local Open Scope ring_scope.

Canonical Z_eqType := EqType Z (EqMixin Z.eqb_spec).
Canonical positive_eqType := EqType positive (EqMixin Pos.eqb_spec).

(* An angle is a whole number of parts of a turn, and a turn has 8 * eighth parts. These are the
   laws of the function a ↦ e^(2πia / (8 * eighth)). C is the complex numbers, or a field like it. *)
Record roots (C : numClosedFieldType) (eighth : Z) := Roots {
  cis :> Z -> C;
  cis_add : forall a b, cis (a + b)%Z = cis a * cis b;
  cis_opp : forall a, cis (- a)%Z = (cis a)^*;
  cis_one : forall a, cis a = 1 <-> (8 * eighth | a)%Z;
  cis_eighth : cis eighth + cis (- eighth)%Z = sqrtC 2%:R }.

(* An exact number: the sum of c * cis a over its summands (c, a), over its denominator. *)
Record exact := Exact { summands : seq (Z * Z); denominator : positive }.

Inductive up_to := Exactly | UpToPhase | UpToScalar.

(* Is A = λ·B, for a λ that is allowed, at the entries that fit the two patterns? In a pattern, None
   leaves a wire open. A mixed pattern has the kets, and then the bras. *)
Record question := Question {
  parts_of_eighth : positive;
  diagram_a : zx exact positive;
  diagram_b : zx exact positive;
  is_mixed : bool;
  input_pattern : seq (option bool);
  output_pattern : seq (option bool);
  allowed : up_to }.

Definition fits_pattern (pattern : seq (option bool)) (bits : seq bool) :=
  all2 (fun wanted x => if wanted is Some y then x == y else true) pattern bits.

Definition same_wires (q : question) :=
  (size (zx_inputs (diagram_a q)) == size (zx_inputs (diagram_b q))) &&
  (size (zx_outputs (diagram_a q)) == size (zx_outputs (diagram_b q))).

Section Meaning.
Variable C : numClosedFieldType.

Definition integer (z : Z) : C :=
  match z with Z0 => 0 | Zpos p => (Pos.to_nat p)%:R | Zneg p => - (Pos.to_nat p)%:R end.

Definition complex_value (cis : Z -> C) (x : exact) : C :=
  (\sum_(s <- summands x) integer s.1 * cis s.2) / integer (Zpos (denominator x)).

Definition allows (u : up_to) (factor : C) : Prop :=
  match u with Exactly => factor = 1 | UpToPhase => `|factor| = 1 | UpToScalar => factor != 0 end.

Variables (q : question) (cis : Z -> C).

(* ⟦D⟧, or ⟦CPM(D)⟧ if the question is about mixed maps. *)
Definition map_of (D : zx exact positive) : seq bool -> seq bool -> C :=
  let D := map_numbers (complex_value cis) D in
  if is_mixed q then interpretation (sqrtC 2%:R)^-1 (zx_cpm (fun x => x^*) *%R D)
  else interpretation (sqrtC 2%:R)^-1 D.

(* d·⟦A⟧ = n·⟦B⟧, at each entry that the question is about. *)
Definition in_ratio (n d : C) := forall input output,
  fits_pattern (input_pattern q) input -> fits_pattern (output_pattern q) output ->
  d * map_of (diagram_a q) input output = n * map_of (diagram_b q) input output.

Definition maps_equal := same_wires q /\ exists2 factor, allows (allowed q) factor & in_ratio factor 1.
End Meaning.

(* What the checker says. A refusal names a step of the certificate, which is wrong or too much work. *)
Inductive verdict := Equal (n d : exact) | Different.
Inductive refusal := Wrong (step : N) | TooLarge (step : N).
Inductive answer A := Accepted (result : A) | Refused (why : refusal).
Arguments Refused {A}.
