(* ⟦·⟧ on the generators, on ∘ and ⊗, and on CPM(D). *)
From Zxgoi Require Export Polynomials Assignments Constructions.

Section Edges.
Variables (R : numbers) (E : eqType).
Implicit Types (D : zx R E) (gs : seq (vertex R E)).

Definition all_legs gs := flatten [seq vertex_legs g | g <- gs].
Definition aboves gs := flatten [seq above g | g <- gs].
Definition belows gs := flatten [seq below g | g <- gs].

Lemma all_legs_perm gs : perm_eq (all_legs gs) (aboves gs ++ belows gs).
Proof.
elim: gs => //= g gs; rewrite -(perm_cat2l (vertex_legs g)) => /permPl ->.
by rewrite /vertex_legs /aboves /belows /=; shuffle.
Qed.
Lemma aboves_cat gs gs' : aboves (gs ++ gs') = aboves gs ++ aboves gs'. Proof. by rewrite /aboves map_cat flatten_cat. Qed.
Lemma belows_cat gs gs' : belows (gs ++ gs') = belows gs ++ belows gs'. Proof. by rewrite /belows map_cat flatten_cat. Qed.
Lemma top_endsE D : top_ends D = zx_inputs D ++ belows (vertices D). Proof. by []. Qed.
Lemma bottom_endsE D : bottom_ends D = zx_outputs D ++ aboves (vertices D). Proof. by []. Qed.
Lemma mem_edges D e : (e \in zx_edges D) = [|| e \in zx_inputs D, e \in zx_outputs D | e \in all_legs (vertices D)].
Proof. by rewrite mem_undup !mem_cat. Qed.
Lemma edges_ends D e : (e \in zx_edges D) = (e \in top_ends D) || (e \in bottom_ends D).
Proof.
rewrite mem_edges (perm_mem (all_legs_perm _)) top_endsE bottom_endsE !mem_cat.
by do 4 case: (e \in _).
Qed.
Lemma edges_tops D : is_diagram D -> zx_edges D =i top_ends D.
Proof. by case/and3P=> _ /perm_mem P _ e; rewrite edges_ends -P orbb. Qed.
End Edges.

Section Renaming.
Variables (R : numbers) (E E' : eqType) (f : E -> E').
Implicit Types (D : zx R E) (gs : seq (vertex R E)).

Lemma aboves_renamed gs : aboves (map (renamed_vertex f) gs) = map f (aboves gs).
Proof. by rewrite /aboves map_flatten -!map_comp. Qed.
Lemma belows_renamed gs : belows (map (renamed_vertex f) gs) = map f (belows gs).
Proof. by rewrite /belows map_flatten -!map_comp. Qed.
Lemma fits_renamed gs : all (@arity_fits R E') (map (renamed_vertex f) gs) = all (@arity_fits R E) gs.
Proof. by rewrite all_map; apply: eq_all => -[[?|?| | | |? ?] [|? [|? [|? ?]]] [|? [|? [|? ?]]]]. Qed.
Lemma tops_renamed D : top_ends (renamed f D) = map f (top_ends D).
Proof. by rewrite !top_endsE /= belows_renamed map_cat. Qed.
Lemma bottoms_renamed D : bottom_ends (renamed f D) = map f (bottom_ends D).
Proof. by rewrite !bottom_endsE /= aboves_renamed map_cat. Qed.
Lemma edges_renamed D : zx_edges (renamed f D) =i map f (zx_edges D).
Proof.
move=> e; rewrite edges_ends tops_renamed bottoms_renamed -mem_cat -map_cat.
by apply: eq_mem_map => a; rewrite edges_ends mem_cat.
Qed.
Lemma renamed_diagram D : {in zx_edges D &, injective f} -> is_diagram D -> is_diagram (renamed f D).
Proof.
move=> J W; case/and3P: (W) => U P F; rewrite /is_diagram tops_renamed bottoms_renamed fits_renamed F perm_map //.
by rewrite map_inj_in_uniq ?U // => a b; rewrite -!(edges_tops W); apply: J.
Qed.
End Renaming.

(* ⟦·⟧ without the scalar, for any values on the edges and any entries of the generators. *)
Section Amplitudes.
Variables (R : numbers) (B : finType) (zero : B) (entry : shape R -> seq B -> R).
Implicit Types E : eqType.

Definition weight E (gs : seq (vertex R E)) (v : E -> B) := \prod_(g <- gs) entry (shape_of g) (map v (vertex_legs g)).
Definition summand E (D : zx R E) i o v :=
  ((map v (zx_inputs D) == i) && (map v (zx_outputs D) == o))%:R * weight (vertices D) v.
Definition amplitude E (D : zx R E) i o := sum_on zero (zx_edges D) (summand D i o).

Lemma weight_cat E (gs gs' : seq (vertex R E)) v : weight (gs ++ gs') v = weight gs v * weight gs' v.
Proof. exact: big_cat. Qed.
Lemma weight_renamed E (E' : eqType) (f : E -> E') gs v : weight (map (renamed_vertex f) gs) v = weight gs (v \o f).
Proof. by rewrite /weight big_map; apply: eq_bigr => g _; rewrite /vertex_legs /= -map_cat -map_comp. Qed.
Lemma weight_local E (gs : seq (vertex R E)) : local (all_legs gs) (weight gs).
Proof.
move=> v w /eq_in_map; rewrite /weight; elim: gs => [|g gs IH]; rewrite ?big_nil // !big_cons /all_legs /=.
by rewrite 2![map _ (_ ++ flatten _)]map_cat => /eqP; rewrite eqseq_cat ?size_map // => /andP[/eqP -> /eqP /IH ->].
Qed.
Lemma on_edges E (D : zx R E) (v w : E -> B) : {in zx_edges D, v =1 w} ->
  [/\ map v (zx_inputs D) = map w (zx_inputs D), map v (zx_outputs D) = map w (zx_outputs D)
    & weight (vertices D) v = weight (vertices D) w].
Proof.
by move=> H; split; [apply/eq_in_map | apply/eq_in_map | apply: weight_local] => e He; apply: H; rewrite mem_edges He ?orbT.
Qed.
Lemma summand_local E (D : zx R E) i o : local (zx_edges D) (summand D i o).
Proof. by rewrite /summand => v w /on_edges[-> -> ->]. Qed.

Lemma amplitude_renamed E (E' : eqType) (f : E -> E') D i o :
  {in zx_edges D &, injective f} -> amplitude (renamed f D) i o = amplitude D i o.
Proof.
move=> J; rewrite -[RHS](sum_on_renamed _ J (edges_renamed f D) (summand_local i o)).
by apply: eq_sum_on => v; rewrite /summand /= weight_renamed -!map_comp.
Qed.

Lemma amplitude_size E (D : zx R E) i o :
  (size i != size (zx_inputs D)) || (size o != size (zx_outputs D)) -> amplitude D i o = 0.
Proof.
move=> H; apply: big1 => v _; rewrite /summand; case: andP H => [[/eqP <- /eqP <-]|]; last by rewrite mul0r.
by rewrite !size_map !eqxx.
Qed.

Lemma some_valuation E (es : seq E) (xs : seq B) : uniq es -> size xs = size es -> exists v, map v es = xs.
Proof.
move=> U S; exists (fun e => nth zero xs (index e es)); apply: (@eq_from_nth _ zero); rewrite size_map // => k H.
by case: es U S H => // e es U S H; rewrite (nth_map e) // index_uniq.
Qed.
Lemma alike_maps E (es : seq E) (v w : E -> B) : (map w es == map v es) = alike es v w.
Proof. by rewrite eq_sym; apply/eqP/alikeP => /eq_in_map. Qed.

Lemma amplitude_single E (g : vertex R E) i o : uniq (vertex_legs g) ->
  size i = size (above g) -> size o = size (below g) -> amplitude (single g) i o = entry (shape_of g) (i ++ o).
Proof.
move=> U Si So; have [|v Ev] := @some_valuation _ _ (i ++ o) U; first by rewrite !size_cat Si So.
have I : vertex_legs g =i zx_edges (single g).
  by move=> e; rewrite mem_edges /all_legs /= cats0 mem_cat; do 2 case: (e \in _).
rewrite /amplitude -(sum_on_same _ I (summand_local i o)) -Ev.
rewrite -(@sum_on_alike _ _ zero _ (vertex_legs g) v (fun w => entry (shape_of g) (map w (vertex_legs g)))).
  by apply: eq_sum_on => w; rewrite /summand /weight big_seq1 -eqseq_cat ?size_map // -map_cat -Ev alike_maps.
by move=> ? ? /eq_in_map ->.
Qed.

Lemma amplitude_wires E (ins outs : seq E) v o : {subset outs <= ins} ->
  amplitude (wires R ins outs) (map v ins) o = (map v outs == o)%:R.
Proof.
move=> S; have I : ins =i zx_edges (wires R ins outs).
  by move=> e; rewrite mem_edges orbF /= orb_idr // => /S.
rewrite /amplitude -(sum_on_same _ I (summand_local _ o)).
rewrite -(@sum_on_alike _ _ zero _ ins v (fun w => (map w outs == o)%:R)).
  by apply: eq_sum_on => w; rewrite /summand /weight big_nil mulr1 alike_maps -natrM mulnb.
by move=> ? ? /(sub_in1 S) /eq_in_map ->.
Qed.

Section Two.
Variables (E1 E2 : eqType) (D1 : zx R E1) (D2 : zx R E2).

Lemma inl_inj : injective (@inl E1 E2). Proof. by move=> ? ? []. Qed.
Lemma inr_inj : injective (@inr E1 E2). Proof. by move=> ? ? []. Qed.
Lemma uniq_sides (l : seq E1) (r : seq E2) : uniq (map inl l ++ map inr r) = uniq l && uniq r.
Proof.
rewrite cat_uniq (map_inj_uniq inl_inj) (map_inj_uniq inr_inj); congr andb; apply: andb_idl => _.
by apply/hasPn => _ /mapP[? _ ->]; apply/mapP => -[].
Qed.
Lemma sum_on_sides es (es1 : seq E1) (es2 : seq E2) (F : _ -> _ -> R) :
  es =i map inl es1 ++ map inr es2 -> local2 es1 es2 F ->
  sum_on zero es (fun u => F (u \o inl) (u \o inr)) = sum_on zero es1 (fun v => sum_on zero es2 (F v)).
Proof. by apply: sum_on_split; [apply: inl_inj | apply: inr_inj |]. Qed.

Lemma tops_parallel : perm_eq (top_ends (parallel D1 D2)) (map inl (top_ends D1) ++ map inr (top_ends D2)).
Proof. by rewrite !top_endsE /= belows_cat !belows_renamed !map_cat perm_catACA. Qed.
Lemma bottoms_parallel :
  perm_eq (bottom_ends (parallel D1 D2)) (map inl (bottom_ends D1) ++ map inr (bottom_ends D2)).
Proof. by rewrite !bottom_endsE /= aboves_cat !aboves_renamed !map_cat perm_catACA. Qed.

Lemma parallel_diagram : is_diagram D1 -> is_diagram D2 -> is_diagram (parallel D1 D2).
Proof.
case/and3P=> U1 P1 F1 /and3P[U2 P2 F2]; apply/and3P; split.
- by rewrite (perm_uniq tops_parallel) uniq_sides U1.
- by rewrite (permPl tops_parallel) (permPr bottoms_parallel) perm_cat ?perm_map.
- by rewrite all_cat !fits_renamed F1.
Qed.

Lemma amplitude_parallel i1 i2 o1 o2 : size i1 = size (zx_inputs D1) -> size o1 = size (zx_outputs D1) ->
  amplitude (parallel D1 D2) (i1 ++ i2) (o1 ++ o2) = amplitude D1 i1 o1 * amplitude D2 i2 o2.
Proof.
move=> Si So; rewrite [RHS]sum_on_mulr; under [RHS]eq_sum_on do rewrite sum_on_mull.
rewrite -(@sum_on_sides (zx_edges (parallel D1 D2))) => [|e|v v' w w' /summand_local -> /summand_local -> //].
  apply: eq_sum_on => u; rewrite /summand /= weight_cat !weight_renamed !map_cat -!map_comp.
  by rewrite !eqseq_cat ?size_map // andbACA [RHS]mulrACA -natrM mulnb.
rewrite edges_ends (perm_mem tops_parallel) (perm_mem bottoms_parallel) !mem_cat orbACA.
by rewrite -!edges_renamed !edges_ends !tops_renamed !bottoms_renamed.
Qed.

Hypotheses (W1 : is_diagram D1) (W2 : is_diagram D2) (S : size (zx_outputs D1) = size (zx_inputs D2)).
Notation glued := (glued D1 D2).

Lemma glued_inputs : map glued (zx_inputs D2) = map inl (zx_outputs D1).
Proof.
case/and3P: W2; rewrite cat_uniq => /andP[U _] _ _; rewrite /Constructions.glued.
case: (zx_inputs D2) S U => [|e l] Sl U; first by rewrite (size0nil Sl).
apply: (@eq_from_nth _ (inr e)); rewrite !size_map // => k H.
by rewrite (nth_map e) // index_uniq //; apply: set_nth_default; rewrite size_map Sl.
Qed.
Lemma glued_other e : e \notin zx_inputs D2 -> glued e = inr e.
Proof. by move/memNindex=> H; rewrite /Constructions.glued H nth_default // size_map S. Qed.
Lemma glued_belows : map glued (belows (vertices D2)) = map inr (belows (vertices D2)).
Proof. by case/and3P: W2; rewrite cat_uniq => /and3P[_ /hasPn H _] _ _; apply/eq_in_map => e /H /glued_other. Qed.
Lemma tops_sequence : top_ends (sequence D1 D2) = map inl (top_ends D1) ++ map inr (belows (vertices D2)).
Proof. by rewrite !top_endsE /= belows_cat !belows_renamed glued_belows map_cat catA. Qed.

Lemma sequence_diagram : is_diagram (sequence D1 D2).
Proof.
case/and3P: W1 => U1 P1 F1; case/and3P: (W2) => U2 P2 F2; rewrite /is_diagram tops_sequence; apply/and3P; split.
- by rewrite uniq_sides U1; move: U2; rewrite cat_uniq => /and3P[].
- rewrite bottom_endsE /= aboves_cat !aboves_renamed perm_sym perm_catCA -map_cat.
  move/(perm_map glued): P2; rewrite -(perm_cat2l (map inl (aboves (vertices D1)))) => /permPl <-.
  rewrite map_cat glued_inputs glued_belows catA perm_cat2r -map_cat perm_map //.
  by rewrite perm_catC perm_sym.
- by rewrite all_cat !fits_renamed F1.
Qed.

Lemma amplitude_sequence i o : amplitude (sequence D1 D2) i o =
  \sum_(m : (size (zx_outputs D1)).-tuple B) amplitude D2 m o * amplitude D1 i m.
Proof.
pose f (e : E1 + E2) := if e is inr e then glued e else e.
pose es := map inl (zx_edges D1) ++ map inr (zx_edges D2).
pose F v w := ((map v (zx_inputs D1) == i) && (map w (zx_outputs D2) == o))%:R *
  (weight (vertices D1) v * weight (vertices D2) w).
have L : local2 (zx_edges D1) (zx_edges D2) F by rewrite /F => v v' w w' /on_edges[-> _ ->] /on_edges[_ -> ->].
have Out : {subset zx_outputs D1 <= zx_edges D1} by move=> e H; rewrite mem_edges H orbT.
have Glue u : respects f es u = (map (u \o inr) (zx_inputs D2) == map (u \o inl) (zx_outputs D1)).
  rewrite [X in _ == X]map_comp -glued_inputs -map_comp; apply/respectsP/eqP => [H|/eq_in_map H].
    apply/eq_in_map => e He /=; have /mapP[a Ha Ea] : glued e \in map inl (zx_outputs D1) by rewrite -glued_inputs map_f.
    by rewrite Ea; apply: H; rewrite // mem_cat map_f ?orbT ?Out // mem_edges He.
  suff K a : u a = u (f a) by move=> a b _ _ E; rewrite K E -K.
  by case: a => //= e; case: (boolP (e \in zx_inputs D2)) => [/H|/glued_other ->].
transitivity (sum_on zero es (fun u => (respects f es u)%:R * F (u \o inl) (u \o inr))).
  rewrite -(@sum_on_merged _ _ _ _ _ f _ (zx_edges (sequence D1 D2))) => [|e|u u' H].
  - by apply: eq_sum_on => u; rewrite /summand /= weight_cat !weight_renamed -!map_comp.
  - rewrite (edges_tops sequence_diagram) tops_sequence [map f _]map_cat -!(map_comp f) 2!(mem_cat e).
    rewrite (eq_mem_map _ (edges_tops W2)) [top_ends D2]top_endsE (map_cat _ (zx_inputs D2)) glued_inputs glued_belows.
    rewrite -(eq_mem_map _ (edges_tops W1)) mem_cat orbA; congr orb; rewrite orb_idr //.
    by case/mapP=> a /Out H ->; apply: map_f.
  - by apply: L => e He; apply: H; rewrite mem_cat map_f ?orbT.
under eq_sum_on do rewrite Glue.
rewrite (@sum_on_sides es (zx_edges D1) (zx_edges D2)
  (fun v w => (map w (zx_inputs D2) == map v (zx_outputs D1))%:R * F v w)) // => [|v v' w w' H K]; last first.
  by rewrite (L _ _ _ _ H K); case/on_edges: H => _ -> _; case/on_edges: K => ->.
under [RHS]eq_bigr do rewrite sum_on_mull; rewrite [RHS]exchange_sums; apply: eq_sum_on => v.
under [RHS]eq_bigr do rewrite /summand andbC -mul_bools mulrCA.
rewrite (@sum_tuples _ _ _ _ (fun m => amplitude D2 m o * (_ * _))) ?size_map // sum_on_mulr.
apply: eq_sum_on => w; rewrite /F /summand mul_bools [RHS]mulrACA -natrM mulnb [weight _ w * _]mulrC.
by rewrite andbA andbAC.
Qed.
End Two.
End Amplitudes.

Notation pure_shape := (shape_entry inverse_sqrt2).

Lemma interpretationE (R : numbers) (E : eqType) (D : zx R E) i o :
  ⟦D⟧ i o = zx_scalar D * amplitude false pure_shape D i o.
Proof.
congr (_ * _); rewrite big_mkcond sum_assignments /amplitude /sum_on [undup (zx_edges D)]undup_id ?undup_uniq //.
by apply: eq_bigr => v _; rewrite /summand mulr_natl mulrb.
Qed.
