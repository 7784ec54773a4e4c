(* The checker of certificates is sound. CheckerClaims.v and Interpretation.v define the words of the
   statement, and spec/checker.md says what it covers. *)
From Zxgoi Require Import Verdicts Turns.
Local Open Scope ring_scope.

(* If the checker says Equal n d, then n ≠ 0, d ≠ 0, d·⟦A⟧ = n·⟦B⟧, and the maps are equal in the sense
   that was asked for. If it says Different, they are not. Nothing is assumed of the certificate. *)
Theorem checker_soundness (C : numClosedFieldType) (q : question) (c : certificate)
    (cis : roots C (Zpos (parts_of_eighth q))) :
  match check q c with
  | Accepted (Equal n d) =>
      let n := complex_value cis n in let d := complex_value cis d in
      [/\ n != 0, d != 0, in_ratio q cis n d & maps_equal q cis]
  | Accepted Different => ~ maps_equal q cis
  | Refused _ => True
  end.
Proof. by case E: check => [result|] //; apply: (check_argument_sound cis E). Qed.

(* The hypothesis on `cis` can be met for every question. *)
Theorem checker_roots_exist (C : numClosedFieldType) (q : question) :
  inhabited (roots C (Zpos (parts_of_eighth q))).
Proof. exact: roots_exist. Qed.
