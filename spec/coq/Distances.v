(* The inequalities behind the certificates of rounded verdicts, in the norms of Norms.v. The
   distance of A and B is the least ‖A − λ·B‖ ÷ ‖A‖, so each theorem is for one λ or for all. *)
From Zxgoi Require Export Norms.
From Zxgoi Require Import Spectra Channels.

Section OperatorNorm.
Variable C : numClosedFieldType.
Implicit Types e f l : C.

Theorem norm_of_sum m n (A B : 'M[C]_(m, n)) e f l :
  at_most A e -> at_most B f -> at_most (A + l *: B) (e + `|l| * f).
Proof. by move=> H /(at_mostZ l); apply: at_mostD. Qed.

Theorem norm_of_product m n k (A : 'M[C]_(m, n)) (B : 'M_(n, k)) e f :
  at_most A e -> at_most B f -> at_most (A *m B) (e * f).
Proof. exact: at_mostM. Qed.

Theorem norm_of_kronecker M N m n k j (p : parting M m k) (q : parting N n j) (A : 'M[C]_(m, n)) B e f :
  at_most A e -> at_most B f -> at_most (kronecker p q A B) (e * f).
Proof. by move=> H K; rewrite (kronecker_beside _ _ (some_parting n k)); apply: at_mostM; apply: at_most_beside. Qed.

Theorem norm_of_gram m n (A : 'M[C]_(m, n)) e : 0 <= e -> at_most (A† *m A) (e ^+ 2) <-> at_most A e.
Proof.
move=> E; split=> H; last exact: at_mostM (at_most_adjoint H) H.
split=> // v; rewrite length_le ?mulr_ge0 ?length_ge0 // -[X in X <= _]ger0_norm ?dot_ge0 //.
by have := at_most_dot v v H; rewrite -mulmxA dot_adjoint adjointK mulrCA exprMn.
Qed.

Theorem norm_of_isometry m n (U : 'M[C]_(m, n)) : isometry U -> contraction U /\ contraction U†.
Proof. by move/isometry_contraction=> H; split; last apply: at_most_adjoint. Qed.

(* The Frobenius norm bounds the operator norm from above, and from below. *)
Theorem frobenius_bounds m n (A : 'M[C]_(m, n)) :
  at_most A (length A) /\ forall e, at_most A e -> length A <= e * sqrtC (minn m n)%:R.
Proof.
have H j k (X : 'M[C]_(j, k)) e : at_most X e -> length X <= e * sqrtC k%:R.
  by move/(at_most_length 1%:M); rewrite mulmx1 {2}/length /dot adjoint1 mul1mx mxtrace1.
split=> [|e K]; first exact: frobenius.
by case: leqP => _; [rewrite -length_adjoint; apply/H/at_most_adjoint | apply: H].
Qed.

(* Some entries, each listed any number of times, as a vector. *)
Theorem entries_bound m n k (A : 'M[C]_(m, n)) (at_ : 'I_k -> 'I_m * 'I_n) e :
  at_most A e -> length (\col_i A (at_ i).1 (at_ i).2) <= e * sqrtC k%:R.
Proof.
move=> H; have [E _] := H; rewrite length_le ?mulr_ge0 ?sqrtC_ge0 ?ler0n // exprMn sqrtCK dotE big_ord1.
rewrite mulr_natr -[k in _ *+ k]card_ord -sumr_const; apply: ler_sum => i _.
by rewrite mxE -normCKC ler_sqr ?nnegrE // at_most_entry.
Qed.

(* A block whose X†X is near the identity is as near to an isometry: to a unitary, if it is square. *)
Theorem nearly_unitary m n (X : 'M[C]_(m, n)) e :
  at_most (X† *m X - 1%:M) e -> e < 1 -> exists2 U, isometry U & at_most (X - U) e.
Proof. exact: nearest_isometry. Qed.

Theorem inner_product_of_kronecker M N m n k j (p : parting M m k) (q : parting N n j) (A A' : 'M[C]_(m, n)) B B' :
  dot (kronecker p q A B) (kronecker p q A' B') = dot A A' * dot B B'.
Proof. exact: dot_kronecker. Qed.
End OperatorNorm.

Section Words.
Variables (C : numClosedFieldType) (n : nat).
Implicit Types (e f l : C) (U V A B : 'M[C]_n).

Theorem idle_wires m k (p : parting n m k) (X Y : 'M[C]_m) l e :
  (unitary X -> unitary (beside p p X)) /\
  (at_most (X - l *: Y) e -> at_most (beside p p X - l *: beside p p Y) e).
Proof. by split; [apply: beside_isometry | rewrite -besideZ -besideB; apply: at_most_beside]. Qed.

(* Each gate U g is replaced by V g. Unitaries are contractions. *)
Theorem errors_add_up (Gate : Type) (gates : seq Gate) (U V : Gate -> 'M[C]_n) (error : Gate -> C) :
  (forall g, [/\ contraction (U g), contraction (V g) & at_most (U g - V g) (error g)]) ->
  at_most (word (map U gates) - word (map V gates)) (\sum_(g <- gates) error g).
Proof.
move=> H; suff [] : contraction (word (map U gates)) /\
    at_most (word (map U gates) - word (map V gates)) (\sum_(g <- gates) error g) by [].
elim: gates => [|g gates [K IH]] /=; first by rewrite big_nil subrr; split; [apply: contraction1 | apply: at_most0].
have [CU CV E] := H g; split; first by have := at_mostM CU K; rewrite mulr1.
rewrite big_cons; apply: (at_most_trans (B := V g *m word (map U gates))).
  by have := at_mostM E K; rewrite mulr1 mulmxBl.
by have := at_mostM CV IH; rewrite mul1r mulmxBr.
Qed.

(* The same, where the gates U g are only near to contractions. *)
Theorem errors_compound (Gate : Type) (gates : seq Gate) (U V : Gate -> 'M[C]_n) (error : Gate -> C) :
  (forall g, contraction (V g) /\ at_most (U g - V g) (error g)) ->
  at_most (word (map U gates) - word (map V gates)) (\prod_(g <- gates) (1 + error g) - 1).
Proof.
move=> H; suff [] : contraction (word (map V gates)) /\
    at_most (word (map U gates) - word (map V gates)) (\prod_(g <- gates) (1 + error g) - 1) by [].
elim: gates => [|g gates [K IH]] /=; first by rewrite big_nil !subrr; split; [apply: contraction1 | apply: at_most0].
have [CV E] := H g; split; first by have := at_mostM CV K; rewrite mulr1.
have := at_mostM (at_mostD CV E) IH; rewrite [V g + _]addrC subrK mulmxBr => /at_most_trans.
have := at_mostM E K; rewrite mulmxBl => + T => /T.
by rewrite big_cons mulrBr !mulr1 opprD addrA subrK.
Qed.

(* What comes before and after a replaced gate does not enlarge its error. *)
Theorem error_in_context m k (after : 'M[C]_(m, n)) (before : 'M_(n, k)) U V e :
  contraction after -> contraction before -> at_most (U - V) e ->
  at_most (after *m U *m before - after *m V *m before) e.
Proof. by move=> HA HB /(between HA HB); rewrite mulmxBr mulmxBl. Qed.

(* P puts |0⟩ on the ancillas; without ancillas it is the identity. *)
Theorem miter k (P : 'M[C]_(n, k)) A B l e : unitary B ->
  at_most ((A - l *: B) *m P) e <-> at_most ((B† *m A - l%:M) *m P) e.
Proof.
move=> H; rewrite -(between_unitaries _ _ (unitary_adjoint H) (isometry1 _ _)) mulmx1 mulmxA mulmxBr.
by rewrite -scalemxAr H scalemx1.
Qed.

(* The gate G acts on no ancilla, and G′ is G on the other wires. *)
Theorem turning_a_gate k (P : 'M[C]_(n, k)) (G M : 'M_n) G' l e : unitary G -> unitary G' -> G *m P = P *m G' ->
  at_most ((G *m M - l%:M) *m P) e <-> at_most ((M *m G - l%:M) *m P) e.
Proof.
move=> H H' E; rewrite -(between_unitaries _ _ (unitary_adjoint H) H') -mulmxA -(mulmxA _ P) -E !mulmxA.
by rewrite mulmxBr mulmxBl mulmxA H mul1mx scalar_mxC -(mulmxA l%:M) H mulmx1.
Qed.

Theorem turning_the_word (gates : seq 'M[C]_n) k l e : {in gates, forall U, unitary U} ->
  at_most (word (rot k gates) - l%:M) e <-> at_most (word gates - l%:M) e.
Proof.
move=> H; have G : unitary (word (take k gates)) by apply: word_unitary => U /mem_take /H.
rewrite -{2}(cat_take_drop k gates) !word_cat -[X in at_most X]mulmx1 -(turning_a_gate _ _ _ G G) ?mulmx1 ?mul1mx //.
Qed.

Theorem gates_apart_commute m k (p : parting n m k) (X : 'M[C]_m) (Y : 'M_k) :
  beside p p X *m beside (exchanged p) (exchanged p) Y = beside (exchanged p) (exchanged p) Y *m beside p p X.
Proof. exact: parts_commute. Qed.

(* P projects a wire on one vector of a basis before the gate H, and P′ after it. How far H is from
   keeping that value is bounded by the larger of its two parts that change the value. *)
Theorem mixing (P P' H : 'M[C]_n) e : projector P -> projector P' ->
  at_most ((1%:M - P') *m H *m P) e -> at_most (P' *m H *m (1%:M - P)) e -> at_most (H *m P - P' *m H) e.
Proof.
move=> HP HP' [E Down] [_ Up]; split=> // v; have [_ I] := HP; have [_ I'] := HP'; have [_ J] := projector_rest HP.
have Apart : (1%:M - P') *m P' = 0 by rewrite mulmxBl mul1mx I' subrr.
rewrite -ler_sqr ?nnegrE ?mulr_ge0 ?length_ge0 // exprMn -(pythagoras _ HP') -(pythagoras v HP) addrC mulrDr -!exprMn.
apply: ler_add; rewrite ler_sqr ?nnegrE ?mulr_ge0 ?length_ge0 //.
  by have := Down (P *m v); rewrite !mulmxA -(mulmxA _ P P) I (mulmxBr (1%:M - P')) !mulmxA Apart mul0mx subr0.
have := Up ((1%:M - P) *m v); rewrite -lengthN !mulmxA -(mulmxA (P' *m H)) J -(mulNmx _ v).
by rewrite (mulmxBr (P' *m H)) (mulmxBr P') mulmx1 opprB !mulmxA I'.
Qed.

(* The controlled phase 1 + c·P·Q slides past a gate H that does not touch the wire of Q. *)
Theorem sliding (P P' Q H : 'M[C]_n) c e : projector Q -> Q *m H = H *m Q -> at_most (H *m P - P' *m H) e ->
  at_most (H *m (1%:M + c *: (P *m Q)) - (1%:M + c *: (P' *m Q)) *m H) (`|c| * e).
Proof.
move=> /projector_contraction HQ Comm /at_mostM /(_ HQ) /(at_mostZ c); rewrite mulr1 mulmxBl scalerBr.
by rewrite mulmxDr mulmxDl mulmx1 mul1mx opprD addrACA subrr add0r -scalemxAr -scalemxAl -!mulmxA Comm.
Qed.

(* Each w of `wires` has the observable 2P − 1 of a wire before U, that of a wire after U, and a
   bound on ‖UP − P′U‖. Within twice the sum of the bounds, some unitary keeps all those values. *)
Theorem nearly_keeping U (wires : seq ('M[C]_n * 'M[C]_n * C)) : unitary U ->
  {in wires, forall w, [/\ w.1.1† = w.1.1 /\ w.1.2† = w.1.2, unitary w.1.1, unitary w.1.2 &
    at_most (U *m w.1.1 - w.1.2 *m U) (2%:R * w.2)]} ->
  {in wires &, forall w w', w.1.1 *m w'.1.1 = w'.1.1 *m w.1.1 /\ w.1.2 *m w'.1.2 = w'.1.2 *m w.1.2} ->
  \sum_(w <- wires) w.2 < 1 ->
  exists V, [/\ unitary V, at_most (U - V) (2%:R * \sum_(w <- wires) w.2) & {in wires, forall w, V *m w.1.1 = w.1.2 *m V}].
Proof.
move=> HU H /(symmetrised H)[X Near Keeps] Small; have [E B] := Near.
have [|v Hv|V [HV Close Sym]] := @polar_factor _ _ _ X (\sum_(w <- wires) w.2); first by rewrite E.
  have := B v; rewrite Hv mulr1 mulmxBl -Hv -(isometry_length v HU) distrC.
  exact: le_trans (length_difference _ _).
exists V; split=> [||w Hw] //; first by rewrite mulr_natl mulr2n; apply: at_most_trans Close.
by have [[? ?] _ _ _] := H _ Hw; apply: Sym (Keeps _ Hw).
Qed.
End Words.

Section LowerBounds.
Variables (C : numClosedFieldType) (m n : nat).
Implicit Types (x y A B : 'M[C]_(m, n)) (l e : C).

Theorem vector_bounds_the_distance A B l e (v : 'cV_n) :
  at_most (A - l *: B) e -> length (A *m v - l *: (B *m v)) <= e * length v.
Proof. by case=> _ /(_ v); rewrite mulmxBl scalemxAl. Qed.

(* x and y are vectors, or matrices with the Hilbert–Schmidt product. *)
Theorem distance_by_inner_products x y l :
  length (x - l *: y) ^+ 2 = dot x x + `|l| ^+ 2 * dot y y - 2%:R * 'Re (l * dot x y).
Proof.
rewrite lengthK dotBl !dotBr !dotZl !dotZr ReE [2%:R * _]mulrC divfK ?pnatr_eq0 // rmorphM dotC.
by rewrite mulrA -normCKC opprB addrACA opprD.
Qed.

Theorem nearest_phase x y l : `|l| = 1 -> dot x x + dot y y - 2%:R * `|dot x y| <= length (x - l *: y) ^+ 2.
Proof.
move=> H; rewrite distance_by_inner_products H expr1n mul1r ler_sub // ler_wpmul2l ?ler0n //.
by apply: le_trans (leif_Re_Creal _) _; rewrite normrM H mul1r.
Qed.

(* If y is 0, so is the quotient. *)
Theorem nearest_multiple x y l : dot x x - `|dot x y| ^+ 2 / dot y y <= length (x - l *: y) ^+ 2.
Proof.
rewrite lengthK; case: (dot y y =P 0) => [H|/eqP N].
  by rewrite H invr0 mulr0 (dot_eq0 H) scaler0 !subr0.
rewrite -(@ler_pmul2r _ (dot y y)) ?lt0r ?N ?dot_ge0 // -residue mulrBl divfK // -[dot x y]dotC norm_conjC.
by rewrite ler_addl exprn_ge0.
Qed.
End LowerBounds.

Section Mixed.
Variables (C : numClosedFieldType) (L m r n : nat) (s : parting L m r).
Implicit Types (V W : 'M[C]_(L, n)) (e l : C).

Theorem diamond_of_channel V e : 0 <= e -> diamond_at_most (channel s V) (e ^+ 2) <-> at_most V e.
Proof. by move=> E; split=> [|H]; [apply: channel_from_below | apply: sandwich_at_most]. Qed.

Theorem diamond_of_difference V W l a b e : at_most V a -> at_most (l *: W) b -> at_most (V - l *: W) e ->
  diamond_at_most (fun rho => channel s V rho - `|l| ^+ 2 *: channel s W rho) ((a + b) * e).
Proof.
move=> HV HW /(channels_near s HV HW) H M k p u v K /(H M k p u v); congr (`|dot _ _| <= _).
by apply/matrixP => i j; rewrite [LHS]mxE [RHS]mxE channel_scaled.
Qed.

Theorem unitary_on_the_discarded (U : 'M[C]_r) V rho : unitary U ->
  channel s (beside (exchanged s) (exchanged s) U *m V) rho = channel s V rho.
Proof. exact: discarded_unitary. Qed.

(* `measure` writes the value of the discarded wires' state c to the outputs, and keeps c. A gate on
   those wires that keeps the value may come before that or after, where it is discarded. *)
Theorem gate_before_measuring (Value : eqType) N k (q : parting N k r) (value : 'I_r -> Value)
    (write : 'I_k -> Value -> 'I_m) (U : 'M[C]_r) :
  let measure := \matrix_(i, j) (((s i).1 == write (q j).1 (value (q j).2)) && ((s i).2 == (q j).2))%:R in
  (forall c c', value c != value c' -> U c c' = 0) ->
  measure *m beside (exchanged q) (exchanged q) U = beside (exchanged s) (exchanged s) U *m measure.
Proof.
move=> measure Keeps; apply/matrixP => i j; rewrite !mxE (bigD1 (whole_of q ((q j).1, (s i).2))) //= big1 => [|x].
  rewrite (bigD1 (whole_of s ((s i).1, (q j).2))) //= big1 => [|x].
    rewrite !mxE /= !whole_ofK /= !eqxx !mulr1 !addr0 mulrC.
    by case: (value (s i).2 =P value (q j).2) => [-> //|/eqP /Keeps ->]; rewrite !mul0r.
  rewrite !mxE /= -(can_eq (partsK s)) whole_ofK [s x]surjective_pairing xpair_eqE /= [(s i).1 == _]eq_sym.
  by case/nandP=> /negbTE ->; rewrite ?andbF !(mulr0, mul0r).
rewrite !mxE /= -(can_eq (partsK q)) whole_ofK [q x]surjective_pairing xpair_eqE /= [(s i).2 == _]eq_sym.
by case/nandP=> /negbTE ->; rewrite ?andbF !(mulr0, mul0r).
Qed.

(* The second factor is the Frobenius norm of the matrix of Φ. *)
Theorem entries_bound_the_diamond (Phi : {linear 'M[C]_n -> 'M[C]_m}) :
  diamond_at_most Phi (sqrtC m%:R * length (\matrix_(a, b) length (Phi (delta_mx a b)))).
Proof. exact: diamond_from_above. Qed.

Theorem image_bounds_the_diamond (Phi : 'M[C]_n -> 'M_m) e (u v : 'cV_n) :
  diamond_at_most Phi e -> length (Phi (u *m v†)) <= e * (length u * length v).
Proof. exact: diamond_from_below. Qed.

(* The two outcomes of a measurement P of the outputs. *)
Theorem outcomes_bound_the_diamond (Phi : 'M[C]_n -> 'M_m) P e (u v : 'cV_n) : projector P -> diamond_at_most Phi e ->
  `|dot P (Phi (u *m v†))| + `|dot (1%:M - P) (Phi (u *m v†))| <= e * (length u * length v).
Proof.
move=> HP /(_ _ _ (all_wires m) u v); rewrite extended_alone; move: (Phi _) => X H.
have Phase (z : C) : exists2 a : C, `|a| <= 1 & a^* * z = `|z|.
  case: (z =P 0) => [->|/eqP N]; first by exists 1; rewrite ?normr1 // mulr0 normr0.
  exists (z / `|z|); first by rewrite normf_div normr_id divff ?normr_eq0.
  by rewrite fmorph_div conj_normC mulrAC -normCKC mulfK ?normr_eq0.
have [a Ha Ea] := Phase (dot P X); have [b Hb Eb] := Phase (dot (1%:M - P) X).
have := H (a *: P + b *: (1%:M - P)); rewrite dotDl !dotZl Ea Eb ger0_norm ?addr_ge0 //; apply.
have [_ I] := HP; have [_ J] := projector_rest HP; split=> [|w]; first exact: ler01.
have Z : P *m (1%:M - P) = 0 by rewrite mulmxBr mulmx1 I subrr.
have Z' : (1%:M - P) *m P = 0 by rewrite mulmxBl mul1mx I subrr.
rewrite mul1r -ler_sqr ?nnegrE ?length_ge0 // -(pythagoras _ HP) -(pythagoras w HP) !mulmxA.
rewrite 2!(mulmxDr _ (a *: P)) -!scalemxAr I J Z Z' !scaler0 addr0 add0r -!scalemxAl !lengthZ.
by apply: ler_add; rewrite ler_sqr ?nnegrE ?mulr_ge0 ?length_ge0 // ler_pimull ?length_ge0.
Qed.

Theorem probabilities_move (P : 'M[C]_m) (x y : 'cV_m) : projector P ->
  `|length (P *m x) ^+ 2 - length (P *m y) ^+ 2| <= length (x - y) * (length x + length y).
Proof.
move/projector_contraction=> [_ H]; have Short (z : 'cV_m) : length (P *m z) <= length z by rewrite -[length z]mul1r.
rewrite subr_sqr normrM [X in _ * X <= _]ger0_norm ?addr_ge0 ?length_ge0 // ler_pmul ?addr_ge0 ?length_ge0 ?ler_add //.
by apply: le_trans (Short _); rewrite mulmxBr length_difference.
Qed.
End Mixed.

Section Snapping.
Variables (C : numClosedFieldType) (m n : nat).

(* A takes a list of phases e^(iα), and is affine in each. If N bounds its norm for all phases,
   then moving them moves A by at most N times the sum of the chords. *)
Theorem moving_phases (A : seq C -> 'M[C]_(m, n)) N (moves : seq (C * C)) :
  (forall before after, exists A0 A1, forall z, A (before ++ z :: after) = A0 + z *: A1) ->
  (forall zs, size zs = size moves -> all (fun z => `|z| == 1) zs -> at_most (A zs) N) ->
  all (fun z => (`|z.1| == 1) && (`|z.2| == 1)) moves ->
  at_most (A (unzip1 moves) - A (unzip2 moves)) (N * \sum_(z <- moves) `|z.1 - z.2|).
Proof.
elim: moves A => [|[x y] moves IH] A Affine Bound /=; first by rewrite big_nil mulr0 subrr => _; apply: at_most0.
case/andP=> /andP[Hx Hy] Units; rewrite big_cons mulrDr; apply: (at_most_trans (B := A (y :: unzip1 moves))); last first.
  apply: (IH (fun zs => A (y :: zs))) => // [before|zs S H]; first exact: (Affine (y :: before)).
  by apply: Bound; rewrite /= ?S ?Hy.
have [A0 [A1 /= E]] := Affine [::] (unzip1 moves).
have B z : `|z| == 1 -> at_most (A0 + z *: A1) N.
  move=> Hz; rewrite -E; apply: Bound; rewrite /= ?size_map // Hz all_map.
  by apply: sub_all Units => ? /andP[].
have Diff a b : A0 + a *: A1 - (A0 + b *: A1) = (a - b) *: A1 by rewrite opprD addrACA subrr add0r scalerBl.
have := at_mostD (B 1 (introT eqP (normr1 _))) (at_mostN (B (-1) (introT eqP (normrN1 _)))).
rewrite !E !Diff opprK -!mulr2n => /(at_mostZ ((x - y) / 2%:R)).
by rewrite scalerA divfK ?pnatr_eq0 // normf_div normr_nat -[N *+ 2]mulr_natl mulrA divfK ?pnatr_eq0 // mulrC.
Qed.

(* The steps that follow T, the last one first. A step that is marked true is one outcome of a
   measurement. Some K fixes T up to a phase, disturbs no earlier step, and flips that outcome. *)
Fixpoint has_flow (T : 'M[C]_(m, n)) (steps : seq ('M[C]_m * bool)) :=
  if steps is (P, corrected) :: earlier then
    has_flow T earlier /\
    if corrected then projector P /\ exists K l,
      [/\ unitary K, `|l| = 1, K *m T = l *: T, {in unzip1 earlier, forall Q, K *m Q = Q *m K} & K *m P = (1%:M - P) *m K]
    else contraction P
  else True.

(* Each corrected outcome halves the squared length. It is exact if the other steps are isometries. *)
Theorem norm_from_a_flow T steps (v : 'cV_n) : has_flow T steps ->
  let scaled := 2%:R ^+ count snd steps * length (word (unzip1 steps) *m T *m v) ^+ 2 in
  scaled <= length (T *m v) ^+ 2 /\
  ({in steps, forall step : _ * bool, step.2 \/ isometry step.1} -> scaled = length (T *m v) ^+ 2).
Proof.
elim: steps => [_|[P corrected] earlier IH [/IH{IH}[Le Eq] Step]] /=; first by rewrite mul1r mul1mx.
rewrite -!mulmxA; rewrite -!mulmxA in Le Eq; set w := word _ *m _ in Le Eq *.
have Sub : {subset earlier <= (P, corrected) :: earlier} by move=> x H; rewrite inE H orbT.
case: corrected Step Sub => [[HP [K [l [HK Hl Fix Comm Flip]]]]|[_ /(_ w) Short]] Sub; last first.
  split=> [|H]; last by have [//|/isometry_length ->] := H _ (mem_head _ _); apply: Eq (sub_in1 Sub H).
  by apply: le_trans Le; rewrite ler_wpmul2l ?exprn_ge0 ?ler0n // ler_sqr ?nnegrE ?length_ge0 // -[length w]mul1r.
have Kw : K *m w = l *: w.
  rewrite /w; elim: (unzip1 earlier) Comm => [_|Q Qs IH Comm] /=; first by rewrite mul1mx mulmxA Fix scalemxAl.
  rewrite -mulmxA mulmxA Comm ?mem_head // -mulmxA IH ?scalemxAr // => X H.
  by apply: Comm; rewrite inE H orbT.
suff -> : 2%:R ^+ (true + count snd earlier) * length (P *m w) ^+ 2 = 2%:R ^+ count snd earlier * length w ^+ 2.
  by split=> // /(sub_in1 Sub).
rewrite add1n (exprSr 2%:R) -mulrA -(pythagoras w HP) mulr_natl [_ ^+ 2 *+ 2]mulr2n -{1}(isometry_length (P *m w) HK).
by rewrite (mulmxA K) Flip -(mulmxA _ K) Kw -scalemxAr lengthZ Hl mul1r addrC.
Qed.

(* The amplitude of a graph state at the bits x. X at u, with Z at its neighbours, fixes it. *)
Theorem graph_state_stabiliser (Node : eqType) (edges : seq (Node * Node)) (u : Node) (x : Node -> bool) :
  let amplitude x : C := \prod_(e <- edges) (-1) ^+ (x e.1 && x e.2) in
  all (fun e => e.1 != e.2) edges ->
  amplitude (fun a => (a == u) (+) x a) =
  \prod_(e <- edges) (-1) ^+ ((e.1 == u) && x e.2 || (e.2 == u) && x e.1) * amplitude x.
Proof.
move=> /= /allP H; rewrite -big_split; apply: eq_big_seq => -[a b] /H /= N; rewrite -signr_addb; congr (_ ^+ nat_of_bool _).
by case: (a =P u) N => [->|_]; [rewrite eq_sym => /negbTE -> | case: (b == u)]; do 2 case: (x _).
Qed.
End Snapping.
