(* The value of a path sum without open bits, by trying all values of the bits that are left. *)
From Zxgoi Require Export Reductions.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

(* So many bits are tried together, at the most. *)
Definition most_bits := 14.

Definition touches (part : bits) (t : term) := nilp t.2 || has (occurs^~ t.2) part.

(* Add to the part each bit that shares a term with it, again and again. *)
Fixpoint grown rounds (p : seq term) (part : bits) :=
  if rounds is rounds'.+1 then
    let more := foldr (fun t : term => union t.2) part (filter (touches part) p) in
    if (size part < size more <= most_bits) then grown rounds' p more else more
  else part.

Section Program.
Context {T : turn}.

(* The sum of p over the values of the part. It fails if p has another bit. *)
Fixpoint sum_of_part (part : bits) (p : seq term) : option (seq (Z * Z)) :=
  if part is y :: rest then
    if sum_of_part rest (merged (substituted y [::] p)) is Some at0 then
      if sum_of_part rest (merged (substituted y [:: [::]] p)) is Some at1
      then Some (collect (at0 ++ at1)) else None
    else None
  else match p with
       | [::] => Some [:: (1, 0)%Z]
       | [:: (a, false, [::])] => Some [:: (1%Z, a)]
       | _ => None
       end.

(* Parts that share no bit are averaged one by one. *)
Fixpoint average_of rounds (p : seq term) : option exact :=
  match p, rounds with
  | [::], _ => Some (whole 1)
  | _, 0 => None
  | t :: _, rounds'.+1 =>
      let part := grown most_bits p t.2 in
      if most_bits < size part then None
      else if sum_of_part part (filter (touches part) p) is Some sum then
        omap (product (Exact sum (two_to (size part)))) (average_of rounds' (filter (predC (touches part)) p))
      else None
  end.

Definition evaluate (sum : path_sum) : option exact :=
  if nilp (summands (coefficient sum)) then Some (whole 0)
  else let p := merged (written_out xpredT (polynomial sum)) in
       omap (product (coefficient sum)) (average_of (size p) p).

(* Reductions, the value that the certificate states after them, and the number of that step. *)
Record evaluation := Evaluation { reductions_of : reductions; stated : exact; value_step : N }.

Definition check_value factors (sum : path_sum) (how : evaluation) : answer exact :=
  match reduce xpredT sum (reductions_of how) with
  | Refused step => Refused step
  | Accepted rest =>
      if oapp (are_equal factors (stated how)) false (evaluate rest) then Accepted (stated how)
      else Refused (value_step how)
  end.
End Program.

Section Proofs.
Local Open Scope ring_scope.
Context {T : turn} (C : numClosedFieldType) (e : roots C eighth).
Notation value := (complex_value e).

Lemma sum_of_part_sound (S : pred positive) part p sum : all S part -> sum_of_part part p = Some sum ->
  same_average S (phase_of e p) (fun=> sum_of e sum / 2%:R ^+ size part).
Proof.
elim: part p sum => [|y part IH] p sum /=.
  case: p => [|[[a [|]] [|??]] [|??]] // _ [<-]; apply: same_everywhere => v;
  by rewrite sum_of1 integer1 divr1 mul1r ?phase_cons phase_nil ?cis0 ?mulr1.
case/andP=> Y All; case E0: sum_of_part => [at0|] //; case E1: sum_of_part => [at1|] // [<-].
have A := same_scaled 2%:R^-1 (same_plus (IH _ _ All E0) (IH _ _ All E1)).
apply: same_trans (same_over Y _) (same_ext A (frefl _) _) => [u v O U V|v]; last first.
  by rewrite collectE sum_of_cat -mulrDl exprS invfM mulrCA.
have O' : agree_but y v u by move=> x /O.
rewrite !mergedE !substitutedE /= (phase_ext e _ (update_agree O V)) (phase_ext e _ (update_agree O' U)).
rewrite (phase_ext e _ (@update_agree y u u _ _ U)) // (phase_ext e _ (@update_agree y v v _ _ V)) //.
by rewrite halves_add.
Qed.

Lemma average_of_sound rounds : forall p x, average_of rounds p = Some x ->
  same_average xpredT (phase_of e p) (fun=> value x).
Proof.
have one : same_average xpredT (phase_of e [::]) (fun=> value (whole 1)).
  by apply: same_everywhere => v; rewrite phase_nil wholeE integer1.
elim: rounds => [|rounds IH] [|t p'] x //; try by case=> <-.
rewrite /average_of -/average_of; move: (t :: p') => p; move: (grown _ _ _) => part; cbv zeta.
case: ifP => // _; case E: sum_of_part => [sum|] //; case F: average_of => [y|] // [<-].
have A := @sum_of_part_sound (mem part) _ _ _ (allss _) E.
apply: same_ext (same_product A (IH _ _ F) _ _ _ _) _ _ => // [u v O|v|v].
- rewrite /phase_of !big_filter; apply: eq_bigr => t' /norP[_ /hasPn N].
  rewrite /factor_of (@applies_local u v) // => z Z; apply: O; apply/negP => /N /hasPn /(_ _ Z).
  by rewrite Pos.eqb_refl.
- by rewrite /phase_of !big_filter [LHS](bigID (touches part)).
by rewrite productE [in RHS]valueE integer_two_to.
Qed.

Lemma evaluate_sound sum x : evaluate sum = Some x -> same_average xpredT (summand e sum) (fun=> value x).
Proof.
rewrite /evaluate /summand; case: nilP => [Z [<-]|_].
  by apply: same_everywhere => v; rewrite wholeE integer0 /complex_value Z big_nil !mul0r.
case E: average_of => [y|] // [<-].
apply: same_ext (same_scaled (value (coefficient sum)) (average_of_sound E)) _ _ => v.
  by rewrite mergedE written_outE.
by rewrite productE.
Qed.

Lemma check_value_sound factors sum how x : check_value factors sum how = Accepted x ->
  same_average xpredT (summand e sum) (fun=> value x).
Proof.
rewrite /check_value; case R: reduce => [rest|] //; case E: evaluate => [y|] //=.
case: ifP => // /(are_equalP e) X [<-]; rewrite X.
exact: same_trans (reduce_sound e R) (evaluate_sound E).
Qed.
End Proofs.
