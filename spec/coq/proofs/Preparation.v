(* Writing out red spiders, and giving a leg to each generator without one, keeps the map. *)
From Zxgoi Require Export Densities.

Section Preparation.
Variables (R : numbers) (E : eqType).
Implicit Types (D : zx R E) (g : vertex R E) (gs : seq (vertex R E)) (n : nat).
Notation New := [eqType of new_edge E].

Definition new_edges n g : seq New :=
  if vertex_legs g == [::] then [:: (n, None)]
  else if shape_of g is Red _ then
    [seq (n, Some (e, Down)) | e <- above g] ++ [seq (n, Some (e, Up)) | e <- below g]
  else [::].
Fixpoint all_new_edges n gs := if gs is g :: rest then new_edges n g ++ all_new_edges n.+1 rest else [::].

Definition sound_vertex g := [&& uniq (above g), uniq (below g) & arity_fits g].

Lemma sound_vertices D : is_diagram D -> all sound_vertex (vertices D).
Proof.
case/and3P=> U /perm_uniq; rewrite U => /esym; move: U; rewrite !cat_uniq => /and3P[_ _ +] /and3P[_ _].
elim: (vertices D) => //= g gs IH; rewrite !cat_uniq /sound_vertex => /and3P[-> _ ?] /and3P[-> _ ?] /andP[-> ?].
exact: IH.
Qed.

Lemma new_number n g e : e \in new_edges n g -> e.1 = n.
Proof.
rewrite /new_edges; case: ifP => [_ /[!inE] /eqP -> //|_]; case: shape_of => // _.
by rewrite mem_cat => /orP[] /mapP[? _ ->].
Qed.
Lemma all_new_number n gs e : e \in all_new_edges n gs -> (n <= e.1)%N.
Proof. by elim: gs n => //= g gs IH n; rewrite mem_cat => /orP[/new_number ->|/IH /ltnW]. Qed.
Lemma new_apart n g gs : {in new_edges n g & all_new_edges n.+1 gs, forall a b, a != b}.
Proof. by move=> a b /new_number H /all_new_number; apply: contraTneq => <-; rewrite H ltnn. Qed.
Lemma new_uniq n g : sound_vertex g -> uniq (new_edges n g).
Proof.
case/and3P=> A B _; rewrite /new_edges; case: ifP => // _; case: shape_of => // _.
rewrite cat_uniq !map_inj_uniq ?A ?B ?andbT => [|? ? []|? ? []] //.
by apply/hasPn => _ /mapP[? _ ->]; apply/mapP => -[].
Qed.
Lemma all_new_uniq n gs : all sound_vertex gs -> uniq (all_new_edges n gs).
Proof.
elim: gs n => //= g gs IH n /andP[S /IH U]; rewrite cat_uniq U new_uniq // andbT.
by apply/hasPn => e H; apply/negP => /new_apart /(_ H); rewrite eqxx.
Qed.

Lemma flatten_singles X Y (f : X -> Y) l : flatten [seq [:: f x] | x <- l] = map f l.
Proof. by elim: l => //= x l ->. Qed.

Lemma written_ends n g :
  perm_eq (aboves (written_out n g)) (map inl (above g) ++ map inr (new_edges n g)) /\
  perm_eq (belows (written_out n g)) (map inl (below g) ++ map inr (new_edges n g)).
Proof.
rewrite /written_out /new_edges; case: ifP => [|_].
  by rewrite /vertex_legs; case: (above g) => //; case: (below g) => //= _; split; apply: perm_refl.
rewrite /aboves /belows; case: shape_of => *; rewrite /= ?cats0 //.
rewrite !map_cat !flatten_cat -!map_comp !flatten_singles /comp /=.
by split; [rewrite perm_catCA | rewrite perm_catC -catA perm_catCA].
Qed.
Lemma all_written_ends n gs :
  perm_eq (aboves (all_written_out n gs)) (map inl (aboves gs) ++ map inr (all_new_edges n gs)) /\
  perm_eq (belows (all_written_out n gs)) (map inl (belows gs) ++ map inr (all_new_edges n gs)).
Proof.
elim: gs n => // g gs IH n; have [A B] := written_ends n g; have [A' B'] := IH n.+1.
rewrite [all_written_out _ _]/= aboves_cat belows_cat (permPl (perm_cat A A')) (permPl (perm_cat B B')).
by split; rewrite perm_catACA -!map_cat.
Qed.
Lemma tops_prepared D :
  perm_eq (top_ends (prepared D)) (map inl (top_ends D) ++ map inr (all_new_edges 0%N (vertices D))).
Proof. by rewrite !top_endsE map_cat -catA perm_cat2l; case: (all_written_ends 0%N (vertices D)). Qed.

(* The machine has a rule for the generator, and a token can reach it. *)
Definition runnable (E' : eqType) (g : vertex R E') :=
  (vertex_legs g != [::]) && if shape_of g is Red _ then false else true.

Lemma written_fine n g : arity_fits g -> all (fun h => arity_fits h && runnable h) (written_out n g).
Proof.
move=> F; rewrite /written_out; case: ifP => [_|N]; first by case: (shape_of g).
have N' X (f h : E -> X) : size (map f (above g) ++ map h (below g)) != 0%N.
  by rewrite size_cat !size_map -size_cat size_eq0 N.
have := fits_renamed (@inl E New) [:: g]; rewrite /= F !andbT => F'.
case K: (shape_of g); rewrite /= ?F' /runnable /= ?K -size_eq0 N' //=.
by rewrite all_cat !all_map; apply/andP; split; apply/allP.
Qed.
Lemma prepared_fine D : is_diagram D -> all (fun h => arity_fits h && runnable h) (vertices (prepared D)).
Proof.
case/and3P=> _ _ /=; elim: (vertices D) 0%N => //= g gs IH n /andP[F /IH].
by rewrite all_cat written_fine //; apply.
Qed.
Lemma prepared_runnable D : is_diagram D -> all (@runnable _) (vertices (prepared D)).
Proof. by move/prepared_fine; apply: sub_all => g /andP[]. Qed.
Lemma prepared_diagram D : is_diagram D -> is_diagram (prepared D).
Proof.
move=> W; case/and3P: (W) => U P _; apply/and3P; split.
- by rewrite (perm_uniq (tops_prepared D)) uniq_sides U all_new_uniq ?sound_vertices.
- rewrite (permPl (tops_prepared D)) (permPl (perm_cat (perm_map inl P) (perm_refl _))) perm_sym.
  by rewrite !bottom_endsE map_cat -catA perm_cat2l; case: (all_written_ends 0%N (vertices D)).
- by apply: sub_all (prepared_fine W) => g /andP[].
Qed.

Definition either B (v : E -> B) (w : New -> B) (e : E + New) := match e with inl e => v e | inr e => w e end.

Lemma written_local (B : finType) entry (hs : seq (vertex R _)) (a b : seq E) (new : seq New) :
  perm_eq (aboves hs) (map inl a ++ map inr new) /\ perm_eq (belows hs) (map inl b ++ map inr new) ->
  local2 (a ++ b) new (fun (v : _ -> B) w => weight entry hs (either v w)).
Proof.
case=> P Q v v' w w' H K; apply: weight_local => e.
rewrite (perm_mem (all_legs_perm _)) mem_cat (perm_mem P) (perm_mem Q) !mem_cat.
by case/orP=> /orP[] /mapP[x Hx ->] /=; [apply: H | apply: K | apply: H | apply: K]; rewrite ?mem_cat Hx ?orbT.
Qed.

Section AnyEntries.
Variables (B : finType) (zero : B) (entry : shape R -> seq B -> R).

Definition replaces := forall n g v, sound_vertex g ->
  sum_on zero (new_edges n g) (fun w => weight entry (written_out n g) (either v w)) =
  entry (shape_of g) (map v (vertex_legs g)).
Hypothesis each : replaces.

Lemma all_replaced n gs v : all sound_vertex gs ->
  sum_on zero (all_new_edges n gs) (fun w => weight entry (all_written_out n gs) (either v w)) = weight entry gs v.
Proof.
elim: gs n => [|g gs IH] n /=; first by rewrite sum_on_nil /weight !big_nil.
case/andP=> S /IH{}IH; under eq_sum_on do rewrite weight_cat.
rewrite (sum_on_apart _ (@new_apart n g gs)) ?IH ?each /weight ?big_cons // => w w'.
  exact: (written_local entry (written_ends n g)).
exact: (written_local entry (all_written_ends n.+1 gs)).
Qed.

Lemma amplitude_prepared D i o : is_diagram D -> amplitude zero entry (prepared D) i o = amplitude zero entry D i o.
Proof.
move=> W; pose F v w := ((map v (zx_inputs D) == i) && (map v (zx_outputs D) == o))%:R *
  weight entry (all_written_out 0%N (vertices D)) (either v w).
transitivity (sum_on zero (zx_edges (prepared D)) (fun u => F (u \o inl) (u \o inr))).
  by apply: eq_sum_on => u; rewrite /summand /= -!map_comp; congr (_ * _); apply: weight_local => -[].
rewrite (@sum_on_sides _ _ _ _ _ _ (zx_edges D) (all_new_edges 0%N (vertices D))) => [|e|v v' w w' H K].
- by apply: eq_sum_on => v; rewrite -sum_on_mull all_replaced ?sound_vertices.
- rewrite (edges_tops (prepared_diagram W)) (perm_mem (tops_prepared D)).
  by rewrite [LHS]mem_cat [RHS]mem_cat (eq_mem_map _ (edges_tops W)).
rewrite /F; have [-> -> _] := on_edges entry H; congr (_ * _).
apply: (written_local entry (all_written_ends 0%N (vertices D))) K => e.
by rewrite -(perm_mem (all_legs_perm _)) => He; apply: H; rewrite mem_edges He !orbT.
Qed.
End AnyEntries.

(* A green spider with an H on each of the legs l, whose outer ends have the bits u. *)
Lemma red_is_green (X : eqType) (l : seq X) (u : X -> bool) (p : R) : uniq l ->
  sum_on false l (fun w => pure_shape (Green p) (map w l) * \prod_(e <- l) pure_shape HGate [:: u e; w e]) =
  pure_shape (Red p) (map u l).
Proof.
move=> U; under eq_sum_on do rewrite [pure_shape (Green _) _]/= !all_map -!prod_bools mulrDl -mulrA -!big_split.
rewrite /sum_on big_split -mulr_sumr.
have H (P : pred bool) := sum_on_products false l (fun e x => (P x)%:R * pure_shape HGate [:: u e; x] : R).
move: (H negb) (H id); rewrite /sum_on undup_id // => -> -> {H U} /=.
rewrite mulrDr mulr1 mulrCA; congr (_ + _ * _); elim: l => [|e l IH]; rewrite ?big_nil ?mulr1 //.
  by rewrite big_cons IH big_bool /= mul0r add0r mul1r andbF mulr1 exprS.
by rewrite big_cons IH big_bool /= mul0r addr0 mul1r andbT exprS exprD mulrACA.
Qed.

Lemma pure_replaces : replaces false pure_shape.
Proof.
move=> n g v S; have := new_uniq n S; rewrite /written_out /new_edges; case: ifP => [/eqP N _|_].
  rewrite N /sum_on [undup _]/= [LHS]big_allpairs_dep big_enum big_bool /weight !big_cons !big_nil /= eqxx.
  case: g N {S} => -[p|p| | | |l d] /= _ _ _;
  by rewrite ?(mulr0, mulr1, mul0r, mul1r, add0r, addr0, expr0) // addrC.
case K: (shape_of g) => [?|p| | | |? ?]; try by rewrite sum_on_nil (weight_renamed _ _ [:: g]) /weight big_seq1 K.
set l := _ ++ _ => U; pose u (e : New) := if e.2 is Some a then v a.1 else false.
have -> : map v (vertex_legs g) = map u l by rewrite !map_cat -!map_comp.
rewrite -red_is_green //; apply: eq_sum_on => w; rewrite /weight big_cons !big_cat !big_map.
congr (_ * (_ * _)); first by rewrite /vertex_legs [shape_of _]/= !map_cat -!map_comp.
by apply: eq_bigr => e _ /=; rewrite andbCA.
Qed.

Lemma mixed_replaces : replaces (false, false) mixed_shape.
Proof.
move=> n g u S; have F : arity_fits g by case/and3P: S.
case: (boolP (discards g)) => [|N].
  case: g F {S} => -[] // [|e []] // [] // _ _.
  by rewrite sum_on_nil /weight big_seq1.
have -> : mixed_shape (shape_of g) (map u (vertex_legs g)) =
    pure_shape (shape_of g) (map (fst \o u) (vertex_legs g)) * conjugate (pure_shape (shape_of g) (map (snd \o u) (vertex_legs g))).
  by move: N; rewrite /discards /mixed_shape /unzip1 /unzip2 -!map_comp; case: shape_of.
rewrite -!(pure_replaces n _ S) sum_on_mulr; under [RHS]eq_sum_on do rewrite rmorph_sum mulr_sumr.
have L := written_local pure_shape (written_ends n g).
rewrite -[RHS](@sum_on_pairs _ _ false _ _ (fun v w => weight _ _ (either _ v) * conjugate (weight _ _ (either _ w)))); last first.
  by move=> v v' w w' H K; congr (_ * conjugate _); apply: L.
have : all (fun h => ~~ discards h) (written_out n g).
  move: N; rewrite /written_out /discards; case: ifP => _; case K: (shape_of g); rewrite //= ?K // => _.
  by rewrite all_cat !all_map; apply/andP; split; apply/allP.
move=> A; apply: eq_sum_on => w; rewrite /weight rmorph_prod -big_split -(all_filterP A) !big_filter.
apply: eq_bigr => h; rewrite /discards /mixed_shape /unzip1 /unzip2 -!map_comp.
have -> : map (fst \o either u w) (vertex_legs h) = map (either (fst \o u) (fst \o w)) (vertex_legs h) by apply: eq_map => -[].
have -> : map (snd \o either u w) (vertex_legs h) = map (either (snd \o u) (snd \o w)) (vertex_legs h) by apply: eq_map => -[].
by case: shape_of.
Qed.
End Preparation.
