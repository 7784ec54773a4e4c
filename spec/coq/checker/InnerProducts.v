(* The three inner products of A and B. They give ‖d·A - n·B‖², and are in any ratio that A and B are. *)
From Zxgoi Require Export DiagramSums Elimination.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Notation "'let?' x := a 'in' b" := (match a with Accepted x => b | Refused why => Refused why end)
  (at level 200, x name, b at level 200).

(* The two factors of an inner product share their open bits, and have their own path variables. *)
Definition on_side (right : bool) y :=
  if is_path_variable y then xI (if right then xI y else xO y) else y.

Section Program.
Context {T : turn} (factors : seq Z).

Definition inner_product (a b : path_sum) :=
  PathSum (product (conjugate (coefficient a)) (coefficient b))
    (map negated (map (renamed (on_side false)) (polynomial a)) ++ map (renamed (on_side true)) (polynomial b)).

(* The reductions of A and of B, and then the evaluations of A†A, A†B and B†B. *)
Record inner_products := InnerProducts {
  steps_a : reductions; steps_b : reductions; gram_aa : evaluation; gram_ab : evaluation; gram_bb : evaluation }.

Variable last_step : N.

Definition require (condition : bool) := if condition then Accepted tt else Refused (Wrong last_step).

Definition or_refusal (sum : option path_sum) := if sum is Some s then Accepted s else Refused (Wrong last_step).

(* The inner products here are averages over the entries, and the certificate states sums. *)
Definition summed (input output : seq (option bool)) (sum : path_sum) :=
  let open_ends := count (fun wanted => ~~ isSome wanted) (input ++ output) in
  PathSum (product (whole (Zpos (two_to open_ends))) (coefficient sum)) (polynomial sum).

Definition check_inner_products (A B : option path_sum) input output (how : inner_products) :=
  let? a := or_refusal A in
  let? a := reduce is_path_variable a (steps_a how) in
  let? b := or_refusal B in
  let? b := reduce is_path_variable b (steps_b how) in
  let? aa := check_value factors (summed input output (inner_product a a)) (gram_aa how) in
  let? ab := check_value factors (summed input output (inner_product a b)) (gram_ab how) in
  let? bb := check_value factors (summed input output (inner_product b b)) (gram_bb how) in
  Accepted (aa, ab, bb).

Definition check_ratio A B input output how n d :=
  let? gram := check_inner_products A B input output how in
  let: (aa, ab, bb) := gram in
  let cross := product (product (conjugate d) n) ab in
  require (are_equal factors (difference (product (modulus_squared d) aa) cross)
                           (difference (conjugate cross) (product (modulus_squared n) bb))).
End Program.

Lemma entries_are_selected input output x y : fits_pattern input x -> fits_pattern output y ->
  exists v : valuation, end_bits 0 input (v \o xO) = x /\ end_bits (size input) output (v \o xO) = y.
Proof.
move=> X Y; exists (fun z => if z is xO (xO k) then nth false (x ++ y) (Pos.to_nat k).-1 else false).
split; apply: end_bits_onto => // j J; rewrite /= SuccNat2Pos.id_succ /= nth_cat; first by rewrite J.
by move: X; rewrite /fits_pattern all2E => /andP[/eqP-> _]; rewrite ltnNge leq_addr addKn.
Qed.

Lemma end_bits_fit pattern w : forall k, fits_pattern pattern (end_bits k pattern w).
Proof. by elim: pattern => // -[[|]|] rest IH k; apply: IH. Qed.

Section Proofs.
Local Open Scope ring_scope.
Context {T : turn} (C : numClosedFieldType) (e : roots C eighth).
Notation value := (complex_value e).

Definition stands_for sum (f : valuation -> C) :=
  ignores is_path_variable f /\ same_average is_path_variable (summand e sum) f.

Lemma inner_product_sound a b f g : stands_for a f -> stands_for b g ->
  same_average xpredT (summand e (inner_product a b)) (fun v => (f v)^* * g v).
Proof.
pose side (right : bool) y := match y with xI (xI _) => right | xI (xO _) => ~~ right | _ => false end.
have moved right sum h : stands_for sum h -> same_average (side right) (fun v => summand e sum (v \o on_side right)) h.
  case=> I A; apply: same_ext (@same_renamed _ _ _ (on_side right) _ _ _ _ A) _ _ => // [x y|y Y|v].
  - rewrite /on_side; case X: (is_path_variable x); case Y: (is_path_variable y) => //.
    + by case: right => -[].
    + by move=> E; rewrite -E in Y.
    by move=> E; rewrite E in X.
  - by rewrite /on_side Y; case: right.
  by apply: I => x /negbTE X; rewrite /= /on_side X.
move=> Sa /(moved true) B; have /(moved false)/same_conjugate A := Sa.
apply: same_ext (same_product A B _ _ _ _) _ _ => // [u v O|u v O|v].
- congr (_ * _); apply: phase_ext => x; apply: O; rewrite /on_side.
  by case: x => [x|[x|x|]|].
- by congr (_^*); apply: Sa.1 => -[x|[x|x|]|] // _; apply: O.
by rewrite /summand productE conjugateE phase_cat negatedE !renamedE [in RHS]rmorphM [RHS]mulrACA.
Qed.

Lemma zero_distance (f g : valuation -> C) ff fg gg : ignores pred0 f -> ignores pred0 g ->
  same_average xpredT (fun v => (f v)^* * f v) (fun=> ff) ->
  same_average xpredT (fun v => (f v)^* * g v) (fun=> fg) ->
  same_average xpredT (fun v => (g v)^* * g v) (fun=> gg) -> ff - fg = fg^* - gg -> f =1 g.
Proof.
move=> If Ig FF FG GG E v; apply/eqP; rewrite -subr_eq0 -normr_eq0 -sqrf_eq0; apply/eqP; move: v.
apply: (@zero_average _ xpredT) => [u v O|v|]; first by rewrite (If u v) // (Ig u v).
  exact: exprn_ge0.
apply: same_ext (same_minus (same_minus FF FG) (same_minus (same_conjugate FG) GG)) _ _ => v.
  by rewrite normCKC rmorphB rmorphM conjCK mulrBl !mulrBr [f v * _]mulrC.
by rewrite E subrr.
Qed.

(* If there is a path sum, it is that of the matrix M. *)
Definition sum_of_matrix (A : option path_sum) M input output :=
  forall sum, A = Some sum -> same_average is_path_variable (summand e sum) (selected M input output).

Variables (factors : seq Z) (last_step : N) (A B : option path_sum) (M M' : seq bool -> seq bool -> C).
Variables (input output : seq (option bool)) (how : inner_products).
Hypotheses (sum_a : sum_of_matrix A M input output) (sum_b : sum_of_matrix B M' input output).

(* The number of entries. *)
Let k : C := 2%:R ^+ count (fun wanted => ~~ isSome wanted) (input ++ output).
Let k_nonzero : k != 0. Proof. by rewrite expf_neq0 ?two_nonzero. Qed.
Let k_real : k^* = k. Proof. by rewrite rmorphX rmorph_nat. Qed.

(* z is the inner product of the matrices K and L. *)
Definition is_inner_product K L (z : exact) := forall s t : C,
  same_average xpredT (fun v => (s * selected K input output v)^* * (t * selected L input output v))
    (fun=> s^* * t * value z / k).

Lemma inner_products_sound aa ab bb :
  check_inner_products factors last_step A B input output how = Accepted (aa, ab, bb) ->
  [/\ is_inner_product M M aa, is_inner_product M M' ab & is_inner_product M' M' bb].
Proof.
have reduced K sum steps a : sum_of_matrix (Some sum) K input output ->
    reduce is_path_variable sum steps = Accepted a -> stands_for a (selected K input output).
  move=> /(_ _ erefl) S /(reduce_sound e)/same_sym R.
  by split; [apply: selected_ignores | apply: same_trans R S].
have gram a b K L ev z : stands_for a (selected K input output) -> stands_for b (selected L input output) ->
    check_value factors (summed input output (inner_product a b)) ev = Accepted z -> is_inner_product K L z.
  move=> Sa Sb /(check_value_sound e) + s t => /(same_scaled (s^* * t / k)) V.
  have /same_sym/(same_scaled (s^* * t)) I := inner_product_sound Sa Sb.
  apply: same_trans (same_ext I _ (frefl _)) (same_ext V _ _) => v.
  - by rewrite rmorphM mulrACA.
  - by rewrite /summand [in RHS]productE wholeE integer_two_to -/k !mulrA divfK.
  by rewrite mulrAC.
rewrite /check_inner_products /or_refusal; case: A sum_a => // a0 A0; case: B sum_b => [b0|] B0; last by case: reduce.
case A1: reduce => [a|] //; have Sa := reduced _ _ _ _ A0 A1.
case B1: reduce => [b|] //; have Sb := reduced _ _ _ _ B0 B1.
case AA: check_value => [x|] //; case AB: check_value => [y|] //; case BB: check_value => [z|] //.
by case=> <- <- <-; split; [apply: gram AA | apply: gram AB | apply: gram BB].
Qed.

Lemma check_ratio_sound n d u : check_ratio factors last_step A B input output how n d = Accepted u ->
  forall x y, fits_pattern input x -> fits_pattern output y -> value d * M x y = value n * M' x y.
Proof.
rewrite /check_ratio; case G: check_inner_products => [[[aa ab] bb]|] //; have [AA AB BB] := inner_products_sound G.
rewrite /require; case: ifP => // /(are_equalP e) E _ x y X Y; have [v [<- <-]] := entries_are_selected X Y.
have ext K' (c : C) : ignores pred0 (fun v => c * selected K' input output v).
  by move=> v1 v2 O; congr (_ * _); apply: selected_ignores => z _; apply: O.
apply: (zero_distance (ext M _) (ext M' _) (AA _ _) (AB _ _) (BB _ _) _ v).
rewrite [(_ / k)^*]fmorph_div k_real -!mulrBl; congr (_ / _).
by move: E; rewrite !differenceE conjugateE !productE !conjugateE.
Qed.

Lemma inner_products_in_ratio ratio aa ab bb :
  check_inner_products factors last_step A B input output how = Accepted (aa, ab, bb) ->
  (forall x y, fits_pattern input x -> fits_pattern output y -> M x y = ratio * M' x y) ->
  value aa = ratio * value ab /\ (value ab)^* = ratio * value bb.
Proof.
case/inner_products_sound=> AA AB BB R.
have E v : selected M input output v = ratio * selected M' input output v by apply: R; apply: end_bits_fit.
have cancel x y : same_average xpredT (fun=> x / k) (fun=> y / k) -> x = y.
  by move/same_constants; apply: mulIf; rewrite invr_eq0.
split.
  have := AB 1 ratio; have := AA 1 1; rewrite rmorph1 !mul1r => /same_sym First Second.
  by apply/cancel/(same_trans First)/(same_ext Second) => // v; rewrite !mul1r -E.
have /same_conjugate := AB 1 1; have := BB 1 ratio; rewrite rmorph1 !mul1r [(_ / k)^*]fmorph_div k_real => Second /same_sym First.
by apply/cancel/(same_trans First)/(same_ext Second) => // v; rewrite !mul1r -E rmorphM conjCK mulrC.
Qed.
End Proofs.
