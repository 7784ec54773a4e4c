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

(* The same for the other theorems on both machines. *)
Theorem example_terms (T : table integers) : pure_or_mixed T -> let N := on T example in
  [/\ forall k, @valid _ _ N k -> movable N k ->
        rule N k ≡ slice (@values _ _ N) (@legs _ _ N (target k.1)) (@entry _ _ N (target k.1)) k,
      forall t : term (Edge N) (Bits T), well_formed t /\ cycle_balanced t <-> exists h, heights h t &
      forall t s, @admissible _ _ N t -> steps N [:: (1, t)] s ->
  [/\ every_term (fun u => uniq [seq k.1.1 | k <- u]) s,
      every_term (fun u => @polarity N _ [:: (b, Down); (c, Up)] u = @polarity N _ [:: (b, Down); (c, Up)] t) s,
      forall u k, has_term s u -> k \in u ->
        exists n p, is_strict_path n (rcons p k.1) /\ polarity (rcons p k.1) t = 1%Z,
      forall fired, descent t fired -> uniq fired &
      forall s1 s2, step N [:: (1, t)] s1 -> step N [:: (1, t)] s2 -> joinable N s1 s2]].
Proof.
move=> HT N; have W := example_wired; split=> [k V M|t|t s A S].
- exact: (rule_soundness HT W V M).
- by case: (@height_certificate _ T example t).
have [V F _ C] := A.
have E : every_term (@admissible _ _ N) [:: (1 : integers, t)].
  by move=> u /has_term1 P; apply: (@admissible_perm _ _ N t u P A).
split=> [||u k H K|fired H|s1 s2 S1 S2].
- exact: (one_token_per_edge HT W E S).
- exact: (@Theorems.cycle_polarity _ _ _ HT W 1 t s upper [:: (b, Down); (c, Up)] V isT S).
- exact: (Theorems.rewinding HT W A S H K).
- exact: (Theorems.single_visit HT W A H).
- exact: (local_confluence_term HT W V F C S1 S2).
Qed.

Theorem example_cpm s s' : every_term (@admissible _ _ Mixed) s -> step Mixed s s' ->
  cpm_state (applied_to (N := Mixed) s) ≡ applied_to (N := on (pure _) (cpm example)) (cpm_state s) /\
  exists2 n, (0 < n <= 3)%N & steps_in (on (pure _) (cpm example)) n (cpm_state s) (cpm_state s').
Proof.
move=> A S; split; first exact: (cpm_construction example_wired s).
by apply: (cpm_simulation_without_boxes example_wired _ A S) => -[[] []] // _ [<-].
Qed.
