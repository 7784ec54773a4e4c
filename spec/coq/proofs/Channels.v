(* The diamond norm of ρ ↦ tr₂ VρV†, from the operator norm of V. *)
From Zxgoi Require Export Lengths.

Section Channels.
Variables (C : numClosedFieldType) (L m r n : nat) (s : parting L m r).
Implicit Types V W : 'M[C]_(L, n).

Definition sandwich V W rho := partial_trace s (V *m rho *m W†).

(* V applied to u, with the discarded part as the column. *)
Definition regrouped M k (p : parting M m k) (Y : 'M[C]_(L, k)) := \matrix_(i, c) Y (whole_of s ((p i).1, c)) (p i).2.

Lemma regrouped_length M k (p : parting M m k) Y : length (regrouped p Y) = length Y.
Proof.
congr sqrtC; rewrite !dotE; pose F b c a := (Y (whole_of s (a, c)) b)^* * Y (whole_of s (a, c)) b.
transitivity (\sum_c \sum_b \sum_a F b c a).
  by apply: eq_bigr => c _; rewrite -(sum_parts p (fun x => F x.2 c x.1)); apply: eq_bigr => i _; rewrite mxE.
rewrite exchange_big; apply: eq_bigr => b _; rewrite -(sum_parts s (fun x => F b x.2 x.1)).
by apply: eq_bigr => i _; rewrite /F -surjective_pairing partsK.
Qed.
Lemma extended_sandwich M k (p : parting M m k) V W u v :
  extended p (sandwich V W) u v = regrouped p (V *m u) *m (regrouped p (W *m v))†.
Proof.
apply/matrixP => i j; rewrite 2!mxE [RHS]mxE; apply: eq_bigr => c _.
rewrite mulmxA -mulmxA -adjointM !colE !mulmxA -!colE; move: (V *m u) (W *m v) => X Y.
by rewrite !mxE big_ord1 !mxE.
Qed.
Lemma dot_outer M k (W' : 'M[C]_M) (X Y : 'M_(M, k)) : dot W' (X *m Y†) = dot (W' *m Y) X.
Proof. by rewrite /dot adjointM mulmxA mxtrace_mulC mulmxA. Qed.

Lemma sandwich_at_most V W a b : at_most V a -> at_most W b -> diamond_at_most (sandwich V W) (a * b).
Proof.
move=> HV HW M k p u v K HK; rewrite extended_sandwich dot_outer mulrACA mulrC.
apply: le_trans (cauchy_schwarz _ _) (ler_pmul _ _ _ _); rewrite ?length_ge0 //.
  by apply: le_trans (at_most_length _ HK) _; rewrite mul1r regrouped_length at_most_length.
by rewrite regrouped_length at_most_length.
Qed.

Lemma channels_near V W a b e : at_most V a -> at_most W b -> at_most (V - W) e ->
  diamond_at_most (fun rho => channel s V rho - channel s W rho) ((a + b) * e).
Proof.
move=> HV HW H M k p u v K HK.
have -> : extended p (fun rho => channel s V rho - channel s W rho) u v =
    extended p (sandwich V (V - W)) u v + extended p (sandwich (V - W) W) u v.
  apply/matrixP => i j; rewrite !mxE -sumrB -big_split; apply: eq_bigr => c _.
  rewrite adjointB mulmxBr !mulmxBl; move: (_ *m V†) (V *m _ *m W†) (W *m _ *m W†) => X Y Z.
  by rewrite !mxE /= addrA subrK.
rewrite dotDr 2!mulrDl [b * e]mulrC; apply: le_trans (ler_norm_add _ _) (ler_add _ _);
  exact: sandwich_at_most.
Qed.

Lemma channel_scaled c V rho : channel s (c *: V) rho = `|c| ^+ 2 *: channel s V rho.
Proof.
rewrite /channel adjointZ -scalemxAr -!scalemxAl scalerA -normCKC; move: (_ *m V†) => X.
by apply/matrixP => a b; rewrite !mxE mulr_sumr; apply: eq_bigr => d _; rewrite mxE.
Qed.

Lemma partial_trace_dual (K : 'M[C]_m) (X : 'M_L) : \tr (K *m partial_trace s X) = \tr (beside s s K *m X).
Proof.
pose F a c := \sum_b K a b * X (whole_of s (b, c)) (whole_of s (a, c)).
transitivity (\sum_c \sum_a F a c).
  rewrite exchange_big; apply: eq_bigr => a _; rewrite mxE exchange_big; apply: eq_bigr => b _.
  by rewrite mxE mulr_sumr.
rewrite -(sum_parts s (fun x => F x.1 x.2)); apply: eq_bigr => i _; rewrite /F -surjective_pairing partsK mxE.
rewrite -(sum_delta (s i).2 (fun c => \sum_b K (s i).1 b * X (whole_of s (b, c)) i)).
under eq_bigr do rewrite mulr_sumr.
rewrite -(sum_parts s (fun x => ((s i).2 == x.2)%:R * (K (s i).1 x.1 * X (whole_of s (x.1, x.2)) i))).
by apply: eq_bigr => j _; rewrite mxE -surjective_pairing partsK mulrCA mulrA.
Qed.
End Channels.

Section Discarded.
Variable C : numClosedFieldType.

Lemma parts_commute M m k (p : parting M m k) (A : 'M[C]_m) (B : 'M_k) :
  beside p p A *m beside (exchanged p) (exchanged p) B = beside (exchanged p) (exchanged p) B *m beside p p A.
Proof.
transitivity (kronecker p p A B); first by rewrite (kronecker_beside _ _ p).
have -> : beside p p A = beside (exchanged (exchanged p)) (exchanged (exchanged p)) A by apply/matrixP => i j; rewrite !mxE.
by rewrite -kronecker_beside; apply/matrixP => i j; rewrite !mxE mulrC.
Qed.

Lemma trace_entry n (X : 'M[C]_n) a b : \tr (delta_mx b a *m X) = X a b.
Proof.
rewrite -(mul_delta_mx (ord0 : 'I_1)) -mulmxA mxtrace_mulC -rowE -colE.
by rewrite /mxtrace big_ord1 !mxE.
Qed.
Lemma discarded_unitary L m r n (s : parting L m r) (U : 'M[C]_r) (V : 'M_(L, n)) rho : unitary U ->
  channel s (beside (exchanged s) (exchanged s) U *m V) rho = channel s V rho.
Proof.
move/(beside_isometry (exchanged s) (exchanged s)) => H; apply/matrixP => a b.
rewrite -!trace_entry !partial_trace_dual adjointM !mulmxA parts_commute.
by rewrite mxtrace_mulC !mulmxA H mul1mx.
Qed.

Program Definition all_wires m : parting m m 1 := @Parting _ _ _ (pair^~ ord0) fst _ _.
Next Obligation. by []. Qed.
Next Obligation. by move=> [a [[] // H]]; congr pair; apply: val_inj. Qed.

Lemma extended_alone m n (Phi : 'M[C]_n -> 'M_m) (u v : 'cV_n) : extended (all_wires m) Phi u v = Phi (u *m v†).
Proof.
have H (w : 'cV[C]_n) : col ord0 w = w by apply/matrixP => i [[] // ?]; rewrite mxE; congr (w _ _); apply: val_inj.
by apply/matrixP => i j; rewrite mxE /= !H.
Qed.

Lemma diamond_from_below m n (Phi : 'M[C]_n -> 'M_m) e (u v : 'cV_n) :
  diamond_at_most Phi e -> length (Phi (u *m v†)) <= e * (length u * length v).
Proof.
move=> H; set X := Phi _; have := H _ _ (all_wires m) u v ((length X)^-1 *: X).
rewrite extended_alone dotZl -lengthK normrM norm_conjC normfV normrX ger0_norm ?length_ge0 //.
have B := at_mostZ (length X)^-1 (frobenius X); rewrite normfV ger0_norm ?length_ge0 // in B.
case: (length X =P 0) B => [->|/eqP N] B; last by rewrite mulKf //; apply; rewrite mulVf in B.
by rewrite invr0 !mul0r in B *; apply; apply: at_most_le B ler01.
Qed.

(* The matrix of a linear map on matrices, by the lengths of its columns. *)
Definition images m n (Phi : 'M[C]_n -> 'M[C]_m) := \matrix_(a, b) length (Phi (delta_mx a b)).

Lemma diamond_from_above m n (Phi : {linear 'M[C]_n -> 'M[C]_m}) : diamond_at_most Phi (sqrtC m%:R * length (images Phi)).
Proof.
move=> M k p u v W HW; pose wide (X : 'M[C]_m) (x : 'rV[C]_k) := kronecker p (all_wires m) X x^T.
have -> : extended p Phi u v = \sum_a \sum_b wide (Phi (delta_mx a b)) (row a u) *m (wide 1%:M (row b v))†.
  apply/matrixP => i j; rewrite mxE [_ *m _]matrix_sum_delta linear_sum !summxE; apply: eq_bigr => a _.
  rewrite linear_sum !summxE; apply: eq_bigr => b _; rewrite linearZ [LHS]mxE [RHS]mxE mxE big_ord1.
  rewrite -[LHS](sum_delta (p j).1 (fun c => _ * Phi (delta_mx a b) (p i).1 c)); apply: eq_bigr => c _.
  by rewrite !mxE /= rmorphM rmorph_nat [RHS]mulrCA -[X in _ = _ * X]mulrA [X in _ = _ * X]mulrC.
pose rows (w : 'M[C]_(n, k)) := \col_a length (row a w).
have Transposed (x : 'rV[C]_k) : length x^T = length x.
  by congr sqrtC; rewrite !dotE exchange_big; do 2 apply: eq_bigr => ? _; rewrite mxE.
have Rows w : length (rows w) = length w.
  congr sqrtC; rewrite [LHS]dotE big_ord1 dotE exchange_big; apply: eq_bigr => a _.
  by rewrite mxE geC0_conj ?length_ge0 // -expr2 lengthK dotE; apply: eq_bigr => c _; rewrite big_ord1 mxE.
apply: le_trans (_ : sqrtC m%:R * `|dot (rows u) (images Phi *m rows v)| <= _); last first.
  by rewrite -mulrA ler_wpmul2l ?sqrtC_ge0 ?ler0n // mulrCA -(Rows u) -(Rows v); apply/at_most_dot/frobenius.
have -> : dot (rows u) (images Phi *m rows v) = \sum_a \sum_b length (row a u) * (length (Phi (delta_mx a b)) * length (row b v)).
  rewrite dotE big_ord1; apply: eq_bigr => a _; rewrite !mxE geC0_conj ?length_ge0 // mulr_sumr.
  by apply: eq_bigr => b _; rewrite !mxE.
have Sum (F : 'I_n -> 'M[C]_M) : `|dot W (\sum_a F a)| <= \sum_a `|dot W (F a)|.
  by rewrite {1}/dot mulmx_sumr raddf_sum; apply: ler_norm_sum.
rewrite [X in _ * X]ger0_norm; last by do 2 apply: sumr_ge0 => ? _; rewrite !mulr_ge0 ?length_ge0.
do 2 (rewrite mulr_sumr; apply: le_trans (Sum _) (ler_sum _ _) => ? _).
rewrite dot_outer; apply: le_trans (cauchy_schwarz _ _) _.
apply: le_trans (ler_wpmul2r (length_ge0 _) (at_most_length _ HW)) _.
rewrite mul1r !length_kronecker !Transposed {1}/length /dot adjoint1 mul1mx mxtrace1 -mulrA.
by rewrite [X in _ * X <= _]mulrC -[X in _ * X <= _]mulrA [X in _ * X <= _]mulrCA.
Qed.

Lemma channel_from_below L m r n (s : parting L m r) (V : 'M[C]_(L, n)) e :
  0 <= e -> diamond_at_most (channel s V) (e ^+ 2) -> at_most V e.
Proof.
move=> E H; split=> // u; have := H _ _ (all_wires m) u u _ (contraction1 _ _).
rewrite (extended_sandwich s) dot_outer mul1mx ger0_norm ?dot_ge0 // -lengthK regrouped_length -expr2 -exprMn.
by rewrite ler_sqr // nnegrE ?mulr_ge0 ?length_ge0.
Qed.
End Discarded.
