(* The mixed map is a sum over a ket and a bra on each edge. Without grounds the sum factors. *)
From Zxgoi Require Export Composition.

Section Densities.
Variables (R : numbers) (E : eqType).
Implicit Types (D : zx R E) (gs : seq (vertex R E)) (s : shape R) (v w : E -> bool).
Notation cpm := (zx_cpm conjugate *%R).

Definition kets_then_bras (u : seq (bool * bool)) := unzip1 u ++ unzip2 u.
Definition mixed_shape s (u : seq (bool * bool)) : R :=
  if s is Discard then (constant (kets_then_bras u))%:R
  else pure_shape s (unzip1 u) * conjugate (pure_shape s (unzip2 u)).

Lemma kets_then_bras_inj : injective kets_then_bras.
Proof.
move=> u u' H; have := congr1 size H; rewrite !size_cat !size_map !addnn => /(can_inj doubleK) S.
move/eqP: H; rewrite eqseq_cat ?size_map // => /andP[/eqP H /eqP K].
by rewrite -[u]zip_unzip H K zip_unzip.
Qed.

Lemma conjugate_shape s u : pure_shape (map_shape conjugate s) u = conjugate (pure_shape s u).
Proof.
case: s => [p|p| | | |l d] /=; rewrite ?rmorph0 ?rmorph_nat //.
- by rewrite rmorphD rmorphM !rmorph_nat.
- by rewrite rmorphM rmorphX rmorphD rmorphM rmorph_sign rmorph1 inverse_sqrt2_real.
- by rewrite rmorphM rmorph_sign inverse_sqrt2_real.
- by elim: l => //= -[k x] l ->; case: ifP.
Qed.

Definition paired v w e := (v e, w e).
Lemma unzip_paired v w l : (unzip1 (map (paired v w) l) = map v l) * (unzip2 (map (paired v w) l) = map w l).
Proof. by rewrite /unzip1 /unzip2 -!map_comp. Qed.

Lemma weight_doubled gs (u : E * bool -> bool) :
  weight pure_shape (flatten (map (doubled_vertex conjugate) gs)) u =
  weight mixed_shape gs (paired (u \o pair^~ false) (u \o pair^~ true)).
Proof.
rewrite /weight big_flatten big_map; apply: eq_bigr => -[s a b] _.
rewrite /mixed_shape /kets_then_bras !unzip_paired -conjugate_shape /doubled_vertex /vertex_legs [shape_of _]/=.
by case: s => *; rewrite !big_cons big_nil [LHS]/= mulr1 ?cats0 /kets /bras !map_cat -!map_comp.
Qed.

Lemma mem_halves (l : seq E) e b : ((e, b) \in kets l ++ bras l) = (e \in l).
Proof.
apply/idP/idP => [|H]; first by rewrite mem_cat => /orP[] /mapP[? ? [->]].
by rewrite mem_cat; case: b; rewrite (map_f (pair^~ _) H) ?orbT.
Qed.
Lemma edges_doubled D : zx_edges (cpm D) =i kets (zx_edges D) ++ bras (zx_edges D).
Proof.
case=> e b; rewrite mem_halves !mem_edges !mem_halves; congr [|| _, _ | _].
rewrite /all_legs /=; elim: (vertices D) => //= g gs IH; rewrite map_cat flatten_cat [RHS]mem_cat -IH [LHS]mem_cat.
congr orb; rewrite -(mem_halves (vertex_legs g) e b) /doubled_vertex.
by case: (shape_of g) => *; rewrite /vertex_legs /= ?cats0 /kets /bras ?map_cat.
Qed.

Definition both_summand D i o v w :=
  ((map v (zx_inputs D) ++ map w (zx_inputs D) == i) && (map v (zx_outputs D) ++ map w (zx_outputs D) == o))%:R *
  weight mixed_shape (vertices D) (paired v w).

Lemma both_local D i o : local2 (zx_edges D) (zx_edges D) (both_summand D i o).
Proof.
move=> v v' w w' H K; rewrite /both_summand.
have [-> -> _] := on_edges pure_shape H; have [-> -> _] := on_edges pure_shape K.
by case: (@on_edges _ _ mixed_shape _ D (paired v w) (paired v' w')) => [e He|_ _ -> //]; rewrite /paired H ?K.
Qed.
Lemma amplitude_doubled D i o : amplitude false pure_shape (cpm D) i o =
  sum_on false (zx_edges D) (fun v => sum_on false (zx_edges D) (both_summand D i o v)).
Proof.
rewrite -(sum_on_split _ _ _ _ (edges_doubled D) (both_local i o)) => [|? ? []|? ? []|? ? _ _] //.
  by apply: eq_sum_on => u; rewrite /summand /= weight_doubled !map_cat -!map_comp.
by rewrite xpair_eqE andbF.
Qed.

Lemma mixed_mapE D i o : mixed_map D (kets_then_bras i) (kets_then_bras o) =
  zx_scalar D * conjugate (zx_scalar D) * amplitude (false, false) mixed_shape D i o.
Proof.
rewrite /mixed_map interpretationE amplitude_doubled -(sum_on_pairs _ (both_local _ _)); congr (_ * _).
apply: eq_sum_on => u; rewrite /both_summand /summand -!(inj_eq kets_then_bras_inj).
rewrite [kets_then_bras (map _ (zx_inputs D))]/kets_then_bras [kets_then_bras (map _ (zx_outputs D))]/kets_then_bras.
rewrite /unzip1 /unzip2 -!map_comp; congr (_ * _).
by apply: weight_local => e _; rewrite /paired /=; case: (u e).
Qed.

Lemma weight_mixed gs v w : all (@arity_fits R E) gs ->
  let kept := [seq g <- gs | ~~ discards g] in
  weight mixed_shape gs (paired v w) =
  (alike (all_legs [seq g <- gs | discards g]) v w)%:R * (weight pure_shape kept v * conjugate (weight pure_shape kept w)).
Proof.
move=> F /=; rewrite /weight rmorph_prod -big_split big_filter [LHS](bigID (@discards R E)) /=.
apply: (congr2 *%R); last first.
  by apply: eq_bigr => g; rewrite /discards /mixed_shape !unzip_paired; case: (shape_of g).
elim: gs F => [|g gs IH /andP[F /IH{}IH]]; rewrite ?big_nil // big_cons IH /=.
case: g F => -[] // [|e []] // [] // _.
by rewrite /= -natrM mulnb andbT eq_sym.
Qed.

Lemma purification D kept i i' o o' : all (@arity_fits R E) (vertices D) -> kept =i grounded_edges D ->
  size i = size (zx_inputs D) -> size o = size (zx_outputs D) -> size o' = size (zx_outputs D) ->
  mixed_map D (i ++ i') (o ++ o') =
  \sum_(m : (size kept).-tuple bool) ⟦purified D kept⟧ i (o ++ m) * conjugate (⟦purified D kept⟧ i' (o' ++ m)).
Proof.
move=> F K Si So So'; set P := purified D kept.
under eq_bigr do rewrite !interpretationE rmorphM mulrACA.
rewrite -mulr_sumr /mixed_map interpretationE amplitude_doubled; congr (_ * _).
have I : zx_edges D =i zx_edges P.
  move=> e; rewrite !mem_edges /= mem_cat K -orbA; congr [|| _, _ | _]; rewrite /grounded_edges /all_legs.
  by elim: (vertices D) => //= g gs IH; case: discards; rewrite /= !(mem_cat e (vertex_legs g)) IH; [rewrite orbA | rewrite orbCA].
under [RHS]eq_bigr do rewrite /amplitude -!(sum_on_same _ I (summand_local _ _ _)) sum_on_mulr.
rewrite [RHS]exchange_sums; apply: eq_sum_on => v.
under [RHS]eq_bigr do rewrite {1}/summand /= map_cat eqseq_cat ?size_map // andbA andbC -mul_bools -mulrA.
rewrite (@sum_tuples _ _ _ _ (fun m => _ * conjugate (sum_on _ _ (summand _ P i' (o' ++ m))))) ?size_map //.
rewrite rmorph_sum mulr_sumr; apply: eq_bigr => w _.
rewrite /both_summand /summand weight_mixed // rmorphM rmorph_nat [RHS]mulrACA -natrM mulnb mul_bools /=.
rewrite map_cat !eqseq_cat ?size_map // alike_maps /alike (eq_all_r K).
by rewrite andbACA -!andbA.
Qed.

Lemma density D i i' o o' : all (@arity_fits R E) (vertices D) -> ~~ has (@discards R E) (vertices D) ->
  size i = size (zx_inputs D) -> size o = size (zx_outputs D) ->
  mixed_map D (i ++ i') (o ++ o') = ⟦D⟧ i o * conjugate (⟦D⟧ i' o').
Proof.
move=> F N Si So; rewrite /mixed_map !interpretationE rmorphM [RHS]mulrACA amplitude_doubled; congr (_ * _).
rewrite sum_on_mulr; apply: eq_sum_on => v; rewrite rmorph_sum mulr_sumr; apply: eq_bigr => w _.
rewrite /both_summand /summand weight_mixed //; move: (N); rewrite -all_predC => /all_filterP ->.
move: N; rewrite has_count -size_filter -eqn0Ngt => /nilP ->; rewrite mul1r !eqseq_cat ?size_map //.
by rewrite rmorphM rmorph_nat [RHS]mulrACA -natrM mulnb andbACA.
Qed.
End Densities.
Arguments mixed_shape {R}.
