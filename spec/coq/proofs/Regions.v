(* A start that reaches only some components ends in their matrix, and these matrices multiply. *)
From Zxgoi Require Export Experiments Starts.

Section Regions.
Variables (R : comRingType) (B : eqType) (N : network R B).
Hypothesis L : lawful N.
Notation term := (term (Edge N) B).
Notation valid := (@valid _ _ N).
Notation generators := (generators N).
Implicit Types (t u : term) (s : state R (Edge N) B) (f : term -> R).

Variables (J : eqType) (run_of : Node N -> J).
Hypothesis closed : forall a : arrow (Edge N), run_of (source a) = run_of (target a).

Definition region j := [seq g <- generators | run_of g == j].
Definition opens j t := [/\ all valid t, uniq (arrows t), collision_free t,
  forall a, a \in arrows t -> ~~ is_generator (source a) /\ run_of (source a) = j &
  forall g, is_generator g -> run_of g = j -> exists2 a, a \in arrows t & reaches (source a) g].

Lemma opens_perm j t u : perm_eq t u -> opens j t -> opens j u.
Proof.
move=> P [V U F H K]; have Q := arrows_perm P.
split=> [|||a|g G /(K _ G)[a]]; rewrite -?(perm_all _ P) -?(perm_uniq Q) -?(free_perm P) -?(perm_mem Q) //.
  exact: H.
by rewrite (perm_mem Q); exists a.
Qed.

Lemma opens_heights j t : opens j t -> heights (fun n => (n \in map (@source N) (arrows t)) || (run_of n != j)) t.
Proof.
case=> _ U _ H _; have E a : (source a \in map (@source N) (arrows t)) = (a \in arrows t).
  apply/mapP/idP => [[c Hc]|]; last by exists a.
  by have [+ _] := H _ Hc; rewrite -!target_back => /(loose_end L) K /K /back_inj ->.
apply/heightsP => a; rewrite /slope -source_back !E flow_uniq // source_back -closed.
case: eqP => [_|Nj]; rewrite ?orbF // !orbT.
by do 2 (case: (boolP (_ \in _)) => [/H[_]|_]; first by rewrite ?source_back -?closed).
Qed.

Lemma region_start j s : (forall b, b \in s -> opens j b.2) -> ends_in N s (matrix_of (region j) s).
Proof.
move=> O; have {}O : every_term (opens j) s by move=> t /has_termP[b /O H /opens_perm]; apply.
apply: ends_in_same (normal_form L _) _ => [t /O H|].
  by have [V _ F _ _] := H; apply: admissible_heights V (opens_heights H) F.
apply: same_by_total => f Hf; rewrite total_value total_matrix_of.
apply: eq_total_terms (worth_perm Hf) (through_perm _ Hf) _ => t /O H; congr through.
apply: eq_in_filter => g; rewrite mem_generators => G; have Hh := opens_heights H.
case: eqP => [Eg|/eqP Ng]; last by apply/negbF/visitedP; eexists; [apply: Hh | rewrite /= Ng orbT].
have [_ _ _ K /(_ _ G Eg)[a Ha [p /andP[W /eqP A]]]] := H.
have := telescope0 (heightsP _ _ Hh) W; rewrite (telescope0 (heightsP _ _ (visited_heights Hh)) W).
rewrite A (map_f _ Ha) Eg eqxx orbF; case: mapP => [[c /K[+ _] E]|_]; first by rewrite -E G.
by do 2 case: (visited _ _).
Qed.

Definition within (P : pred J) s := forall b, b \in s -> forall a, a \in arrows b.2 -> P (run_of (source a)).

Lemma within_times P s s' : within P s -> within P s' -> within P (times s s').
Proof. by move=> H K _ /allpairsP[[b c] /= [/H{}H /K{}K ->]] a; rewrite arrows_cat mem_cat => /orP[/H|/K]. Qed.
Lemma within_product (P : pred J) : within P (product [seq g <- generators | P (run_of g)]).
Proof. by move=> b /(product_term L (filter_generators _))[[_ H] _ _] a /H; rewrite /= mem_filter => /andP[]. Qed.
Lemma within_all (start : J -> _) (P : pred J) js :
  (forall j, j \in js -> P j /\ within (pred1 j) (start j)) -> within P (product_of (map start js)).
Proof.
elim: js => [_ b /[!inE] /eqP -> //|j js IH H] /=; apply: within_times.
  by have [Pj K] := H j (mem_head _ _); move=> b /K{}K a /K /eqP ->.
by apply: IH => i Hi; apply: H; rewrite inE Hi orbT.
Qed.

Lemma total_product_cat f (gs gs' : seq (Node N)) : total f (product (gs ++ gs')) = total f (times (product gs) (product gs')).
Proof.
rewrite total_times; elim: gs f => [|g gs IH] f /=; first by rewrite total1 mul1r.
rewrite !total_times; apply: eq_total => b _; rewrite IH.
by apply: eq_total => c _; apply: eq_total => d _; rewrite catA.
Qed.

Lemma regions_multiply (start : J -> _) js f : uniq js -> (forall j, j \in js -> within (pred1 j) (start j)) ->
  unordered f -> total f (product_of [seq matrix_of (region j) (start j) | j <- js]) =
  total (through f [seq g <- generators | run_of g \in js]) (product_of (map start js)).
Proof.
elim: js f => [|j js IH] f; first by rewrite filter_pred0 !total1 through_nil joined_free.
case/andP=> Nj U H Hf; have H' i : i \in js -> within (pred1 i) (start i) by move=> Hi; apply: H; rewrite inE Hi orbT.
set rest := [seq g <- generators | run_of g \in js]; have HJ := joined_perm Hf.
have P : perm_eq [seq g <- generators | run_of g \in j :: js] (region j ++ rest).
  rewrite /region /rest; elim: generators => //= g gs; rewrite inE.
  case: eqP => [->|_] /=; first by rewrite (negbTE Nj) perm_cons.
  by case: ifP => // _; rewrite -(perm_cons g) => /permPl ->; shuffle.
rewrite !map_cons [product_of _]/= [product_of (_ :: _)]/= total_times total_matrix_of [RHS]total_times; apply: eq_total => b Hb.
rewrite [RHS](eq_total (f' := fun c => total (fun u => total (fun w => joined f ((b.2 ++ c) ++ u ++ w))
    (product rest)) (product (region j)))) => [|c _]; last first.
  by rewrite (through_order _ Hf P) /through total_product_cat total_times.
rewrite [RHS]total_swap; apply: eq_total => u Hu.
rewrite {1}/joined (IH _ U H' (unordered_catl _ Hf)) -total_mull; apply: eq_total => c Hc.
rewrite -total_mull; apply: eq_total => w Hw.
rewrite (HJ _ ((b.2 ++ u.2) ++ c.2 ++ w.2)); last by rewrite perm_catACA.
rewrite [RHS]joined_cat // => a Ha; apply: contra Nj => Hback.
have <- : run_of (source a) = j.
  apply/eqP; move: Ha; rewrite arrows_cat mem_cat => /orP[]; first exact: (H _ (mem_head _ _) _ Hb).
  exact: (@within_product (pred1 j) _ Hu).
rewrite closed -source_back; move: Hback; rewrite arrows_cat mem_cat => /orP[]; last exact: (@within_product (mem js) _ Hw).
by apply: (@within_all start (mem js) js _ _ Hc) => i Hi; split; last exact: H'.
Qed.
End Regions.

(* Where each edge has a value, one summand of a product of tensors is left. *)
Section Valuations.
Variables (R : comRingType) (B : eqType) (N : network R B) (V : Edge N -> B).
Hypotheses (L : lawful N) (V_valid : forall e, V e \in values e).

Definition carrying (t : term (Edge N) B) := all (fun k => k.2 == V k.1.1) t.
Definition tokens_on (A : seq (arrow (Edge N))) := [seq (a, V a.1) | a <- A].

Lemma carryingE t : carrying t = (t == tokens_on (arrows t)).
Proof. by elim: t => //= -[a x] t ->; rewrite eqseq_cons xpair_eqE eqxx. Qed.
Lemma arrows_on A : arrows (tokens_on A) = A. Proof. by rewrite /arrows -map_comp map_id. Qed.

Lemma carrying_product (h : _ -> R) (gs : seq (Node N)) :
  total (fun u => (carrying u)%:R * h u) (product gs) =
  (\prod_(g <- gs) entry g [seq V a.1 | a <- legs g]) * h (tokens_on (map (@back _) (flatten (map (@legs _ _ N) gs)))).
Proof.
elim: gs h => [|g gs IH] h /=; first by rewrite total1 big_nil !mul1r.
rewrite total_times big_cons -mulrA; set A := map (@back _) (legs g).
have In : tokens_on A \in fillings (@values _ _ N) A.
  by rewrite mem_fillings arrows_on eqxx all_map; apply/allP => a _; apply: V_valid.
rewrite {1}/total big_map (bigD1_seq _ In (fillings_uniq _ (values_uniq L))) /= big1_seq ?addr0 => [|t].
  rewrite map_cat /tokens_on map_cat -(IH (fun u => h (_ ++ u))) -!map_comp; congr (_ * _); apply: eq_total => b _.
  by rewrite /carrying all_cat all_map (introT allP) // => a _ /=.
rewrite mem_fillings => /and3P[+ /eqP E _]; rewrite -E -carryingE => /negbTE C.
by rewrite /total big1 ?mulr0 // => b _; rewrite /carrying all_cat -/(carrying t) C mul0r mulr0.
Qed.
End Valuations.
