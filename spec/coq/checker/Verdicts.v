(* The checker: from a question and a certificate to the verdict. *)
From Zxgoi Require Export Purification Nonzero.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

(* One entry of both maps. *)
Record entry_pair :=
  EntryPair { at_input : seq bool; at_output : seq bool; in_a : evaluation; in_b : evaluation }.

Inductive argument :=
| Identical (n d : exact)  (* A is B *)
(* d·A = n·B at the entries that fit these patterns, which may be wider than the question's. *)
| InRatio (input output : seq (option bool)) (how : inner_products) (n d : exact)
(* The same for pure maps, at all outputs, where the grounded edges are outputs in these orders.
   No inner products are needed if that makes the diagrams identical. *)
| InRatioPurified (input : seq (option bool)) (kept_a kept_b : bits) (how : option inner_products) (n d : exact)
| Witnesses (entries : seq entry_pair)  (* the wires differ, or these entries do *)
(* The inner products show a difference among the entries that fit these narrower patterns. *)
| OutOfRatio (input output : seq (option bool)) (how : inner_products).

Record certificate := Certificate { prime_factors : seq Z; argument_of : argument; last_step_of : N }.

Definition diagrams_agree (A B : zx exact positive) : {A = B} + {A <> B}.
Proof. by repeat decide equality. Defined.

Definition widens (wide narrow : seq (option bool)) := all2 (fun x y => (x == None) || (x == y)) wide narrow.
Definition twin_name (x : positive * bool) := if x.2 then xI x.1 else xO x.1.

Section Program.
Variables (q : question) (factors : seq Z) (last_step : N).
Let T : turn := Zpos (parts_of_eighth q).
Local Existing Instance T.
Notation require := (require last_step).

Definition sum_of_map (D : zx exact positive) :=
  if is_mixed q then path_sum_of twin_name (zx_cpm conjugate product D) else path_sum_of id D.

Definition covers input output := widens input (input_pattern q) && widens output (output_pattern q).

Definition check_entries input output how n d :=
  let? _ := require (covers input output) in
  check_ratio factors last_step (sum_of_map (diagram_a q) input output) (sum_of_map (diagram_b q) input output)
    input output how n d.

Definition check_identical A B n d := require (diagrams_agree A B && are_equal factors n d).

Definition check_purified input kept_a kept_b how n d :=
  let outputs := size (zx_outputs (diagram_a q)) in
  let output := open_ends (outputs + size kept_a) in
  let A := before_discarding (diagram_a q) kept_a in
  let B := before_discarding (diagram_b q) kept_b in
  let? _ := require [&& is_mixed q && same_wires q,
                        can_purify (diagram_a q) kept_a && can_purify (diagram_b q) kept_b,
                        size kept_a == size kept_b, size (zx_inputs (diagram_a q)) == size input
                      & covers (input ++ input) (open_ends outputs ++ open_ends outputs)] in
  if how is Some how then
    check_ratio factors last_step (path_sum_of id A input output) (path_sum_of id B input output)
      input output how n d
  else check_identical A B n d.

Definition is_allowed n d :=
  match allowed q with
  | Exactly => are_equal factors n d
  | UpToPhase => are_equal factors (modulus_squared n) (modulus_squared d)
  | UpToScalar => true
  end.

Definition conclude_equal n d :=
  let? _ := require [&& same_wires q, is_nonzero factors n, is_nonzero factors d & is_allowed n d] in
  Accepted (Equal n d).

Definition entry_value D (x : entry_pair) how :=
  let? sum := or_refusal last_step (sum_of_map D (map Some (at_input x)) (map Some (at_output x))) in
  check_value factors sum how.

Fixpoint entry_values (entries : seq entry_pair) : answer (seq (exact * exact)) :=
  if entries is x :: rest then
    let? _ := require (fits_pattern (input_pattern q) (at_input x) &&
                       fits_pattern (output_pattern q) (at_output x)) in
    let? a := entry_value (diagram_a q) x (in_a x) in
    let? b := entry_value (diagram_b q) x (in_b x) in
    let? more := entry_values rest in Accepted ((a, b) :: more)
  else Accepted [::].

(* No allowed ratio takes b to a, and b' to a'. *)
Definition no_ratio (first second : exact * exact) :=
  let: (a, b) := first in let: (a', b') := second in
  [|| is_zero factors a && is_nonzero factors b, is_zero factors b && is_nonzero factors a,
      is_nonzero factors (difference (product a b') (product b a'))
    | match allowed q with
      | Exactly => is_nonzero factors (difference a b)
      | UpToPhase => is_nonzero factors (difference (modulus_squared a) (modulus_squared b))
      | UpToScalar => false
      end].

Definition conclude_different (values : seq (exact * exact)) :=
  let? _ := require (~~ same_wires q || has (fun first => has (no_ratio first) values) values) in
  Accepted Different.

(* ⟨X,A⟩ and ⟨X,B⟩, for X = A and for X = B. *)
Definition inner_product_values input output how :=
  let? _ := require (widens (input_pattern q) input && widens (output_pattern q) output) in
  let? gram := check_inner_products factors last_step
    (sum_of_map (diagram_a q) input output) (sum_of_map (diagram_b q) input output) input output how in
  let: (aa, ab, bb) := gram in Accepted [:: (aa, ab); (conjugate ab, bb)].

Definition check_argument (why : argument) : answer verdict :=
  match why with
  | Identical n d => let? _ := check_identical (diagram_a q) (diagram_b q) n d in conclude_equal n d
  | InRatio input output how n d => let? _ := check_entries input output how n d in conclude_equal n d
  | InRatioPurified input kept_a kept_b how n d =>
      let? _ := check_purified input kept_a kept_b how n d in
      conclude_equal (modulus_squared n) (modulus_squared d)
  | Witnesses entries => let? values := entry_values entries in conclude_different values
  | OutOfRatio input output how =>
      let? values := inner_product_values input output how in conclude_different values
  end.
End Program.

Definition check (q : question) (c : certificate) : answer verdict :=
  check_argument q (prime_factors c) (last_step_of c) (argument_of c).

Lemma fits_wider wide narrow x : widens wide narrow -> fits_pattern narrow x -> fits_pattern wide x.
Proof.
elim: wide narrow x => [|a wide IH] [|b narrow] [|c x] //= /andP[W /IH{}IH] /andP[F /IH ->].
by case/orP: W => /eqP->; rewrite ?F.
Qed.
Lemma end_bits_fixed x w : forall k, end_bits k (map Some x) w = x.
Proof. by elim: x => // b x IH k; congr cons; [case: b | apply: IH]. Qed.

Section Proofs.
Local Open Scope ring_scope.
Variables (C : numClosedFieldType) (q : question) (e : roots C (Zpos (parts_of_eighth q))).
Variables (factors : seq Z) (last_step : N).
Let T : turn := Zpos (parts_of_eighth q).
Local Existing Instance T.
Notation value := (complex_value e).
Notation map_a := (map_of q e (diagram_a q)).
Notation map_b := (map_of q e (diagram_b q)).

Lemma value_of_cpm (D : zx exact positive) :
  map_numbers value (zx_cpm conjugate product D) = zx_cpm (fun x => x^*) *%R (map_numbers value D).
Proof.
congr ZX; last by rewrite /= (productE e) (conjugateE e).
rewrite /=; elim: (vertices D) => //= -[s up down] gs <-; rewrite map_cat; congr cat.
case: s => //= [x|x|entries x]; rewrite /doubled_vertex /= (conjugateE e) // -!map_comp.
by congr [:: _; Vertex (BoxOf _ _) _ _]; apply: eq_map => entry; rewrite /= (conjugateE e).
Qed.

Lemma sum_of_map_sound D input output : sum_of_matrix e (sum_of_map q D input output) (map_of q e D) input output.
Proof.
rewrite /sum_of_map /map_of; case: is_mixed; last exact: path_sum_of_sound.
by rewrite -value_of_cpm; apply: path_sum_of_sound => -[x [|]] [y [|]] // [->].
Qed.

Definition is_true_verdict (result : verdict) :=
  match result with
  | Equal n d => [/\ value n != 0, value d != 0, in_ratio q e (value n) (value d) & maps_equal q e]
  | Different => ~ maps_equal q e
  end.

Lemma conclude_equal_sound n d result : in_ratio q e (value n) (value d) ->
  conclude_equal q factors last_step n d = Accepted result -> is_true_verdict result.
Proof.
rewrite /conclude_equal /require; case: and4P => // -[W /(is_nonzeroP e) N /(is_nonzeroP e) D A] R [<-].
split=> //; split=> //; exists (value n / value d) => [|x y X Y]; last first.
  by rewrite mul1r mulrAC -R // mulrAC divff // mul1r.
move: A; rewrite /is_allowed; case: allowed => /= [/(are_equalP e) ->|/(are_equalP e) /eqP|_].
- exact: divff.
- by rewrite !(modulus_squaredE e) eqr_expn2 // [`|value n / value d|]normf_div => /eqP ->; rewrite divff ?normr_eq0.
by rewrite mulf_neq0 ?invr_eq0.
Qed.

Lemma check_entries_sound input output how n d u :
  check_entries q factors last_step input output how n d = Accepted u -> in_ratio q e (value n) (value d).
Proof.
rewrite /check_entries /require /covers; case: andP => // -[In Out] E x y /(fits_wider In) X /(fits_wider Out).
exact: (check_ratio_sound (@sum_of_map_sound _ _ _) (@sum_of_map_sound _ _ _) E X).
Qed.

Lemma check_identical_sound A B n d u :
  check_identical q factors last_step A B n d = Accepted u -> A = B /\ value n = value d.
Proof. by rewrite /check_identical /require; case: andP => // -[/sumboolP AB /(are_equalP e) ND]. Qed.

Lemma check_purified_sound input kept_a kept_b how n d u :
  check_purified q factors last_step input kept_a kept_b how n d = Accepted u ->
  in_ratio q e (value (modulus_squared n)) (value (modulus_squared d)).
Proof.
rewrite /check_purified /require; case: and5P => // -[/and3P[M /eqP WI /eqP WO] /andP[PA PB] /eqP K /eqP I].
case/andP=> In Out E x y /(fits_wider In) X /(fits_wider Out) Y; rewrite !(modulus_squaredE e) /map_of M.
apply: (purified_ratio PA PB K I _ (esym WO) _ X Y); first by rewrite -WI.
case: how E => [how E|/check_identical_sound[-> ->] //].
by apply: check_ratio_sound E; apply: path_sum_of_sound.
Qed.

Lemma entry_value_sound D x how a : entry_value q factors last_step D x how = Accepted a ->
  map_of q e D (at_input x) (at_output x) = value a.
Proof.
rewrite /entry_value /or_refusal; case E: sum_of_map => [sum|] // /(check_value_sound e) V.
have /same_sym S := @same_wider _ _ xpredT _ _ (fun _ _ => isT) (sum_of_map_sound E).
by apply/same_constants/(same_ext (same_trans S V)) => // v; rewrite /selected !end_bits_fixed.
Qed.

Definition all_in_ratio ratio (values : seq (exact * exact)) := all (fun x => value x.1 == ratio * value x.2) values.

Lemma inner_product_values_sound ratio input output how values : in_ratio q e ratio 1 ->
  inner_product_values q factors last_step input output how = Accepted values -> all_in_ratio ratio values.
Proof.
move=> R; rewrite /inner_product_values /require; case: andP => // -[In Out].
case G: check_inner_products => [[[aa ab] bb]|] // [<-]; rewrite /= (conjugateE e).
have [x y /(fits_wider In) X /(fits_wider Out) Y|<- <-] :=
  inner_products_in_ratio (@sum_of_map_sound _ _ _) (@sum_of_map_sound _ _ _) (ratio := ratio) G; last by rewrite !eqxx.
by rewrite -R // mul1r.
Qed.

Lemma entry_values_sound ratio entries : in_ratio q e ratio 1 -> forall values,
  entry_values q factors last_step entries = Accepted values -> all_in_ratio ratio values.
Proof.
move=> R; elim: entries => [|x rest IH] values /=; first by case=> <-.
rewrite /require; case: andP => // -[X Y].
case A: entry_value => [a|] //; case B: entry_value => [b|] //.
case: entry_values IH => // more /(_ _ erefl) IH [<-].
by rewrite /= IH -(entry_value_sound A) -(entry_value_sound B) -R // mul1r eqxx.
Qed.

Lemma no_ratio_sound ratio first second : allows (allowed q) ratio ->
  value first.1 = ratio * value first.2 -> value second.1 = ratio * value second.2 ->
  ~~ no_ratio q factors first second.
Proof.
case: first second => [a b] [a' b'] /= A E E'.
have F : ratio != 0.
  by case: allowed A => //= [->|N]; rewrite ?oner_neq0 // -normr_eq0 N oner_neq0.
apply/negP; case/or4P.
- by case/andP=> /(is_zeroP e)/eqP; rewrite E mulf_eq0 (negbTE F) /= => Z /(is_nonzeroP e); rewrite Z.
- by case/andP=> /(is_zeroP e) Z /(is_nonzeroP e); rewrite E Z mulr0 eqxx.
- by move/(is_nonzeroP e); rewrite (differenceE e) (productE e a) (productE e b) E E' (mulrCA (value b)) (mulrA ratio (value b)) subrr eqxx.
case: allowed A => //= A /(is_nonzeroP e); rewrite (differenceE e) ?(modulus_squaredE e) E.
  by rewrite A mul1r subrr eqxx.
by rewrite normrM A mul1r subrr eqxx.
Qed.

Lemma conclude_different_sound values result : (forall ratio, in_ratio q e ratio 1 -> all_in_ratio ratio values) ->
  conclude_different q factors last_step values = Accepted result -> is_true_verdict result.
Proof.
rewrite /conclude_different /require; case: ifP => // H All [<-] [W [ratio A /All R]].
have pick (P : pred (exact * exact)) : has P values -> exists2 x, P x & value x.1 = ratio * value x.2.
  by elim: (values) R => //= x more IH /andP[/eqP X /IH More] /orP[Px|/More //]; exists x.
move: H; rewrite W => /pick[first /pick[second + Second] First].
exact/negP/(no_ratio_sound A).
Qed.

Lemma check_argument_sound why result : check_argument q factors last_step why = Accepted result -> is_true_verdict result.
Proof.
case: why => [n d|input output how n d|input kept_a kept_b how n d|entries|input output how] /=.
- case E: check_identical => [u|] //; have [AB ND] := check_identical_sound E.
  by apply: conclude_equal_sound => x y _ _; rewrite AB ND.
- by case E: check_entries => [u|] //; apply/conclude_equal_sound/check_entries_sound/E.
- by case E: check_purified => [u|] //; apply/conclude_equal_sound/check_purified_sound/E.
- case E: entry_values => [values|] //; apply: conclude_different_sound => ratio R.
  exact: entry_values_sound E.
case E: inner_product_values => [values|] //; apply: conclude_different_sound => ratio R.
exact: inner_product_values_sound E.
Qed.
End Proofs.
