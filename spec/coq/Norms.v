(* Lengths of vectors and the operator norm, over the complex numbers. A norm is a supremum, which
   an algebraic field may lack, so the definitions say that a number bounds the norm. *)
From mathcomp Require Export all_ssreflect ssralg ssrnum matrix.
#[export] Set Implicit Arguments.
#[export] Unset Strict Implicit.
#[export] Unset Printing Implicit Defensive.
Export Order.TTheory GRing.Theory Num.Theory.
Open Scope ring_scope.

Section Norms.
Variable C : numClosedFieldType.

Definition adjoint m n (A : 'M[C]_(m, n)) := (map_mx conjC A)^T.

(* The Hilbert–Schmidt product, and its norm. For a column these are the usual ones. *)
Definition dot m n (A B : 'M[C]_(m, n)) := \tr (adjoint A *m B).
Definition length m n (A : 'M[C]_(m, n)) := sqrtC (dot A A).

(* The operator norm of A is at most e. *)
Definition at_most m n (A : 'M[C]_(m, n)) e :=
  0 <= e /\ forall v : 'cV_n, length (A *m v) <= e * length v.

Definition contraction m n (A : 'M[C]_(m, n)) := at_most A 1.
Definition isometry m n (A : 'M[C]_(m, n)) := adjoint A *m A = 1%:M.
Definition unitary n (A : 'M[C]_n) := isometry A.  (* a square isometry has A·A† = 1 too *)

(* A way to part some wires in two: each index is a pair of indices, one for each part. *)
Record parting whole m k := Parting {
  parts :> 'I_whole -> 'I_m * 'I_k;
  parts_bijective : bijective parts }.

(* A on the first part of the wires, and the other wires idle. *)
Definition beside M N m n k (p : parting M m k) (q : parting N n k) (A : 'M[C]_(m, n)) :=
  \matrix_(i, j) (A (p i).1 (q j).1 * ((p i).2 == (q j).2)%:R).

(* The product of a word of gates. The first gate of the list is the leftmost factor. *)
Definition word n (gates : seq 'M[C]_n) := foldr mulmx 1%:M gates.
End Norms.
Notation "A †" := (adjoint A) (at level 2, format "A †").
