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

(* A block whose X†X is near the identity is as near to a unitary. *)
Theorem nearly_unitary n (X : 'M[C]_n) e :
  at_most (X† *m X - 1%:M) e -> e < 1 -> exists2 U, unitary U & at_most (X - U) e.
Proof. exact: nearest_isometry. Qed.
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

(* P0 and P1 project one wire on a basis, and D is controlled by that wire. H slides past D at the
   cost of its part that changes the wire. *)
Theorem sliding (P0 P1 D0 D1 H : 'M[C]_n) e : let D := P0 *m D0 + P1 *m D1 in
  P0 + P1 = 1%:M -> P0 *m P0 = P0 -> contraction D ->
  (forall X Y, X \in [:: D0; D1] -> Y \in [:: P0; P1; H] -> X *m Y = Y *m X) ->
  at_most (P0 *m H *m P1 + P1 *m H *m P0) e -> at_most (H *m D - D *m H) (2%:R * e).
Proof.
move=> D Sum Idem CD Comm; set Off := _ + _ => E.
have E1 : P1 = 1%:M - P0 by rewrite -Sum addrC addKr.
have Z01 : P0 *m P1 = 0 by rewrite E1 mulmxBr mulmx1 Idem subrr.
have Z10 : P1 *m P0 = 0 by rewrite E1 mulmxBl mul1mx Idem subrr.
have I1 : P1 *m P1 = P1 by rewrite {1}E1 mulmxBl mul1mx Z01 subr0.
have Block P X : X \in [:: D0; D1] -> P \in [:: P0; P1; H] -> P *m D = P *m X -> D *m P = X *m P ->
    P *m H *m P *m D = D *m (P *m H *m P).
  move=> HX HP L R; have CH : X *m H = H *m X by rewrite Comm // !inE eqxx !orbT.
  by rewrite -mulmxA L !mulmxA R (Comm _ _ HX HP) -(mulmxA P X) CH -!mulmxA (Comm _ _ HX HP).
have D' : D = D0 *m P0 + D1 *m P1 by rewrite (Comm D0) ?(Comm D1) // !inE eqxx ?orbT.
have -> : H = P0 *m H *m P0 + P1 *m H *m P1 + Off.
  by rewrite addrACA -!mulmxDr [P1 + _]addrC Sum !mulmx1 -mulmxDl Sum mul1mx.
rewrite 2![(_ + _) *m D]mulmxDl (Block _ D0) ?(Block _ D1) ?inE ?eqxx ?orbT //; first last.
- by rewrite D' mulmxDl -!mulmxA Idem Z10 mulmx0 addr0.
- by rewrite mulmxDr !mulmxA Idem Z01 mul0mx addr0.
- by rewrite D' mulmxDl -!mulmxA I1 Z01 mulmx0 add0r.
- by rewrite mulmxDr !mulmxA I1 Z10 mul0mx add0r.
rewrite -mulmxDr [D *m (_ + Off)]mulmxDr opprD addrACA subrr add0r mulr_natl mulr2n.
by have := at_mostD (at_mostM E CD) (at_mostN (at_mostM CD E)); rewrite mulr1 mul1r.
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

(* A measurement copies the basis state a, as `copy a`, to the part that is discarded. A diagonal
   gate on what is copied is then a gate on the copy. *)
Theorem diagonal_before_measuring (copy : 'I_m -> 'I_r) (d : 'I_r -> C) :
  let measure := \matrix_(i, a) (s i == (a, copy a))%:R in
  measure *m diag_mx (\row_a d (copy a)) = beside (exchanged s) (exchanged s) (diag_mx (\row_c d c)) *m measure.
Proof.
have -> : beside (exchanged s) (exchanged s) (diag_mx (\row_c d c)) = diag_mx (\row_i d (s i).2).
  by apply/matrixP => i j; rewrite !mxE /= mulr_natr -mulrnA mulnb andbC -(can_eq (partsK s)).
apply/matrixP => i a; rewrite mul_mx_diag mul_diag_mx !mxE mulrC.
by case: eqP => [->|]; rewrite ?mulr0.
Qed.

Theorem image_bounds_the_diamond (Phi : 'M[C]_n -> 'M_m) e (u v : 'cV_n) :
  diamond_at_most Phi e -> length (Phi (u *m v†)) <= e * (length u * length v).
Proof. exact: diamond_from_below. Qed.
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

(* E and F are the two outcomes of measuring one qubit of T·v. K fixes T up to a phase, and turns
   one outcome into the other. Then each outcome has half of the squared length. *)
Theorem outcome_length k (E F : 'M[C]_(k, m)) (T : 'M_(m, n)) (v : 'cV_n) :
  E† *m E + F† *m F = 1%:M ->
  length (E *m T *m v) <= length (T *m v) /\
  forall K K' l, `|l| = 1 -> K *m T = l *: T -> unitary K' -> E *m K = K' *m F ->
    length (E *m T *m v) ^+ 2 = length (T *m v) ^+ 2 / 2%:R.
Proof.
move=> H; have Sum : length (E *m T *m v) ^+ 2 + length (F *m T *m v) ^+ 2 = length (T *m v) ^+ 2.
  by rewrite !lengthK -!mulmxA (dot_adjoint E) (dot_adjoint F) -dotDl 2!(mulmxA _†) -mulmxDl H mul1mx.
split=> [|K K' l Hl Fix U Flip]; first by rewrite -ler_sqr ?nnegrE ?length_ge0 // -Sum ler_addl exprn_ge0 ?length_ge0.
rewrite -Sum -(isometry_length (F *m T *m v) U) !mulmxA -Flip -(mulmxA E K) Fix -scalemxAr -scalemxAl lengthZ Hl mul1r.
by rewrite -mulr2n -mulr_natr mulfK // pnatr_eq0.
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
