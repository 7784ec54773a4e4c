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

Definition projector n (P : 'M[C]_n) := adjoint P = P /\ P *m P = P.

(* A way to part some wires in two: each index is a pair of indices, one for each part. *)
Record parting whole m k := Parting {
  parts :> 'I_whole -> 'I_m * 'I_k;
  whole_of : 'I_m * 'I_k -> 'I_whole;
  partsK : cancel parts whole_of;
  whole_ofK : cancel whole_of parts }.

(* The same two parts, in the other order. *)
Program Definition exchanged M m k (p : parting M m k) : parting M k m :=
  @Parting _ _ _ (fun i => ((p i).2, (p i).1)) (fun x => whole_of p (x.2, x.1)) _ _.
Next Obligation. by move=> i /=; rewrite -surjective_pairing partsK. Qed.
Next Obligation. by move=> [a b] /=; rewrite whole_ofK. Qed.

(* A on the first part of the wires, and the other wires idle. *)
Definition beside M N m n k (p : parting M m k) (q : parting N n k) (A : 'M[C]_(m, n)) :=
  \matrix_(i, j) (A (p i).1 (q j).1 * ((p i).2 == (q j).2)%:R).

(* A on the first part of the wires, and B on the second: A ⊗ B. *)
Definition kronecker M N m n k l (p : parting M m k) (q : parting N n l) (A : 'M[C]_(m, n)) (B : 'M_(k, l)) :=
  \matrix_(i, j) (A (p i).1 (q j).1 * B (p i).2 (q j).2).

(* The product of a word of gates. The first gate of the list is the leftmost factor. *)
Definition word n (gates : seq 'M[C]_n) := foldr mulmx 1%:M gates.

(* ρ ↦ tr₂ VρV†: apply V, and then discard the second part of its outputs. *)
Definition partial_trace L m r (s : parting L m r) (X : 'M[C]_L) :=
  \matrix_(a, b) \sum_c X (whole_of s (a, c)) (whole_of s (b, c)).
Definition channel L m r n (s : parting L m r) (V : 'M[C]_(L, n)) rho := partial_trace s (V *m rho *m adjoint V).

(* (Φ ⊗ id)(|u⟩⟨v|). A vector on Φ's inputs and on a system of k states is an n × k matrix. *)
Definition extended M m n k (p : parting M m k) (Phi : 'M[C]_n -> 'M[C]_m) (u v : 'M[C]_(n, k)) :=
  \matrix_(i, j) Phi (col (p i).2 u *m adjoint (col (p j).2 v)) (p i).1 (p j).1.

(* The diamond norm of Φ is at most e. The trace norm of X is the largest |tr W†X| over the
   contractions W, and inputs |u⟩⟨v| suffice (Watrous, The Theory of Quantum Information, 3.3). *)
Definition diamond_at_most m n (Phi : 'M[C]_n -> 'M[C]_m) e :=
  forall M k (p : parting M m k) u v (W : 'M_M), contraction W ->
    `|dot W (extended p Phi u v)| <= e * (length u * length v).
End Norms.
Notation "A †" := (adjoint A) (at level 2, format "A †").
