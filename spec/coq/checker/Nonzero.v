(* The test that an exact number is not 0. Some summand must be left once all regular polygons are
   removed. If the number were 0, what is left would be 0 at every odd power of the root of unity,
   by Galois.v, and then the discrete Fourier transform would show each of its weights to be 0. *)
From Zxgoi Require Export Exact.
From Zxgoi Require Galois.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Section Program.
Context {T : turn}.
Local Open Scope Z_scope.

(* None of the n numbers from d on divides p. *)
Fixpoint no_divisor n d p := if n is n'.+1 then ~~ (p mod d =? 0) && no_divisor n' (d + 1) p else true.
Definition is_prime p := (1 <? p) && no_divisor (Z.to_nat (Z.sqrt p - 1)) 2 p.

Definition is_nonzero (factors : seq Z) x :=
  [&& all is_prime factors, foldr Z.mul 1 factors =? eighth &
   if without_polygons factors (summands x) is (weight, a) :: rest
   then ~~ (weight =? 0) && all (fun s => ~~ (reduced (2 * (s.2 - a)) =? 0)) rest else false].
End Program.

Lemma dvdn_divide a b : reflect (Z.of_nat a | Z.of_nat b)%Z (a %| b).
Proof.
apply: (iffP dvdnP) => -[k K]; [exists (Z.of_nat k) | exists (Z.to_nat k)]; rewrite -?multE in K *; nia.
Qed.

Lemma is_primeP p : is_prime p -> exists2 q, prime q & p = Z.of_nat q.
Proof.
case/andP=> /Z.ltb_lt P N; exists (Z.to_nat p); last by lia.
have range n : forall d, no_divisor n d p -> forall j, (d <= j < d + Z.of_nat n)%Z -> ~ (j | p)%Z.
  elim: n => [|n IH] d; first by lia.
  case/andP=> /Z.eqb_spec D /IH Rest j J; have [<-|E] := Z.eq_dec d j; last by apply: Rest; lia.
  by move/Znumtheory.Zdivide_mod.
apply/negPn/primePns => -[/ltP|[q [/prime_gt1/ltP Q /leP Sq /dvdn_divide D]]]; first by lia.
rewrite Z2Nat.id in D; last by lia.
apply: (range _ _ N) D; suff : (Z.of_nat q <= Z.sqrt p)%Z by lia.
by apply/Z.sqrt_le_square; rewrite -?mulnn -?multE in Sq; nia.
Qed.

Lemma shared_factor k factors : all is_prime factors -> exists n, [/\ foldr Z.mul 1%Z factors = Z.of_nat n, 0 < n &
  coprime k n \/ exists2 p, p \in factors & [/\ (0 < p)%Z, (p | Z.of_nat k)%Z & (p | Z.of_nat n)%Z]].
Proof.
elim: factors => [_|p rest IH /andP[/is_primeP[q Q ->] /IH[n [E N Or]]]].
  by exists 1; split=> //; left; rewrite coprimen1.
exists (q * n); rewrite /= E -Nat2Z.inj_mul muln_gt0 prime_gt0 //; split=> //.
case D: (q %| k).
  right; exists (Z.of_nat q); rewrite ?mem_head //.
  by split; [move/prime_gt1/ltP: Q; lia | apply/dvdn_divide | apply/dvdn_divide/dvdn_mulr].
case: Or => [Co|[r R [R0 K /(Z.divide_mul_r _ (Z.of_nat q)) M]]].
  by left; rewrite coprimeMr Co coprime_sym prime_coprime // D.
by right; exists r; rewrite ?inE ?R ?orbT // Nat2Z.inj_mul.
Qed.

Section Proofs.
Local Open Scope ring_scope.
Context {T : turn} (C : numClosedFieldType) (e : roots C eighth).

Lemma cis_power a k : e (Z.of_nat k * a)%Z = e a ^+ k.
Proof.
elim: k => [|k IH]; first exact: cis0.
by rewrite exprS -IH -cis_add; congr (e _); lia.
Qed.

(* What is left without polygons is 0 at each odd power, if the number is 0. *)
Lemma zero_at_odd_powers factors sum k : all is_prime factors -> foldr Z.mul 1%Z factors = eighth ->
  sum_of e sum = 0 -> odd k -> sum_of (fun a => e a ^+ k) (without_polygons factors sum) = 0.
Proof.
move=> /(shared_factor k)[n [-> N Or]] E Zero Odd; rewrite without_polygonsE; first last.
- by rewrite cis_half -signr_odd Odd.
- by move=> a b; rewrite cis_add exprMn.
case: Or => [Co|[p P [P0 [i I] [j J]]]].
  rewrite /sum_of (@Galois.conjugates_vanish _ _ _ _ _ (8 * n)) ?mulr0 ?muln_gt0 ?(odd_gt0 Odd) // => [s|s|].
  - by rewrite -cis_power; apply/cis_one; exists s.2; rewrite -multE; lia.
  - by case: s.1 => [|m|m]; [exists 0%nat; left | exists (Pos.to_nat m); left | exists (Pos.to_nat m); right].
  by rewrite coprimeMr Co (@coprimeXr 3 k 2) ?coprimen2.
have Part : corner p = (8 * j)%Z by rewrite /corner -E J Z.mul_assoc Z.div_mul; lia.
apply/eqP; rewrite mulf_eq0 prodf_seq_eq0; apply/orP; left; apply/hasP; exists p; rewrite ?mem_undup //=.
by rewrite subr_eq0 -cis_power Part; apply/eqP/esym/cis_one; exists i; rewrite -E J I; lia.
Qed.

Lemma is_nonzeroP factors x : is_nonzero factors x -> complex_value e x != 0.
Proof.
case/and3P=> Primes /Z.eqb_eq Product Left; rewrite mulf_neq0 ?invr_eq0 ?integer_nonzero //.
apply/eqP => /(zero_at_odd_powers Primes Product); case: without_polygons Left => // -[weight a] rest.
case/andP=> /Z.eqb_spec Weight /allP Apart Zero.
have [n [En N _]] := shared_factor 0 Primes; rewrite Product in En.
pose along b := \sum_(j < 4 * n) e b ^+ j.*2.+1.
have : \sum_(s <- (weight, a) :: rest) integer C s.1 * along (s.2 - a)%Z = 0.
  under eq_bigr do rewrite mulr_sumr.
  rewrite exchange_big big1 // => j _; under eq_bigr do rewrite cis_add exprMn mulrA.
  by rewrite -mulr_suml [X in X * _]Zero ?mul0r //= odd_double.
rewrite big_cons big1_seq ?addr0 => [/eqP|s /Apart /Z.eqb_spec].
  rewrite /along Z.sub_diag cis0 (eq_bigr (fun=> 1)) => [|j _]; last exact: expr1n.
  rewrite sumr_const card_ord mulf_eq0 pnatr_eq0 gtn_eqF ?muln_gt0 // orbF; apply/negP.
  by case: weight Weight {Zero} => // p _; rewrite ?(integerN C (Zpos p)) ?oppr_eq0 integer_nonzero.
move: (s.2 - a)%Z => b B; rewrite /along; under eq_bigr do rewrite exprS -mul2n exprM.
have Other : e b ^+ 2 - 1 != 0.
  by rewrite subr_eq0 -cis_power; apply/eqP => /cis_one/Znumtheory.Zdivide_mod.
rewrite -mulr_sumr -(mulKf Other (\sum_j _)) -subrX1 -exprM -(cis_power b (2 * _)).
by rewrite (proj2 (cis_one e (_ * b)%Z)) ?subrr ?mulr0 //; exists b; rewrite -!multE; lia.
Qed.
End Proofs.
