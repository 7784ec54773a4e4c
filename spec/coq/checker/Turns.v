(* The laws of `roots` can be met, however many parts a turn has. So soundness is never vacuous. *)
From Zxgoi Require Export Exact.
From mathcomp Require Import poly.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Local Open Scope ring_scope.

Section Turns.
Variable C : numClosedFieldType.
Implicit Types x y z : C.

Definition has_order z n := forall k, (z ^+ k == 1) = (n %| k)%nat.

Lemma prime_order x p : prime p -> x ^+ p = 1 -> x != 1 -> has_order x p.
Proof.
move=> P X N k; have [m M] := prim_order_exists (prime_gt0 P) X.
case/primeP: P => _ /[apply] /orP[] /eqP E; last by rewrite -(prim_order_dvd M) E.
by case/eqP: N; rewrite -(prim_expr_order M) E.
Qed.

Lemma prime_root p : prime p -> exists x, has_order x p.
Proof.
move=> P; case: p P (prime_gt1 P) => // p P L; have [x X] := @solve_monicpoly C p (fun=> -1) L.
have S : \sum_(i < p.+1) x ^+ i = 0.
  by rewrite big_ord_recr /= X -big_split big1 //= => i _; rewrite mulN1r subrr.
exists x; apply: prime_order => //; first by apply/eqP; rewrite -subr_eq0 subrX1 S mulr0.
apply: contra_eq_neq S => ->; rewrite (eq_bigr (fun=> 1)) => [|i _]; last exact: expr1n.
by rewrite sumr_const card_ord pnatr_eq0.
Qed.

(* Some p-th root of a number of order n has the order p·n. *)
Lemma finer_by_prime z n p : (0 < n)%nat -> prime p -> has_order z n -> exists2 y, y ^+ p = z & has_order y (p * n).
Proof.
move=> N P Z; have P0 := prime_gt0 P.
have [y Y Yn] : exists2 y, y ^+ p = z & y ^+ n != 1.
  have := rootCK P0 z; move: (p.-root z) => y Y; case: (eqVneq (y ^+ n) 1) => [E|]; last by exists y.
  have [x X] := prime_root P; exists (y * x); rewrite exprMn.
    by have := X p; rewrite dvdnn Y => /eqP->; rewrite mulr1.
  rewrite E mul1r X; apply/dvdnP => -[k K]; have := Z k; rewrite -Y -exprM mulnC -K E eqxx.
  move: N; rewrite K muln_gt0 => /andP[K0 _] /esym/(dvdn_leq K0).
  by rewrite leqNgt ltn_Pmulr // prime_gt1.
have Zn : z ^+ n = 1 by apply/eqP; rewrite Z.
have O : has_order (y ^+ n) p by apply: prime_order; rewrite // exprAC Y.
exists y => // k; apply/idP/idP => [E|/dvdnP[j ->]]; last by rewrite mulnC !exprM Y Zn expr1n.
have /dvdnP[j J] : (n %| k)%nat by rewrite -Z -Y exprAC (eqP E) expr1n.
by rewrite J dvdn_pmul2r // -O -exprM mulnC -J.
Qed.

Lemma finer z n m : (0 < n)%nat -> (0 < m)%nat -> has_order z n -> exists2 y, y ^+ m = z & has_order y (m * n).
Proof.
move=> N + Z; elim/ltn_ind: m => m IH M; case: (ltngtP m 1) => [|L|->]; first by rewrite ltnNge M.
  have P := pdiv_prime L; have /dvdnP[k K] := pdiv_dvd m.
  have K0 : (0 < k)%nat by move: M; rewrite {1}K muln_gt0 => /andP[].
  have [|x X O] := IH k _ K0; first by rewrite K ltn_Pmulr // prime_gt1.
  have [|y Y O'] := finer_by_prime _ P O; first by rewrite muln_gt0 K0.
  by exists y; rewrite K (mulnC k) ?exprM ?Y // -mulnA.
by exists z; rewrite ?mul1n.
Qed.

(* It is (1 + i)/√2. *)
Lemma eighth_root : exists2 w : C, has_order w 8 & w + w^* = sqrtC 2%:R.
Proof.
pose w : C := isqrt2 * (1 + 'i); exists w; last first.
  rewrite rmorphM rmorphD rmorph1 conjCi geC0_conj ?invr_ge0 ?sqrtC_ge0 ?ler0n //.
  by rewrite -mulrDr addrACA subrr addr0 isqrt2_double divfK ?two_nonzero.
have W2 : w ^+ 2 = 'i.
  by rewrite exprMn expr2 isqrt2_squared sqrrD expr1n sqrCi addrAC subrr add0r mul1r -['i *+ 2]mulr_natl mulKf ?two_nonzero.
have W4 : w ^+ 4 != 1 by rewrite (exprM w 2 2) W2 sqrCi eq_sym -addr_eq0 two_nonzero.
have [|m M D] := @prim_order_exists _ 8 w isT; first by rewrite (exprM w 2 4) W2 (exprM _ 2 2) sqrCi sqrrN expr1n.
move=> k; rewrite -!(prim_order_dvd M) in W4 *; congr dvdn.
by have := @dvdn_leq m 8 isT D; move: m D W4 {M}; do 9?case=> //.
Qed.

Lemma roots_exist (parts : positive) : inhabited (roots C (Zpos parts)).
Proof.
have [w W S] := eighth_root; have M : (0 < Pos.to_nat parts)%nat by apply/ltP; lia.
have [z Zw Z] := @finer w 8 _ isT M W.
have U : `|z| = 1.
  apply/eqP; rewrite -(@pexpr_eq1 _ _ (Pos.to_nat parts * 8)) ?muln_gt0 ?M // -normrX.
  by have := Z (Pos.to_nat parts * 8)%nat; rewrite dvdnn => /eqP->; rewrite normr1.
have Z0 : z != 0 by rewrite -normr_eq0 U oner_neq0.
have Conj : z^* = z^-1 by rewrite invC_norm U expr1n invr1 mul1r.
pose e a := z ^+ Z.to_nat a / z ^+ Z.to_nat (- a).
have Opp a : e (- a)%Z = (e a)^*.
  by rewrite /e Z.opp_involutive fmorph_div !rmorphX Conj !exprVn invrK mulrC.
have One p : z ^+ Pos.to_nat p = 1 <-> (8 * Zpos parts | Zpos p)%Z.
  rewrite (rwP eqP) Z -(rwP dvdnP) -!multE; split=> -[k K]; [exists (Z.of_nat k) | exists (Z.to_nat k)];
  by rewrite -?multE in K *; nia.
constructor; apply: (@Roots _ _ e) => // [a b|[|p|p]|].
- rewrite /e mulf_div; apply/eqP; rewrite eqr_div ?mulf_neq0 ?expf_neq0 // -!exprD; apply/eqP.
  by congr (_ ^+ _); rewrite -!plusE; lia.
- by split=> _; [apply: Z.divide_0_r | apply: divr1].
- by rewrite /e divr1; apply: One.
- rewrite /e mul1r -(Z.divide_opp_r _ (Zneg p)) -One; split=> [/eqP|->]; last exact: invr1.
  by rewrite invr_eq1 => /eqP.
by rewrite Opp /e divr1 Zw.
Qed.
End Turns.
