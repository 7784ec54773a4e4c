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

Lemma nearest_isometry m n (X : 'M[C]_(m, n)) e :
  at_most (X† *m X - 1%:M) e -> e < 1 -> exists2 U, isometry U & at_most (X - U) e.
Proof.
case: n X => [|n] X B Small; have [E _] := B.
  by exists X; [apply/matrixP => -[] | rewrite subrr; apply: at_most_le (at_most0 _ _ _) E].
have [|V [d [UV EV]]] := @eigenvectors n (X† *m X) n.+1 _ (leqnn _); first by rewrite adjointM adjointK.
have G : (X *m V)† *m (X *m V) = diag_mx d by rewrite adjointM -mulmxA (mulmxA X†) EV mulmxA UV mul1mx.
have Pos i : 0 <= d ord0 i.
  move/matrixP/(_ i i): G; rewrite [RHS]mxE eqxx mulr1n => <-; move: (X *m V) => Y; rewrite mxE.
  by apply: sumr_ge0 => a _; rewrite !mxE square_ge0.
have Near i : `|d ord0 i - 1| <= e.
  have /(at_most_entry i i) := proj2 (between_unitaries _ _ (unitary_adjoint UV) UV) B.
  by rewrite mulmxBr mulmxBl mulmx1 UV -mulmxA EV mulmxA UV mul1mx !mxE eqxx.
pose s i := sqrtC (d ord0 i); have Ps i : 0 <= s i by rewrite sqrtC_ge0.
have Ns i : s i != 0.
  by rewrite sqrtC_eq0; apply: contraTneq (Near i) => ->; rewrite sub0r normrN1 lt_geF.
pose Y := X *m V *m diag_mx (\row_i (s i)^-1); have IY : isometry Y.
  rewrite /isometry adjointM -mulmxA (mulmxA (X *m V)†) G /adjoint map_diag_mx tr_diag_mx !mul_diag_mx.
  apply/matrixP => i j; rewrite !mxE !mulrnAr geC0_conj ?invr_ge0 //.
  by rewrite -[d _ i]sqrtCK -/(s i) mulfK // mulVf.
exists (Y *m V†); first exact: isometryM IY (unitary_adjoint UV).
have -> : X - Y *m V† = Y *m diag_mx (\row_i (s i - 1)) *m V†.
  rewrite -{1}[X]mulmx1 -(mulmx1C UV) mulmxA -mulmxBl /Y; congr (_ *m _); move: (X *m V) => Z.
  by apply/matrixP => i j; rewrite !mul_mx_diag !mxE mulrBr mulr1 divfK.
apply: between (isometry_contraction IY) (isometry_contraction (unitary_adjoint UV)) _.
apply: at_most_diagonal => // i; apply: le_trans (Near i); rewrite mxE -[d _ i]sqrtCK subr_sqr_1 normrM.
by rewrite ler_pemulr // ger0_norm ?ler_addr ?addr_ge0 ?ler01 ?Ps.
Qed.
End Spectra.
