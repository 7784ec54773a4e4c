(* The graph of a diagram file is wired, and its matrix is the sum that defines ⟦·⟧. *)
From Zxgoi Require Export Preparation Soundness Regions Interpretation.

Lemma flatten_uniq (X Y : eqType) (f : X -> seq Y) l x : uniq (flatten (map f l)) -> x \in l ->
  uniq (f x) /\ forall x' y, x' \in l -> y \in f x -> y \in f x' -> x' = x.
Proof.
move=> + /perm_to_rem P; rewrite (perm_uniq (perm_flatten (perm_map f P))) /= cat_uniq => /and3P[U /hasPn H _].
split=> // x' y; rewrite (perm_mem P) => /predU1P[] // Hx' Hy Hy'.
by case/negP: (H y (introT flatten_mapP (ex_intro2 _ _ x' Hx' Hy'))).
Qed.

Lemma mem_directed (E : eqType) (l : seq E) (d d' : bool) e : ((e, d) \in [seq (x, d') | x <- l]) = (d == d') && (e \in l).
Proof. by apply/mapP/andP => [[x ? [-> ->]]|[/eqP -> ?]]; [|exists e]. Qed.

Lemma edge_in_arrows (E : eqType) (l : seq (arrow E)) c' : c' \in l -> forall c, c'.1 = c.1 -> (c \in l) || (back c \in l).
Proof. by case: c' => e [] H [_ []] /= <-; rewrite /back /= H ?orbT. Qed.

Section Ports.
Variables (R : numbers) (E : eqType) (D : zx R E).

Definition all_ports := flatten (map (@vertex_ports R E) (vertices D)).

Lemma legs_of_ports (g : vertex R E) : map fst (vertex_ports g) = vertex_legs g.
Proof. by rewrite map_cat -!map_comp !map_id. Qed.
Lemma legs_all_ports : map fst all_ports = all_legs (vertices D).
Proof. by rewrite map_flatten -map_comp (eq_map legs_of_ports). Qed.
Lemma arrows_by_ends :
  perm_eq (exits D ++ all_ports) ([seq (e, Up) | e <- top_ends D] ++ [seq (e, Down) | e <- bottom_ends D]).
Proof.
rewrite !map_cat perm_sym perm_catACA perm_cat2l /all_ports; elim: (vertices D) => //= g gs IH.
by rewrite !map_cat perm_catACA perm_cat // perm_catC.
Qed.

Hypothesis W : is_diagram D.

(* Each arrow on an edge enters one generator or leaves the diagram. *)
Lemma arrows_uniq : uniq (exits D ++ all_ports).
Proof.
case/and3P: W => U /perm_uniq P _; rewrite (perm_uniq arrows_by_ends) cat_uniq.
rewrite !map_inj_uniq -?P ?U ?andbT => [|? ? []|? ? []] //.
by apply/hasPn => _ /mapP[e _ ->]; rewrite /= mem_directed.
Qed.
Lemma mem_arrows a : (a \in exits D ++ all_ports) = (a.1 \in zx_edges D).
Proof.
case/and3P: (W) a => _ /perm_mem P _ [e d].
by rewrite (perm_mem arrows_by_ends) mem_cat !mem_directed -P (edges_tops W); case: d; rewrite ?orbF.
Qed.
Lemma exit_edge a : a \in exits D -> a.1 \in zx_edges D. Proof. by move=> H; rewrite -mem_arrows mem_cat H. Qed.
Lemma exits_uniq : uniq (exits D). Proof. by have := arrows_uniq; rewrite cat_uniq => /andP[]. Qed.
Lemma mem_ports a : (a \in all_ports) = (a.1 \in zx_edges D) && (a \notin exits D).
Proof.
have := arrows_uniq; rewrite -mem_arrows mem_cat cat_uniq => /and3P[_ /hasPn /(_ a) /implyP + _].
by rewrite /=; do 2 case: (a \in _).
Qed.
End Ports.

Section Drawing.
Variables (R : numbers) (E : eqType) (D : zx R E).
Hypothesis W : is_diagram D.
Notation G := (drawn D).
Notation name := (@name_of R E D).
Notation index := 'I_(size (vertices D)).
Implicit Types (a : arrow (Edge G)) (n : index).

Definition named_arrow a : arrow E := (name a.1, a.2).

Lemma name_inj : injective name. Proof. exact: val_inj. Qed.
Lemma named_arrow_inj : injective named_arrow. Proof. by move=> [? ?] [? ?] [/name_inj -> ->]. Qed.
Lemma name_edge e : name e \in zx_edges D. Proof. exact: ssvalP. Qed.
Lemma edge_namedP e : e \in zx_edges D -> exists2 x, edge_named D e = Some x & name x = e.
Proof. by move=> H; rewrite /edge_named insubT; eexists. Qed.
Lemma arrow_named (c : arrow E) : c.1 \in zx_edges D -> exists a, c = named_arrow a.
Proof. by case: c => e d /edge_namedP[x _ /= <-]; exists (x, d). Qed.
Lemma names_back l : {subset l <= zx_edges D} -> map name (pmap (edge_named D) l) = l.
Proof. by move/allP; elim: l => //= e l IH /andP[/edge_namedP[x -> /= ->] /IH ->]. Qed.

Lemma verticesE : vertices D = map (@nth_vertex R E D) (enum index).
Proof. by rewrite (map_tnth_enum (in_tuple (vertices D))). Qed.
Lemma all_vertices P n : all P (vertices D) -> P (nth_vertex n).
Proof. by move/(all_tnthP (t := in_tuple _)); apply. Qed.
Lemma portsP c : reflect (exists n, c \in vertex_ports (nth_vertex n)) (c \in all_ports D).
Proof.
rewrite /all_ports [X in map _ X]verticesE -map_comp.
by apply: (iffP flatten_mapP) => -[n]; exists n; rewrite ?mem_enum.
Qed.
Lemma port_edge n c : c \in vertex_ports (nth_vertex n) -> c.1 \in zx_edges D.
Proof. by move=> H; rewrite -(mem_arrows W) mem_cat orbC; case: portsP => // -[]; exists n. Qed.
Lemma leg_edge n e : e \in vertex_legs (nth_vertex n) -> e \in zx_edges D.
Proof. by rewrite -legs_of_ports => /mapP[c /port_edge + ->]. Qed.
Lemma sides_back n : let g := nth_vertex n in
  map name (pmap (edge_named D) (above g)) = above g /\ map name (pmap (edge_named D) (below g)) = below g.
Proof. by split; apply: names_back => e H; apply: (@leg_edge n); rewrite mem_cat H ?orbT. Qed.
Lemma ports_named n : map named_arrow (ports (vertex_generator D (nth_vertex n))) = vertex_ports (nth_vertex n).
Proof. by have [A B] := sides_back n; rewrite /vertex_ports -A -B map_cat -!map_comp. Qed.
Lemma ports_apart n : uniq (vertex_ports (nth_vertex n)) /\
  forall m c, c \in vertex_ports (nth_vertex n) -> c \in vertex_ports (nth_vertex m : vertex R E) -> m = n :> index.
Proof.
have := arrows_uniq W; rewrite cat_uniq /all_ports [X in map _ X]verticesE -map_comp => /and3P[_ _].
by case/flatten_uniq/(_ (mem_enum _ n)) => U H; split=> // m c; apply: H; rewrite mem_enum.
Qed.

Lemma target_drawn a : target a = node_at a. Proof. by case: a => e []. Qed.
Lemma target_vertex a n : (target a == inl n) = (named_arrow a \in vertex_ports (nth_vertex n)).
Proof.
rewrite target_drawn /node_at; case: pickP => [m H|/(_ n) -> //].
by apply/eqP/idP => [[<-] //|/(proj2 (ports_apart m) _ _ H) ->].
Qed.
Lemma targetP a : if named_arrow a \in all_ports D then exists n, target a = inl n else target a = inr a.
Proof.
rewrite target_drawn /node_at; case: pickP => [n H|H]; case: portsP => //; [by exists n | by case; exists n |].
by case=> n; rewrite H.
Qed.

Lemma drawn_wired : wired G.
Proof.
split=> [[n|//] _ [<-]|a b]; last first.
  have := targetP a; have := targetP b.
  by case: ifP => _ => [[n ->]|->]; (case: ifP => _ => [[m ->]|->]) => // _ [].
split=> [|a|]; first by rewrite -(map_inj_uniq named_arrow_inj) ports_named; case: (ports_apart n).
  by rewrite target_vertex -ports_named (mem_map named_arrow_inj).
case/and3P: W => _ _ /(all_vertices n); have [] := sides_back n.
rewrite /fits /arity_fits /= /vertex_label; case: (nth_vertex n) => s x y /=.
move: (pmap _ x) (pmap _ y) => x' y' <- <-.
case: s => //= [? _|||]; first exact/allP.
all: by case: x' => [|? [|? [|? ?]]] //; case: y' => [|? [|? [|? ?]]] // _; apply/allP.
Qed.

Lemma component_reaches a0 a : same_component D (name a0.1) (name a.1) -> reaches (source a0) (target a).
Proof.
move=> H; apply: connect_walk; have ends (c c' : arrow (Edge G)) : name c.1 = name c'.1 -> connect (@adjacent G) (target c) (target c').
  case: c c' => e d [_ d'] /= /name_inj <-.
  by case: d d' => [] []; rewrite ?connect0 //; apply: connect1 (adjacent_arrow (e, _)).
move Ea: (name a.1) H => e H; elim: H a Ea => [a Ea|b c _ IH /(has_tnthP (t := in_tuple _))[n]].
  by rewrite -target_back; apply: ends.
rewrite -/(nth_vertex n) -legs_of_ports -ports_named -map_comp => /andP[/mapP[p Hp Eb] /mapP[q Hq ->]] a Ea.
have [_ P _] := proj1 drawn_wired (inl n) _ erefl; move: Hp Hq; rewrite !P => /eqP Hp /eqP Hq.
by apply: connect_trans (IH p _) _; rewrite ?Eb // Hp -Hq; apply: ends.
Qed.

(* A table, with the values B on a wire and the entries that its rules follow. *)
Variables (T : table R) (B : finType) (zero : B) (bits : B -> Bits T) (entry' : shape R -> seq B -> R).
Record reads : Prop := Reads {
  reads_table : pure_or_mixed T;
  bits_inj : injective bits;
  bits_values : values_below T 2 =i map bits (enum B);
  bits_entry : forall (g : vertex R E) u, arity_fits g -> size u = size (vertex_legs g) ->
    entry_of (vertex_label g) (map bits u) = entry' (shape_of g) u }.
Hypothesis HT : reads.
Notation N := (on T G).
Let L : lawful N := on_lawful (reads_table HT) drawn_wired.
Notation placed := (placed bits D).
Implicit Types (t : term E B) (v : E -> B).

Definition named (k : token (Edge G) (Bits T)) := (named_arrow k.1, k.2).
Definition agrees v t := all (fun k => k.2 == v k.1.1) t.
Definition spelled_on v (A : seq (arrow E)) := [seq (c, bits (v c.1)) | c <- A].
Definition at_ends (A : seq (arrow E)) := {in A, forall c, back c \in exits D}.

Lemma bits_valid x : bits x \in values_below T 2. Proof. by rewrite (bits_values HT) map_f ?mem_enum. Qed.
Lemma placed_named t : at_ends (arrows t) -> map named (placed t) = [seq (k.1, bits k.2) | k <- t].
Proof.
move/allP; elim: t => //= -[[e d] x] t IH /andP[/(exit_edge W) /edge_namedP[y /= -> <-] /IH <-] //.
Qed.
Lemma placed_arrows t : at_ends (arrows t) -> map named_arrow (arrows (placed t)) = arrows t.
Proof. by move/placed_named/(congr1 (map fst)); rewrite -!map_comp. Qed.
Lemma placed_valid t : all (@valid _ _ N) (placed t).
Proof. by elim: t => //= k t IH; case: edge_named => //= e; rewrite IH andbT; apply: bits_valid. Qed.
Lemma placed_cat t u : placed (t ++ u) = placed t ++ placed u. Proof. exact: pmap_cat. Qed.
Lemma source_end a : back (named_arrow a) \in exits D -> source a = inr (back a).
Proof. by move=> H; have := targetP (back a); rewrite (mem_ports W) H andbF target_back. Qed.

(* Tokens on every edge agree exactly if they come from one assignment. *)
Lemma agree_sum (w : term (Edge N) (Bits T)) : all (@valid _ _ N) w -> uniq (arrows w) ->
  (forall e, has (fun k => k.1.1 == e) w) ->
  (agree w)%:R = sum_on zero (zx_edges D) (fun v => (@carrying _ _ N (fun e => bits (v (name e))) w)%:R) :> R.
Proof.
move=> /allP V U C; case: agreeP => [A|A]; last first.
  rewrite /sum_on big1 // => v _; rewrite /carrying; case: allP => // H; case: A => k l /H /eqP -> /H /eqP ->.
  by move->.
pose v0 e := odflt zero [pick x | has (fun k => (name k.1.1 == e) && (k.2 == bits x)) w].
have H k : k \in w -> k.2 = bits (v0 (name k.1.1)).
  move=> Hk; rewrite /v0; case: pickP => [x /hasP[l Hl /andP[/eqP /name_inj El /eqP <-]]|K] /=; last first.
    have := V _ Hk; rewrite /valid /= (bits_values HT) => /mapP[x _ Ex].
    by move/negbT/hasPn/(_ _ Hk): (K x); rewrite Ex !eqxx.
  have /orP[/eqP /(uniq_token U Hl Hk) -> //|/eqP /(A _ _ Hk Hl) //] : (l.1 == k.1) || (l.1 == back k.1).
  by case: l k El {Hk Hl} => -[e [] ?] [[? []] ?] /= <-; rewrite /back /= eqxx ?orbT.
rewrite -[LHS](one_alike R zero (zx_edges D) v0); apply: eq_sum_on => v; congr (nat_of_bool _)%:R.
apply/alikeP/allP => [K k /H ->|K _ /edge_namedP[e _ <-]]; first by rewrite K ?name_edge.
by have /hasP[k Hk /eqP <-] := C e; apply: (bits_inj HT); rewrite -H //; apply/eqP/K.
Qed.

Lemma generators_drawn : perm_eq (generators N) (map inl (enum index)).
Proof.
have /andP[U _] := all_generators N; apply: uniq_perm U _ _ => [|[n|a]].
- by rewrite map_inj_uniq ?enum_uniq // => ? ? [].
- by rewrite mem_generators map_f ?mem_enum.
- by rewrite mem_generators; apply/esym/mapP => -[].
Qed.

(* The tokens t, contracted with all generators, leave the entries of the diagram on the other ends. *)
Lemma through_drawn (f : term E (Bits T) -> R) t rest : unordered f ->
  perm_eq (exits D) (map (@back _) (arrows t) ++ rest) ->
  {subset zx_edges D <= map fst (arrows t) ++ all_legs (vertices D)} ->
  through (N := N) (f \o map named) (generators N) (placed t) =
  sum_on zero (zx_edges D) (fun v => (agrees v t)%:R * (weight entry' (vertices D) v * f (spelled_on v rest))).
Proof.
move=> Hf P C; have Hn : unordered (f \o map named) by move=> ? ? ?; apply/Hf/perm_map.
have Ends : at_ends (arrows t) by move=> c H; rewrite (perm_mem P) mem_cat map_f.
have := exits_uniq W; rewrite (perm_uniq P) cat_uniq (map_inj_uniq (@back_inj _)) => /and3P[Ut /hasPn Apart Ur].
set gs : seq (Node N) := map inl (enum index); rewrite (through_order (N := N) _ Hn generators_drawn) -/gs.
have Gs : some_generators gs.
  by rewrite /some_generators -(perm_uniq generators_drawn) -(perm_all _ generators_drawn); apply: all_generators.
pose V v (e : Edge N) := bits (v (name e)); pose A := arrows t ++ map (@back _) (all_ports D).
have UA : uniq A.
  have := arrows_uniq W; rewrite cat_uniq => /and3P[_ /hasPn H U].
  rewrite cat_uniq Ut (map_inj_uniq (@back_inj _)) U andbT; apply/hasPn => c; rewrite mem_back => /H.
  by apply: contra => /Ends.
have Legs : map named_arrow (map (@back _) (flatten (map (@legs _ _ N) gs))) = map (@back _) (all_ports D).
  rewrite -map_comp (map_comp (@back _) named_arrow) map_flatten /all_ports [X in map (@vertex_ports _ _) X]verticesE.
  by rewrite -!map_comp; congr (map _ (flatten _)); apply: eq_map => n; apply: ports_named.
have Arrows b : b \in product gs -> map named_arrow (arrows (placed t ++ b.2)) = A.
  rewrite arrows_cat map_cat placed_arrows // /A -Legs => H; congr (_ ++ map _ _).
  elim: (gs) b H => [b /[!inE] /eqP -> //|g l IH _ /allpairsP[[b c] [/tensor_term[Eb _] /IH Ec ->]]].
  by rewrite /= arrows_cat map_cat Eb Ec.
transitivity (sum_on zero (zx_edges D) (fun v => total (fun u =>
    (carrying (V v) u)%:R * ((carrying (V v) (placed t))%:R * f (map named (unmatched (placed t ++ u))))) (product gs))).
  rewrite [RHS]exchange_sums; apply: eq_big_seq => b Hb; rewrite -mulr_sumr /joined agree_sum.
  - by rewrite sum_on_mulr; congr (_ * _); apply: eq_bigr => v _; rewrite mul_bools /carrying all_cat andbC.
  - by rewrite all_cat placed_valid; case: (product_term L Gs Hb).
  - by rewrite -(map_inj_uniq named_arrow_inj) Arrows.
  move=> e; have : name e \in map fst A by rewrite map_cat -(map_comp _ (@back _)) legs_all_ports C ?name_edge.
  by rewrite -(Arrows _ Hb) -!map_comp => /mapP[k Hk /name_inj ->]; apply/hasP; exists k.
apply: eq_sum_on => v; rewrite (carrying_product L) => [|e]; last exact: bits_valid.
have Ec : carrying (V v) (placed t) = agrees v t.
  rewrite /carrying -(@all_map _ _ named (fun k => k.2 == bits (v k.1.1))) placed_named // all_map.
  by apply: eq_all => k; apply: (inj_eq (bits_inj HT)).
rewrite mulrCA; apply: eq_guarded; last by rewrite Ec.
move=> H; split; first by rewrite -Ec.
congr (_ * _).
  rewrite /weight [X in _ = \prod_(g <- X) _]verticesE !big_map; apply: eq_bigr => n _.
  rewrite -(bits_entry HT) ?size_map //; last by case/and3P: W => _ _; apply: all_vertices.
  by rewrite -legs_of_ports -ports_named -!map_comp.
move: H; rewrite carryingE => /eqP ->; rewrite -map_cat; set A' := _ ++ _.
have EA : map named_arrow A' = A by rewrite map_cat Legs placed_arrows.
have -> : map named (unmatched (tokens_on (V v) A')) = spelled_on v [seq c <- A | back c \notin A].
  rewrite /unmatched arrows_on -EA /spelled_on !filter_map -!map_comp; congr map; apply: eq_filter => a.
  by rewrite /= -(mem_map named_arrow_inj).
apply/Hf/perm_map/uniq_perm; rewrite ?filter_uniq // => c.
have Hin : (c \in rest) = (c \in exits D) && (back c \notin arrows t).
  by rewrite (perm_mem P) mem_cat -mem_back; move/implyP: (Apart c); rewrite /=; do 2 case: (c \in _).
rewrite Hin mem_filter !(mem_cat _ (arrows t)) !mem_back backK negb_or.
case: (boolP (back c \in arrows t)); rewrite ?andbF //= andbT => Nb; apply/andP/idP => [[+ H]|H].
  by rewrite (mem_ports W); case/orP: H => [/Ends /(exit_edge W) ->|]; rewrite ?negbK // (mem_ports W) => /andP[/= ->]; rewrite negbK.
have Np : c \notin all_ports D by rewrite (mem_ports W) H andbF.
split=> //; have := C _ (exit_edge W H); rewrite -legs_all_ports -map_cat => /mapP[c' /edge_in_arrows K /esym /K].
by rewrite !mem_cat (negbTE Nb) (negbTE Np) orbF.
Qed.

Section Runs.
Variables (J : eqType) (run_of : E -> J) (js : seq J) (A : J -> seq (arrow E)) (start : J -> state R E B).
Hypotheses (js_uniq : uniq js) (has_legs : all (fun g => vertex_legs g != [::]) (vertices D))
  (closed : forall a b : E, linked D a b -> run_of a = run_of b)
  (start_arrows : forall j b, b \in start j -> arrows b.2 = A j)
  (entries : forall j, j \in js ->
    [/\ uniq (A j), {in A j, forall c, back c \notin A j}, at_ends (A j) & {in A j, forall c, run_of c.1 = j}])
  (reached : forall e, e \in zx_edges D -> run_of e \in js /\ exists2 c, c \in A (run_of e) & same_component D c.1 e).

Definition place (s : state R E B) := [seq (b.1, placed b.2) | b <- s].

Lemma total_place f (ss : seq (state R E B)) : total f (product_of (map place ss)) = total (f \o placed) (product_of ss).
Proof.
elim: ss f => [|s ss IH] f /=; first by rewrite !total1.
rewrite !total_times {1}/total big_map; apply: eq_bigr => b _; rewrite IH; congr (_ * _).
by apply: eq_total => c _; rewrite /= placed_cat.
Qed.

Lemma runs (j0 : J) : exists2 rs, List.Forall2 (ends_in N) (map place (map start js)) rs &
  forall f, unordered f ->
    total f (product_of rs) = total (through (N := N) f (generators N) \o placed) (product_of (map start js)).
Proof.
pose own (m : Node N) := match m with
  | inl n => head j0 (map run_of (vertex_legs (nth_vertex n))) | inr a => run_of (name a.1) end.
have Own a : own (target a) = run_of (name a.1).
  have := targetP a; case: ifP => [_ [n En]|_ -> //]; rewrite En /=.
  move/eqP: En; rewrite target_vertex => /(map_f fst); rewrite legs_of_ports.
  case K: (vertex_legs _) => [|e l] // H; apply/closed/(has_tnthP (t := in_tuple _)); exists n.
  by rewrite -/(nth_vertex n) K mem_head.
have Closed a : own (source a) = own (target a) by rewrite -target_back !Own.
have Leg (g : Node N) : is_generator g -> exists a, target a = g.
  case: g => // n _; have := all_vertices n has_legs; rewrite -legs_of_ports -ports_named.
  have [_ P _] := proj1 drawn_wired (inl n) _ erefl.
  by case: ports P => // a l /(_ a); rewrite mem_head => /esym /eqP; exists a.
have O j b : j \in js -> b \in place (start j) -> opens own j b.2.
  case/entries=> U F Ends Run /mapP[c /start_arrows Ec ->] /=.
  have Ea : map named_arrow (arrows (placed c.2)) = A j by rewrite placed_arrows Ec.
  have In a : (a \in arrows (placed c.2)) = (named_arrow a \in A j) by rewrite -Ea (mem_map named_arrow_inj).
  split=> [|||a|_ /Leg[a <-]]; rewrite ?placed_valid -?(map_inj_uniq named_arrow_inj) ?Ea //.
  - by apply/freeP => a; rewrite !In => /F.
  - by rewrite In Closed Own => H; rewrite (source_end (Ends _ H)) (Run _ H).
  rewrite Own => Ej; have [_ [x]] := reached (name_edge a.1); rewrite Ej -Ea => /mapP[a0 H ->].
  by move/component_reaches; exists a0.
exists [seq matrix_of (region own j) (place (start j)) | j <- js] => [|f Hf].
  elim: (js) O => [|j l IH] O; constructor; last by apply: IH => i b Hi; apply: O; rewrite inE Hi orbT.
  by apply: (region_start L Closed) => b; apply: O; rewrite mem_head.
rewrite (regions_multiply L Closed (start := place \o start)) // => [|j Hj b /(O _ _ Hj)[_ _ _ H _] a /H[_ ->] /=]; last by [].
rewrite (map_comp place) total_place (all_filterP _) //; apply/allP => g; rewrite mem_generators => /Leg[a <-].
by rewrite Own; case: (reached (name_edge a.1)).
Qed.
End Runs.
End Drawing.
