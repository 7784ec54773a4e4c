(* Two steps in one term commute, whether or not it is cycle-balanced. *)
From Zxgoi Require Export Semantics.

Section Diamonds.
Variables (R : comRingType) (B : eqType) (N : network R B).
Hypothesis L : lawful N.
Notation term := (term (Edge N) B).
Notation valid := (@valid _ _ N).
Implicit Types (t u : term) (s o : state R (Edge N) B) (k l : token (Edge N) B) (f : term -> R).

(* k can move in t, and no other token leaves the generator that it enters. *)
Definition ready t k := [/\ all valid t, collision_free t, uniq (arrows t), k \in t /\ movable N k
  & forall l, l \in t -> source l.1 = target k.1 -> l = k].

Lemma ready_from t k : ready t k -> from (predC1 (target k.1)) (rem k t).
Proof.
case=> _ _ U [kt _] H; have := U; rewrite (perm_uniq (arrows_perm (perm_to_rem kt))) => /andP[Hk ?].
split=> // _ /mapP[l lt ->]; apply: contra Hk => /eqP /(H _ (mem_rem lt)) {1}<-; exact: map_f.
Qed.
Lemma ready_apart t k : ready t k -> apart t k.
Proof. by move=> H; have [/allP V _ _ [/V Vk Mk] _] := H; apply: from_apart (ready_from H). Qed.

Lemma ready_through f t k : unordered f -> ready t k -> source k.1 != target k.1 ->
  fired f t k = through f [:: target k.1] t.
Proof.
move=> Hf Rk Nk; have [V _ U [kt Mk] H] := Rk; rewrite -(fired_through L Hf kt (allP V _ kt)).
- apply: (fired_children L Hf (through_perm _ Hf) V kt Mk (ready_apart Rk)) => u [_ Fu _].
  by rewrite through_nil joined_free.
- by rewrite /some_generators /= -movable_faces // Mk.
split=> // _ /mapP[l lt ->]; rewrite !inE; apply: contra Nk => /eqP E.
by rewrite -E (H _ lt E).
Qed.

Lemma rem_perm t u k : perm_eq t u -> perm_eq (rem k t) (rem k u).
Proof.
move=> P; case: (boolP (k \in t)) => kt; last by rewrite !rem_id // -(perm_mem P).
by rewrite -(perm_cons k) -(permPl (perm_to_rem kt)) (permPl P) perm_to_rem // -(perm_mem P).
Qed.
Lemma fired_perm f k : unordered f -> unordered (fun t => fired f t k).
Proof. by move=> Hf t u /(rem_perm k); apply: (unordered_total _ (joined_perm Hf)). Qed.

Definition moved (b : R * term) k := map (collide N) (diffuse N b k).

Lemma total_moved f b k : unordered f -> ready b.2 k -> total f (moved b k) = b.1 * fired f b.2 k.
Proof. by case: b => c t Hf /ready_apart; apply: total_collide (collideP N). Qed.

Lemma moved_tokens (b b' : R * term) k l : ready b.2 k -> b' \in moved b k -> l \in b'.2 ->
  (l \in rem k b.2) || (source l.1 == target k.1).
Proof.
case=> /allP V _ _ [/V Vk Mk] _; rewrite /moved diffuseE => /mapP[_ /mapP[r Hr ->] ->].
move/(collides_sub (collideP N _)); rewrite mem_cat => /orP[-> //|/arrow_in].
by move/(from_rule L Vk Mk Hr).2 => /= ->; rewrite orbT.
Qed.
Lemma moved_child (b b' : R * term) k : ready b.2 k -> b' \in moved b k -> child b.2 (target k.1) b'.2.
Proof. by case: b => c t [V _ _ [kt Mk] _] /mapP[r Hr ->]; apply: diffuse_child Hr (collideP N _). Qed.

Lemma step_one o (b : R * term) k : every_term (@collision_free _ _) o -> ~~ has_term o b.2 ->
  b.1 != 0 -> k \in b.2 -> movable N k -> step N (b :: o) (o ++ moved b k).
Proof.
case: b => c t F Ht /= Hc kt Mk; exists t, k.
apply: (Step (c := c) (others := merge_terms o) _ _ kt Mk (collideP N)).
- by apply: same_by_total => f Hf; rewrite !total_cons total_merge.
- rewrite /= Hc merged_merge andbT; apply/allP => b /merge_term Hb; apply: contra Ht => P.
  by rewrite /has_term -(coefficient_perm _ P).
apply: same_by_total => f Hf; rewrite map_cat !total_cat [map _ (merge_terms o)]map_id_in ?total_merge //.
by move=> b /merge_term /F; apply: collides_id (collideP N b).
Qed.

Lemma has_term_cat s o t : has_term (s ++ o) t -> has_term s t \/ has_term o t.
Proof. by rewrite /has_term coefficient_cat; case: (coefficient s t =P 0) => [->|]; rewrite ?add0r; auto. Qed.

(* Moving k in each of some terms, whose tokens lie on the same arrows. *)
Lemma step_each (A : pred (arrow (Edge N))) k s o : merged s -> every_term (@collision_free _ _) o ->
  (forall b, b \in s -> [/\ ready b.2 k, arrows b.2 =i A & ~~ has_term o b.2]) ->
  exists2 r, steps_in N (size s) (s ++ o) r &
    forall f, unordered f -> total f r = total (fun t => fired f t k) s + total f o.
Proof.
elim: s o => [|b s IH] o; first by exists o => // f; rewrite total_nil add0r.
case/and3P=> Hc Hb Ms F H; have [Rb Ab Ob] := H b (mem_head _ _).
have {}H b' (Hs : b' \in s) := H b' (mem_behead (s := b :: s) Hs).
have free r : (forall b', b' \in r -> collision_free b'.2) -> every_term (@collision_free _ _) (r : state R _ B).
  by move=> K t /has_termP[b' /K + /free_perm <-].
case: (IH (o ++ moved b k)) => // [t /has_term_cat[/F //|]|b' Hs|r Sr Er].
- by apply: free => b' /(moved_child Rb)[].
- have [Rb' Ab' Ob'] := H _ Hs; split=> //; apply/negP => /has_term_cat[|/has_termP[w Hw P]]; first exact/negP.
  case/negP: (allP Hb _ Hs); have [_ _ U [kt _] _] := Rb; have [_ _ U' _ K] := Rb'.
  have sub : {subset b'.2 <= b.2}.
    move=> l Hl; have := Hl; rewrite -(perm_mem P) => /(moved_tokens Rb Hw) /orP[/mem_rem //|].
    by move/eqP/(K _ Hl) ->.
  apply: uniq_perm (map_uniq U') (map_uniq U) _ => l; apply/idP/idP => [/sub //|Hl].
  have := arrow_in Hl; rewrite Ab -Ab' => /mapP[j Hj E].
  by rewrite (uniq_token U Hl (sub _ Hj) E).
exists r => [|f Hf]; last first.
  by rewrite Er // total_cat total_moved // total_cons addrA addrC addrA.
exists (s ++ o ++ moved b k) => //; rewrite catA; case: Rb => _ _ _ [kt Mk] _; apply: step_one => //.
  by move=> t /has_term_cat[|/F //]; apply: free => b' /H[[]].
by apply/negP => /has_term_cat[]; apply/negP; rewrite // /has_term coefficient0 ?eqxx.
Qed.

(* l waits while k moves. *)
Definition beside t k l := [/\ ready t k, ready t l & target k.1 != target l.1].

Lemma beside_sym t k l : beside t k l -> beside t l k.
Proof. by case=> ? ?; rewrite eq_sym. Qed.
Lemma beside_rem t k l : beside t k l -> l \in rem k t.
Proof.
case=> [[_ _ _ [kt _] _] [_ _ _ [+ _] _] H]; rewrite (perm_mem (perm_to_rem kt)) => /predU1P[E|//].
by rewrite E eqxx in H.
Qed.

Lemma fired_twice f t k l : unordered f -> beside t k l ->
  fired (fun u => fired f u l) t k =
  total (fun u => total (fun v => joined f (rem l (rem k t) ++ u ++ v)) (rule N l)) (rule N k).
Proof.
move=> Hf H; have lt := beside_rem H; case: H => Rk Rl Ng; set t0 := rem l _.
have [/allP V F _ [kt Mk] _] := Rk; have [_ _ _ [l_t Ml] _] := Rl.
apply: eq_total => b Hb; have Fb := from_rule L (V _ kt) Mk Hb.
have P : perm_eq (rem k t ++ b.2) ([:: l] ++ t0 ++ b.2) by rewrite catA perm_cat2r perm_to_rem.
rewrite (joined_perm (fired_perm l Hf) P) joined_cat => [|_ /[!inE] /eqP ->]; last first.
  rewrite arrows_cat mem_cat negb_or; apply/andP; split.
    by apply: contra (allP F _ l_t) => /mapP[j /mem_rem /mem_rem /arrow_in + ->].
  by apply: contra Ng => /Fb.2; rewrite source_back eq_sym.
rewrite joined_free; last by rewrite /collision_free /= inE back_neq.
rewrite {1}/joined /fired /= eqxx -total_mull; apply: eq_total => b' Hb'; rewrite catA.
apply: (joined_assoc L Hf); have Fb' := from_rule L (V _ l_t) Ml Hb'.
have F0 : from (predC1 (target l.1)) (t0 ++ b.2).
  split=> [|a]; first by have := ready_apart Rk Hb; rewrite (perm_uniq (arrows_perm P)) => /andP[].
  rewrite arrows_cat mem_cat => /orP[|/Fb.2 /eqP -> //]; rewrite /t0 => /mapP[j Hj ->].
  apply: (ready_from Rl).2; apply: arrow_in; move: Hj.
  have Nk : (k == l) = false by apply: contraNF Ng => /eqP ->.
  by rewrite (perm_mem (rem_perm l (perm_to_rem kt))) /= Nk inE => ->; rewrite orbT.
by case: (from_cat F0 Fb') => // n /= ->.
Qed.

Lemma fired_commute f t k l : unordered f -> beside t k l ->
  fired (fun u => fired f u l) t k = fired (fun u => fired f u k) t l.
Proof.
move=> Hf H; rewrite (fired_twice Hf H) (fired_twice Hf (beside_sym H)) total_swap.
apply: eq_total => b _; apply: eq_total => b' _; apply: (joined_perm Hf).
apply: perm_cat; last by rewrite perm_catC.
have [[_ _ /map_uniq U _ _] _ _] := H; rewrite !rem_filter ?rem_uniq ?filter_uniq // -!filter_predI.
by under eq_filter do rewrite /= andbC.
Qed.

Lemma moved_ready (b b' : R * term) k l : beside b.2 k l -> b' \in moved b k -> ready b'.2 l.
Proof.
move=> [Rk Rl Ng] Hb; have [V F E] := moved_child Rk Hb; have [_ Ft U [lt Ml] Hl] := Rl.
have K j : j \in b'.2 -> source j.1 != target k.1 -> j \in b.2.
  by move=> /(moved_tokens Rk Hb) /orP[/mem_rem|->].
have Hs : source l.1 != target k.1.
  by apply: contra Ng => /eqP; case: Rk => _ _ _ _ H /(H _ lt) ->.
split=> // [||j Hj Ej]; last by apply: (Hl _ _ Ej); apply: K; rewrite // Ej eq_sym.
  move: Hb; rewrite /moved diffuseE => /mapP[_ /mapP[r /(ready_apart Rk) Hr ->] ->].
  exact: (collides_uniq (collideP N (_, _)) Hr).
split=> //; have /mapP[j Hj Ej] : l.1 \in arrows b'.2.
  apply/(free_mem _ F); rewrite E /slope (negbTE Hs) eq_sym (negbTE Ng).
  by have /(free_mem _ Ft) := arrow_in lt; rewrite Z.add_0_r.
by rewrite (uniq_token U lt _ Ej) // K // -Ej.
Qed.

Lemma moved_arrows (b b1 b2 : R * term) k :
  ready b.2 k -> b1 \in moved b k -> b2 \in moved b k -> arrows b1.2 =i arrows b2.2.
Proof.
move=> H /(moved_child H)[_ F1 E1] /(moved_child H)[_ F2 E2] a.
by apply/idP/idP => [/(free_mem _ F1)|/(free_mem _ F2)] K; apply/free_mem; rewrite // ?E1 ?E2 in K *.
Qed.

Lemma merge_mem s b : b \in merge_terms s -> exists2 b', b' \in s & b'.2 = b.2.
Proof.
move=> H; suff /allP /(_ _ H) /mapP[b' ? ->] : all (fun b => b.2 \in map snd s) (merge_terms s) by exists b'.
elim: s {H} => //= c s IH; apply: (@add_all _ _ _ (mem (c.2 :: map snd s))); first exact: mem_head.
by apply: sub_all IH => x Hx /=; rewrite inE Hx orbT.
Qed.

(* After k has moved in one term, l moves in each child. *)
Lemma then_each (b : R * term) k l o : beside b.2 k l -> every_term (@collision_free _ _) o ->
  (forall b', b' \in moved b k -> ~~ has_term o b'.2) ->
  exists2 r, steps_in N (size (merge_terms (moved b k))) (o ++ moved b k) r &
    forall f, unordered f -> total f r = b.1 * fired (fun u => fired f u l) b.2 k + total f o.
Proof.
move=> H F O; have [Rk _ _] := H; pose A := mem (arrows (head b (moved b k)).2).
case: (@step_each A l _ o (merged_merge (moved b k)) F) => [_ /merge_mem[b' Hb <-]|r Sr Er].
  split; [exact: moved_ready H Hb | apply: moved_arrows Rk (Hb) _ | exact: O].
  by case: (moved b k) Hb => // ? ? _; apply: mem_head.
exists r => [|f Hf]; last by rewrite Er // total_merge ?total_moved //; apply: fired_perm.
apply: (steps_in_trans (m := 0)) Sr; apply: same_by_total => f Hf.
by rewrite !total_cat total_merge // addrC.
Qed.

Lemma well_formed_ready t k :
  all valid t -> well_formed t -> collision_free t -> k \in t -> movable N k -> ready t k.
Proof.
move=> V W F kt Mk; have U : uniq (arrows t).
  apply: free_uniq F _ => a; have := W (source a) [:: a].
  by rewrite /is_path /= eqxx /polarity /= => /(_ isT); lia.
split=> // l lt E; apply: (uniq_token U lt kt); case: (boolP (k.1.1 == l.1.1)) => Hk.
  have /orP[/[!inE] /eqP -> //|/[!inE] /eqP K] := @edge_in _ k.1 [:: l.1] (etrans (mem_seq1 _ _) Hk).
  by have := allP F _ kt; rewrite K arrow_in.
have := W (source k.1) [:: k.1; l.1]; rewrite /is_path /= E !eqxx inE Hk /polarity /= => /(_ isT).
have /(free_mem _ F) := arrow_in kt; have /(free_mem _ F) := arrow_in lt.
by move: (flow t k.1) (flow t l.1) => ? ?; lia.
Qed.

Lemma term_confluence c t s1 s2 : all valid t -> well_formed t -> collision_free t ->
  step N [:: (c, t)] s1 -> step N [:: (c, t)] s2 -> joinable N s1 s2.
Proof.
move=> V W F; have one s : step N [:: (c, t)] s -> exists2 k, ready t k & s ≡ moved (c, t) k.
  case=> u [k St]; have [/has_term1 P + Mk] := step_term St; rewrite -(perm_mem P) => kt.
  have H := well_formed_ready V W F kt Mk; exists k => //; apply: same_by_total => f Hf.
  rewrite total_moved // (step_total L Hf _ St) => [|v /has_term1 /free_perm <- //|b /(ready_apart H)].
    by rewrite coefficientE !total1 /= P mulr1 (Hf _ _ P) -mulrDr addrC subrK (fired_perm k Hf P).
  by rewrite !arrows_cat (perm_uniq (perm_cat (arrows_perm (rem_perm k P)) (perm_refl _))).
case/one=> k Rk E1 /one[l Rl E2]; case: (target k.1 =P target l.1) => [E|/eqP Ng].
  exists s2; apply: steps_same => //; apply: same_trans E1 (same_trans _ (same_sym E2)).
  case: (k =P l) => [-> //|Nk]; apply: same_by_total => f Hf; rewrite !total_moved //=.
  have [_ _ _ [kt _] Hk] := Rk; have [_ _ _ [lt _] Hl] := Rl.
  rewrite !ready_through ?E //; apply/eqP => K; case: Nk; last exact: Hl.
  by apply/esym/Hk; rewrite ?E.
have go j i s : beside t j i -> s ≡ moved (c, t) j -> exists2 r, steps N s r &
    forall f, unordered f -> total f r = c * fired (fun u => fired f u i) t j.
  move=> H E; case: (@then_each (c, t) j i [::] H) => [? /has_termP[]|? _|r Sr Er] //.
    by apply/negP => /has_termP[].
  exists r => [|f /Er ->]; last by rewrite total_nil addr0.
  by apply: steps_trans (steps_same _ E) _; eexists; apply: Sr.
have H : beside t k l by [].
have [r1 S1 H1] := go _ _ _ H E1; have [r2 S2 H2] := go _ _ _ (beside_sym H) E2.
exists r2 => //; apply: steps_trans S1 (steps_same _ _).
by apply: same_by_total => f Hf; rewrite H1 // H2 // fired_commute.
Qed.
End Diamonds.
