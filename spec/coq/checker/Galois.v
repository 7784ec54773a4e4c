(* If a sum of integers times n-th roots of unity is 0, it stays 0 when each root is raised to a power
   that is coprime to n. This is the irreducibility of the cyclotomic polynomial. The proof is Landau's:
   it holds for large primes, and each such power is a product of large primes modulo n. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint poly mxpoly intdiv.
Import GRing.Theory Num.Theory.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

(* Each class that is coprime to n has a member without small prime factors. *)
Lemma without_small_primes bound n k : coprime k n ->
  exists j, forall q, prime q -> q %| j * n + k -> bound < q.
Proof.
move=> Co; exists (\prod_(p < bound.+1 | prime p && ~~ (p %| k)) p) => q Q.
rewrite ltnNge; apply: contraL => Small; case K: (q %| k); last first.
  by rewrite dvdn_addr ?K // dvdn_mulr // (bigD1 (@Ordinal bound.+1 q Small)) /= ?Q ?K // dvdn_mulr.
rewrite dvdn_addl // Euclid_dvdM // negb_or -(prime_coprime n Q) (coprime_dvdl K Co) andbT.
apply: (big_ind (fun m => ~~ (q %| m))) => [|a b A B|p /andP[P N]]; first by rewrite Euclid_dvd1.
  by rewrite Euclid_dvdM // negb_or A.
by rewrite dvdn_prime2 //; apply: contraNneq N => <-.
Qed.

Local Open Scope ring_scope.

Section AlgebraicIntegers.
Variable C : numClosedFieldType.
Implicit Types x y : C.
Notation of_int := [rmorphism of ( *~%R (1 : C))].
Definition integral x := integralOver of_int x.

Lemma integralX x k : integral x -> integral (x ^+ k).
Proof. by move=> X; elim: k => [|k IH]; [apply: integral1 | rewrite exprS; apply: integral_mul]. Qed.
Lemma integral_root x n : (0 < n)%N -> x ^+ n = 1 -> integral x.
Proof.
move=> N X; exists ('X^n - 1%:P); first exact: monic_Xn_sub_1.
by rewrite rmorphB /= map_polyXn map_polyC rootE !hornerE ?hornerXn X /= subrr.
Qed.

Lemma inverse_not_integral q : prime q -> ~ integral q%:R^-1.
Proof.
move=> Q [p M /rootP]; have Q0 : q%:R != 0 :> C by rewrite pnatr_eq0 -lt0n prime_gt0.
rewrite (horner_coef_wide _ (size_poly _ _)) -/(map_poly _ p).
have := monicP M; have := monic_neq0 M; rewrite lead_coefE -size_poly_eq0; case: size => //= n _ L.
move/(congr1 ( *%R^~ (q%:R ^+ n))); rewrite mul0r big_ord_recr /= coef_map L mulrDl /= mul1r -exprMn mulVf // expr1n.
have -> : (\sum_(i < n) (map_poly intr p)`_i * q%:R^-1 ^+ i) * q%:R ^+ n = (\sum_(i < n) p`_i * q%:Z ^+ (n - i))%:~R :> C.
  rewrite mulr_suml rmorph_sum; apply: eq_bigr => i _.
  by rewrite coef_map rmorphM rmorphX /= exprVn mulrAC -mulrA -exprB ?unitfE // ltnW.
move/eqP; rewrite -[X in _ + X]/(1%:~R) -intrD intr_eq0 addr_eq0 => /eqP E.
suff : (q%:Z %| \sum_(i < n) p`_i * q%:Z ^+ (n - i))%Z by rewrite E dvdzE /= Euclid_dvd1.
by apply: rpred_sum => i _; apply/dvdz_mull/dvdz_exp; rewrite ?subn_gt0.
Qed.

Lemma divides_a_natural x : integral x -> x != 0 -> exists m y, integral y /\ y * x = m.+1%:R.
Proof.
move=> X X0; have value (p : {poly int}) : integral (map_poly of_int p).[x].
  elim/poly_ind: p => [|p c IH]; first by rewrite rmorph0 horner0; apply: integral0.
  rewrite rmorphD rmorphM /= map_polyX map_polyC hornerMXaddC.
  by apply: integral_add; [apply: integral_mul | apply: (integral_id of_int)].
case: X => p /monic_neq0 + /rootP; elim/poly_ind: p => [|p c IH]; first by rewrite eqxx.
rewrite rmorphD rmorphM /= map_polyX map_polyC hornerMXaddC => P /eqP; rewrite addr_eq0 /= => /eqP E.
case: c E P => [[|m]|m] E P.
- apply: IH; first by apply: contraNneq P => ->; rewrite mul0r add0r polyC_eq0.
  by apply: (mulIf X0); rewrite E oppr0 mul0r.
- by exists m, (- (map_poly of_int p).[x]); split; [apply/integral_opp/value | rewrite mulNr E opprK].
by exists m, (map_poly of_int p).[x]; split; [apply: value | rewrite E NegzE mulrNz opprK].
Qed.

(* An algebraic integer other than 0 is not divisible by large primes. *)
Lemma few_divisors x : integral x -> exists bound, forall q, prime q -> (bound < q)%N -> integral (x / q%:R) -> x = 0.
Proof.
move=> X; have [|/(divides_a_natural X)[m [y [Y E]]]] := eqVneq x 0; first by exists 0%N.
exists m.+1 => q Q L D; case: (inverse_not_integral Q).
have /eqP Co : coprime q m.+1 by rewrite prime_coprime // gtnNdvd.
have [a _] := Bezoutl m.+1 (prime_gt0 Q); rewrite Co => /dvdnP[k K].
have -> : q%:R^-1 = k%:R - a%:R * (y * (x / q%:R)) :> C.
  apply/eqP; rewrite eq_sym subr_eq (mulrA y) E mulrA -natrM -[X in X + _]mul1r -mulrDl -(natrD _ 1) K.
  by rewrite natrM mulfK // pnatr_eq0 -lt0n prime_gt0.
by apply: integral_sub (integral_nat _ _) (integral_mul (integral_nat _ _) (integral_mul Y D)).
Qed.

(* x is an algebraic integer, and x^q = y modulo q. *)
Definition frobenius q x y := integral x /\ integral ((x ^+ q - y) / q%:R).

Lemma frobenius_power q x : integral x -> frobenius q x (x ^+ q).
Proof. by split; rewrite // subrr mul0r; apply: integral0. Qed.
Lemma frobenius0 q : prime q -> frobenius q 0 0.
Proof. by case: q => // q _; have := frobenius_power q.+1 (integral0 of_int); rewrite expr0n. Qed.
Lemma binomial_integral q x y : prime q -> integral x -> integral y ->
  integral (((x + y) ^+ q - (x ^+ q + y ^+ q)) / q%:R).
Proof.
case: q => // q Q X Y; rewrite exprDn big_ord_recr big_ord_recl /= subn0 subnn bin0 binn mulr1 mul1r !mulr1n.
rewrite [X in X - _]addrAC [X in X - _]addrC addrK mulr_suml.
apply: (big_ind integral) => [||i _]; [exact: integral0 | exact: integral_add |].
have /dvdnP[k ->] : (q.+1 %| 'C(q.+1, i.+1))%N by rewrite prime_dvd_bin //= ltnS.
rewrite -mulr_natr natrM mulrA mulfK ?pnatr_eq0 //.
exact: integral_mul (integral_mul (integralX _ X) (integralX _ Y)) (integral_nat _ _).
Qed.
Lemma frobeniusD q x y x' y' : prime q -> frobenius q x x' -> frobenius q y y' -> frobenius q (x + y) (x' + y').
Proof.
move=> Q [X DX] [Y DY]; split; first exact: integral_add.
have := integral_add (binomial_integral Q X Y) (integral_add DX DY).
by rewrite -!mulrDl [X in _ - _ + X]addrACA -opprD addrA subrK.
Qed.
Lemma frobeniusN q x x' : prime q -> frobenius q x x' -> frobenius q (- x) (- x').
Proof.
move=> Q [X DX]; have N := integral_opp X; split=> //.
have := integral_opp (integral_add (binomial_integral Q N X) DX).
rewrite -mulrDl -mulNr addNr expr0n gtn_eqF ?prime_gt0 // sub0r; move: (x ^+ q) ((- x) ^+ q) => a b.
by rewrite (opprD b) addrA subrK opprD !opprK.
Qed.
End AlgebraicIntegers.

Section Conjugates.
Variables (C : numClosedFieldType) (I : Type) (s : seq I) (weight root : I -> C) (n : nat).
Hypotheses (n_positive : (0 < n)%N) (roots_of_unity : forall i, root i ^+ n = 1).
Hypothesis whole_weights : forall i, exists m, weight i = m%:R \/ weight i = - m%:R.

Let S k := \sum_(i <- s) weight i * root i ^+ k.

Lemma sum_frobenius q k : prime q -> frobenius q (S k) (S (k * q)).
Proof.
move=> Q; apply: (big_ind2 (frobenius q)) => [|x x' y y'|i _]; [exact: frobenius0 | exact: frobeniusD |].
have times m : frobenius q (m%:R * root i ^+ k) (m%:R * root i ^+ (k * q)).
  rewrite !mulr_natl; elim: m => [|m IH]; first exact: frobenius0.
  rewrite !mulrS; apply: frobeniusD => //; rewrite exprM.
  exact/frobenius_power/integralX/(integral_root n_positive).
by have [m [|] ->] := whole_weights i; rewrite ?mulNr //; apply: frobeniusN.
Qed.

Lemma sum_periodic k : S (k %% n) = S k.
Proof. by apply: eq_bigr => i _; rewrite expr_mod. Qed.

Lemma large_primes : exists bound, forall k q, prime q -> (bound < q)%N -> S k = 0 -> S (k * q) = 0.
Proof.
suff [bound B] : exists bound, forall k q, (k < n)%N -> prime q -> (bound < q)%N -> integral (S k / q%:R) -> S k = 0.
  exists bound => k q Q L Z; rewrite -sum_periodic; apply: (B _ q); rewrite ?ltn_mod // sum_periodic.
  have [_ /integral_opp] := sum_frobenius k Q.
  by rewrite Z expr0n gtn_eqF ?prime_gt0 // sub0r mulNr opprK.
elim: (n) => [|m [bound B]]; first by exists 0%N.
have [b D] := few_divisors (@sum_frobenius 2 m isT).1; exists (maxn b bound) => k q.
rewrite ltnS leq_eqVlt gtn_max => /orP[/eqP->|K] Q /andP[L1 L2]; [exact: D | exact: B].
Qed.

Lemma conjugates_vanish k : (0 < k)%N -> coprime k n ->
  \sum_(i <- s) weight i * root i = 0 -> \sum_(i <- s) weight i * root i ^+ k = 0.
Proof.
move=> K Co Z; have [bound B] := large_primes; have [j] := without_small_primes bound Co.
rewrite -/(S k) -sum_periodic -(modnMDl j) sum_periodic; have : (0 < j * n + k)%N by rewrite addn_gt0 K orbT.
elim/ltn_ind: (j * n + k)%N => m IH M Large; case: (ltngtP m 1) => [|L|-> //]; first by rewrite ltnNge M.
have Q := pdiv_prime L; have /dvdnP[r R] := pdiv_dvd m.
have R0 : (0 < r)%N by move: M; rewrite {1}R muln_gt0 => /andP[].
rewrite R; apply: B => //; first exact/Large/pdiv_dvd.
apply: IH => [||q P D] //; first by rewrite R ltn_Pmulr // prime_gt1.
by apply: Large; rewrite // R dvdn_mulr.
Qed.
End Conjugates.
