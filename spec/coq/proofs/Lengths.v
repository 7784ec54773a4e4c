(* Cauchy–Schwarz, the triangle inequality, and what follows for the operator norm. *)
From Zxgoi Require Export Norms.

Section Adjoints.
Variable C : numClosedFieldType.

Lemma adjointK m n (A : 'M[C]_(m, n)) : A†† = A.
Proof. by apply/matrixP => i j; rewrite !mxE conjCK. Qed.
Lemma adjointM m n k (A : 'M[C]_(m, n)) (B : 'M_(n, k)) : (A *m B)† = B† *m A†.
Proof. by rewrite /adjoint map_mxM trmx_mul. Qed.
Lemma adjointB m n (A B : 'M[C]_(m, n)) : (A - B)† = A† - B†.
Proof. by apply/matrixP => i j; rewrite !mxE rmorphB. Qed.
Lemma adjointZ m n c (A : 'M[C]_(m, n)) : (c *: A)† = c^* *: A†.
Proof. by apply/matrixP => i j; rewrite !mxE rmorphM. Qed.
Lemma adjoint1 n : (1%:M : 'M[C]_n)† = 1%:M.
Proof. by rewrite /adjoint map_mx1 trmx1. Qed.

Lemma dot_adjoint m n k (A : 'M[C]_(m, n)) (X : 'M_(m, k)) Y : dot X (A *m Y) = dot (A† *m X) Y.
Proof. by rewrite /dot adjointM adjointK mulmxA. Qed.
End Adjoints.

Section Lengths.
Variables (C : numClosedFieldType) (m n : nat).
Implicit Types A B X : 'M[C]_(m, n).

Lemma dotE A B : dot A B = \sum_j \sum_i (A i j)^* * B i j.
Proof. by apply: eq_bigr => j _; rewrite mxE; apply: eq_bigr => i _; rewrite !mxE. Qed.
Lemma dotC A B : (dot A B)^* = dot B A.
Proof.
rewrite !dotE rmorph_sum; apply: eq_bigr => j _; rewrite rmorph_sum; apply: eq_bigr => i _.
by rewrite rmorphM conjCK mulrC.
Qed.
Lemma dotDr X A B : dot X (A + B) = dot X A + dot X B. Proof. by rewrite /dot mulmxDr mxtraceD. Qed.
Lemma dotZr X c A : dot X (c *: A) = c * dot X A. Proof. by rewrite /dot -scalemxAr mxtraceZ. Qed.
Lemma dotBr X A B : dot X (A - B) = dot X A - dot X B.
Proof. by rewrite dotDr -scaleN1r dotZr mulN1r. Qed.
Lemma dotDl X A B : dot (A + B) X = dot A X + dot B X. Proof. by rewrite -dotC dotDr rmorphD !dotC. Qed.
Lemma dotZl X c A : dot (c *: A) X = c^* * dot A X. Proof. by rewrite -dotC dotZr rmorphM dotC. Qed.
Lemma dotBl X A B : dot (A - B) X = dot A X - dot B X. Proof. by rewrite -dotC dotBr rmorphB !dotC. Qed.

Lemma square_ge0 (x : C) : 0 <= x^* * x. Proof. by rewrite mulrC mul_conjC_ge0. Qed.
Lemma dot_ge0 A : 0 <= dot A A.
Proof. by rewrite dotE; do 2 apply: sumr_ge0 => ? _; apply: square_ge0. Qed.
Lemma dot_eq0 A : dot A A = 0 -> A = 0.
Proof.
rewrite dotE pair_bigA => /psumr_eq0P H; apply/matrixP => i j; apply/eqP.
by rewrite mxE -mul_conjC_eq0 mulrC (H _ (j, i)) // => ? _; apply: square_ge0.
Qed.
Lemma length_ge0 A : 0 <= length A. Proof. by rewrite sqrtC_ge0 dot_ge0. Qed.
Lemma lengthK A : length A ^+ 2 = dot A A. Proof. exact: sqrtCK. Qed.
Lemma length_le A e : 0 <= e -> (length A <= e) = (dot A A <= e ^+ 2).
Proof. by move=> H; rewrite -lengthK ler_sqr // nnegrE length_ge0. Qed.
Lemma lengthZ c A : length (c *: A) = `|c| * length A.
Proof.
rewrite /length dotZl dotZr mulrA -normCKC sqrtCM ?nnegrE ?dot_ge0 ?exprn_ge0 //.
by rewrite sqrCK.
Qed.
Lemma lengthN A : length (- A) = length A. Proof. by rewrite -scaleN1r lengthZ normrN1 mul1r. Qed.
Lemma length0 : length (0 : 'M[C]_(m, n)) = 0.
Proof. by rewrite -(scale0r 0) lengthZ normr0 mul0r. Qed.

(* What is left of A beside its part along B: no multiple of B is nearer to A. *)
Lemma residue A B l :
  dot A A * dot B B - `|dot B A| ^+ 2 + `|l * dot B B - dot B A| ^+ 2 =
  dot (A - l *: B) (A - l *: B) * dot B B.
Proof.
rewrite !normCK rmorphB rmorphM !dotC dotBl !dotBr !dotZl !dotZr.
move: (dot A A) (dot B B) (dot A B) (dot B A) (l^*) => a b x y k.
rewrite !(mulrBl, mulrBr) !opprB !addrA !mulrA -2![_ - y * x + _]addrAC subrK.
rewrite [l * b * x]mulrAC [l * b * k]mulrAC (mulrC y k) (mulrC l k).
by congr (_ - _); rewrite addrAC.
Qed.

Lemma cauchy_schwarz A B : `|dot B A| <= length B * length A.
Proof.
rewrite -ler_sqr ?nnegrE ?mulr_ge0 ?length_ge0 // exprMn !lengthK.
case: (dot B B =P 0) => [/dot_eq0 ->|/eqP N].
  by rewrite -(scale0r 0) !dotZl conjC0 !mul0r normr0 expr0n.
have := residue A B (dot B A / dot B B); rewrite divfK // subrr normr0 expr0n addr0 => E.
by rewrite -subr_ge0 mulrC E mulr_ge0 ?dot_ge0.
Qed.

Lemma triangle A B : length (A + B) <= length A + length B.
Proof.
have : length (A + B) ^+ 2 <= length (A + B) * (length A + length B).
  rewrite lengthK -[X in X <= _]ger0_norm ?dot_ge0 // dotDr mulrDr.
  by apply: le_trans (ler_norm_add _ _) (ler_add _ _); apply: cauchy_schwarz.
have := length_ge0 (A + B); rewrite le0r => /predU1P[-> _|H]; last by rewrite ler_pmul2l.
by rewrite addr_ge0 ?length_ge0.
Qed.
Lemma length_difference A B : `|length A - length B| <= length (A - B).
Proof.
rewrite real_ler_norml ?rpredB ?ger0_real ?length_ge0 // ler_oppl opprB !ler_subl_addr.
by have := triangle (A - B) B; have := triangle (B - A) A; rewrite !subrK -[B - A]opprB lengthN => -> ->.
Qed.
End Lengths.

Section Bounds.
Variable C : numClosedFieldType.
Implicit Types e f : C.

Lemma at_most_le m n (A : 'M[C]_(m, n)) e f : at_most A e -> e <= f -> at_most A f.
Proof.
move=> [E H] L; split=> [|v]; first exact: le_trans L.
by apply: le_trans (H v) _; rewrite ler_wpmul2r ?length_ge0.
Qed.
Lemma at_most0 m n : at_most (0 : 'M[C]_(m, n)) 0.
Proof. by split=> // v; rewrite mul0mx length0 mul0r. Qed.
Lemma at_mostD m n (A B : 'M[C]_(m, n)) e f : at_most A e -> at_most B f -> at_most (A + B) (e + f).
Proof.
move=> [E H] [F K]; split=> [|v]; first exact: addr_ge0.
by rewrite mulmxDl mulrDl; apply: le_trans (triangle _ _) (ler_add _ _).
Qed.
Lemma at_mostZ m n c (A : 'M[C]_(m, n)) e : at_most A e -> at_most (c *: A) (`|c| * e).
Proof.
move=> [E H]; split=> [|v]; first exact: mulr_ge0.
by rewrite -scalemxAl lengthZ -mulrA ler_wpmul2l.
Qed.
Lemma at_mostN m n (A : 'M[C]_(m, n)) e : at_most A e -> at_most (- A) e.
Proof. by move/(at_mostZ (-1)); rewrite scaleN1r normrN1 mul1r. Qed.
Lemma at_mostM m n k (A : 'M[C]_(m, n)) (B : 'M_(n, k)) e f :
  at_most A e -> at_most B f -> at_most (A *m B) (e * f).
Proof.
move=> [E H] [F K]; split=> [|v]; first exact: mulr_ge0.
by rewrite -mulmxA -mulrA; apply: le_trans (H _) (ler_wpmul2l _ _).
Qed.
Lemma at_most_trans m n (B A D : 'M[C]_(m, n)) e f :
  at_most (A - B) e -> at_most (B - D) f -> at_most (A - D) (e + f).
Proof. by move=> H /(at_mostD H); rewrite addrA subrK. Qed.

Lemma at_most_dot m n (A : 'M[C]_(m, n)) e (u : 'cV_m) v :
  at_most A e -> `|dot u (A *m v)| <= length u * (e * length v).
Proof. by case=> _ H; apply: le_trans (cauchy_schwarz _ _) _; rewrite ler_wpmul2l ?length_ge0. Qed.
Lemma at_most_adjoint m n (A : 'M[C]_(m, n)) e : at_most A e -> at_most A† e.
Proof.
move=> H; have [E _] := H; split=> // v; have := at_most_dot v (A† *m v) H.
rewrite dot_adjoint ger0_norm ?dot_ge0 // -lengthK mulrCA mulrA.
have := length_ge0 (A† *m v); rewrite le0r => /predU1P[-> _|P]; last by rewrite ler_pmul2r.
by rewrite mulr_ge0 ?length_ge0.
Qed.

Lemma isometry_length m n k (U : 'M[C]_(m, n)) (X : 'M_(n, k)) : isometry U -> length (U *m X) = length X.
Proof. by move=> H; rewrite /length dot_adjoint mulmxA H mul1mx. Qed.
Lemma isometry_contraction m n (U : 'M[C]_(m, n)) : isometry U -> contraction U.
Proof. by move=> H; split=> [|v]; rewrite ?ler01 // isometry_length // mul1r. Qed.
Lemma isometry1 n : isometry (1%:M : 'M[C]_n). Proof. by rewrite /isometry adjoint1 mul1mx. Qed.
Lemma isometryM m n k (U : 'M[C]_(m, n)) (V : 'M_(n, k)) : isometry U -> isometry V -> isometry (U *m V).
Proof. by move=> H; rewrite /isometry adjointM mulmxA -[_ *m U]mulmxA H mulmx1. Qed.
Lemma unitary_adjoint n (U : 'M[C]_n) : unitary U -> unitary U†.
Proof. by move/mulmx1C; rewrite /unitary /isometry adjointK. Qed.

Lemma between m n k l (P : 'M[C]_(m, n)) (A : 'M_(n, k)) (Q : 'M_(k, l)) e :
  contraction P -> contraction Q -> at_most A e -> at_most (P *m A *m Q) e.
Proof. by move=> HP HQ H; have := at_mostM (at_mostM HP H) HQ; rewrite mul1r mulr1. Qed.
Lemma contraction1 n : contraction (1%:M : 'M[C]_n). Proof. exact/isometry_contraction/isometry1. Qed.

Lemma between_unitaries m n (U : 'M[C]_m) (A : 'M_(m, n)) (V : 'M_n) e :
  unitary U -> unitary V -> at_most (U *m A *m V) e <-> at_most A e.
Proof.
move=> HU HV; split; last by apply: between; apply: isometry_contraction.
move/(between (isometry_contraction (unitary_adjoint HU)) (isometry_contraction (unitary_adjoint HV))).
by rewrite !mulmxA HU mul1mx -mulmxA (mulmx1C HV) mulmx1.
Qed.

Lemma big_ord1 (F : 'I_1 -> C) : \sum_j F j = F ord0.
Proof. by rewrite big_ord_recl big_ord0 addr0. Qed.
Lemma dot_columns m n (X : 'M[C]_(m, n)) : dot X X = \sum_j dot (col j X) (col j X).
Proof.
by rewrite dotE; apply: eq_bigr => j _; rewrite dotE big_ord1; apply: eq_bigr => i _; rewrite !mxE.
Qed.
Lemma at_most_length m n k (A : 'M[C]_(m, n)) (X : 'M_(n, k)) e :
  at_most A e -> length (A *m X) <= e * length X.
Proof.
move=> [E H]; rewrite length_le ?mulr_ge0 ?length_ge0 // exprMn lengthK dot_columns [dot X X]dot_columns.
rewrite mulr_sumr; apply: ler_sum => j _; rewrite -[dot (col j X) _]lengthK -exprMn.
by rewrite -length_le ?mulr_ge0 ?length_ge0 // !colE -mulmxA.
Qed.

Lemma length_adjoint m n (A : 'M[C]_(m, n)) : length A† = length A.
Proof. by rewrite /length /dot adjointK mxtrace_mulC. Qed.
Lemma frobenius m n (A : 'M[C]_(m, n)) : at_most A (length A).
Proof.
split=> [|v]; rewrite ?length_ge0 // length_le ?mulr_ge0 ?length_ge0 // exprMn -(length_adjoint A).
rewrite lengthK [dot A† _]dot_columns mulr_suml dotE big_ord1; apply: ler_sum => i _.
have -> : (A *m v) i ord0 = dot (col i A†) v.
  by rewrite dotE big_ord1 mxE; apply: eq_bigr => j _; rewrite !mxE conjCK.
by rewrite -normCKC -lengthK -exprMn ler_sqr ?nnegrE ?mulr_ge0 ?length_ge0 // cauchy_schwarz.
Qed.

Lemma at_most_diagonal n (d : 'rV[C]_n) e : 0 <= e -> (forall i, `|d ord0 i| <= e) -> at_most (diag_mx d) e.
Proof.
move=> E H; split=> // v; rewrite length_le ?mulr_ge0 ?length_ge0 // exprMn lengthK !dotE !big_ord1.
rewrite mulr_sumr; apply: ler_sum => i _; rewrite mul_diag_mx mxE -!normCKC normrM exprMn.
by rewrite ler_wpmul2r ?exprn_ge0 // ler_sqr ?nnegrE.
Qed.

(* Idle wires *)

Lemma parts_bijective M m k (p : parting M m k) : bijective p.
Proof. by exists (whole_of p); [apply: partsK | apply: whole_ofK]. Qed.
Lemma sum_parts M m k (p : parting M m k) (F : 'I_m * 'I_k -> C) :
  \sum_i F (p i) = \sum_b \sum_a F (a, b).
Proof.
rewrite exchange_big pair_bigA [RHS](reindex p) /=; last exact/onW_bij/parts_bijective.
by apply: eq_bigr => i _; rewrite -surjective_pairing.
Qed.
Lemma sum_delta k (b : 'I_k) (F : 'I_k -> C) : \sum_c (b == c)%:R * F c = F b.
Proof.
by rewrite (bigD1 b) //= eqxx mul1r big1 ?addr0 // => c; rewrite eq_sym => /negbTE ->; rewrite mul0r.
Qed.

Lemma at_most_beside M N m n k (p : parting M m k) (q : parting N n k) (A : 'M[C]_(m, n)) e :
  at_most A e -> at_most (beside p q A) e.
Proof.
move=> H; split=> [|v]; first by case: H.
have [r qK rK] := parts_bijective q; pose X := \matrix_(a, b) v (r (a, b)) ord0.
have vE j : v j ord0 = X (q j).1 (q j).2 by rewrite mxE -surjective_pairing qK.
have flat K l (s : parting K l k) (w : 'cV[C]_K) (Y : 'M_(l, k)) :
    (forall j, w j ord0 = Y (s j).1 (s j).2) -> length w = length Y.
  move=> E; congr sqrtC; rewrite !dotE big_ord1 -(sum_parts s (fun x => (Y x.1 x.2)^* * Y x.1 x.2)).
  by apply: eq_bigr => j _; rewrite E.
rewrite (flat _ _ _ _ _ vE) (flat _ _ p _ (A *m X)) ?at_most_length // => i.
rewrite !mxE -(sum_delta (p i).2 (fun b => \sum_a A (p i).1 a * X a b)).
under [RHS]eq_bigr do rewrite mulr_sumr.
rewrite -(sum_parts q (fun x => ((p i).2 == x.2)%:R * (A (p i).1 x.1 * X x.1 x.2))).
by apply: eq_bigr => j _; rewrite vE [beside _ _ _ _ _]mxE mulrCA mulrA.
Qed.
Lemma besideB M N m n k (p : parting M m k) (q : parting N n k) (A B : 'M[C]_(m, n)) :
  beside p q (A - B) = beside p q A - beside p q B.
Proof. by apply/matrixP => i j; rewrite !mxE mulrBl. Qed.
Lemma besideZ M N m n k (p : parting M m k) (q : parting N n k) c (A : 'M[C]_(m, n)) :
  beside p q (c *: A) = c *: beside p q A.
Proof. by apply/matrixP => i j; rewrite !mxE mulrA. Qed.
Lemma besideM M N L m n l k (p : parting M m k) (q : parting N n k) (r : parting L l k) (A : 'M[C]_(m, n)) B :
  beside p q A *m beside q r B = beside p r (A *m B).
Proof.
apply/matrixP => i j; rewrite !mxE.
rewrite -(sum_delta (p i).2 (fun b => (\sum_a A (p i).1 a * B a (r j).1) * (b == (r j).2)%:R)).
under [RHS]eq_bigr do rewrite mulr_suml mulr_sumr.
rewrite -(sum_parts q (fun x => ((p i).2 == x.2)%:R * (A (p i).1 x.1 * B x.1 (r j).1 * (x.2 == (r j).2)%:R))).
by apply: eq_bigr => c _; rewrite !mxE [A _ _ * _]mulrC !mulrA.
Qed.
Lemma beside_isometry M N m n k (p : parting M m k) (q : parting N n k) (U : 'M[C]_(m, n)) :
  isometry U -> isometry (beside p q U).
Proof.
move=> H; rewrite /isometry; have -> : (beside p q U)† = beside q p U†.
  by apply/matrixP => i j; rewrite !mxE rmorphM rmorph_nat eq_sym.
rewrite besideM H; apply/matrixP => i j.
by rewrite !mxE -natrM mulnb -(bij_eq (parts_bijective q)).
Qed.

Lemma kronecker_beside M N L m n k l (p : parting M m k) (q : parting N n l) (r : parting L n k) (A : 'M[C]_(m, n)) B :
  kronecker p q A B = beside p r A *m beside (exchanged r) (exchanged q) B.
Proof.
apply/matrixP => i j; rewrite !mxE (bigD1 (whole_of r ((q j).1, (p i).2))) //= big1 => [|x].
  by rewrite !mxE /= whole_ofK !eqxx !mulr1 addr0.
rewrite !mxE /= -(can_eq (partsK r)) whole_ofK [r x]surjective_pairing xpair_eqE /= [(p i).2 == _]eq_sym.
by case/nandP=> /negbTE ->; rewrite !(mulr0, mul0r).
Qed.
Lemma dot_kronecker M N m n k l (p : parting M m k) (q : parting N n l) (A A' : 'M[C]_(m, n)) B B' :
  dot (kronecker p q A B) (kronecker p q A' B') = dot A A' * dot B B'.
Proof.
pose F y x := ((A x.1 y.1)^* * A' x.1 y.1) * ((B x.2 y.2)^* * B' x.2 y.2).
transitivity (\sum_j \sum_i F (q j) (p i)).
  by rewrite dotE; do 2 apply: eq_bigr => ? _; rewrite !mxE rmorphM mulrACA.
rewrite (sum_parts q (fun y => \sum_i F y (p i))) !dotE mulr_sumr; apply: eq_bigr => b _.
rewrite mulr_suml; apply: eq_bigr => a _; rewrite (sum_parts p (F (a, b))) mulr_sumr; apply: eq_bigr => d _.
by rewrite mulr_suml.
Qed.
Lemma length_kronecker M N m n k l (p : parting M m k) (q : parting N n l) (A : 'M[C]_(m, n)) B :
  length (kronecker p q A B) = length A * length B.
Proof. by rewrite /length dot_kronecker sqrtCM // nnegrE dot_ge0. Qed.

Lemma projector_rest n (P : 'M[C]_n) : projector P -> projector (1%:M - P).
Proof. by case=> H I; rewrite /projector adjointB adjoint1 H mulmxBl mul1mx mulmxBr mulmx1 I subrr subr0. Qed.
Lemma pythagoras n (P : 'M[C]_n) (v : 'cV_n) : projector P ->
  length (P *m v) ^+ 2 + length ((1%:M - P) *m v) ^+ 2 = length v ^+ 2.
Proof.
move=> HP; have [H I] := HP; have [H' I'] := projector_rest HP.
by rewrite !lengthK (dot_adjoint P) (dot_adjoint (_ - _)) H H' !mulmxA I I' -dotDl -mulmxDl addrC subrK mul1mx.
Qed.
Lemma projector_contraction n (P : 'M[C]_n) : projector P -> contraction P.
Proof.
move=> H; split=> [|v]; rewrite ?ler01 // mul1r -ler_sqr ?nnegrE ?length_ge0 // -(pythagoras v H).
by rewrite ler_addl exprn_ge0 ?length_ge0.
Qed.
Definition some_parting m k : parting #|{: 'I_m * 'I_k}| m k := Parting (@enum_valK _) (@enum_rankK _).

Lemma word_contraction n (gates : seq 'M[C]_n) : {in gates, forall U, contraction U} -> contraction (word gates).
Proof.
elim: gates => [_|U gates IH H] /=; first exact: contraction1.
rewrite /contraction -[1]mulr1; apply: at_mostM; first by apply: H; rewrite mem_head.
by apply: IH => V HV; apply: H; rewrite inE HV orbT.
Qed.
Lemma word_unitary n (gates : seq 'M[C]_n) : {in gates, forall U, unitary U} -> unitary (word gates).
Proof.
elim: gates => [_|U gates IH H] /=; first exact: isometry1.
apply: isometryM; first by apply: H; rewrite mem_head.
by apply: IH => V HV; apply: H; rewrite inE HV orbT.
Qed.
Lemma word_cat n (u v : seq 'M[C]_n) : word (u ++ v) = word u *m word v.
Proof. by elim: u => [|U u IH] /=; rewrite ?mul1mx // IH mulmxA. Qed.
End Bounds.
