(* Pushing a token that keeps its bit x. The term that holds it never cancels: each summand left
   behind at an H has a token with another bit that points into the zone where the push happens. *)
From Zxgoi Require Export Soundness Starts.

Section Cycles.
Variable G : graph.
Implicit Types (p q : seq (arrow (Edge G))) (a : arrow (Edge G)).

Definition follows_on a a' := target a == source a'.
Definition round p := [&& cycle follows_on p, uniq (map fst p) & uniq (map (@target G) p)].

Lemma walk_path a p : walk (target a) p = path follows_on a p.
Proof. by elim: p a => //= b p IH a; rewrite IH eq_sym. Qed.
Lemma cycle_round n p : is_cycle n p -> round p.
Proof.
case/and3P=> /and3P[W U _] /eqP A V; rewrite /round U V andbT; case: p W A {U V} => //= a p /andP[/eqP <-].
by rewrite rcons_path walk_path /arrival /= last_map /follows_on => -> ->; rewrite eqxx.
Qed.
Lemma round_rot k p : round (rot k p) = round p.
Proof. by rewrite /round rot_cycle !map_rot !rot_uniq. Qed.
Lemma round_walk a p : round (a :: p) ->
  [/\ walk (source a) (a :: p), arrival (source a) (a :: p) = source a & uniq (map (@source G) (a :: p))].
Proof.
case/and3P; rewrite [cycle _ _]/= rcons_path -walk_path => /andP[W /eqP A] _ U.
have W' : walk (source a) (a :: p) by rewrite /= eqxx.
have A' : arrival (source a) (a :: p) = source a by rewrite /arrival /= last_map.
split=> //; suff /perm_uniq -> : perm_eq (map (@source G) (a :: p)) (map (@target G) (a :: p)) by [].
by rewrite -(perm_cons (source a)) -(walk_sources W') A' perm_sym perm_rcons.
Qed.
Lemma round_back p : round p -> round (rev (map (@back _) p)).
Proof.
case: p => // a p H; have [_ _ S] := round_walk H; case/and3P: H => C U _.
rewrite /round rev_cycle !map_rev !rev_uniq cycle_map -!map_comp U (eq_map (@target_back G)) S !andbT.
by apply: sub_cycle C => x y; rewrite /= /follows_on target_back source_back eq_sym.
Qed.
Lemma round_next p a : round p -> a \in p -> exists2 b, b \in p & source b = target a /\ b != back a.
Proof.
case/and3P=> C U _ H; exists (path.next p a); rewrite ?mem_next //; split; first exact/esym/eqP/(next_cycle C).
apply/eqP => E; have : back a \in p by rewrite -E mem_next.
move=> K; suff /eqP : back a = a by rewrite back_neq.
elim: (p) U H K => //= c q IH /andP[Nc /IH{}IH] /predU1P[Ea|Ha] /predU1P[Eb|Hb]; [by rewrite Eb | | | exact: IH].
  by rewrite -Ea (map_f fst Hb) in Nc.
by rewrite -Eb (map_f fst Ha) in Nc.
Qed.

Variables (B : eqType) (t : term (Edge G) B).
Lemma polarity_perm p q : perm_eq p q -> polarity p t = polarity q t.
Proof.
elim: p q => [q|a p IH q P]; first by rewrite perm_sym => /perm_nilP ->.
have : a \in q by rewrite -(perm_mem P) mem_head.
move=> H; case/splitPr: H P => q1 q2; rewrite (permPr (permEl (perm_catCA q1 [:: a] q2))) perm_cons => /IH.
by rewrite polarity_cons !polarity_cat polarity_cons; lia.
Qed.
Lemma polarity_back p : polarity (rev (map (@back _) p)) t = (- polarity p t)%Z.
Proof.
rewrite (polarity_perm (permEl (perm_rev _))); elim: p => // a p IH.
by rewrite map_cons !polarity_cons IH flow_back; lia.
Qed.
Lemma some_flow p : (0 < polarity p t)%Z -> exists2 a, a \in p & (0 < flow t a)%Z.
Proof.
elim: p => // a p IH; rewrite polarity_cons; case: (Z.ltb_spec 0 (flow t a)) => [|H K]; first by exists a; rewrite ?mem_head.
by have [|b Hb] := IH; [lia | exists b; rewrite // inE Hb orbT].
Qed.
Lemma flow_token a : (0 < flow t a)%Z -> exists x, (a, x) \in t.
Proof.
rewrite /flow; case: (boolP (a \in arrows t)) => [/mapP[[b x] + /= ->]|/count_memPn ->]; last lia.
by exists x.
Qed.
Lemma polarity_ge0 p : {in p, forall a, 0 <= flow t a}%Z -> (0 <= polarity p t)%Z.
Proof.
elim: p => // a p IH H; rewrite polarity_cons; have := H a (mem_head _ _).
suff : (0 <= polarity p t)%Z by lia.
by apply: IH => b Hb; apply: H; rewrite inE Hb orbT.
Qed.

Hypothesis F : well_formed t.

(* On a cycle of polarity 1 or more, no token goes against the cycle, and no other points at it. *)
Lemma along_the_cycle p a : round p -> (0 < polarity p t)%Z -> a \in p -> polarity p t = 1%Z /\ (0 <= flow t a)%Z.
Proof.
move=> + + /rot_to[k q E]; rewrite -(round_rot k) -(polarity_perm (permEl (perm_rot k p))) E => H.
have [W _ /andP[_ S]] := round_walk H; case/and3P: H => _ U _.
have /F : is_path (source a) (a :: q) by rewrite /is_path W U.
have /F : is_path (target a) q by case/andP: W U => _ W /andP[_ U]; apply/and3P; split=> //; rewrite -drop1 drop_uniq.
by rewrite polarity_cons; lia.
Qed.
Lemma into_the_cycle p a b : round p -> (0 < polarity p t)%Z -> b \in p -> target a = source b ->
  (0 < flow t a)%Z -> a.1 \in map fst p.
Proof.
move=> + + /rot_to[k q E]; rewrite -(round_rot k) -(polarity_perm (permEl (perm_rot k p))) -(mem_rot k) -map_rot E.
move=> H Pos T Fa; have [W _ S] := round_walk H; case/and3P: H => _ U _; apply/negPn/negP => Off.
have /F : is_path (source a) [:: a, b & q] by rewrite /is_path map_cons cons_uniq Off U -[walk _ _]/(_ && walk _ (b :: q)) T W eqxx.
by rewrite polarity_cons; lia.
Qed.
End Cycles.

Section Pushing.
Variables (R : numbers) (D : diagram R).
Hypotheses (W : wired D) (Plain : plain D).
Notation N := (on (pure R) D).
Notation valid := (@valid _ _ N).
Let L : lawful N := on_lawful (or_introl erefl) W.
Implicit Types (t u : term (Edge N) nat) (k l : token (Edge N) nat) (a : arrow (Edge N)) (s : state R (Edge N) nat).

Lemma rule_shape k : movable N k -> exists c r, [/\ GRing.lreg c, all (fun l => l.2 == k.2) r &
  rule N k = [:: (c, r)] \/ exists c' a y, [/\ y != k.2, r = [:: (a, k.2)] & rule N k = [:: (c, r); (c', [:: (a, y)])]]].
Proof.
case: k => a x; rewrite /=; case K: (generator_at _) => [g|] // _; have [_ /(_ a) + F] := proj1 W _ _ K.
have [NB NG Reg] := proj2 Plain _ _ K; have Sign : GRing.lreg (sign x 1%N * inverse_sqrt2 : R).
  by apply: lregM (proj1 Plain); rewrite /sign; case: ifP => _; [apply/lregN/lreg1 | apply: lreg1].
have Turn : GRing.lreg (turn (phase g) x) by rewrite /turn; case: ifP => // _; apply: lreg1.
have Neg : negate x != x by case: (x).
rewrite eqxx /= /diffusion /= /pure_diffusion; move: F; rewrite /fits /ports; case: a {K} => e d; case: kind_of NB NG => // _ _.
- move=> _ _; case: d; do 2 eexists; (split; [exact: Turn | | left; reflexivity]);
  by rewrite all_cat !all_map; apply/andP; split; apply/allP => ? _ /=.
- rewrite /pure_h_diffusion_up /pure_h_diffusion_down; case: (inputs g) => [|? []] //; case: (outputs g) => [|? []] // _ _.
  by case: d; do 2 eexists; (split; [exact: Sign | | right; do 3 eexists; split; [exact: Neg | reflexivity ..]]); rewrite /= eqxx.
- case: d; first by case: (inputs g) => [|? [|? []]] //; case: (outputs g) => //; rewrite !inE !xpair_eqE !andbF.
  by do 2 eexists; (split; [exact: lreg1 | | left; reflexivity]); rewrite /= eqxx.
- case: d; last by case: (inputs g) => //; case: (outputs g) => [|? [|? []]] //; rewrite !inE !xpair_eqE !andbF.
  by do 2 eexists; (split; [exact: lreg1 | | left; reflexivity]); rewrite /= eqxx.
Qed.

Lemma collides_agree (b b' : R * term (Edge N) nat) : collides N b b' -> agree b.2 -> b'.1 = b.1.
Proof.
elim=> // c t e x y rest b0 P _ IH; rewrite /= (agree_perm P) => /agreeP A.
have /= Exy : (e, Up, y).2 = (e, Down, x).2 by apply: A; rewrite ?inE ?eqxx ?orbT.
rewrite IH (collision_is_delta L) /= ?Exy ?eqxx ?mulr1 //.
by apply/agreeP => k l Hk Hl; apply: A; rewrite !inE ?Hk ?Hl !orbT.
Qed.
(* A token survives the collisions, or makes the coefficient 0, if nothing that faces it has its bit. *)
Lemma collides_lone (b b' : R * term (Edge N) nat) k : collides N b b' ->
  (back k.1, k.2) \notin b.2 -> (b.1 == 0) || (k \in b.2) -> (b'.1 == 0) || (k \in b'.2).
Proof.
elim=> // c t e x y rest b0 /perm_mem P _ IH; rewrite !P !inE 2!negb_or => /and3P[N1 N2 /IH{}IH] H; apply: IH.
rewrite (collision_is_delta L) /=; case/or4P: H => [/eqP /= ->|/eqP E|/eqP E|->]; rewrite ?mul0r ?eqxx ?orbT //.
  by case: (x =P y) N2 => [<-|]; rewrite ?mulr0 ?E eqxx.
by case: (x =P y) N1 => [->|]; rewrite ?mulr0 ?E eqxx.
Qed.

Section Zone.
Variables (zone : pred (Node N)) (x : nat).

Definition stray l := zone (target l.1) && (l.2 != x).
Definition left_behind t := collision_free t && has stray t.
Definition tracks s t := [/\ all valid t, agree t, ~~ has stray t &
  exists c others, [/\ s ≡ (c, t) :: others, GRing.lreg c & all (fun b => left_behind b.2) others]].

Lemma tracked_term s t : tracks s t -> has_term s t.
Proof.
case=> _ _ H [c [o [E /lreg_neq0 Nc /allP A]]]; rewrite /has_term E -cat1s coefficient_cat [coefficient o _]coefficient0.
  by rewrite coefficientE total1 perm_refl mulr1 addr0.
by apply/allP => b /A /andP[_ K]; apply: contra H => /perm_has <-.
Qed.

(* The token on a is pushed, and goes on by a′. *)
Lemma push s t a a' : tracks s t -> (0 < flow t a)%Z -> zone (target a) ->
  source a' = target a -> a' != back a -> zone (target a') ->
  exists s' u, [/\ step N s s', tracks s' u & child t (target a) u].
Proof.
case=> V /agreeP A /hasPn Live [c [o [Es Rc Dead]]] /flow_token[y kt] Za Ea Na Za'.
have Bit l : l \in t -> target l.1 = target a -> l.2 = x by move/Live => + E; rewrite /stray E Za negbK => /eqP.
have /= Ey := Bit _ kt erefl; rewrite {y}Ey in kt; set k := (a, x) in kt.
have Mk : movable N k.
  rewrite (movable_faces L); apply: contraR Na => /(loose_end L) H.
  by rewrite -back_eq; apply/eqP/H; rewrite target_back.
have [c1 [r [R1 /allP Bits Shape]]] := rule_shape Mk; have Arrows := rule_arrows L (allP V _ kt) Mk.
have {}Dead : all (fun b => left_behind b.2) (merge_terms o).
  by elim: (o) Dead => //= b l IH /andP[H /IH]; apply: add_all.
pose b1 := (c * c1, rem k t ++ r); have C1 := collideP N b1.
have [_ _ From] := Arrows (c1, r) (ltac:(by case: Shape => [|[? [? [? [_ _]]]]] ->; rewrite mem_head)).
have [rest Ed Rest] : exists2 rest, diffuse N (c, t) k = b1 :: rest &
    all (fun b => (b.1 == 0) || left_behind b.2) (map (collide N) rest).
  rewrite diffuseE; case: Shape => [->|[c' [a1 [y [Ny Er ->]]]]]; [by exists [::] | eexists; first reflexivity].
  move: (From a'); rewrite Ea eqxx Er !inE (negbTE Na) => /eqP E1; rewrite -[a1]E1 [all _ _]/= andbT.
  set b := (_, _); have C := collideP N b; have [||->|Hk] := orP (@collides_lone _ _ (a', y) C _ _) => //.
  - rewrite mem_cat inE xpair_eqE back_neq orbF; apply: contra Ny => /mem_rem /Bit /= -> //.
    by rewrite target_back.
  - by rewrite mem_cat mem_head !orbT.
  by rewrite /left_behind (collides_free C) orbC; case: hasP => // -[]; exists (a', y); rewrite // /stray Za'.
have Child : child t (target a) (collide N b1).2 by apply: (diffuse_child L (c := c) V kt Mk _ C1); rewrite Ed mem_head.
exists (merge_terms o ++ map (collide N) (diffuse N (c, t) k)), (collide N b1).2; split=> //.
  exists t, k; apply: (@Step _ _ _ N _ _ _ _ c (merge_terms o) (collide N)) => //.
  - by apply: same_trans Es _; apply: same_by_total => f Hf; rewrite !total_cons total_merge.
  - rewrite /= lreg_neq0 // merged_merge andbT; apply: sub_all Dead => b /andP[_ /hasP[l Hl]].
    by apply: contraL => /perm_mem P; apply: Live; rewrite -P.
  - exact: collideP.
  rewrite map_cat [map _ (merge_terms o)]map_id_in // => b /(allP Dead) /andP[H _].
  exact: collides_id (collideP N b) H.
have [Vu /allP Fu _] := Child; split=> //.
- by apply/agreeP => l m /Fu + /arrow_in + E; rewrite -E => /negP.
- by apply/hasPn => l /(collides_sub C1); rewrite mem_cat => /orP[/mem_rem /Live //|/Bits]; rewrite /stray => ->; rewrite andbF.
exists (c * c1), (merge_terms o ++ [seq b <- map (collide N) rest | b.1 != 0]); split; first last.
- by rewrite all_cat Dead all_filter; apply: sub_all Rest => b /=; case: eqP.
- exact: lregM.
apply: same_by_total => f _; rewrite Ed map_cons !(total_cat, total_cons) addrCA (collides_agree C1).
  by congr (_ + (_ + _)); rewrite /total big_filter [RHS]big_mkcond; apply: eq_bigr => b _; case: eqP => // ->; rewrite mul0r.
have Meet l m : l \in r -> m \in rem k t -> m.1 = back l.1 -> m.2 = x.
  by move=> /arrow_in H /mem_rem /Bit K E; apply/K/eqP; rewrite E target_back -From inE H orbT.
apply/agreeP => l m; rewrite !mem_cat => /orP[] Hl /orP[] Hm E; first exact: A (mem_rem Hl) (mem_rem Hm) E.
- by rewrite (eqP (Bits _ Hm)) (Meet m l) // E backK.
- by rewrite (eqP (Bits _ Hl)) (Meet l m).
- by rewrite (eqP (Bits _ Hl)) (eqP (Bits _ Hm)).
Qed.

Lemma tracks_start c t : GRing.lreg c -> all valid t -> agree t -> ~~ has stray t -> tracks [:: (c, t)] t.
Proof. by split=> //; exists c, [::]. Qed.
End Zone.

Lemma doubles c t : GRing.lreg c -> all valid t -> forall n p, all (fun k => k.2 == 0%N) t ->
  is_strict_path n p -> (2 <= polarity p t)%Z -> exists s u, [/\ steps N [:: (c, t)] s, has_term s u & ~~ uniq (arrows u)].
Proof.
move=> Rc V n p /allP Z /andP[/and3P[Wp U _] S]; have : tracks predT 0%N [:: (c, t)] t.
  by apply: tracks_start => //; [apply/agreeP => k l /Z /eqP -> /Z /eqP | apply/hasPn => k /Z; rewrite /stray => ->].
move: [:: (c, t)] => s {V Z}; elim: p n s t Wp U S => // a p IH n s t /andP[_ Wp] /andP[Ua U] /andP[_ S] T; rewrite polarity_cons => Pol.
case: (boolP (uniq (arrows t))) => [Ut|]; last by exists s, t; split=> //; [apply: steps_same | apply: tracked_term T].
have Small : (flow t a <= 1)%Z by rewrite flow_uniq //; do 2 case: (_ \in _).
case: (Z.ltb_spec 0 (flow t a)) => Fa; last by apply: IH Wp U S T _; lia.
case Ep: p => [|b q]; first by move: Pol; rewrite Ep /polarity [foldr _ _ _]/=; move: (flow t a) Small => ?; lia.
have [||s' [u [St Tu [_ _ Flow]]]] := @push _ _ _ _ a b T Fa isT _ _ isT.
- by move: Wp; rewrite Ep => /andP[/eqP].
- by apply: contra Ua => /eqP Eb; rewrite Ep Eb mem_head.
have [|r [w [Steps ? ?]]] := IH _ _ _ Wp U S Tu; last by exists r, w; split=> //; apply: steps_trans (steps1 St) Steps.
rewrite (telescope Flow Wp) eqxx; case: eqP => [A|_]; last first.
  by move: (flow t a) (polarity p t) Small Pol => ? ?; rewrite /Z.b2z; lia.
by case/andP: S; rewrite -{1}A /arrival Ep /= mem_last.
Qed.

Lemma goes_on c t : GRing.lreg c -> all valid t -> forall n p, well_formed t -> collision_free t ->
  is_cycle n p -> polarity p t <> Z0 -> endless (step N) [:: (c, t)].
Proof.
move=> Rc V n p F Free /cycle_round; wlog Pos : p / (0 < polarity p t)%Z => [H Round Pol|Round _].
  case: (Z.ltb_spec 0 (polarity p t)) => K; first exact: H Round Pol.
  by apply: H (round_back Round) _; rewrite polarity_back; lia.
have [a0 In0 /flow_token[x kt]] := some_flow Pos; have Along := along_the_cycle F Round Pos.
pose zone (m : Node N) := m \in map (@target N) p.
exists (fun s => exists2 u, tracks zone x s u & (0 < polarity p u)%Z).
  exists t => //; apply: tracks_start => //; first by apply/agreeP => l m /(allP Free) + /arrow_in + E; rewrite -E => /negP.
  apply/hasPn => l Hl; apply/andP => -[/mapP[b /(round_next Round)[b' Hb' [<- _]] T]].
  have /(free_mem _ Free) Fl := arrow_in Hl; have /(free_mem _ Free) /= F0 := arrow_in kt.
  have /edge_in /orP[In|/Along[_]] := into_the_cycle F Round Pos Hb' T Fl; last by rewrite flow_back; move: (flow t _) Fl => ?; lia.
  have Ut : uniq (arrows t).
    apply: free_uniq => // a; have /F : is_path (source a) [:: a] by rewrite /is_path /= eqxx.
    by rewrite /polarity /=; lia.
  case: (l.1 =P a0) => [/(uniq_token Ut Hl kt) ->|/eqP Nl]; first by rewrite eqxx.
  have In' : l.1 \in rem a0 p by move: In; rewrite (perm_mem (perm_to_rem In0)) inE (negbTE Nl).
  have [+ _] := Along _ In0; rewrite (polarity_perm _ (perm_to_rem In0)) polarity_cons (polarity_perm _ (perm_to_rem In')).
  have := @polarity_ge0 _ _ t (rem l.1 (rem a0 p)) (fun a H => proj2 (Along a (mem_rem (mem_rem H)))).
  by rewrite polarity_cons; move: (flow t _) (flow t _) (polarity _ _) Fl F0 => ? ? ?; lia.
move=> s [u T Pu]; have [a In Fa] := some_flow Pu; have [b Hb [Eb Nb]] := round_next Round In.
have [s' [w [St Tw [_ _ Flow]]]] := push T Fa (map_f _ In) Eb Nb (map_f _ Hb).
exists s' => //; exists w => //; case: (p) Round Pu => // a1 q /round_walk[Wq A _].
by rewrite (telescope Flow Wq) A Z.add_simpl_r.
Qed.
End Pushing.
