(* The CPM construction keeps the matrix, and simulates the mixed machine. *)
From Zxgoi Require Export Soundness Diamonds.

Section Doubling.
Variables (R : numbers) (D : diagram R).
Hypothesis W : wired D.
Notation N := (on (mixed R) D).
Notation N2 := (on (pure R) (cpm D)).
Notation cpm_term := (@cpm_term R D).
Implicit Types (t u : term (Edge D) (nat * nat)) (k l : token (Edge D) (nat * nat)) (a : arrow (Edge D)).
Implicit Types (f : term (Edge (cpm D)) nat -> R) (g : generator R (Edge D)) (n : Node D) (bra : bool).

Definition side bra a : arrow (Edge (cpm D)) := (a.1, bra, a.2).

Lemma sideP (P : arrow (Edge (cpm D)) -> Prop) : (forall bra a, P (side bra a)) -> forall c, P c.
Proof. by move=> H [[e bra] d]; apply: (H bra (e, d)). Qed.
Lemma side_inj bra : injective (side bra). Proof. by move=> [? ?] [? ?] [-> ->]. Qed.
Lemma mem_side bra bra' a A : (side bra a \in map (side bra') A) = (bra == bra') && (a \in A).
Proof. by case: eqP => [->|H]; [rewrite mem_map //; apply: side_inj | apply/mapP => -[? _ []]]. Qed.
Lemma mem_sides bra a A : (side bra a \in map (side false) A ++ map (side true) A) = (a \in A).
Proof. by rewrite mem_cat !mem_side; case: bra; rewrite ?orbF. Qed.
Lemma sides_uniq A : uniq A -> uniq (map (side false) A ++ map (side true) A).
Proof.
move=> U; rewrite cat_uniq !map_inj_uniq ?U ?andbT; try exact: side_inj.
by apply/hasPn => _ /mapP[a _ ->]; rewrite /= mem_side.
Qed.
Lemma target_side bra a : target (side bra a) = twin bra (target a). Proof. by case: a => e []. Qed.
Lemma source_side bra a : source (side bra a) = twin bra (source a). Proof. by case: a => e []. Qed.
Lemma ports_copy bra g : ports (copy bra g) = map (side bra) (ports g).
Proof. by rewrite /ports /= map_cat -!map_comp. Qed.
Lemma ground_ports n g : generator_at n = Some g -> is_ground g ->
  exists e, [/\ ports g = [:: (e, Down)], inputs g = [:: e] & kind_of g = Ground].
Proof.
case/(proj1 W) => _ _; rewrite /fits /is_ground /ports; case: kind_of => //.
by case: (inputs g) => [|e []] //; case: (outputs g) => //; exists e.
Qed.

Lemma cpm_wired : wired (cpm D).
Proof.
split=> [[n bra] g' /=|]; last first.
  apply: sideP => bra a; apply: sideP => bra' b; rewrite !target_side /twin /= => + [E]; rewrite E /grounded.
  case K: (generator_at _) => [g|] /=; first by case: is_ground; rewrite ?andbF.
  by rewrite !andbT (proj2 W _ _ K E) => _ ->.
case K: (generator_at n) => [g|] //; have [U P F] := proj1 W _ _ K.
have T bra' a : (target (side bra' a) == (n, bra)) = (a \in ports g) && (bra' && ~~ is_ground g == bra).
  by rewrite target_side xpair_eqE P; case: (target a =P n) => // ->; rewrite /grounded K.
case: ifP T => [G|_] T.
  case: bra T => // T [<-]; have [e [Pg Ig _]] := ground_ports K G.
  have Ep : ports (joining g) = map (side false) (ports g) ++ map (side true) (ports g).
    by rewrite Pg /ports /= Ig.
  split; [by rewrite Ep sides_uniq | apply: sideP => bra a | by rewrite /fits /= Ig /=].
  by rewrite Ep mem_sides T andbF andbT.
case=> <-; split; first by rewrite ports_copy map_inj_uniq //; apply: side_inj.
  by apply: sideP => bra' a; rewrite ports_copy mem_side T andbT andbC.
move: F; rewrite /fits ports_copy all_map; have -> : kind_of (copy bra g) = kind_of g by case: (bra).
by rewrite /=; case: kind_of => //; case: (inputs g) => [|? [|? []]] //; case: (outputs g) => [|? [|? []]].
Qed.

Let L : lawful N := on_lawful (or_intror erefl) W.
Let L2 : lawful N2 := on_lawful (or_introl erefl) cpm_wired.

Lemma arrows_cpm t : arrows (cpm_term t) = map (side false) (arrows t) ++ map (side true) (arrows t).
Proof. by rewrite arrows_cat /arrows -!map_comp. Qed.
Lemma cpm_mem bra a t : (side bra a \in arrows (cpm_term t)) = (a \in arrows t).
Proof. by rewrite arrows_cpm mem_sides. Qed.
Lemma half_in bra k t : k \in t -> half_of bra k \in cpm_term t.
Proof. by move/(map_f (half_of bra)); rewrite mem_cat; case: bra => ->; rewrite ?orbT. Qed.
Lemma halfP j t : j \in cpm_term t -> exists bra, exists2 k, k \in t & j = half_of bra k.
Proof. by rewrite mem_cat => /orP[] /mapP; eexists; eassumption. Qed.
Lemma cpm_free t : collision_free t -> collision_free (cpm_term t).
Proof. by move/allP=> H; apply/allP => _ /halfP[bra [k /H + ->]]; rewrite (cpm_mem bra (back k.1)). Qed.
Lemma cpm_unordered f : unordered f -> unordered (f \o cpm_term).
Proof. by move=> Hf t u P; apply/Hf/perm_cat; apply: perm_map. Qed.
Lemma total_cpm f s : total f (cpm_state s) = total (f \o cpm_term) s. Proof. exact: big_map. Qed.
Lemma cpm_same s s' : s ≡ s' -> @cpm_state _ D s ≡ cpm_state s'.
Proof. by move=> E; apply: same_by_total => f /cpm_unordered Hf; rewrite !total_cpm (same_total Hf E). Qed.

Lemma cpm_joined f t : joined f (cpm_term t) = joined (f \o cpm_term) t.
Proof.
congr ((nat_of_bool _)%:R * f _).
  apply/agreeP/agreeP => H.
    move=> k l kt lt E; have K bra := H _ _ (half_in bra kt) (half_in bra lt) (congr1 (side bra) E).
    by rewrite [LHS]surjective_pairing [l.2.1](K false) [l.2.2](K true) /= -surjective_pairing.
  move=> _ _ /halfP[bra [k kt ->]] /halfP[bra' [l lt ->]] [E1 -> E2] /=.
  by rewrite (H k l) // [LHS]surjective_pairing E1 E2.
rewrite /unmatched filter_cat !filter_map; congr cat; congr map; apply: eq_filter => k.
  exact: (congr1 negb (cpm_mem false (back k.1) t)).
exact: (congr1 negb (cpm_mem true (back k.1) t)).
Qed.

Lemma cpm_fillings (F : _ -> _ -> R) A :
  \sum_(t <- fillings (@values _ _ N) A) F (map (half_of false) t) (map (half_of true) t) =
  \sum_(v <- fillings (@values _ _ N2) (map (side false) A))
    \sum_(w <- fillings (@values _ _ N2) (map (side true) A)) F v w.
Proof.
elim: A F => [|a A IH] F /=; first by rewrite !big_seq1.
rewrite 2!big_allpairs_dep [RHS]big_allpairs_dep; apply: eq_bigr => x _.
under [RHS]eq_bigr do rewrite big_allpairs_dep.
rewrite [RHS]exchange_big; apply: eq_bigr => y _.
exact: (IH (fun v w => F ((side false a, x) :: v) ((side true a, y) :: w))).
Qed.

Lemma conjugated_entry (l : label R) v : pure_entry (conjugated l) v = conjugate (pure_entry l v).
Proof.
rewrite /pure_entry /=; case: kind_of; rewrite ?rmorph0 ?rmorph_nat //.
  by rewrite rmorphD rmorphM !rmorph_nat.
by rewrite rmorphM rmorph_sign inverse_sqrt2_real.
Qed.

Definition twins n : seq (Node N2) := (n, false) :: if grounded n then [::] else [:: (n, true)].

Lemma cpm_tensor f n :
  generator_at n -> total (f \o cpm_term) (@tensor _ _ N n) = total f (product (twins n)).
Proof.
have B bra A : map (@back _) (map (side bra) A) = map (side bra) (map (@back _) A) by rewrite -!map_comp.
rewrite /twins /grounded /tensor /=; case K: (generator_at n) => [g|] //= _; case: ifP => G /=.
  have [e [-> Ig Kg]] := ground_ports K G; rewrite total_times /tensor /= K G /= !total_spelled.
  rewrite /ports [inputs _]/= Ig !sum_fillings_cons big_allpairs_dep; apply: eq_bigr => x _.
  rewrite sum_fillings_cons; apply: eq_bigr => y _.
  by rewrite !big_seq1 total1 mul1r /mixed_entry Kg /pure_entry /= eqseq_cons eq_sym.
rewrite total_times /tensor /= K G /= !total_spelled !ports_copy B.
under [RHS]eq_bigr do rewrite total_times total_spelled B mulr_sumr.
rewrite -cpm_fillings; apply: eq_bigr => t _; rewrite total1 mul1r cats0 mulrA conjugated_entry.
by move: G; rewrite /mixed_entry /is_ground /unzip1 /unzip2 -!map_comp; case: (kind_of g).
Qed.

Lemma total_product_cat f (gs gs' : seq (Node N2)) :
  total f (product (gs ++ gs')) = total (fun v => total (fun w => f (v ++ w)) (product gs')) (product gs).
Proof.
elim: gs f => [|m gs IH] f /=; first by rewrite total1 mul1r.
rewrite !total_times; apply: eq_total => b _; rewrite IH.
by apply: eq_total => v _; apply: eq_total => w _; rewrite catA.
Qed.
Lemma cpm_cat t u : perm_eq (cpm_term (t ++ u)) (cpm_term t ++ cpm_term u).
Proof. by rewrite /Diagrams.cpm_term !map_cat perm_catACA. Qed.

Lemma cpm_product f (gs : seq (Node N)) : unordered f -> all (@is_generator _ _ N) gs ->
  total (f \o cpm_term) (product gs) = total f (product (flatten (map twins gs))).
Proof.
elim: gs f => [|n gs IH] f Hf; first by rewrite !total1.
case/andP=> G Gs; rewrite map_cons [flatten _]/= -cat_cons -/(twins n) total_product_cat -cpm_tensor //.
rewrite [product _]/= total_times; apply: eq_total => b _; rewrite /comp -(IH _ (unordered_catl _ Hf) Gs).
by apply: eq_total => v _; apply/Hf/cpm_cat.
Qed.
Lemma cpm_through f (gs : seq (Node N)) t : unordered f -> all (@is_generator _ _ N) gs ->
  through (N := N) (f \o cpm_term) gs t = through (N := N2) f (flatten (map twins gs)) (cpm_term t).
Proof.
move=> /joined_perm Hf G; rewrite /through -(cpm_product (unordered_catl _ Hf) G).
by apply: eq_total => b _; rewrite -cpm_joined; apply/Hf/cpm_cat.
Qed.

Lemma mem_twins m n : (m \in twins n) = (m.1 == n) && ~~ (m.2 && grounded n).
Proof. by case: m => m bra; rewrite /twins; case: grounded; rewrite !inE !xpair_eqE /=; case: (m == n); case: bra. Qed.

Lemma cpm_matrix s : cpm_state (applied_to (N := N) s) ≡ applied_to (N := N2) (cpm_state s).
Proof.
apply: same_by_total => f Hf; rewrite total_cpm (@total_matrix_of _ _ N) (@total_matrix_of _ _ N2) total_cpm.
have /andP[U G] := all_generators N; have /andP[U2 _] := all_generators N2.
have M m gs : (m \in flatten (map twins gs)) = (m.1 \in gs) && ~~ (m.2 && grounded m.1).
  by elim: gs => // n gs IH; rewrite map_cons [flatten _]/= -cat_cons mem_cat IH mem_twins inE; case: eqP => [->|] //=; case: (~~ _); rewrite ?andbF.
apply: eq_total => b _; rewrite cpm_through //; apply: through_order => //; apply: uniq_perm => // [|[n bra]].
  elim: (generators N) U => // n gs IH /andP[Hn /IH Ug].
  rewrite map_cons [flatten _]/= -cat_cons -/(twins n) cat_uniq Ug andbT; apply/andP; split.
    by rewrite /twins; case: grounded; rewrite //= inE xpair_eqE andbF.
  by apply/hasPn => m; rewrite M => /andP[+ _]; apply: contraL; rewrite /= mem_twins => /andP[/eqP ->].
rewrite M (@mem_generators _ _ N) (@mem_generators _ _ N2) /= /grounded.
by case: (generator_at n) => //= g; case: is_ground; case: bra.
Qed.

(* The simulation *)

Lemma cpm_injective t u : uniq (arrows t) -> uniq (arrows u) -> perm_eq (cpm_term t) (cpm_term u) -> perm_eq t u.
Proof.
suff H v w : uniq (arrows w) -> perm_eq (cpm_term v) (cpm_term w) -> {subset v <= w}.
  move=> Ut Uu P; apply: uniq_perm (map_uniq Ut) (map_uniq Uu) _ => k.
  by apply/idP/idP; apply: H; rewrite // perm_sym.
move=> U P [[e d] [x y]] kv; have := half_in false kv; have := half_in true kv; rewrite !(perm_mem P).
case/halfP=> _ [[[e1 d1] [x1 y1]] H1 [Ee <- Ed /= Ey]] /halfP[_ [[[e2 d2] [x2 y2]] H2 [Ee' <- Ed' /= Ex]]]; subst.
by case: (uniq_token U H1 H2 erefl) => <- _.
Qed.

Lemma cpm_from t k : @admissible _ _ N t -> k \in t ->
  from (N := N2) (fun m => m.1 != target k.1) (cpm_term t).
Proof.
move=> A /(admissible_from A)[U H]; split; first by rewrite arrows_cpm sides_uniq.
by apply: sideP => bra a; rewrite cpm_mem source_side => /H.
Qed.
Lemma cpm_ready bra t k : @admissible _ _ N t -> k \in t -> movable N k ->
  ready (N := N2) (cpm_term t) (half_of bra k) /\ source (side bra k.1) != target (side bra k.1).
Proof.
move=> A kt Mk; have [U H] := cpm_from A kt; have [/allP V _ _ F] := A.
have K j : j \in cpm_term t -> source j.1 != target (side bra k.1).
  by move/arrow_in/H; apply: contra => /eqP ->; rewrite target_side.
split; last exact: K (half_in bra kt).
split=> //; [|exact: cpm_free|split; first exact: half_in|by move=> j /K /eqP].
  apply/allP => _ /halfP[bra' [[a [x y]] /V + ->]]; rewrite /valid [_ \in _]mem_pairs /= mem_below.
  by case/andP; case: bra'.
move: Mk; rewrite /= (target_side bra k.1) /= /grounded; case: generator_at => //= g.
by case: is_ground; rewrite ?andbF.
Qed.

Lemma size_merge (s : state R (Edge N2) nat) : (size (merge_terms s) <= size s)%N.
Proof.
elim: s => //= b s; rewrite -ltnS; apply: leq_trans; elim: (merge_terms s) => /= [|b' r IH]; first by case: ifP.
by do 2?case: ifP => _ //=; apply: ltnW.
Qed.

Lemma cpm_simulation s t k s' : every_term (@admissible _ _ N) s -> step_by N s t k s' ->
  exists2 n, (n <= size (rule N2 (half_of false k)))%N & steps_in N2 n.+1 (cpm_state s) (cpm_state s').
Proof.
move=> As St; have [/As A kt Mk] := step_term St; have [c o phi Hs Ms _ _ C Hs'] := St.
have Ao b : b \in o -> @admissible _ _ N b.2.
  by move=> bo; apply: As; apply: merged_term Hs Ms _; rewrite inE bo orbT.
have [Rk Nk] := cpm_ready false A kt Mk; have [Rl Nl] := cpm_ready true A kt Mk.
have Fo : every_term (@collision_free _ _) (cpm_state o).
  by move=> v /has_termP[_ /mapP[b /Ao[_ _ _ /cpm_free F] ->] /free_perm <-].
have G : is_generator (n := N) (target k.1) by [].
have Es f : unordered f -> total f (cpm_state s') =
    c * through (N := N2) f (twins (target k.1)) (cpm_term t) + total f (cpm_state o).
  move=> Hf; have Hc := cpm_unordered Hf; rewrite !total_cpm (same_total Hc Hs') map_cat total_cat addrC.
  rewrite (total_collide L _ Hc C (admissible_apart L A kt Mk)) map_id_in => [|b /Ao[_ _ _]]; last exact: collides_id.
  have [V W0 _ F] := A; rewrite (ready_through L Hc (well_formed_ready V W0 F kt Mk)).
    by rewrite cpm_through /= ?cats0 ?andbT.
  exact: (proj2 (admissible_from A kt) _ (arrow_in kt)).
have S1 : step N2 (cpm_state s) (cpm_state o ++ moved (N := N2) (c, cpm_term t) (half_of false k)).
  apply: step_same (cpm_same Hs) _; case/and3P: Ms => Hc /allP Ho _; have [_ _ _ [kt2 Mk2] _] := Rk.
  apply: (@step_one _ _ N2 (cpm_state o) (c, cpm_term t)) => //.
  apply/negP => /has_termP[_ /mapP[b bo ->] /cpm_injective P].
  by case/negP: (Ho _ bo); apply: P; apply: (admissible_uniq (N := N)) => //; apply: Ao.
case: (boolP (grounded (target k.1))) => Hg.
  exists 0%N => //; eexists; first exact: S1.
  apply: same_by_total => f Hf; rewrite Es // total_cat addrC (total_moved L2) // (ready_through L2) //.
  by rewrite /twins Hg (target_side false k.1).
have T bra : target (half_of bra k).1 = (target k.1, bra) by rewrite (target_side bra k.1) /twin Hg andbT.
have Hb : beside (N := N2) (c, cpm_term t).2 (half_of false k) (half_of true k).
  by split; rewrite // !T xpair_eqE andbF.
case: (then_each L2 Hb Fo) => [b Hm|r Sr Er].
  apply/negP => /has_termP[_ /mapP[b' _ ->] P]; have [_ _ _ [/arrow_in + _] _] := moved_ready L2 Hb Hm.
  rewrite -(perm_mem (arrows_perm P)) (cpm_mem true k.1) -(cpm_mem false) (perm_mem (arrows_perm P)).
  case/mapP=> j /(moved_tokens L2 (b := (c, cpm_term t)) Rk Hm) + Ej; rewrite -Ej (negbTE Nk) orbF.
  have [_ _ + [/perm_to_rem /arrows_perm /perm_uniq E _] _] := Rk; rewrite E => /andP[/negP H _] /arrow_in.
  by rewrite -Ej.
eexists; last first.
  eexists; first exact: S1.
  have := @steps_in_trans _ _ _ N2 _ 0 _ _ (cpm_state s') Sr; rewrite addn0; apply.
  apply: same_by_total => f Hf; rewrite Er // Es // /twins (negbTE Hg); congr (_ * _ + _).
  have [V _ _ [kt2 Mk2] _] := Rk; have [_ _ _ [_ Ml2] _] := Rl.
  rewrite -!T -(fired_through L2 Hf kt2 (allP V _ kt2)); first last.
  - by apply: from_sub (cpm_from A kt) _ => m; rewrite !T !inE; apply: contra => /orP[] /eqP ->.
  - by case: Hb => _ _ Ng; apply/andP; split; [rewrite cons_uniq inE Ng | apply/and3P].
  rewrite -[LHS]mul1r -[RHS]mul1r -!(@total_moved _ _ _ L2 _ (1, cpm_term t)) //; first last.
  - exact: fired_perm.
  - exact: through_perm.
  by apply: eq_total => b /(@moved_ready _ _ _ L2 (1, cpm_term t) _ _ _ Hb) Rb; apply: (ready_through L2).
by apply: leq_trans (size_merge _) _; rewrite size_map diffuseE size_map.
Qed.

Lemma few_summands (k : token (Edge N2) nat) :
  (forall n g, generator_at n = Some g -> kind_of g <> Box) -> (size (rule N2 k) <= 2)%N.
Proof.
move=> H; rewrite /=; case K: (generator_at _) => [g|] //; case: ifP => _; case: (target k.1).2 => //=;
  rewrite /diffusion /= /pure_diffusion /pure_h_diffusion_up /pure_h_diffusion_down /=;
  by case: kind_of (H _ _ K); case: k.1.2 => //; case: (marked _ _) => [|? []].
Qed.
End Doubling.
