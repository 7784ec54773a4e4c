(* What a step does to the flow; and from that admissibility, cycles, rewinding and termination. *)
From Zxgoi Require Export Contraction Heights.

Section Invariants.
Variables (R : comRingType) (B : eqType) (N : network R B).
Hypothesis L : lawful N.
Notation term := (term (Edge N) B).
Notation valid := (@valid _ _ N).
Implicit Types (t u : term) (s : state R (Edge N) B) (g n : Node N) (k : token (Edge N) B).

Lemma collides_flow (b b' : R * term) : collides N b b' -> flow b'.2 =1 flow b.2.
Proof.
elim=> // c t e x y rest b0 H _ IH a; rewrite IH (flow_perm _ H) !flow_cons.
have -> : (e, Up, y).1 = back (e, Down) by [].
by rewrite /= !back_eq backK; do 2 case: (_ == _); lia.
Qed.

Lemma leaving g a : is_generator g -> (a \in map (@back _) (legs g)) = (source a == g).
Proof. by move=> Hg; rewrite mem_back legs_enter // target_back. Qed.
Lemma leaving_uniq g : is_generator g -> uniq (map (@back _) (legs g)).
Proof. by move=> Hg; rewrite map_inj_uniq ?legs_uniq //; apply: back_inj. Qed.

Lemma rule_arrows k b : valid k -> movable N k -> b \in rule N k ->
  [/\ all valid b.2, uniq (back k.1 :: arrows b.2)
    & forall a, (a \in back k.1 :: arrows b.2) = (source a == target k.1)].
Proof.
move=> Vk Mk /(rule_fills_legs L Vk Mk) /andP[V P]; rewrite movable_faces // in Mk.
by split=> // [|a]; rewrite ?(perm_uniq P) ?leaving_uniq // (perm_mem P) leaving.
Qed.

(* u comes from t by a step through g. *)
Definition child t g u := [/\ all valid u, collision_free u &
  forall a, flow u a = (flow t a + slope (fun n => Z.b2z (n == g)) a)%Z].

Lemma diffuse_child c t k b b' : all valid t -> k \in t -> movable N k ->
  b \in diffuse N (c, t) k -> collides N b b' -> child t (target k.1) b'.2.
Proof.
move=> Vt kt Mk; rewrite diffuseE => /mapP[r /(rule_arrows (allP Vt _ kt) Mk)[Vr U A] ->] C.
split; [|exact: collides_free C|move=> a].
  by apply/allP => l /(collides_sub C); rewrite mem_cat => /orP[/mem_rem /(allP Vt)|/(allP Vr)].
rewrite (collides_flow C) [(_, _).2]/= flow_cat (flow_perm _ (perm_to_rem kt)) flow_cons.
have := @flow_uniq _ _ ((back k.1, k.2) :: r.2) a U.
rewrite flow_cons !A source_back [(_, _).1]/= !back_eq backK /slope.
by move: (k.1 == a) (k.1 == back a) (source a == _) (flow r.2 a) (flow (rem k t) a) => ? ? ? ? ?; lia.
Qed.

Lemma child_perm t g u u' : perm_eq u u' -> child t g u -> child t g u'.
Proof.
by move=> P [V F H]; split=> [||a]; rewrite -?(perm_all _ P) -?(free_perm P) -?(flow_perm _ P).
Qed.

(* Each term after a step is a child of the one that moved, or what is left of another. *)
Definition remains t u :=
  [/\ all valid u, collision_free u, flow u =1 flow t & collision_free t -> perm_eq t u].

Lemma step_terms s t k s' u : every_term (all valid) s -> step_by N s t k s' -> has_term s' u ->
  child t (target k.1) u \/ exists t', [/\ has_term s t', ~~ perm_eq t' t & remains t' u].
Proof.
move=> V St; have [/V Vt _ _] := step_term St; case: St => c o phi Hs Ms kt Mk C Hs'.
rewrite /has_term Hs' => /has_termP[_ /mapP[b + ->] P]; rewrite mem_cat => /orP[bo|Hb]; last first.
  by left; apply: child_perm P _; apply: diffuse_child Hb (C b).
have Hb : has_term s b.2 by apply: merged_term Hs Ms _; rewrite inE bo orbT.
right; exists b.2; split=> //; first by case/and3P: Ms => _ /allP /(_ _ bo).
split=> [||a|/(collides_id (C b)) <- //]; rewrite -?(perm_all _ P) -?(free_perm P) -?(flow_perm _ P).
- by apply/allP => l /(collides_sub (C b)) /(allP (V _ Hb)).
- exact: collides_free (C b).
- exact: collides_flow (C b) a.
Qed.

Lemma invariant (P : term -> Prop) :
  (forall t, P t -> all valid t) -> (forall t u, P t -> remains t u -> P u) ->
  (forall t k u, P t -> k \in t -> movable N k -> child t (target k.1) u -> P u) ->
  forall s s', steps N s s' -> every_term P s -> every_term P s'.
Proof.
move=> V H1 H2; apply: steps_keep => [? ?|s s' [t [k St]] Ps u]; first exact: same_every.
have [/Ps Pt kt Mk] := step_term St.
by case/(step_terms (fun t H => V t (Ps t H)) St) => [|[t' [/Ps + _]]]; [apply: H2 | apply: H1].
Qed.

Lemma every_term1 (P : term -> Prop) c t :
  (forall u, perm_eq t u -> P u) -> every_term P [:: (c : R, t)].
Proof. by move=> H u /has_term1 /H. Qed.

(* Cycles *)

Lemma cycle_polarity n p z s s' : is_cycle n p -> steps N s s' ->
  every_term (fun t => all valid t /\ polarity p t = z) s ->
  every_term (fun t => all valid t /\ polarity p t = z) s'.
Proof.
case/and3P=> /andP[W _] /eqP A _; apply: invariant => [t []|t u [_ <-] [V _ F _]|] //.
  by rewrite /polarity (eq_map F).
by move=> t k u [_ <-] _ _ [V _ /telescope /(_ W) ->]; rewrite A; split=> //; lia.
Qed.

Lemma term_cycle_polarity c t s n p : all valid t -> is_cycle n p -> steps N [:: (c, t)] s ->
  every_term (fun u => polarity p u = polarity p t) s.
Proof.
move=> V C St u Hu; case: (cycle_polarity (z := polarity p t) C St _ Hu) => //.
apply: every_term1 => v P; rewrite -(perm_all _ P); split=> //.
by congr foldr; apply: eq_map => a; rewrite (flow_perm _ P).
Qed.

(* Admissible terms *)

Lemma admissibleP t : admissible t <-> [/\ all valid t, heights (visited t) t & collision_free t].
Proof.
split=> [[V W C F]|[V /heights_sound[W C] F] //]; split=> //.
by case: (heights_complete _ C) => [n p /andP[/W]|h /visited_heights].
Qed.
Lemma admissible_heights h t : all valid t -> heights h t -> collision_free t -> admissible t.
Proof. by move=> V /heights_sound[]. Qed.
Lemma admissible_flow t u :
  admissible t -> all valid u -> collision_free u -> flow u =1 flow t -> admissible u.
Proof.
case/admissibleP=> _ /heightsP H _ V F E; apply: (@admissible_heights (visited t)) => //.
by apply/heightsP => a; rewrite E.
Qed.
Lemma admissible_perm t u : perm_eq t u -> admissible t -> admissible u.
Proof.
move=> P A; case: (A) => V _ _ F; apply: admissible_flow A _ _ _ => [||a];
  by rewrite -?(perm_all _ P) -?(free_perm P) -?(flow_perm _ P).
Qed.
Lemma admissible_uniq t : admissible t -> uniq (arrows t).
Proof. by case/admissibleP=> _; apply: heights_uniq. Qed.
Lemma admissible_mem t a :
  admissible t -> (a \in arrows t) = visited t (source a) && ~~ visited t (target a).
Proof. by case/admissibleP=> _; apply: heights_mem. Qed.
Lemma admissible_ends t k :
  admissible t -> k \in t -> visited t (source k.1) /\ ~~ visited t (target k.1).
Proof. by move=> A /arrow_in; rewrite admissible_mem // => /andP. Qed.

Lemma child_heights h t g u :
  heights h t -> ~~ h g -> child t g u -> heights (fun n => (n == g) || h n) u.
Proof.
move=> /heightsP H /negbTE Hg [_ _ F]; apply/heightsP => a; rewrite F H /slope.
by do 2 case: eqP => [->|_]; rewrite ?Hg; do 2?case: (h _).
Qed.

Lemma child_admissible t k u : admissible t -> k \in t -> child t (target k.1) u ->
  admissible u /\ forall n, visited u n = (n == target k.1) || visited t n.
Proof.
move=> A kt C; have [_ Hg] := admissible_ends A kt; case/admissibleP: A => _ H _.
have Hu := child_heights H Hg C; case: C => V F E; split=> [|n]; first exact: admissible_heights Hu F.
have up m : (m == target k.1) || visited t m -> visited u m.
  by move=> Hm; apply/visitedP; eexists; first exact: Hu.
apply/idP/idP => [Hn|/up //]; case: eqP => //= /eqP Ng; apply/visitedP.
exists (fun m => (m != target k.1) && visited u m); last by rewrite Ng.
apply/heightsP => a; move/heightsP/(_ a): (visited_heights Hu); rewrite E /slope.
have Ug : visited u (target k.1) by rewrite up ?eqxx.
have low m : Z.b2z ((m != target k.1) && visited u m) = (Z.b2z (visited u m) - Z.b2z (m == target k.1))%Z.
  by case: eqP => [->|_]; rewrite ?Ug //; case: (visited u m).
by rewrite !low; move: (source a == _) (target a == _) (visited u _) (visited u _) => ? ? ? ?; lia.
Qed.

Lemma admissibility s s' : steps N s s' -> every_term (@admissible _ _ N) s -> every_term (@admissible _ _ N) s'.
Proof.
apply: invariant => [t []|t u A [V F E _]|t k u A kt _ C] //; first exact: admissible_flow E.
by case: (child_admissible A kt C).
Qed.

Lemma one_per_edge t : admissible t -> uniq [seq k.1.1 | k <- t].
Proof.
move=> A; rewrite (map_comp fst fst) map_inj_in_uniq ?admissible_uniq // => -[e d] [e' d'].
case: A => _ _ _ /freeP F /F + H /= E; rewrite E /back.
by case: d d' H => [] [] //= ->.
Qed.

Lemma single_visit t gs : descent t gs -> admissible t -> uniq gs && all (fun g => ~~ visited t g) gs.
Proof.
elim=> // {}t k s u {}gs St Hu _ IH A; have [_ kt _] := step_term St.
have V : every_term (all valid) [:: (1 : R, t)] by apply: every_term1 => v /admissible_perm /(_ A)[].
case: (step_terms V St Hu) => [C|[t' [/has_term1 P]]]; last by rewrite perm_sym P.
have [/IH /andP[U /allP H] E] := child_admissible A kt C; have [_ Hg] := admissible_ends A kt.
rewrite /= U Hg andbT; apply/andP; split; first by apply/negP => /H; rewrite E eqxx.
by apply/allP => g /H; rewrite E negb_or => /andP[].
Qed.

(* Rewinding: each visited node has a trail from the region that was visited at the start. *)

Lemma rewinding t s u k : admissible t -> steps N [:: (1, t)] s -> has_term s u -> k \in u ->
  exists n p, is_strict_path n (rcons p k.1) /\ polarity (rcons p k.1) t = 1%Z.
Proof.
move=> A; pose trail u n := exists m p,
  [/\ visited t m, simple m p, arrival m p = n & all (visited u) (m :: map (@target N) p)].
pose P u := [/\ admissible u, forall n, visited t n -> visited u n & forall n, visited u n -> trail u n].
have extend v l : P v -> l \in v -> exists m p,
    [/\ visited t m, simple m (rcons p l.1) & all (visited v) (m :: map (@target N) p)].
  case=> Av _ T /(admissible_ends Av)[/T[m [p [Hm /andP[W U] E Hp]]] Hg]; exists m, p; split=> //.
  rewrite /simple map_rcons -rcons_cons rcons_uniq U -cats1 walk_cat W E /= eqxx !andbT.
  by apply: contra Hg => /(allP Hp).
have Pflow v w : P v -> admissible w -> flow w =1 flow v -> P w.
  case=> _ H T Aw /eq_visited E; split=> // n; rewrite E; first exact: H.
  by case/T=> m [p [? ? ? ?]]; exists m, p; rewrite (eq_all E).
have Pt : P t by split=> // n Hn; exists n, [::]; rewrite /= Hn.
move=> St Hu ku; suff Pu : P u.
  have [m [p [Hm S _]]] := extend _ _ Pu ku; exists m, p; split; first exact: simple_strict.
  case/admissibleP: A => _ /heightsP H _; case/andP: S => /(telescope0 H) -> _.
  rewrite /arrival map_rcons last_rcons Hm; case: Pu => /admissible_ends /(_ ku)[_ Hg] /(_ (target k.1)).
  by case: (visited t _) Hg => // /negP Hg /(_ isT).
apply: (invariant _ _ _ St _ Hu) => [v [[]] //|v w Pv [V F E _]|v l w Pv lv _ C|].
- by apply: Pflow (Pv) _ (E); case: Pv => Av _ _; apply: admissible_flow E.
- case: (Pv) => Av H T; have [Aw E] := child_admissible Av lv C.
  have more q : all (visited v) q -> all (visited w) q by apply: sub_all => n Hn; rewrite E Hn orbT.
  split=> // n; rewrite E; first by move/H ->; rewrite orbT.
  case/predU1P=> [->|/T[m [p [? ? ? /more ?]]]]; last by exists m, p.
  have [m [p [Hm S /more Hp]]] := extend _ _ Pv lv; exists m, (rcons p l.1).
  by rewrite /arrival map_rcons last_rcons -rcons_cons all_rcons E eqxx.
- by apply: every_term1 => v Pv; apply: Pflow Pt (admissible_perm Pv A) _ => a; rewrite (flow_perm _ Pv).
Qed.
End Invariants.
