(* With one edge cut in each component that no token enters, the runs together give ⟦D⟧. *)
From Zxgoi Require Export Drawing.

Section Components.
Variables (R : numbers) (E : eqType) (D : zx R E).

Lemma linked_sym : symmetric (linked D). Proof. by move=> a b; apply: eq_has => g; rewrite andbC. Qed.
Lemma component_trans a b c : same_component D a b -> same_component D b c -> same_component D a c.
Proof. by move=> H; elim=> // x y _; apply: Further. Qed.
Lemma component_sym a b : same_component D a b -> same_component D b a.
Proof.
elim=> [|x y _ IH]; first exact: Itself.
by rewrite linked_sym => /(Further (Itself D y)) /component_trans; apply.
Qed.
Lemma has_leg e : (e \in all_legs (vertices D)) = linked D e e.
Proof. by rewrite /linked /all_legs; elim: (vertices D) => //= g gs <-; rewrite mem_cat andbb. Qed.
Lemma linked_leg a b : linked D a b -> b \in all_legs (vertices D).
Proof. by rewrite has_leg; apply: sub_has => g /andP[_ ->]. Qed.
Lemma linked_edge a b : linked D a b -> b \in zx_edges D.
Proof. by rewrite mem_edges => /linked_leg ->; rewrite !orbT. Qed.

Definition together a b := (a == b) || [exists x, exists y,
  [&& name_of x == a, name_of y == b & connect (fun x y : edge D => linked D (name_of x) (name_of y)) x y]].
Lemma togetherP a b : reflect (same_component D a b) (together a b).
Proof.
apply: (iffP predU1P) => [[->|/existsP[x /existsP[y /and3P[/eqP <- /eqP <- /connectP[p]]]]]|]; first exact: Itself.
  elim/last_ind: p y => [y _ ->|p z IH y]; first exact: Itself.
  by rewrite rcons_path last_rcons => /andP[/IH /(_ erefl) + + ->]; apply: Further.
elim=> [|x y _ H K]; [by left | right]; have [y' _ Ey] := edge_namedP (linked_edge K).
case: H => [->|/existsP[a' /existsP[x' /and3P[Ea /eqP Ex C]]]].
  have [|x' _ Ex] := @edge_namedP _ _ D x; first by apply: (@linked_edge y); rewrite linked_sym.
  by apply/existsP; exists x'; apply/existsP; exists y'; rewrite connect1 /= Ex Ey ?eqxx.
by apply/existsP; exists a'; apply/existsP; exists y'; rewrite Ea (connect_trans C) ?connect1 //= ?Ex Ey ?eqxx.
Qed.

(* The first edge of each component that is not yet covered will do. *)
Lemma cuts_exist entered : exists cuts, one_cut_each D entered cuts.
Proof.
suff /(_ (zx_edges D)) : forall l : seq E, exists cuts, [/\ uniq cuts, {subset cuts <= l},
    forall e, e \in l -> exists2 s, s \in entered ++ cuts & same_component D s e,
    {in entered & cuts, forall s c, ~ same_component D s c} &
    {in cuts &, forall c c', same_component D c c' -> c = c'}] by [].
elim=> [|e l [cuts [U S C A A']]]; first by exists [::].
case: (boolP (has (together^~ e) (entered ++ cuts))) => [/hasP[s Hs /togetherP H]|/hasPn H].
  by exists cuts; split=> // [c /S /[!inE] ->|x /predU1P[->|/C]]; rewrite ?orbT //; exists s.
have N s : (s \in entered) || (s \in cuts) -> ~ same_component D s e by rewrite -mem_cat => /H /togetherP.
exists (e :: cuts); split=> [|c|x /predU1P[->|/C[s]]|s c Hs /predU1P[->|]|c c' /predU1P[->|Hc] /predU1P[->|Hc']] //.
- by rewrite /= U andbT; apply/negP => K; apply: (N e _ (Itself _ _)); rewrite K orbT.
- by rewrite !inE => /orP[|/S] ->; rewrite ?orbT.
- by exists e; [rewrite mem_cat mem_head orbT | apply: Itself].
- by move=> Hs; exists s; rewrite // mem_cat inE orbCA -mem_cat Hs orbT.
- by apply: N; rewrite Hs.
- exact: A.
- by move/component_sym/N; case; apply/orP; right.
- by move/N; case; apply/orP; right.
- exact: A'.
Qed.
End Components.

Section Opening.
Variables (R : numbers) (E : eqType) (D : zx R E) (cuts : seq E).
Hypotheses (W : is_diagram D) (cuts_uniq : uniq cuts) (cuts_edges : {subset cuts <= zx_edges D}).
Notation O := (opened D cuts).

(* The half of an edge by which a token arrives. *)
Definition arrive (c : arrow E) : arrow (E * bool) := (c.1, ~~ c.2 && (c.1 \in cuts), c.2).
Definition halves_of (e : E) := [:: (e, false, Up); (e, true, Down)].

Lemma mem_half (f : E -> bool) (l : seq E) e b : ((e, b) \in [seq (x, f x) | x <- l]) = (e \in l) && (b == f e).
Proof. by apply/mapP/andP => [[x ? [-> ->]]|[? /eqP ->]]; [|exists e]. Qed.
Lemma halves_listed (f : E -> bool) l : uniq l -> l =i zx_edges D -> (forall e, f e -> e \in cuts) ->
  let all_halves := [seq (e, f e) | e <- l] ++ [seq (e, ~~ f e) | e <- cuts] in
  uniq all_halves /\ forall e b, ((e, b) \in all_halves) = (e \in zx_edges D) && (b ==> (e \in cuts)).
Proof.
move=> U I F; split=> [|e b].
  rewrite cat_uniq !map_inj_uniq ?U ?cuts_uniq ?andbT => [|? ? []|? ? []] //.
  by apply/hasPn => _ /mapP[e _ ->]; rewrite /= mem_half; case: (f e); rewrite andbF.
rewrite mem_cat mem_half (mem_half (fun e => ~~ f e)) I; move/implyP: (F e); move/implyP: (@cuts_edges e).
by case: b; case: (f e); do 2 case: (e \in _).
Qed.
Lemma tops_opened : uniq (top_ends O) /\ forall e b, ((e, b) \in top_ends O) = (e \in zx_edges D) && (b ==> (e \in cuts)).
Proof.
have P : perm_eq (top_ends O) ([seq (e, false) | e <- top_ends D] ++ [seq (e, true) | e <- cuts]).
  rewrite /top_ends /= map_cat perm_catAC map_flatten -!map_comp perm_cat2l.
  by rewrite (_ : map _ cuts = [seq (e, true) | e <- cuts]) //; apply/eq_in_map => e ->.
case/and3P: (W) => U _ _; have [|//|] := @halves_listed (fun=> false) _ U; first by move=> e; rewrite edges_tops.
by rewrite (perm_uniq P) => -> H; split=> // e b; rewrite (perm_mem P).
Qed.
Lemma opened_diagram : is_diagram O.
Proof.
have P : perm_eq (bottom_ends O) ([seq (e, e \in cuts) | e <- bottom_ends D] ++ [seq (e, e \notin cuts) | e <- cuts]).
  rewrite /bottom_ends /= map_cat perm_catAC map_flatten -!map_comp perm_cat2l.
  by rewrite (_ : map _ cuts = [seq (e, e \notin cuts) | e <- cuts]) //; apply/eq_in_map => e ->.
case/and3P: (W) => U Q F; have [Ut Ht] := tops_opened; rewrite (perm_uniq Q) in U.
have [|//|Ub Hb] := @halves_listed (fun e => e \in cuts) _ U; first by move=> e; rewrite edges_tops // (perm_mem Q).
apply/and3P; split=> //; first by rewrite (permPr P) uniq_perm // => -[e b]; rewrite Ht Hb.
by rewrite all_map; apply: sub_all F => -[[?|?| | | |? ?] [|? [|? [|? ?]]] [|? [|? [|? ?]]]].
Qed.
Lemma edges_opened e b : ((e, b) \in zx_edges O) = (e \in zx_edges D) && (b ==> (e \in cuts)).
Proof. by rewrite (edges_tops opened_diagram); case: tops_opened. Qed.
Lemma whole_edges : zx_edges D =i map fst (zx_edges O).
Proof.
move=> e; apply/idP/mapP => [H|[[x b] + ->]]; last by rewrite edges_opened => /andP[].
by exists (e, false); rewrite // edges_opened H.
Qed.

Lemma legs_opened (g : vertex R E) :
  map fst (vertex_legs (Vertex (shape_of g) [seq (e, e \in cuts) | e <- above g] [seq (e, false) | e <- below g])) = vertex_legs g.
Proof. by rewrite map_cat -!map_comp !map_id. Qed.
Lemma linked_whole a b : linked O a b -> linked D a.1 b.1.
Proof. by rewrite /linked has_map; apply: sub_has => g /andP[A B]; rewrite -legs_opened !map_f. Qed.
Lemma linked_halves a b : linked D a b -> exists x y, linked O (a, x) (b, y).
Proof.
rewrite /linked /=; elim: (vertices D) => //= g gs IH /orP[|/IH[x [y H]]]; last by exists x, y; rewrite H orbT.
by rewrite -legs_opened => /andP[/mapP[[? x] A ->] /mapP[[? y] B ->]]; exists x, y; rewrite A B.
Qed.

Lemma exits_opened : perm_eq (exits O) (map arrive (exits D) ++ map (@back _) (flatten (map halves_of cuts))).
Proof.
rewrite /exits /= !map_cat perm_catACA -!map_comp perm_cat2l (_ : map _ cuts = [seq (e, true, Up) | e <- cuts]).
  by elim: (cuts) => //= e l /permP IH; apply/permP => Q; move: (IH Q); rewrite /= !count_cat /= /back /= -!plusE; lia.
by apply/eq_in_map => e /= ->.
Qed.
End Opening.

Section Computing.
Variables (R : numbers) (E : eqType) (D : zx R E) (cuts : seq E).
Variables (T : table R) (B : finType) (zero : B) (bits : B -> Bits T) (entry' : shape R -> seq B -> R).
Variable fixed : term E B.
Hypotheses (W : is_diagram D) (has_legs : all (fun g => vertex_legs g != [::]) (vertices D))
  (HT : reads [eqType of E * bool] bits entry') (Enters : enters D fixed)
  (Cuts : one_cut_each D [seq k.1.1 | k <- fixed] cuts).
Notation O := (opened D cuts).
Notation entered := [seq k.1.1 | k <- fixed].

Let U : uniq cuts. Proof. by case: Cuts. Qed.
Let S : {subset cuts <= zx_edges D}. Proof. by case: Cuts. Qed.
Let WO := opened_diagram W U S.

(* Each run has the name of its cut, or None if it starts at the fixed ends. *)
Definition run_of e := ohead [seq c <- cuts | together D c e].
Definition start_of (j : option E) := if j is Some c then at_a_cut R B c else at_the_ends R fixed.
Definition fixed_arrows := [seq (c.1, false, c.2) | c <- arrows fixed].
Definition arrows_of (j : option E) := if j is Some c then halves_of c else fixed_arrows.
Let js := None :: map Some cuts.

Lemma run_component a b : same_component D a b -> run_of a = run_of b.
Proof.
move=> H; congr ohead; apply: eq_filter => c.
by apply/togetherP/togetherP => /component_trans; apply=> //; apply: component_sym.
Qed.
Lemma run_cut c : c \in cuts -> run_of c = Some c.
Proof.
case: Cuts => _ _ _ _ A H; rewrite /run_of (@eq_in_filter _ _ (pred1 c)) ?filter_pred1_uniq // => c' H'.
by apply/togetherP/eqP => [|->]; [apply: A | apply: Itself].
Qed.
Lemma run_entered e : e \in entered -> run_of e = None.
Proof.
case: Cuts => _ _ _ A _ H; rewrite /run_of (@eq_in_filter _ _ pred0) ?filter_pred0 // => c Hc.
by apply/togetherP => /component_sym; apply: A.
Qed.
Lemma entered_edge c : c \in arrows fixed -> c.1 \in entered.
Proof. by case/mapP=> k H ->; apply: (map_f (fun k => k.1.1)). Qed.
Lemma entered_whole e : e \in entered -> (e \in cuts) = false.
Proof. by move/run_entered=> H; apply/negP => /run_cut; rewrite H. Qed.

Definition unfixed := [seq c <- exits D | back c \notin arrows fixed].

Lemma fixed_exit c : c \in arrows fixed -> back c \in exits D.
Proof. by case: Enters => _ _ /allP H /mapP[k /H + ->]. Qed.
Lemma exits_left : perm_eq (exits O) (map (@back _) (flatten (map arrows_of js)) ++ map (arrive cuts) unfixed).
Proof.
rewrite (permPl (exits_opened D cuts)) /= -map_comp map_cat perm_sym perm_catAC perm_cat2r.
have -> : map (@back _) fixed_arrows = map (arrive cuts) (map (@back _) (arrows fixed)).
  by rewrite /fixed_arrows -2!map_comp; apply/eq_in_map => c /entered_edge /entered_whole; rewrite /arrive /= => ->; rewrite andbF.
rewrite -map_cat perm_map // -(permPr (permEl (perm_filterC (fun c => back c \in arrows fixed) (exits D)))) perm_cat2r.
apply: uniq_perm => [||c]; rewrite ?filter_uniq ?exits_uniq ?(map_inj_uniq (@back_inj _)) //; first by case: Enters.
by rewrite mem_filter mem_back andb_idr // => /fixed_exit; rewrite backK.
Qed.

Lemma halves_reached e b : (e, b) \in zx_edges O ->
  run_of e \in js /\ exists2 c, c \in arrows_of (run_of e) & same_component O c.1 (e, b).
Proof.
pose ok x b := run_of x \in js /\ exists2 c, c \in arrows_of (run_of x) & same_component O c.1 (x, b).
have Cut c x : c \in cuts -> ok c x.
  move=> H; rewrite /ok run_cut // inE map_f //; split=> //.
  by exists (c, x, ~~ x); [case: x; rewrite !inE eqxx ?orbT | apply: Itself].
have Whole x y : x \notin cuts -> (x, y) \in zx_edges O -> y = false.
  by rewrite edges_opened // => /negbTE ->; case: y; rewrite ?andbF.
move=> H; have := H; rewrite edges_opened // => /andP[He _]; case: Cuts => _ _ /(_ _ He)[s Hs C] _ _.
elim: C b H => [|x y _ IH K] b H.
  move: Hs; rewrite mem_cat => /orP[Hs|/(Cut _ b) //]; rewrite run_entered // (Whole _ _ _ H) ?entered_whole //.
  by case/mapP: Hs => k Hk ->; split=> //; exists (k.1.1, false, k.1.2); [apply/mapP; exists k.1; rewrite ?arrow_in | apply: Itself].
case: (boolP (y \in cuts)) => [/(Cut _ b) //|N]; have [x' [y' K']] := linked_halves cuts K.
rewrite -(run_component (Further (Itself _ _) K)) (Whole _ _ N H) -(Whole _ _ N (linked_edge K')).
have [|Hj [c Hc C]] := IH x'; first by apply: (@linked_edge _ _ _ (y, y')); rewrite linked_sym.
by split=> //; exists c => //; apply: Further K'.
Qed.

Lemma start_arrows j b : b \in start_of j -> arrows b.2 = arrows_of j.
Proof. by case: j => [c /mapP[x _ ->] //|/[!inE] /eqP ->]; rewrite /= /fixed_arrows /arrows -!map_comp. Qed.
Lemma starts_arrows l b : b \in product_of (map start_of l) -> arrows b.2 = flatten (map arrows_of l).
Proof.
elim: l b => [b /[!inE] /eqP -> //|j l IH _ /allpairsP[[b c] [/start_arrows Eb /IH Ec ->]]].
by rewrite /= arrows_cat Eb Ec.
Qed.

(* Of the starts on the cuts, one summand agrees with v if the two halves of each cut do. *)
Lemma starts_agree (v : E * bool -> B) : total (fun t => (agrees v t)%:R) (product_of (map start_of js)) =
  (respects fst (zx_edges O) v)%:R * (agrees (v \o pair^~ false) fixed)%:R :> R.
Proof.
have -> : respects fst (zx_edges O) v = all (fun c => v (c, false) == v (c, true)) cuts.
  apply/respectsP/allP => [H c Hc|H [e b] [e' b'] + + /= Ee]; first by apply/eqP/H; rewrite // edges_opened // S // Hc.
  by rewrite -Ee !edges_opened //; case: b b' => [] [] // /andP[_ A] /andP[_ A']; [rewrite (eqP (H _ A)) | rewrite (eqP (H _ A'))].
have Split s s' : total (fun t => (agrees v t)%:R) (times s s') =
    total (fun t => (agrees v t)%:R) s' * total (fun t => (agrees v t)%:R : R) s.
  rewrite total_times -total_mull; apply: eq_total => b _; rewrite mulrC -total_mull; apply: eq_total => c _.
  by rewrite /agrees all_cat -natrM mulnb.
rewrite [LHS]Split total1 mul1r; congr (_ * _); last by rewrite /agrees all_map.
elim: (cuts) => [|c l IH]; first by rewrite total1 mul1r.
rewrite [LHS]Split IH /= -mulnb natrM mulrC; congr (_ * _).
rewrite /total big_map big_enum -(sum_only_one (v (c, false)) (fun x => (x == v (c, true))%:R)).
by apply: eq_bigr => x _; rewrite mul1r /= andbT -natrM mulnb eq_sym.
Qed.

Lemma total_spelling (f : _ -> R) c :
  total f (spelling bits D fixed (fun i o => c * amplitude zero entry' D i o)) =
  c * sum_on zero (zx_edges D) (fun v => (agrees v fixed)%:R * (weight entry' (vertices D) v * f (spelled_on bits v unfixed))).
Proof.
pose G i o := (all (fun k => (back k.1, k.2) \in zip (exits D) (i ++ o)) fixed)%:R *
  f [seq (k.1, bits k.2) | k <- zip (exits D) (i ++ o) & back k.1 \notin arrows fixed].
transitivity (c * \sum_(i : (size (zx_inputs D)).-tuple B) \sum_(o : (size (zx_outputs D)).-tuple B)
    amplitude zero entry' D i o * G i o).
  rewrite /total big_flatten big_allpairs_dep big_enum mulr_sumr; apply: eq_bigr => i _.
  rewrite big_enum mulr_sumr; apply: eq_bigr => o _; rewrite /G.
  by case: all; rewrite ?big_seq1 ?big_nil ?mul1r ?mul0r ?mulr0 // mulrA.
congr (_ * _); under eq_bigr do (under eq_bigr do rewrite sum_on_mulr; rewrite exchange_sums).
rewrite exchange_sums; apply: eq_bigr => v _.
under eq_bigr do (under eq_bigr do rewrite /summand -mul_bools -!mulrA; rewrite -mulr_sumr).
under eq_bigr => i do rewrite (@sum_tuples _ _ _ _ (fun o => _ * G i o)) ?size_map //.
rewrite (@sum_tuples _ _ _ _ (fun i => _ * G i _)) ?size_map // mulrCA; congr (_ * _).
rewrite /G; have -> : zip (exits D) (map v (zx_inputs D) ++ map v (zx_outputs D)) = [seq (a, v a.1) | a <- exits D].
  by rewrite -zip_map map_id [map _ (exits D)]map_cat -!map_comp.
rewrite filter_map -map_comp; congr ((nat_of_bool _)%:R * _); apply: eq_in_all => k /arrow_in /fixed_exit H.
by apply/mapP/eqP => [[a _ [<- ->]] //|->]; exists (back k.1).
Qed.

Lemma computes_amplitude c M : (forall i o, M i o = c * amplitude zero entry' D i o) -> computes bits D fixed cuts c M.
Proof.
move=> EM; have [||||j Hj|[e b] /halves_reached //|rs Ends Prod] := @runs _ _ _ WO _ _ _ _ HT _ (run_of \o fst) js arrows_of start_of _ _ _ _ _ _ None.
- by rewrite /= map_inj_uniq ?U ?andbT //; [apply/mapP => -[] | apply: Some_inj].
- by rewrite all_map; apply: sub_all has_legs => g; rewrite /= -!size_eq0 -[in X in X -> _](legs_opened cuts) size_map.
- by move=> a b /linked_whole /(Further (Itself _ _)) /run_component.
- exact: start_arrows.
- have Ends : at_ends O (arrows_of j).
    by move=> a Ha; rewrite (perm_mem exits_left) mem_cat map_f //; apply/flatten_mapP; exists j.
  case/predU1P: Hj Ends => [->|/mapP[e He ->]] Ends; split=> //.
  + by rewrite map_inj_uniq => [|[? ?] [? ?] [-> ->]] //; case: Enters.
  + case: Enters => _ /freeP F _ _ /mapP[a /F Ha ->]; apply: contra Ha => /mapP[[e d] + [E1 E2]].
    by rewrite /back E1 E2.
  + by move=> _ /mapP[a /entered_edge /run_entered H ->].
  + by rewrite /= inE xpair_eqE andbF.
  + by move=> a /[!inE] /orP[] /eqP ->; rewrite /back !xpair_eqE /= !andbF.
  + by move=> a /[!inE] /orP[] /eqP ->; apply: run_cut.
exists rs; first by move: Ends; rewrite /js [map start_of _]map_cons -(map_comp start_of Some).
apply: same_by_total => f Hf; pose whole (k : token (E * bool) (Bits T)) := (k.1.1.1, k.1.2, k.2).
have Hw : unordered (f \o map whole) by move=> ? ? ?; apply/Hf/perm_map.
have -> : spelling bits D fixed M = spelling bits D fixed (fun i o => c * amplitude zero entry' D i o).
  by congr flatten; apply: eq_allpairs => i o; rewrite EM.
rewrite total_spelling total_scale; congr (_ * _).
transitivity (total (f \o map whole \o map (@named _ _ O T)) (product_of rs)).
  by rewrite /total big_map; apply: eq_bigr => b _; rewrite /= -map_comp.
rewrite Prod => [|? ? ?]; last exact/Hw/perm_map.
pose F (v : E * bool -> B) := weight entry' (vertices O) v * f (map whole (spelled_on bits v (map (arrive cuts) unfixed))).
transitivity (sum_on zero (zx_edges O) (fun v => (respects fst (zx_edges O) v)%:R * ((agrees (v \o pair^~ false) fixed)%:R * F v))).
  under eq_sum_on do rewrite mulrA -starts_agree mulr_suml.
  rewrite [RHS]exchange_sums; apply: eq_big_seq => b /starts_arrows Eb; under eq_bigr do rewrite -mulrA.
  rewrite -mulr_sumr; congr (_ * _); apply: (through_drawn WO zero HT Hw); rewrite Eb ?exits_left //.
  move=> [e x] /halves_reached[Hj [a Ha]]; rewrite mem_cat; case=> [|? ? _ /linked_leg ->]; last by rewrite orbT.
  by rewrite map_f //; apply/flatten_mapP; exists (run_of e).
rewrite -(sum_on_merged _ (whole_edges W U S)) => [|v w H].
  apply: eq_sum_on => v; congr (_ * (_ * f _)); last by rewrite /spelled_on -!map_comp; apply: eq_map => -[].
  by rewrite /weight big_map; apply: eq_bigr => g _; rewrite map_comp legs_opened.
rewrite /F; have [_ _ ->] := on_edges entry' H; congr ((nat_of_bool _)%:R * (_ * f _)); last congr (map whole _).
  by apply: eq_in_all => k /arrow_in /fixed_exit /(exit_edge W) He; rewrite /= H // edges_opened // He.
by apply/eq_in_map => a Ha; rewrite H // (exit_edge WO) // (perm_mem exits_left) mem_cat Ha orbT.
Qed.
End Computing.

Section Tables.
Variables (R : numbers) (E : eqType).

Lemma pure_label (g : vertex R E) (u : seq bool) : arity_fits g -> size u = size (vertex_legs g) ->
  pure_entry (vertex_label g) (map nat_of_bool u) = pure_shape (shape_of g) u.
Proof.
have Odd : map odd (map nat_of_bool u) = u by rewrite -map_comp map_id_in // => -[].
rewrite /arity_fits /vertex_label /vertex_legs; case: g => -[p|p| | | |l d] a b; rewrite /pure_entry /= ?Odd //.
- by move=> _ _; rewrite !all_map; congr ((nat_of_bool _)%:R + _ * (nat_of_bool _)%:R); apply: eq_all => -[].
- by case: a b u {Odd} => [|? []] // [|? []] // [|[] [|[] []]] // _ _; rewrite mulrC.
- by case: a b u {Odd} => [|? [|? []]] // [|? [|? []]] // [|[] [|[] []]].
Qed.

Lemma pure_reads : reads (T := pure R) E nat_of_bool pure_shape.
Proof.
split=> [|[] []|x|] //; [by left | | exact: pure_label].
by rewrite enumT unlock /= !inE orbC.
Qed.

Definition two_bits (x : bool * bool) : nat * nat := (nat_of_bool x.1, nat_of_bool x.2).

Lemma mixed_reads : reads (T := mixed R) E two_bits mixed_shape.
Proof.
split=> [|[[] []] [[] []]|x|g u F S] //; first by right.
  apply/idP/mapP => [|[[[] []] _ ->] //].
  by rewrite !inE => /or4P[] /eqP ->; [exists (false, false) | exists (false, true) | exists (true, false) | exists (true, true)]; rewrite ?mem_enum.
rewrite /= /mixed_entry /unzip1 /unzip2 -!map_comp (map_comp nat_of_bool fst) (map_comp nat_of_bool snd).
rewrite !pure_label ?size_map //; move: F S; rewrite /arity_fits /vertex_label /vertex_legs.
case: g => -[p|p| | | |l d] a b //=; first by case: a.
by case: a b u => [|? []] // [] // [|[[] []] []].
Qed.
End Tables.
