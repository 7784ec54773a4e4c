(* The spectral theorem, and from it the isometry that is nearest to a matrix. *)
From Zxgoi Require Export Lengths.
From mathcomp Require Import poly mxpoly.

Section Spectra.
Variable C : numClosedFieldType.

(* By Cayley–Hamilton, some factor H − r of the characteristic polynomial takes a vector to 0. *)
Lemma eigenvector n (H : 'M[C]_n.+1) (P : 'cV_n.+1 -> Prop) w :
  (forall v r, P v -> P (H *m v - r *: v)) -> P w -> w != 0 -> exists v r, [/\ P v, v != 0 & H *m v = r *: v].
Proof.
move=> Keep; have [rs E] := closed_field_poly_normal (char_poly H).
have := congr1 (mulmx^~ w) (Cayley_Hamilton H); rewrite mul0mx E (monicP (char_poly_monic H)) scale1r {E}.
elim/last_ind: rs w => [|rs r IH] w; first by rewrite big_nil rmorph1 mul1mx => ->; rewrite eqxx.
rewrite -cats1 big_cat big_seq1 rmorphM rmorphB /= horner_mx_X horner_mx_C -mulmxA mulmxBl mul_scalar_mx => Z Pw N.
case: (H *m w - r *: w =P 0) => [/subr0_eq|/eqP]; first by exists w, r.
exact: IH Z (Keep _ _ Pw).
Qed.

Lemma gram_scalar n (v : 'cV[C]_n) : v† *m v = (dot v v)%:M.
Proof. by rewrite /dot /mxtrace big_ord1 -mx11_scalar. Qed.

Lemma eigenvectors n (H : 'M[C]_n.+1) k : H† = H -> (k <= n.+1)%N ->
  exists (V : 'M_(n.+1, k)) d, isometry V /\ H *m V = V *m diag_mx d.
Proof.
move=> HH; elim: k => [_|k IH K]; first by exists 0, 0; split; apply/matrixP => ? [].
have [V [d [IV EV]]] := IH (ltnW K); pose Q := 1%:M - V *m V†.
have [j Nj] : exists j, col j Q != 0.
  apply/existsP; apply: contraLR K => /existsPn Z; suff : \tr Q == 0.
    by rewrite raddfB /= mxtrace_mulC IV !mxtrace1 subr_eq0 eqr_nat => /eqP ->; rewrite ltnn.
  by apply/eqP/big1 => j _; move/negPn/eqP/matrixP/(_ j ord0): (Z j); rewrite mxE [RHS]mxE.
have [v r|| v [r [Ov Nv Ev]]] := @eigenvector n H (fun v => V† *m v = 0) _ _ _ Nj.
- by move=> O; rewrite mulmxBr -scalemxAr mulmxA -HH -adjointM EV adjointM -mulmxA O mulmx0 scaler0 subr0.
- by rewrite colE mulmxA mulmxBr mulmx1 mulmxA IV mul1mx subrr mul0mx.
have Nl : length v != 0 by rewrite sqrtC_eq0; apply: contra Nv => /eqP /dot_eq0 ->.
pose u := (length v)^-1 *: v; have Ou : V† *m u = 0 by rewrite -scalemxAr Ov scaler0.
rewrite -[k.+1]/(1 + k)%N; exists (row_mx u V), (row_mx r%:M d); split.
  rewrite /isometry {1}/adjoint map_row_mx tr_row_mx mul_col_row -!/(adjoint _) IV Ou.
  have := congr1 (@adjoint _ _ _) Ou; rewrite adjointM adjointK => ->.
  rewrite gram_scalar -lengthK lengthZ normfV ger0_norm ?length_ge0 //.
  by rewrite mulVf // expr1n /adjoint map_mx0 trmx0 -scalar_mx_block.
rewrite diag_mx_row mul_row_block !mulmx0 addr0 add0r mul_mx_row EV; congr row_mx.
rewrite [diag_mx _]mx11_scalar mul_mx_scalar !mxE /= !mulr1n -scalemxAr Ev.
by rewrite !scalerA mulrC.
Qed.

Lemma at_most_entry m n (A : 'M[C]_(m, n)) e i j : at_most A e -> `|A i j| <= e.
Proof.
have D k (a : 'I_k) (v : 'cV[C]_k) : dot (delta_mx a ord0) v = v a ord0.
  rewrite dotE big_ord1 -(sum_delta a (v^~ ord0)); apply: eq_bigr => b _.
  by rewrite mxE rmorph_nat andbT eq_sym.
move/(at_most_dot (delta_mx i ord0) (delta_mx j ord0)).
by rewrite /length !D -colE !mxE !eqxx sqrtC1 mul1r mulr1.
Qed.

(* The polar factor X·(X†X)^(-1/2). It has each symmetry of X. *)
Lemma polar_factor m n (X : 'M[C]_(m, n)) e : 0 <= e < 1 ->
  (forall v : 'cV_n, length v = 1 -> `|length (X *m v) - 1| <= e) ->
  exists U, [/\ isometry U, at_most (X - U) e &
    forall K K', K† = K -> K'† = K' -> X *m K = K' *m X -> U *m K = K' *m U].
Proof.
case/andP=> E Small; case: n X => [|n] X B.
  by exists X; split=> //; [apply/matrixP => -[] | rewrite subrr; apply: at_most_le (at_most0 _ _ _) E].
have [|V [d [UV EV]]] := @eigenvectors n (X† *m X) n.+1 _ (leqnn _); first by rewrite adjointM adjointK.
have G : (X *m V)† *m (X *m V) = diag_mx d by rewrite adjointM -mulmxA (mulmxA X†) EV mulmxA UV mul1mx.
have Gram k (Y : 'M[C]_(k, n.+1)) i : (Y† *m Y) i i = dot (col i Y) (col i Y).
  by rewrite dotE big_ord1 mxE; apply: eq_bigr => a _; rewrite !mxE.
pose s i := sqrtC (d ord0 i); have Es i : s i = length (X *m col i V).
  by rewrite /length colE mulmxA -colE -Gram G mxE eqxx.
have Ps i : 0 <= s i by rewrite Es length_ge0.
have Near i : `|s i - 1| <= e by rewrite Es B // /length -Gram UV mxE eqxx sqrtC1.
have Ns i : s i != 0 by apply: contraTneq (Near i) => ->; rewrite sub0r normrN1 lt_geF.
pose S := diag_mx (\row_i (s i)^-1); pose Y := X *m V *m S; have IY : isometry Y.
  rewrite /isometry adjointM -mulmxA (mulmxA (X *m V)†) G /adjoint map_diag_mx tr_diag_mx !mul_diag_mx.
  apply/matrixP => i j; rewrite !mxE !mulrnAr geC0_conj ?invr_ge0 //.
  by rewrite -[d _ i]sqrtCK -/(s i) mulfK // mulVf.
have VV := mulmx1C UV; exists (Y *m V†); split=> [||K K' HK HK' Sym]; first exact: isometryM IY (unitary_adjoint UV).
  have -> : X - Y *m V† = Y *m diag_mx (\row_i (s i - 1)) *m V†.
    rewrite -{1}[X]mulmx1 -VV mulmxA -mulmxBl /Y /S; congr (_ *m _); move: (X *m V) => Z.
    by apply/matrixP => i j; rewrite !mul_mx_diag !mxE mulrBr mulr1 divfK.
  apply: between (isometry_contraction IY) (isometry_contraction (unitary_adjoint UV)) _.
  by apply: at_most_diagonal => // i; rewrite mxE.
have [J KV] : exists J, K = V *m J *m V† by exists (V† *m K *m V); rewrite !mulmxA VV mul1mx -mulmxA VV mulmx1.
have XJ : X *m V *m J = K' *m (X *m V) by rewrite mulmxA -Sym KV -!mulmxA UV mulmx1.
have HJ : J† = J.
  have -> : J = V† *m K *m V by rewrite KV !mulmxA UV mul1mx -mulmxA UV mulmx1.
  by rewrite !adjointM adjointK HK mulmxA.
have /matrixP DJ : diag_mx d *m J = J *m diag_mx d.
  by rewrite -G -mulmxA XJ mulmxA -HK' -adjointM -XJ (adjointM _ J) HJ -mulmxA.
have SJ : S *m J = J *m S.
  apply/matrixP => i j; move: (DJ i j); rewrite !mul_diag_mx !mul_mx_diag !mxE ![J i j * _]mulrC.
  by case: (J i j =P 0) => [->|/eqP N /(mulIf N)]; rewrite ?mulr0 // /s => ->.
rewrite KV (mulmxA (Y *m V†)) (mulmxA (Y *m V†)) -(mulmxA Y) UV mulmx1 /Y -(mulmxA _ S) SJ (mulmxA _ J) XJ.
by rewrite !mulmxA.
Qed.

Lemma nearest_isometry m n (X : 'M[C]_(m, n)) e :
  at_most (X† *m X - 1%:M) e -> e < 1 -> exists2 U, isometry U & at_most (X - U) e.
Proof.
move=> B Small; have [||U [? ? _]] := @polar_factor _ _ X e; [by case: B => -> | move=> v Hv | by exists U].
have := at_most_dot v v B; rewrite mulmxBl mul1mx dotBr -mulmxA dot_adjoint adjointK -!lengthK Hv expr1n mul1r mulr1.
apply: le_trans; rewrite subr_sqr_1 normrM ler_pemulr //.
by rewrite ger0_norm ?ler_addr ?addr_ge0 ?ler01 ?length_ge0.
Qed.

(* Averaging X with Z′XZ removes the part of X that changes the value of Z. *)
Lemma symmetrised n (U : 'M[C]_n) (wires : seq ('M_n * 'M_n * C)) :
  {in wires, forall w, [/\ w.1.1† = w.1.1 /\ w.1.2† = w.1.2, unitary w.1.1, unitary w.1.2 &
    at_most (U *m w.1.1 - w.1.2 *m U) (2%:R * w.2)]} ->
  {in wires &, forall w w', w.1.1 *m w'.1.1 = w'.1.1 *m w.1.1 /\ w.1.2 *m w'.1.2 = w'.1.2 *m w.1.2} ->
  exists2 X, at_most (U - X) (\sum_(w <- wires) w.2) & {in wires, forall w, X *m w.1.1 = w.1.2 *m X}.
Proof.
elim: wires => [_ _|[[Z Z'] e] l IH H Comm]; first by exists U; rewrite // big_nil subrr; apply: at_most0.
have Sub : {subset l <= (Z, Z', e) :: l} by move=> w Hw; rewrite inE Hw orbT.
have [X Near Keeps] := IH (sub_in1 Sub H) (sub_in2 Sub Comm).
have [/= [HZ HZ'] UZ UZ' Mix] := H _ (mem_head _ _); have ZZ := UZ; have ZZ' := UZ'.
rewrite /unitary /isometry HZ HZ' in ZZ ZZ'; have Two : 2%:R != 0 :> C by rewrite pnatr_eq0.
exists (2%:R^-1 *: (X + Z' *m X *m Z)) => [|w /predU1P[->|Hw] /=]; first last.
- have [/= A B] := Comm _ _ (mem_head _ _) (Sub _ Hw).
  rewrite -scalemxAl -scalemxAr mulmxDl mulmxDr Keeps // -(mulmxA _ Z) A mulmxA -(mulmxA Z') Keeps //.
  by rewrite !mulmxA B.
- by rewrite -scalemxAl -scalemxAr mulmxDl mulmxDr -(mulmxA _ Z) ZZ mulmx1 !mulmxA ZZ' mul1mx addrC.
have Off := at_mostM Mix (isometry_contraction UZ); rewrite mulr1 mulmxBl -mulmxA ZZ mulmx1 in Off.
have Turned := between (isometry_contraction UZ') (isometry_contraction UZ) Near; rewrite mulmxBr mulmxBl in Turned.
have := at_mostZ 2%:R^-1 (at_mostD Near (at_most_trans Off Turned)).
rewrite addrACA -opprD -mulr2n -scaler_nat scalerBr scalerA mulVf // scale1r big_cons /=.
move: (\sum_(w <- l) w.2) => t; rewrite (addrCA t) -mulr2n -(mulr_natl t) -mulrDr.
by rewrite normfV normr_nat mulKf.
Qed.
End Spectra.
