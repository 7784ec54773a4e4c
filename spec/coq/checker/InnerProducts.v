(* Showing d·A = n·B from the three inner products of A and B, which give ‖d·A - n·B‖² = 0. *)
From Zxgoi Require Export DiagramSums Enumeration.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Notation "'let?' x := a 'in' b" := (match a with Accepted x => b | Refused step => Refused step end)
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

Definition require (condition : bool) := if condition then Accepted tt else Refused last_step.

Definition or_refusal (sum : option path_sum) := if sum is Some s then Accepted s else Refused last_step.

(* The inner products here are averages over the entries, and the certificate states sums. *)
Definition summed (input output : seq (option bool)) (sum : path_sum) :=
  let open_ends := count (fun wanted => ~~ isSome wanted) (input ++ output) in
  PathSum (product (whole (Zpos (two_to open_ends))) (coefficient sum)) (polynomial sum).

Definition check_ratio (A B : option path_sum) input output (how : inner_products) n d :=
  let? a := or_refusal A in
  let? a := reduce is_path_variable a (steps_a how) in
  let? b := or_refusal B in
  let? b := reduce is_path_variable b (steps_b how) in
  let? aa := check_value factors (summed input output (inner_product a a)) (gram_aa how) in
  let? ab := check_value factors (summed input output (inner_product a b)) (gram_ab how) in
  let? bb := check_value factors (summed input output (inner_product b b)) (gram_bb how) in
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

Lemma check_ratio_sound factors last_step A B M M' input output how n d u :
  sum_of_matrix A M input output -> sum_of_matrix B M' input output ->
  check_ratio factors last_step A B input output how n d = Accepted u ->
  forall x y, fits_pattern input x -> fits_pattern output y -> value d * M x y = value n * M' x y.
Proof.
have reduced K sum steps a : sum_of_matrix (Some sum) K input output ->
    reduce is_path_variable sum steps = Accepted a -> stands_for a (selected K input output).
  move=> /(_ _ erefl) S /(reduce_sound e)/same_sym R.
  by split; [apply: selected_ignores | apply: same_trans R S].
pose k : C := 2%:R ^+ count (fun wanted => ~~ isSome wanted) (input ++ output).
have K : k != 0 by rewrite expf_neq0 ?two_nonzero.
have gram a b f g ev z (s t : C) : stands_for a f -> stands_for b g ->
    check_value factors (summed input output (inner_product a b)) ev = Accepted z ->
    same_average xpredT (fun v => (s * f v)^* * (t * g v)) (fun=> s^* * t * value z / k).
  move=> Sa Sb /(check_value_sound e)/(same_scaled (s^* * t / k)) V.
  have /same_sym/(same_scaled (s^* * t)) I := inner_product_sound Sa Sb.
  apply: same_trans (same_ext I _ (frefl _)) (same_ext V _ _) => v.
  - by rewrite rmorphM mulrACA.
  - by rewrite /summand [in RHS]productE wholeE integer_two_to -/k !mulrA divfK.
  by rewrite mulrAC.
rewrite /check_ratio /or_refusal; case: A => // a0 A0; case: B => [b0|] B0; last by case: reduce.
case A1: reduce => [a|] //; have Sa := reduced _ _ _ _ A0 A1.
case B1: reduce => [b|] //; have Sb := reduced _ _ _ _ B0 B1.
case AA: check_value => [aa|] //; case AB: check_value => [ab|] //; case BB: check_value => [bb|] //.
rewrite /require; case: ifP => // /(are_equalP e) E _ x y X Y; have [v [<- <-]] := entries_are_selected X Y.
have ext K' (c : C) : ignores pred0 (fun v => c * selected K' input output v).
  by move=> v1 v2 O; congr (_ * _); apply: selected_ignores => z _; apply: O.
apply: (zero_distance (ext M _) (ext M' _) (gram _ _ _ _ _ _ _ _ Sa Sa AA) (gram _ _ _ _ _ _ _ _ Sa Sb AB)
  (gram _ _ _ _ _ _ _ _ Sb Sb BB) _ v).
have real : k^* = k by rewrite rmorphX rmorph_nat.
rewrite [(_ / k)^*]fmorph_div real -!mulrBl; congr (_ / _).
by move: E; rewrite !differenceE conjugateE !productE !conjugateE.
Qed.
End Proofs.
