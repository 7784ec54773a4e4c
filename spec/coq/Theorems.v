(* The theorems that the ledger names. Each is about every diagram D, for both tables T, with wires
   of any dimension and numbers from any commutative ring. *)
From Zxgoi Require Export Diagrams Run.
From Zxgoi Require Cutting Doubling.

Section Theorems.
Variables (R : numbers) (T : table R) (D : diagram R).
Hypotheses (either : pure_or_mixed T) (D_wired : wired D).
Notation N := (on T D).
Notation valid := (@valid _ _ N).
Notation admissible := (@admissible _ _ N).
Implicit Types (t u : term (Edge N) (Bits T)) (k : token (Edge N) (Bits T)).
Implicit Types (s : state R (Edge N) (Bits T)) (e : Edge N).
Let L := Soundness.on_lawful either D_wired.

Theorem rule_soundness k : valid k -> movable N k ->
  rule N k ≡ slice (@values _ _ N) (@legs _ _ N (target k.1)) (@entry _ _ N (target k.1)) k.
Proof. exact: (rule_is_matrix L). Qed.

Theorem collision_soundness k l : collision N k l = (k.2 == l.2)%:R.
Proof. exact: (collision_is_delta L). Qed.

Theorem height_certificate t :
  (well_formed t /\ cycle_balanced t <-> exists h, heights h t) /\
  (strictly_well_formed t /\ cycle_balanced t <-> exists h, heights h t).
Proof. exact: Heights.heights_exist. Qed.

Theorem admissibility_invariance s s' :
  every_term admissible s -> steps N s s' -> every_term admissible s'.
Proof. by move=> A /(Invariants.admissibility L); apply. Qed.

Theorem one_token_per_edge s s' :
  every_term admissible s -> steps N s s' -> every_term (fun t => uniq [seq k.1.1 | k <- t]) s'.
Proof. by move=> A /(admissibility_invariance A) H t /H /Invariants.one_per_edge. Qed.

Theorem cycle_polarity c t s n p : all valid t -> is_cycle n p -> steps N [:: (c, t)] s ->
  every_term (fun u => polarity p u = polarity p t) s.
Proof. exact: (Invariants.term_cycle_polarity L). Qed.

Theorem rewinding t s u k : admissible t -> steps N [:: (1, t)] s -> has_term s u -> k \in u ->
  exists n p, is_strict_path n (rcons p k.1) /\ polarity (rcons p k.1) t = 1%Z.
Proof. exact: (Invariants.rewinding L). Qed.

Theorem termination s : every_term (fun t => all valid t /\ cycle_balanced t) s -> terminates N s.
Proof. exact: (Termination.termination L). Qed.

Theorem single_visit t fired : admissible t -> descent t fired -> uniq fired.
Proof. by move=> A /(Invariants.single_visit L) /(_ A) /andP[]. Qed.

Theorem confluence s s1 s2 :
  every_term admissible s -> steps N s s1 -> steps N s s2 -> joinable N s1 s2.
Proof. exact: (Semantics.confluence L). Qed.

Theorem local_confluence s s1 s2 :
  every_term admissible s -> step N s s1 -> step N s s2 -> joinable N s1 s2.
Proof. by move=> A /Steps.steps1 H /Steps.steps1; apply: confluence. Qed.

Theorem local_confluence_term c t s1 s2 : all valid t -> well_formed t -> collision_free t ->
  step N [:: (c, t)] s1 -> step N [:: (c, t)] s2 -> joinable N s1 s2.
Proof. exact: (Diamonds.term_confluence L). Qed.

Theorem normal_form_semantics s : every_term admissible s -> ends_in N s (value s).
Proof. exact: (Semantics.normal_form L). Qed.

Theorem unique_normal_form s : every_term admissible s -> exists r, ends_in N s r.
Proof. by move/normal_form_semantics; exists (value s). Qed.

Definition is_input e := ~~ @is_generator _ _ N (top e).

(* One token going down on each of some inputs, and on one at least. *)
Definition on_inputs t :=
  [&& t != [::], all valid t, uniq (arrows t) & all (fun k => (k.1.2 == Down) && is_input k.1.1) t].

Theorem multi_token_input s : connected D -> every_term on_inputs s -> ends_in N s (applied_to s).
Proof.
by move=> C H; apply: (Starts.open_start L C) => t /H /and4P[]; apply: Starts.inputs_entering.
Qed.

Theorem single_token_input e x : connected D -> is_input e -> x \in values e ->
  ends_in N [:: (1, [:: (e, Down, x)])] (applied_to [:: (1, [:: (e, Down, x)])]).
Proof.
move=> C I V; apply: multi_token_input C _ => t /Polynomials.has_term1.
by rewrite perm_sym => /perm_small_eq -> //; apply/and4P; split; rewrite //= andbT.
Qed.

Definition is_bare e := is_input e && ~~ @is_generator _ _ N (bottom e).

Theorem arbitrary_wire e : connected D -> ~~ is_bare e ->
  (forall x, x \in values e -> ends_in N [:: (1, [:: (e, Down, x); (e, Up, x)])] (matrix_with e x)) /\
  flatten [seq matrix_with e x | x <- values e] ≡ matrix N.
Proof. exact: (Starts.any_wire L). Qed.

Definition on_both_halves e : state R (Edge (cut e)) (Bits T) :=
  [seq (1, [:: (Some e, Up, x); (None, Down, x)]) | x <- values e].

Theorem arbitrary_wire_cut e : connected D -> ~~ is_bare e ->
  exists2 r, ends_in (on T (cut e)) (on_both_halves e) r & uncut r ≡ matrix N.
Proof. exact: Cutting.any_cut_wire. Qed.

(* On a bare wire neither start takes a step, and each spells the identity as it stands. *)
Theorem bare_wire e : is_bare e ->
  (forall x, normal N [:: (1, [:: (e, Down, x); (e, Up, x)])]) /\
  normal (on T (cut e)) (on_both_halves e).
Proof. exact: Cutting.bare_wire. Qed.

(* The programs of Run.v, which answer the conformance suite, take steps. *)
Theorem next_is_a_step s b k :
  merged s -> b \in s -> k \in b.2 -> movable N k -> step_by N s b.2 k (next N s b k).
Proof. exact: Steps.next_step. Qed.

Theorem run_ends_in_a_normal_form strategy n s r :
  merged s -> run N strategy n s = Some r -> steps N s r /\ normal N r.
Proof. exact: Steps.run_steps. Qed.
End Theorems.

Section Doubling.
Variables (R : numbers) (D : diagram R).
Hypothesis D_wired : wired D.
Notation Mixed := (on (mixed R) D).
Notation Pure := (on (pure R) (cpm D)).

Theorem constructions_are_wired : wired (cpm D) /\ forall e : Edge D, wired (cut e).
Proof. by split=> [|e]; [apply: Doubling.cpm_wired | apply: Cutting.cut_wired]. Qed.

Theorem mixed_semantics (s : state R (Edge Mixed) _) :
  connected D -> every_term (@on_inputs _ (mixed R) D) s -> ends_in Mixed s (applied_to s).
Proof. by apply: multi_token_input => //; right. Qed.

Theorem cpm_construction s :
  cpm_state (applied_to (N := Mixed) s) ≡ applied_to (N := Pure) (cpm_state s).
Proof. exact: Doubling.cpm_matrix. Qed.

(* One step for the ket, and then at most one for each summand of the ket's rule. *)
Theorem cpm_simulation s t k s' : every_term (@admissible _ _ Mixed) s -> step_by Mixed s t k s' ->
  exists2 n, (n <= size (rule Pure (half_of false k)))%N &
    steps_in Pure n.+1 (cpm_state s) (cpm_state s').
Proof. exact: Doubling.cpm_simulation. Qed.

Theorem cpm_simulation_without_boxes s s' :
  (forall (n : Node D) g, generator_at n = Some g -> kind_of g <> Box) ->
  every_term (@admissible _ _ Mixed) s -> step Mixed s s' ->
  exists2 n, (0 < n <= 3)%N & steps_in Pure n (cpm_state s) (cpm_state s').
Proof.
move=> H A [t [k /(cpm_simulation A)[n Hn S]]]; exists n.+1 => //.
exact: leq_trans Hn (Doubling.few_summands _ H).
Qed.
End Doubling.
