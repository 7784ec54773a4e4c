(* Path sums, and the steps that keep their value: the rules Elim, ω and HH of M. Amy, "Towards
   large-scale functional verification of universal quantum circuits" (QPL 2018), and a change of
   variables. spec/certificate.md has each under the name that it has in a certificate. *)
From Zxgoi Require Export Store.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

(* The coefficient, times the average of the phase polynomial over the path variables. *)
Record path_sum := PathSum { coefficient : exact; polynomial : seq term }.

Inductive reduction :=
| Free (y : positive)  (* y does not occur *)
| Quarter (y : positive) (q : boolean)  (* y occurs as i^y (-1)^(yq) *)
| Equation (y z : positive) (r : boolean)  (* y occurs as (-1)^(y(z ⊕ r)), so z = r *)
| Change (y : positive) (r : boolean)  (* y ⊕ r takes the place of y *)
| Vanish (y : positive).  (* y occurs as (-1)^y, so the sum is 0 *)

(* Each reduction comes with the number of its step in the certificate, for a refusal. *)
Notation reductions := (seq (N * reduction)).

Section Program.
Context {T : turn} (is_path_variable : pred positive).
Local Open Scope Z_scope.

(* The new terms, and the power of 1/√2 that the step brings. *)
Definition reduce_once s (step : reduction) : option (store * nat) :=
  match step with
  | Free y =>
      let: (p, rest) := isolate y s in if is_sign y [::] p then Some (rest, 0%nat) else None
  | Quarter y q =>
      let: (p, rest) := isolate y s in
      if [&& is_path_variable y, lacks y q & is_sign y q ((-2 * eighth, false, [:: y]) :: p)]
      then Some (put rest (lifted (-2 * eighth) q [::] [:: (eighth, false, [::])]), 1%nat) else None
  | Equation y z r =>
      let: (p, rest) := isolate y s in
      let q := [:: z] :: r in
      if [&& is_path_variable y, lacks y q, lacks z r & is_sign y q p] then
        let solved := substitute z r rest in
        (* An open bit cannot be summed out, so then the equation stays. *)
        Some (if is_path_variable z then (solved, 2%nat)
              else (put solved (lifted (4 * eighth) q [:: y] [::]), 0%nat))
      else None
  | Change y r =>
      if is_path_variable y && lacks y r then Some (substitute y ([:: y] :: r) s, 0%nat) else None
  | Vanish _ => None
  end.

Definition vanishes s (step : reduction) :=
  if step is Vanish y then is_path_variable y && is_sign y [:: [::]] (isolate y s).1 else false.

(* Follow the steps from c·(1/√2)^k times the terms in s. *)
Fixpoint follow c k s (steps : reductions) : answer path_sum :=
  if steps is (number, step) :: more then
    if vanishes s step then Accepted (PathSum (whole 0) [::])
    else if reduce_once s step is Some (s', j) then follow c (j + k)%nat s' more
    else Refused (Wrong number)
  else Accepted (PathSum (product c (inverse_sqrt2_to k)) (merged (contents (cells s) [::]))).

Definition reduce (sum : path_sum) := follow (coefficient sum) 0 (put empty_store (polynomial sum)).
End Program.

Section Proofs.
Local Open Scope ring_scope.
Context {T : turn} (C : numClosedFieldType) (e : roots C eighth) (S : pred positive).
Notation stored := (stored e).
Implicit Types (u v : valuation) (s : store).

Definition summand (sum : path_sum) v := complex_value e (coefficient sum) * phase_of e (polynomial sum) v.

Definition keeps_value s (result : store * nat) :=
  indexed result.1 /\ same_average S (stored s) (fun v => isqrt2 ^+ result.2 * stored result.1 v).

Lemma free_sound s y r : indexed s -> reduce_once S s (Free y) = Some r -> keeps_value s r.
Proof.
move/(isolateE e y) => /=; case: isolate => p rest /= [I E _]; case: ifP => // P [<-].
by split=> //; apply: same_everywhere => v; rewrite E (is_signP e v P).
Qed.

Lemma change_sound s y q r : indexed s -> reduce_once S s (Change y q) = Some r -> keeps_value s r.
Proof.
move/(substituteE e y ([:: y] :: q)) => [I E] /=; case: andP => // -[Y L] [<-]; split=> //.
apply: (same_over Y) => u v O U V; have O' : agree_but y v u by move=> x /O.
rewrite !mul1r !E /= U V (truth_agree O L); case: (truth q v) => /=.
  by rewrite (stored_ext e _ (update_agree O V)) (stored_ext e _ (update_agree O' U)) addrC.
by rewrite (stored_ext e _ (@update_agree y u u _ _ U)) // (stored_ext e _ (@update_agree y v v _ _ V)).
Qed.

(* 1 ± i = √2 e^(±iπ/4) *)
Lemma quarter_sum (b : bool) : 1 + e (2 * eighth)%Z * (if b then -1 else 1) =
  2%:R * isqrt2 * ((if b then e (-2 * eighth)%Z else 1) * e eighth).
Proof.
rewrite isqrt2_double [2%:R * _]mulrC divfK ?two_nonzero // -(cis_eighth e) mulrDl -(cis0 e).
case: b; rewrite -!cis_add; last by rewrite addrC; congr (e _ + e _); lia.
congr (e _ + _); first by lia.
have -> : (- eighth + (-2 * eighth + eighth) = 2 * eighth + - (4 * eighth))%Z by lia.
by rewrite cis_add cis_opp cis_half rmorphN1 cis0.
Qed.

Lemma quarter_sound s y q r : indexed s -> reduce_once S s (Quarter y q) = Some r -> keeps_value s r.
Proof.
move/(isolateE e y) => /=; case: isolate => p rest /= [I E R]; case: and3P => // -[Y L P] [<-].
have [I2 E2] := putE e (lifted (-2 * eighth) q [::] [:: (eighth, false, [::])]) I.
split=> //; apply: (same_over Y) => u v O U V.
have Pu : phase_of e p u = 1.
  by have := is_signP e u P; rewrite phase_cons /factor_of /applies /= U andbF mul1r.
have Pv : phase_of e p v = e (2 * eighth)%Z * (if truth q v then -1 else 1).
  have := is_signP e v P; rewrite phase_cons /factor_of /applies /= V !andbT => <-.
  by rewrite mulrA -cis_add (_ : (_ + _)%Z = 0%Z) ?cis0 ?mul1r //; lia.
rewrite /= !E2 !E !liftedE Pu Pv (R _ _ O) (truth_agree O L) !phase_cons !phase_nil !mulr1 !andbT.
by rewrite -mulrDl quarter_sum expr1 -mulr2n -[RHS]mulr_natl !mulrA.
Qed.

Lemma equation_sound s y z q r : indexed s -> reduce_once S s (Equation y z q) = Some r -> keeps_value s r.
Proof.
move/(isolateE e y); rewrite /reduce_once; case: isolate => p rest [I E R]; cbn [fst snd] in *.
case: and4P => // -[Y L Lz P] [<-]; have [] := substituteE e z q I.
move: (substitute _ _ _) => solved I3 E3.
have Z v : ~~ truth ([:: z] :: q) v -> stored solved v = stored rest v.
  by rewrite E3 /= andbT negb_add => /eqP K; apply/stored_ext/update_agree.
have A : same_average S (stored s) (fun v => if truth ([:: z] :: q) v then 0 else stored solved v).
  apply: (same_over Y) => u v O U V.
  rewrite !E !(is_signP e _ P) U V andbF andbT (R _ _ O) (truth_agree O L); case: ifPn => K.
    by rewrite mulN1r mul1r subrr addr0.
  by rewrite !Z ?(truth_agree O L) // (R _ _ O) !mul1r.
case: ifP => [Yz|_].
  split=> //; apply: same_trans A (same_over Yz _) => u v O U V.
  have X : stored solved u = stored solved v.
    rewrite !E3 (truth_agree O Lz); apply: stored_ext => x; move: (O x).
    by rewrite /update; case: Pos.eqb => // ->.
  rewrite /= X U V (truth_agree O Lz) expr2 isqrt2_squared halves_add.
  by case: (truth q v); rewrite /= ?addr0 ?add0r.
have [I4 E4] := putE e (lifted (4 * eighth) ([:: z] :: q) [:: y] [::]) I3.
split=> //; apply: same_trans A (same_over Y _) => u v O U V.
have X : stored solved u = stored solved v.
  have Lq : lacks y q by case/norP: L.
  by rewrite !E3; apply: R => x /O K; rewrite /update K (truth_agree O Lq).
rewrite !E4 !liftedE !phase_nil X (truth_agree O L) cis_half [all u _]/= [all v _]/= U V.
by case: (truth _ v); rewrite /= ?mulr1 ?mul1r // mulN1r subrr addr0.
Qed.

Lemma reduce_once_sound s step r : indexed s -> reduce_once S s step = Some r -> keeps_value s r.
Proof.
case: step => // [y|y q|y z q|y q].
- exact: free_sound.
- exact: quarter_sound.
- exact: equation_sound.
exact: change_sound.
Qed.

Lemma vanishes_sound s step : indexed s -> vanishes S s step -> same_average S (stored s) (fun=> 0).
Proof.
case: step => // y /(isolateE e y)[_ E R] /andP[Y P]; apply: (same_over Y) => u v O U V.
by rewrite !E !(is_signP e _ P) U V (R _ _ O) /= mulN1r mul1r subrr addr0.
Qed.

Lemma follow_sound steps : forall c k s sum, indexed s -> follow S c k s steps = Accepted sum ->
  same_average S (fun v => complex_value e c * isqrt2 ^+ k * stored s v) (summand sum).
Proof.
elim: steps => [|[number step] more IH] c k s sum I /=.
  case=> <-; apply: same_everywhere => v.
  by rewrite /summand productE inverse_sqrt2_toE mergedE contentsE phase_nil mulr1.
case: ifP => [/(vanishes_sound I) A [<-]|_].
  by apply: same_ext (same_scaled _ A) _ _ => // v; rewrite /summand wholeE integer0 mul0r mulr0.
case E: reduce_once => [[s' j]|] //; have [I' A] := reduce_once_sound I E.
move/(IH _ _ _ _ I'); apply: same_trans; apply: same_ext (same_scaled _ A) _ _ => // v.
by rewrite /= addnC exprD !mulrA.
Qed.

Lemma reduce_sound sum steps result : reduce S sum steps = Accepted result ->
  same_average S (summand sum) (summand result).
Proof.
have [//|I E] := @putE _ _ e empty_store (polynomial sum).
by move/(follow_sound I)/same_ext; apply=> // v; rewrite E !mulr1.
Qed.
End Proofs.
