(* The identities that the engine's sums use (engine.md), for any number of bits. F is the rest of
   the summand, v stands for all the other bits, and Q is any Boolean function of those. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint.
From Zxgoi Require Import Subsets.
Import GRing.Theory Num.Theory.
Open Scope ring_scope.

Section Sums.
Variables (R : comRingType) (Bit : finType).
Notation bits := {ffun Bit -> bool}.
Implicit Types (F : bits -> R) (G : bits -> bool -> R) (Q : bits -> bool) (y z : bool).

Theorem sum_free F : \sum_v \sum_(y : bool) F v = 2%:R * \sum_v F v.
Proof. by rewrite mulr_sumr; apply: eq_bigr => v _; rewrite big_bool mulr_natl. Qed.

Theorem sum_leaf (w : R) Q F :
  \sum_v \sum_(y : bool) w ^+ y * (-1) ^+ (y && Q v) * F v = \sum_v (1 + (-1) ^+ Q v * w) * F v.
Proof. by apply: eq_bigr => v _; rewrite -mulr_suml big_bool /= mulr1 addrC [w * _]mulrC. Qed.

Theorem sum_equation Q F :
  \sum_v \sum_(y : bool) (-1) ^+ (y && Q v) * F v = 2%:R * \sum_(v | ~~ Q v) F v.
Proof.
rewrite mulr_sumr [RHS]big_mkcond; apply: eq_bigr => v _; rewrite -mulr_suml big_bool.
by case: (Q v); rewrite //= addNr mul0r.
Qed.

Theorem sum_quarter (i : R) Q F : i * i = -1 ->
  \sum_v \sum_(y : bool) i ^+ y * (-1) ^+ (y && Q v) * F v = (1 + i) * \sum_v (- i) ^+ Q v * F v.
Proof.
move=> I; rewrite sum_leaf mulr_sumr; apply: eq_bigr => v _; rewrite mulrA; congr (_ * _).
by case: (Q v); rewrite ?mul1r ?mulr1 // mulN1r mulrN mulrDl I mul1r opprB.
Qed.

Theorem sum_substitution Q G :
  \sum_v \sum_(z : bool) \sum_(y : bool) (-1) ^+ (y && (z (+) Q v)) * G v z = 2%:R * \sum_v G v (Q v).
Proof.
rewrite mulr_sumr; apply: eq_bigr => v _; rewrite !big_bool /= -!mulrDl.
by case: (Q v); rewrite /= addNr mul0r ?addr0 ?add0r.
Qed.

(* Where z is an open bit the equation stays, and the rest may still use it. *)
Theorem sum_substitution_open (q z : bool) (f : bool -> R) :
  \sum_(y : bool) (-1) ^+ (y && (z (+) q)) * f z = \sum_(y : bool) (-1) ^+ (y && (z (+) q)) * f q.
Proof. by rewrite -!mulr_suml big_bool; case: z; case: q; rewrite //= addNr !mul0r. Qed.

Theorem sum_change Q G : \sum_v \sum_(y : bool) G v y = \sum_v \sum_(y : bool) G v (y (+) Q v).
Proof. by apply: eq_bigr => v _; rewrite !big_bool; case: (Q v); rewrite //= addrC. Qed.

(* Where the parity y ⊕ Q is 0, plus where it is 1. *)
Theorem sum_split Q G : \sum_v \sum_(y : bool) G v y = \sum_v G v (Q v) + \sum_v G v (~~ Q v).
Proof. by rewrite (sum_change Q) -big_split; apply: eq_bigr => v _; rewrite big_bool /= addrC. Qed.

(* Where the parity y ⊕ Q must be 0. *)
Theorem sum_imposed Q G : \sum_v \sum_(y | ~~ (y (+) Q v)) G v y = \sum_v G v (Q v).
Proof. by apply: eq_bigr => v _; apply: big_pred1 => y /=; case: y; case: (Q v). Qed.

(* A box T on the legs L has its default d at each index that is not listed. *)
Theorem sum_split_box (Index : eqType) (L : bits -> Index) (T : Index -> R) d listed F :
  uniq listed -> (forall u, u \notin listed -> T u = d) ->
  \sum_v T (L v) * F v = d * (\sum_v F v) + \sum_(u <- listed) (T u - d) * \sum_(v | L v == u) F v.
Proof.
move=> U D; rewrite [\sum_(u <- listed) _](eq_bigr (fun u => \sum_v if L v == u then (T u - d) * F v else 0));
  last by move=> u _; rewrite mulr_sumr big_mkcond.
rewrite mulr_sumr exchange_big -big_split; apply: eq_bigr => v _ /=.
case: (boolP (L v \in listed)) => [I|O].
  rewrite (bigD1_seq _ I U) /= eqxx big1 ?addr0; first by rewrite -mulrDl addrC subrK.
  by move=> u; rewrite eq_sym => /negbTE ->.
by rewrite D // big1_seq ?addr0 // => u /=; case: eqP => // <-; rewrite (negbTE O).
Qed.

(* Parts that share no bit. *)
Theorem sum_apart (Other : finType) F (F' : {ffun Other -> bool} -> R) :
  \sum_v \sum_w F v * F' w = (\sum_v F v) * \sum_w F' w.
Proof. by rewrite mulr_suml; apply: eq_bigr => v _; rewrite mulr_sumr. Qed.

(* These two are between integers, so they hold times any angle. *)
Implicit Types (x : Bit -> bool) (S : {set Bit}).
Definition parity S x : int := \big[addb/false]_(b in S) x b.
Definition all_of S x : int := [forall b in S, x b].

Theorem sum_parity x : parity setT x = \sum_(S | S != set0) (- 2%:R) ^+ #|S|.-1 * all_of S x.
Proof. exact: parity_by_products. Qed.

Theorem sum_product x : (0 < #|Bit|)%N ->
  2%:R ^+ #|Bit|.-1 * all_of setT x = \sum_(S : {set Bit}) (-1) ^+ #|S|.+1 * parity S x.
Proof. exact: product_by_parities. Qed.
End Sums.

Section InnerProducts.
Variables (C : numClosedFieldType) (Entry : finType).
Implicit Types A B : Entry -> C.

Definition inner A B := \sum_i (A i)^* * B i.

Theorem zero_by_inner_product A : inner A A = 0 <-> forall i, A i = 0.
Proof.
split=> [H i|H]; last by apply: big1 => i _; rewrite H mulr0.
apply/eqP; rewrite -mul_conjC_eq0 mulrC; apply/eqP/(psumr_eq0P _ H) => // j _.
by rewrite mulrC mul_conjC_ge0.
Qed.

(* If A = λB, then λ is ⟨B,A⟩/⟨B,B⟩. *)
Theorem factor_by_inner_products A B l : (forall i, A i = l * B i) -> inner B A = l * inner B B.
Proof. by move=> H; rewrite mulr_sumr; apply: eq_bigr => i _; rewrite H mulrCA. Qed.

Theorem equality_by_inner_products A B : (exists2 l, l != 0 & forall i, A i = l * B i) <->
  (inner A A = 0 <-> inner B B = 0) /\ `|inner A B| ^+ 2 = inner A A * inner B B.
Proof.
have flip X Y : (inner X Y)^* = inner Y X.
  by rewrite rmorph_sum; apply: eq_bigr => i _; rewrite rmorphM conjCK mulrC.
rewrite normCK flip; split=> [[l Hl H]|[Z E]].
  have -> : inner A A = l * inner A B by rewrite mulr_sumr; apply: eq_bigr => i _; rewrite {2}H mulrCA.
  rewrite -[inner A B]flip (factor_by_inner_products _ _ _ H) rmorphM flip; split; last by rewrite mulrCA mulrA.
  split=> [/eqP|->]; last by rewrite !mulr0.
  by rewrite !mulf_eq0 conjC_eq0 (negbTE Hl) => /eqP.
case: (inner B B =P 0) => [ZB|NB].
  have /zero_by_inner_product HA := proj2 Z ZB; move/zero_by_inner_product: ZB => HB.
  by exists 1 => [|i]; rewrite ?oner_neq0 // HA HB mulr0.
pose l := inner B A / inner B B; pose X i := A i - l * B i.
have along Y : inner Y X = inner Y A - l * inner Y B.
  by rewrite mulr_sumr -sumrB; apply: eq_bigr => i _; rewrite mulrBr mulrCA.
have XA : inner X A = 0 by rewrite -flip along mulrAC [_ * inner A B]mulrC E mulfK ?subrr ?conjC0 //; apply/eqP.
have XB : inner X B = 0 by rewrite -flip along divfK ?subrr ?conjC0 //; apply/eqP.
have /zero_by_inner_product H : inner X X = 0 by rewrite along XA XB mulr0 subrr.
have {}H i : A i = l * B i by apply/eqP; rewrite -subr_eq0; apply/eqP/H.
exists l => //; apply/eqP => L0; apply/NB/Z/zero_by_inner_product => i.
by rewrite H L0 mul0r.
Qed.
End InnerProducts.
