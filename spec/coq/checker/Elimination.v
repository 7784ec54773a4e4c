(* The value of a path sum without open bits, by summing out the bits that are left, one by one.

   The values of the bits so far fall into cases, by the terms that they leave. Values that leave the
   same terms are one case, so a long sum with few connections has few cases. *)
From Zxgoi Require Export Reductions.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

(* The terms that are left, and the sum of roots of unity by which they are multiplied. *)
Notation outcome := (seq term * seq (Z * Z))%type.

Definition most_cases := 2 ^ 14.

Definition has_bit y (t : term) := occurs y t.2.
Definition is_constant (t : term) := nilp t.2.
Definition bits_of (p : seq term) (known : bits) := foldr (fun t : term => union t.2) known p.

(* The frontier has the bits that share a term with one that is summed out. Take the bit that keeps
   it smallest. The order matters only for speed. *)
Definition next_bit (frontier : bits) (waiting : seq term) : option positive :=
  let candidates := if frontier is [::] then bits_of (take 1 waiting) [::] else frontier in
  let scored := [seq (size (bits_of (filter (has_bit y) waiting) frontier), y) | y <- candidates] in
  omap snd (ohead (sort (fun a b => a.1 <= b.1) scored)).

Fixpoint terms_in_order (p p' : seq term) :=
  match p, p' with
  | t :: rest, t' :: rest' =>
      match compare_terms t t', Z.compare t.1.1 t'.1.1 with
      | Eq, Eq => terms_in_order rest rest'
      | Eq, Lt | Lt, _ => true
      | _, _ => false
      end
  | _, _ => nilp p
  end.

Definition constant_angle (p : seq term) :=
  foldr (fun (t : term) a => if t.1.2 then a else Z.add t.1.1 a) 0%Z (filter is_constant p).

Section Program.
Context {T : turn}.

Definition case_of (p : seq term) (weight : seq (Z * Z)) : outcome :=
  (filter (predC is_constant) p, multiply [:: (1%Z, constant_angle p)] weight).
Definition both_values y (joining : seq term) (c : outcome) :=
  [seq case_of (merged (substituted y q (joining ++ c.1))) c.2 | q <- [:: [::]; [:: [::]]]].

Definition add_case (c : outcome) (cases : seq outcome) :=
  if cases is c' :: rest then (if c.1 == c'.1 then (c.1, collect (c.2 ++ c'.2)) :: rest else c :: cases)
  else [:: c].
Definition gathered (cases : seq outcome) := foldr add_case [::] (sort (fun c c' => terms_in_order c.1 c'.1) cases).

(* k bits have been summed out, and the `waiting` terms have none of them. *)
Fixpoint eliminate rounds frontier waiting (cases : seq outcome) k : option exact :=
  match rounds, next_bit frontier waiting with
  | rounds'.+1, Some y =>
      if most_cases < size cases then None else
      let joining := filter (has_bit y) waiting in
      eliminate rounds' (without y (bits_of joining frontier)) (filter (predC (has_bit y)) waiting)
        (gathered (flatten (map (both_values y joining) cases))) k.+1
  | _, _ => match waiting, cases with
            | [::], [:: ([::], weight)] => Some (Exact weight (two_to k))
            | _, _ => None
            end
  end.

(* Terms on parities and on products may cancel only once they are written out. That is tried where
   it cannot take long: for narrow parities, and for multiples of π/4. *)
Definition shortest_form (p : seq term) :=
  let is_cheap (t : term) := (size t.2 <= 14) || Z.eqb (t.1.1 mod eighth) 0 in
  if all is_cheap p then
    let written := merged (written_out xpredT p) in
    if size (bits_of written [::]) < size (bits_of p [::]) then written else p
  else p.

Definition evaluate (sum : path_sum) : option exact :=
  if nilp (summands (coefficient sum)) then Some (whole 0) else
  let: (waiting, weight) := case_of (shortest_form (polynomial sum)) [:: (1, 0)%Z] in
  omap (product (coefficient sum)) (eliminate (size (bits_of waiting [::])) [::] waiting [:: ([::], weight)] 0).

(* Reductions, the value that the certificate states after them, and the number of that step. *)
Record evaluation := Evaluation { reductions_of : reductions; stated : exact; value_step : N }.

Definition check_value factors (sum : path_sum) (how : evaluation) : answer exact :=
  match reduce xpredT sum (reductions_of how) with
  | Refused why => Refused why
  | Accepted rest =>
      if evaluate rest is Some x then
        if are_equal factors (stated how) x then Accepted (stated how) else Refused (Wrong (value_step how))
      else Refused (TooLarge (value_step how))
  end.
End Program.

Section Proofs.
Local Open Scope ring_scope.
Context {T : turn} (C : numClosedFieldType) (e : roots C eighth).
Notation value := (complex_value e).

Definition case_value v (c : outcome) := phase_of e c.1 v * sum_of e c.2.
Definition cases_value cases v := \sum_(c <- cases) case_value v c.

Lemma phase_split (P : pred term) p v : phase_of e p v = phase_of e (filter (predC P) p) v * phase_of e (filter P p) v.
Proof. by rewrite /phase_of !big_filter [LHS](bigID P) mulrC. Qed.

Lemma case_ofE p weight v : case_value v (case_of p weight) = phase_of e p v * sum_of e weight.
Proof.
rewrite /case_value multiplyE sum_of1 integer1 mul1r mulrA [in RHS](phase_split is_constant); congr (_ * _ * _).
rewrite /constant_angle; elim: p => [|[[a k] [|x m]] p IH] //=; first by rewrite phase_nil cis0.
by rewrite phase_cons -IH; case: k; rewrite ?cis_add // mul1r.
Qed.

Lemma gatheredE cases v : cases_value (gathered cases) v = cases_value cases v.
Proof.
rewrite /gathered; set in_order := fun c c' : outcome => _.
rewrite -[RHS](perm_big _ (permEl (perm_sort in_order cases))); elim: sort => //= c sorted IH.
rewrite big_cons -IH /cases_value; case: foldr => [|c' rest] /=; first by rewrite big_cons.
by case: eqP => [E|_]; rewrite !big_cons // addrA /case_value collectE sum_of_cat mulrDr /= E.
Qed.

Lemma both_valuesE y joining cases v : cases_value (flatten (map (both_values y joining) cases)) v =
  phase_of e joining (update v y false) * cases_value cases (update v y false) +
  phase_of e joining (update v y true) * cases_value cases (update v y true).
Proof.
rewrite /cases_value big_flatten big_map !mulr_sumr -big_split; apply: eq_bigr => c _.
by rewrite big_map big_cons big_seq1 !case_ofE !mergedE !substitutedE !phase_cat -!mulrA.
Qed.

Lemma eliminate_sound rounds : forall frontier waiting cases k x, eliminate rounds frontier waiting cases k = Some x ->
  same_average xpredT (fun v => phase_of e waiting v * cases_value cases v / 2%:R ^+ k) (fun=> value x).
Proof.
have finished (waiting : seq term) (cases : seq outcome) k x :
    match waiting, cases with [::], [:: ([::], weight)] => Some (Exact weight (two_to k)) | _, _ => None end = Some x ->
    same_average xpredT (fun v => phase_of e waiting v * cases_value cases v / 2%:R ^+ k) (fun=> value x).
  case: waiting => //; case: cases => // -[[|//] weight] [|//] [<-]; apply: same_everywhere => v.
  by rewrite /cases_value big_seq1 /case_value !phase_nil !mul1r valueE integer_two_to.
elim: rounds => [|rounds IH] frontier waiting cases k x; first exact: finished.
rewrite /eliminate -/eliminate; case: next_bit => [y|]; last exact: finished.
case: ifP => // _ /IH; apply: same_trans; apply: (@same_over _ _ y) => // u v O U V.
set joining := filter (has_bit y) waiting; set rest := filter (predC _) waiting.
pose F w := phase_of e joining w * cases_value cases w.
have ext a b : a =1 b -> F a = F b.
  move=> E; rewrite /F (phase_ext e _ E); congr (_ * _).
  by apply: eq_bigr => c _; rewrite /case_value (phase_ext e _ E).
have Rest : phase_of e rest u = phase_of e rest v.
  by rewrite /phase_of !big_filter; apply: eq_bigr => t N; rewrite /factor_of (applies_agree O N).
have O' : agree_but y v u by move=> z /O.
rewrite !gatheredE !both_valuesE !(phase_split (has_bit y) waiting) -/joining -/rest Rest.
rewrite -!(mulrA (phase_of e rest v)) -!/(F _) (ext _ _ (update_agree O V)) (ext _ _ (update_agree O' U)).
rewrite (ext _ _ (@update_agree y u u _ _ U)) // (ext _ _ (@update_agree y v v _ _ V)) // -!mulrDr; congr (_ * _).
by rewrite exprS invfM halves_add mulrDl.
Qed.

Lemma shortest_formE p v : phase_of e (shortest_form p) v = phase_of e p v.
Proof. by rewrite /shortest_form; do 2 case: ifP => // _; rewrite mergedE written_outE. Qed.

Lemma evaluate_sound sum x : evaluate sum = Some x -> same_average xpredT (summand e sum) (fun=> value x).
Proof.
rewrite /evaluate /summand; case: nilP => [Z [<-]|_].
  by apply: same_everywhere => v; rewrite wholeE integer0 /complex_value Z big_nil !mul0r.
have := case_ofE (@shortest_form T (polynomial sum)) [:: (1, 0)%Z]; case: case_of => waiting weight Start.
case E: eliminate => [y|] // [<-].
apply: same_ext (same_scaled (value (coefficient sum)) (eliminate_sound E)) _ _ => v; last by rewrite productE.
rewrite divr1 /cases_value big_seq1 /case_value phase_nil mul1r -[_ * sum_of _ _]/(case_value v (waiting, weight)).
by rewrite Start shortest_formE sum_of1 integer1 cis0 !mulr1.
Qed.

Lemma check_value_sound factors sum how x : check_value factors sum how = Accepted x ->
  same_average xpredT (summand e sum) (fun=> value x).
Proof.
rewrite /check_value; case R: reduce => [rest|] //; case E: evaluate => [y|] //.
case: ifP => // /(are_equalP e) X [<-]; rewrite X.
exact: same_trans (reduce_sound e R) (evaluate_sound E).
Qed.
End Proofs.
