(* The hypotheses of the theorems can be met, and they can fail. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint.
From Zxgoi Require Import Theorems Starts.

(* The complex numbers, like any numClosedFieldType, are numbers. *)
Program Definition complex (C : numClosedFieldType) :=
  @Numbers C Num.Theory.conjC (Num.Theory.sqrtC 2%:R)^-1 _.
Next Obligation.
by rewrite Num.Theory.geC0_conj // Num.Theory.invr_ge0 Num.Theory.sqrtC_ge0 Num.Theory.ler0n.
Qed.

(* So are the integers, if the H is not normalised. With them Coq can compute. *)
Definition integers := @Numbers [comRingType of int] [rmorphism of idfun] 1 erefl.

(* The paper's example on collisions, with a phase of π: Z[π](a → b, c), Z(b, c → d). *)
Notation a := (false, false).  Notation b := (false, true).
Notation c := (true, false).   Notation d := (true, true).
Notation input := (false, false).  Notation upper := (false, true).
Notation lower := (true, false).   Notation output := (true, true).

Definition green (phase : int) := @Generator integers (bool * bool) (Label Spider phase (fun=> 0)).

Definition example : diagram integers := {|
  underlying := Graph (fun e => match e with a => input | d => lower | _ => upper end)
                 (fun e => match e with a => upper | d => output | _ => lower end);
  dimension _ := 2%N;
  generator_at n := match n with
    | upper => Some (green (-1) [:: a] [:: b; c])
    | lower => Some (green 1 [:: b; c] [:: d])
    | _ => None
    end |}.
Notation Pure := (on (pure integers) example).
Notation Mixed := (on (mixed integers) example).

Theorem example_wired : wired example.
Proof.
split; last by case=> -[[] []] [] [[[] []] []].
by case=> -[] [] // _ [<-]; split=> // -[[[] []] []].
Qed.

Theorem example_connected : connected example.
Proof.
have up (n : Node example) : connect (@adjacent example) upper n.
  have A (x : arrow (Edge example)) := connect1 (adjacent_arrow x).
  case: n => -[] []; [exact: connect_trans (A (b, Down)) (A (d, Down)) | exact: (A (b, Down)) | | exact: (A (a, Up))].
  exact: connect0.
by move=> m n; apply/connect_walk/(connect_trans _ (up n)); rewrite adjacent_sym.
Qed.

(* Two tokens with different bits on the parallel edges are admissible, in both machines. *)
Theorem example_admissible :
  @admissible _ _ Pure [:: (b, Down, 0%N); (c, Down, 1%N)] /\
  @admissible _ _ Mixed [:: (b, Down, (0, 1)%N); (c, Down, (1, 1)%N)].
Proof.
by split; [apply: (@admissible_heights _ _ Pure (fun n => ~~ n.1)) | apply: (@admissible_heights _ _ Mixed (fun n => ~~ n.1))];
  rewrite //; apply/forallP => -[[[] []] []].
Qed.

Theorem example_unbalanced : ~ @cycle_balanced example _ [:: (b, Down, 0%N)].
Proof. by move/(_ upper [:: (b, Down); (c, Up)] isT). Qed.

(* A run, computed, and so by the theorem the matrix: Z[π] takes |1⟩ to −|1⟩. *)
Theorem example_run : applied_to (N := Pure) [:: (1, [:: (a, Down, 1%N)])] ≡ [:: (-1, [:: (d, Down, 1%N)])].
Proof.
have [_ _ _] := @single_token_input _ _ _ (or_introl erefl) example_wired a 1%N example_connected isT isT.
move=> H; apply: same_sym.
by case: (@run_steps _ _ _ Pure (fun=> 0%N) 2 [:: (1, [:: (a, Down, 1%N)])] [:: (-1, [:: (d, Down, 1%N)])]) => // /H.
Qed.

(* The theorems, applied. A hypothesis that the example did not meet would stop this proof. *)
Theorem example_theorems (T : table integers) x s r : pure_or_mixed T -> x \in values_below T 2 ->
  let N := on T example in every_term (@admissible _ _ N) s -> steps N s r ->
  [/\ every_term (@admissible _ _ N) r, terminates N s, joinable N s r & ends_in N s (value s)] /\
  ends_in N [:: (1, [:: (b, Down, x); (b, Up, x)])] (matrix_with (N := N) b x) /\
  exists2 r, ends_in (on T (@cut _ example b)) (@on_both_halves _ T example b) r & uncut r ≡ matrix N.
Proof.
move=> HT V N A S; have W := example_wired; have C := example_connected.
split; last split; first split.
- exact: (admissibility_invariance HT W A S).
- by apply: (Theorems.termination HT W) => t /A[].
- exact: (Theorems.confluence HT W A (steps_same _ (fun=> erefl)) S).
- exact: (normal_form_semantics HT W A).
- by case: (@arbitrary_wire _ _ _ HT W b C isT) => + _; apply.
- exact: (@arbitrary_wire_cut _ _ _ HT W b C isT).
Qed.
