(* Arithmetic on exact numbers, and the test for 0. *)
From Coq Require Export Lia.
From Coq Require Znumtheory.
From Zxgoi Require Export CheckerClaims.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Global Arguments Z.mul : simpl never.
Global Arguments Z.add : simpl never.
Global Arguments Z.opp : simpl never.

(* The number of parts in an eighth of a turn. It is a class so that Coq passes it unseen. *)
Class turn := eighth : Z.

Section Program.
Context {T : turn}.
Local Open Scope Z_scope.

Definition reduced a := a mod (8 * eighth).

(* Bring each angle below π, and add up the summands that have the same angle. *)
Definition below_half (s : Z * Z) :=
  let a := reduced s.2 in if a <? 4 * eighth then (s.1, a) else (- s.1, a - 4 * eighth).
Definition add_summand (s : Z * Z) (sum : seq (Z * Z)) :=
  if sum is s' :: rest then (if s.2 =? s'.2 then (s.1 + s'.1, s.2) :: rest else s :: sum) else [:: s].
Definition collect (sum : seq (Z * Z)) :=
  let sorted := sort (fun s s' : Z * Z => s.2 <=? s'.2) (map below_half sum) in
  [seq s <- foldr add_summand [::] sorted | ~~ (s.1 =? 0)].
Definition multiply (a b : seq (Z * Z)) := collect [seq (s.1 * t.1, s.2 + t.2) | s <- a, t <- b].

Definition whole z := Exact [:: (z, 0)] 1.
Definition product x y := Exact (multiply (summands x) (summands y)) (denominator x * denominator y).
Definition difference x y :=
  Exact (collect (multiply [:: (Zpos (denominator y), 0)] (summands x) ++
                  multiply [:: (- Zpos (denominator x), 0)] (summands y)))
        (denominator x * denominator y).
Definition conjugate x := Exact [seq (s.1, - s.2) | s <- summands x] (denominator x).
Definition modulus_squared x := product (conjugate x) x.

Definition two_to k := iter k xO xH.
Definition inverse_sqrt2_to k :=
  product (if odd k then Exact [:: (1, eighth); (1, - eighth)] 2 else whole 1)
          (Exact [:: (1, 0)] (two_to k./2)).

(* The corners of a regular p-gon sum to 0, and the factor 1 - e^(2πi/p) removes every such sum.
   The certificate lists the prime `factors` of `eighth`, and may lie about them. *)
Definition corner p := 8 * eighth / p.
Definition without_polygons (factors : seq Z) (sum : seq (Z * Z)) :=
  foldr (fun p => multiply [:: (1, 0); (-1, corner p)]) (collect sum) (undup factors).
Definition is_zero factors x :=
  all (fun p => ~~ (reduced (corner p) =? 0)) factors && nilp (without_polygons factors (summands x)).
Definition are_equal factors x y := is_zero factors (difference x y).
End Program.

Local Open Scope ring_scope.

Section Integers.
Variable C : numClosedFieldType.
Notation integer := (integer C).

Lemma integer0 : integer 0%Z = 0. Proof. by []. Qed.
Lemma integer1 : integer 1%Z = 1. Proof. by []. Qed.
Lemma integerN a : integer (- a)%Z = - integer a.
Proof. by case: a => [|p|p] /=; rewrite ?oppr0 ?opprK. Qed.
Lemma integerD a b : integer (a + b)%Z = integer a + integer b.
Proof.
have E z : integer z = (Z.to_nat z)%:R - (Z.to_nat (- z))%:R by case: z => [|p|p]; rewrite ?subr0 ?sub0r.
apply/eqP; rewrite !E addrACA -opprD subr_eq addrAC eq_sym subr_eq -!natrD eqr_nat.
by apply/eqP; rewrite -!plusE; lia.
Qed.
Lemma integerM a b : integer (a * b)%Z = integer a * integer b.
Proof.
elim/Z.peano_ind: b => [|b IH|b IH]; first by rewrite Z.mul_0_r integer0 mulr0.
  by rewrite Z.mul_succ_r -Z.add_1_r !integerD IH integer1 mulrDr mulr1.
by rewrite Z.mul_pred_r -Z.sub_1_r -!Z.add_opp_r !integerD IH !integerN integer1 mulrDr mulrN1.
Qed.
Lemma integer_real a : (integer a)^* = integer a.
Proof. by case: a => [|p|p]; rewrite /= ?rmorphN ?rmorph_nat ?rmorph0. Qed.
Lemma integer_nonzero p : integer (Zpos p) != 0.
Proof. by rewrite pnatr_eq0; apply/eqP; lia. Qed.
Lemma integer_two_to k : integer (Zpos (two_to k)) = 2%:R ^+ k.
Proof.
elim: k => [|k IH]; first exact: integer1.
by rewrite exprS -IH mulr_natl mulr2n -integerD; congr integer; rewrite /=; lia.
Qed.
Lemma two_nonzero : 2%:R != 0 :> C. Proof. by rewrite pnatr_eq0. Qed.
Lemma halves_add (x : C) : 2%:R^-1 * x + 2%:R^-1 * x = x.
Proof. by rewrite -mulr2n -[_ *+ 2]mulr_natl mulVKf ?two_nonzero. Qed.
End Integers.

Global Arguments integer : simpl never.
Notation isqrt2 := (sqrtC 2%:R)^-1.

(* Collecting and multiplying are right for each odd power f of the function cis. *)
Section Characters.
Context {T : turn} (C : numClosedFieldType) (f : Z -> C).
Hypotheses (f_add : forall a b, f (a + b)%Z = f a * f b) (f_half : f (4 * eighth)%Z = -1).

Lemma character0 : f 0%Z = 1.
Proof. by have := f_add (4 * T)%Z 0%Z; rewrite Z.add_0_r f_half mulN1r => /oppr_inj. Qed.
Lemma character_reduced a : f (reduced a) = f a.
Proof.
have Turn : f (8 * eighth)%Z = 1.
  by rewrite (_ : 8 * eighth = 4 * eighth + 4 * eighth)%Z ?f_add ?f_half ?mulrNN ?mulr1 //; lia.
have Turns k : f (8 * eighth * k)%Z = 1.
  elim/Z.peano_ind: k => [|k IH|k IH]; first by rewrite Z.mul_0_r character0.
    by rewrite Z.mul_succ_r f_add IH Turn mulr1.
  by rewrite -[LHS]mulr1 -{1}Turn -f_add -Z.mul_succ_r Z.succ_pred.
by rewrite {2}(Z_div_mod_eq_full a (8 * eighth)) f_add Turns mul1r.
Qed.

Definition sum_of (sum : seq (Z * Z)) := \sum_(s <- sum) integer C s.1 * f s.2.

Lemma sum_of_cat a b : sum_of (a ++ b) = sum_of a + sum_of b. Proof. exact: big_cat. Qed.
Lemma sum_of1 c a : sum_of [:: (c, a)] = integer C c * f a. Proof. exact: big_seq1. Qed.
Lemma collect_character sum : sum_of (collect sum) = sum_of sum.
Proof.
have merged l : sum_of (foldr add_summand [::] l) = sum_of l.
  elim: l => //= s l IH; rewrite [RHS]big_cons -/(sum_of l) -IH /sum_of.
  case: foldr => [|s' rest] /=; first by rewrite big_cons.
  by case: Z.eqb_spec => [E|_]; rewrite !big_cons //= integerD mulrDl addrA E.
rewrite /collect /sum_of big_filter big_rmcond; last first.
  by move=> s /negPn/Z.eqb_eq ->; rewrite integer0 mul0r.
rewrite [LHS]merged /sum_of (perm_big _ (permEl (perm_sort _ _))) big_map.
apply: eq_bigr => s _; rewrite /below_half; case: ifP => _ /=; first by rewrite character_reduced.
rewrite -[f s.2]character_reduced -[in RHS](Z.sub_add (4 * eighth) (reduced s.2)) [in RHS]f_add f_half.
by rewrite integerN mulrN1 mulNr mulrN.
Qed.
Lemma multiply_character a b : sum_of (multiply a b) = sum_of a * sum_of b.
Proof.
rewrite collect_character /sum_of big_allpairs_dep mulr_suml; apply: eq_bigr => s _.
by rewrite mulr_sumr; apply: eq_bigr => t _; rewrite integerM f_add mulrACA.
Qed.
Lemma without_polygonsE factors sum :
  sum_of (without_polygons factors sum) = \prod_(p <- undup factors) (1 - f (corner p)) * sum_of sum.
Proof.
rewrite /without_polygons; elim: undup => [|p ps IH]; first by rewrite big_nil mul1r collect_character.
rewrite multiply_character IH big_cons mulrA (sum_of_cat [:: _]) !sum_of1 (integerN C 1).
by rewrite integer1 character0 mul1r mulN1r.
Qed.
End Characters.

Section Proofs.
Context {T : turn} (C : numClosedFieldType) (e : roots C eighth).
Notation value := (complex_value e).

Lemma cis0 : e 0%Z = 1. Proof. exact/cis_one/Z.divide_0_r. Qed.
Lemma cis_cancel a : e a * e (- a)%Z = 1. Proof. by rewrite -cis_add Z.add_opp_diag_r cis0. Qed.
Lemma isqrt2_squared : isqrt2 * isqrt2 = 2%:R^-1 :> C. Proof. by rewrite -invfM -expr2 sqrtCK. Qed.
Lemma isqrt2_double : isqrt2 = sqrtC 2%:R / 2%:R :> C.
Proof. by rewrite -isqrt2_squared mulVKf // sqrtC_eq0 two_nonzero. Qed.

Lemma eighth_nonzero : eighth <> 0%Z.
Proof.
move=> E; have := cis_eighth e; rewrite [X in e X + _]E [X in e (- X)%Z]E cis0 => /(congr1 (fun x => x ^+ 2)) /eqP.
by rewrite sqrtCK -[1 + 1]/(2%:R) -natrX eqr_nat.
Qed.
Lemma cis_half : e (4 * eighth)%Z = -1.
Proof.
have /eqP : e (4 * eighth)%Z ^+ 2 = 1 by rewrite expr2 -cis_add; apply/cis_one; exists 1%Z; lia.
rewrite sqrf_eq1 => /orP[/eqP/cis_one[k K]|/eqP //]; have N := eighth_nonzero.
have : ((2 * k - 1) * eighth = 0)%Z by lia.
by case/Z.mul_eq_0; lia.
Qed.
Lemma cis_reduced a : e (reduced a) = e a. Proof. exact: character_reduced (cis_add e) cis_half a. Qed.

Lemma collectE sum : sum_of e (collect sum) = sum_of e sum.
Proof. exact: collect_character (cis_add e) cis_half sum. Qed.
Lemma multiplyE a b : sum_of e (multiply a b) = sum_of e a * sum_of e b.
Proof. exact: multiply_character (cis_add e) cis_half a b. Qed.

Lemma valueE x : value x = sum_of e (summands x) / integer C (Zpos (denominator x)). Proof. by []. Qed.
Lemma wholeE z : value (whole z) = integer C z.
Proof. by rewrite valueE sum_of1 cis0 integer1 divr1 mulr1. Qed.
Lemma productE x y : value (product x y) = value x * value y.
Proof. by rewrite !valueE multiplyE Pos2Z.inj_mul integerM mulf_div. Qed.
Lemma differenceE x y : value (difference x y) = value x - value y.
Proof.
rewrite !valueE collectE sum_of_cat !multiplyE !sum_of1 cis0 !mulr1 Pos2Z.inj_mul integerM integerN.
by rewrite -mulNr addf_div ?integer_nonzero // !mulNr ![integer C _ * sum_of _ _]mulrC.
Qed.
Lemma conjugateE x : value (conjugate x) = (value x)^*.
Proof.
rewrite /complex_value fmorph_div integer_real rmorph_sum big_map; congr (_ / _).
by apply: eq_bigr => s _; rewrite rmorphM integer_real cis_opp.
Qed.
Lemma modulus_squaredE x : value (modulus_squared x) = `|value x| ^+ 2.
Proof. by rewrite productE conjugateE normCKC. Qed.
Lemma inverse_sqrt2_toE k : value (inverse_sqrt2_to k) = isqrt2 ^+ k.
Proof.
rewrite productE -[in RHS](odd_double_half k) exprD -mul2n exprM expr2 isqrt2_squared; congr (_ * _).
  case: odd; last by rewrite wholeE integer1.
  by rewrite valueE (sum_of_cat e [:: _]) !sum_of1 integer1 !mul1r cis_eighth (integer_two_to C 1) -isqrt2_double.
by rewrite valueE sum_of1 integer1 cis0 !mul1r integer_two_to exprVn.
Qed.

Lemma is_zeroP factors x : is_zero factors x -> value x = 0.
Proof.
case/andP=> /allP Corners /nilP/(congr1 (sum_of e))/eqP.
rewrite (without_polygonsE (cis_add e) cis_half) [sum_of e [::]]big_nil mulf_eq0 prodf_seq_eq0 valueE.
case/orP=> [/hasP[p]|/eqP->]; last exact: mul0r.
by rewrite mem_undup /= subr_eq0 => /Corners/Z.eqb_spec N /eqP/esym/cis_one/Znumtheory.Zdivide_mod.
Qed.
Lemma are_equalP factors x y : are_equal factors x y -> value x = value y.
Proof. by move/is_zeroP/eqP; rewrite differenceE subr_eq0 => /eqP. Qed.
End Proofs.
