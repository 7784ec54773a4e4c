(* A start on a cut wire gives the matrix of the diagram that was not cut. *)
From Zxgoi Require Export Soundness Starts.

Section Renaming.
Variables (R : comRingType) (E E' B : eqType) (name : E -> E').
Hypothesis name_inj : injective name.
Definition rename (k : token E B) : token E' B := (name k.1.1, k.1.2, k.2).

Lemma joined_rename (f : term E' B -> R) t : joined f (map rename t) = joined (f \o map rename) t.
Proof.
have H k l : ((rename l).1 == back (rename k).1) = (l.1 == back k.1).
  by case: l => -[e d] x; rewrite !xpair_eqE (inj_eq name_inj).
congr ((nat_of_bool _)%:R * f _).
  by rewrite /agree all_map; apply: eq_all => k; rewrite /= all_map; apply: eq_all => l; rewrite /preim /= -H.
rewrite /unmatched filter_map; congr map; apply: eq_filter => k; congr negb.
by rewrite -!has_pred1 !has_map; apply: eq_has => l; apply: H.
Qed.
End Renaming.

Section Cutting.
Variables (R : numbers) (T : table R) (D : diagram R) (e : Edge D).
Hypotheses (HT : pure_or_mixed T) (W : wired D).
Notation N := (on T D).
Notation N2 := (on T (cut e)).
Implicit Types (a : arrow (Edge D)) (t : term (Edge D) (Bits T)) (k : token (Edge D) (Bits T)).

(* The half of a cut edge by which a token arrives. *)
Definition half (d : bool) e' := if d then Some e' else lower_half e e'.
Definition arriving a : arrow (Edge (cut e)) := (half a.2 a.1, a.2).

Lemma halfK d : cancel (half d) (odflt e).
Proof. by move=> e'; case: d; rewrite //= /lower_half; case: eqP. Qed.
Lemma arriving_inj : injective arriving.
Proof. by move=> [a d] [b d'] [+ E]; rewrite -E => /(can_inj (halfK d)) ->. Qed.
Lemma target_arriving a : target (arriving a) = inl (target a).
Proof.
case: a => e' [] //; rewrite /target /= /lower_half; case: (e' =P e) => [-> //|/eqP H].
by rewrite (inj_eq Some_inj) (negbTE H).
Qed.
Lemma source_arriving a : source (arriving a) = if a.1 == e then inr (~~ a.2) else inl (source a).
Proof. by case: a => e' []; rewrite /source /= /lower_half ?(inj_eq Some_inj); case: (e' == e). Qed.
Lemma arrowP (c : arrow (Edge (cut e))) :
  (exists a, c = arriving a) \/ exists d, c = back (arriving (e, d)) /\ target c = inr (~~ d).
Proof.
case: c => -[e'|] [].
- by left; exists (e', Up).
- case: (boolP (e' == e)) => [/eqP ->|/negbTE H]; last by left; exists (e', Down); rewrite /arriving /= /lower_half H.
  by right; exists Up; rewrite /target /= eqxx.
- by right; exists Down; rewrite /arriving /= /lower_half eqxx.
- by left; exists (e, Down); rewrite /arriving /= /lower_half eqxx.
Qed.
Lemma ports_cut (g : generator R (Edge D)) :
  ports (Generator g (map (lower_half e) (inputs g)) (map Some (outputs g))) = map arriving (ports g).
Proof. by rewrite /ports /= map_cat -!map_comp. Qed.

Lemma cut_wired : wired (cut e).
Proof.
split=> [[n|//] g' /=|a b]; last first.
  case: (arrowP a) (arrowP b) => [[a' ->]|[d [Ea ->]]] [[b' ->]|[d' [Eb ->]]]; rewrite ?target_arriving //=.
    by case K: (generator_at _) => // _ [/(proj2 W _ _ K) ->].
  by move=> _ [/negb_inj E]; rewrite Ea Eb E.
case K: (generator_at n) => [g|] // [<-]; have [U P F] := proj1 W _ _ K; rewrite /fits ports_cut; split.
- by rewrite map_inj_uniq //; apply: arriving_inj.
- move=> c; case: (arrowP c) => [[a ->]|[d [_ H]]].
    by rewrite (mem_map arriving_inj) target_arriving P.
  by rewrite H; apply/mapP => -[a _ E]; rewrite E target_arriving in H.
move: F; rewrite /fits all_map (@eq_all _ (preim _ _) (fun a => dimension a.1 == 2%N)) => [|a]; last first.
  by rewrite /= halfK.
rewrite /=; case: kind_of => //; case: (inputs g) => [|? [|? []]] //; case: (outputs g) => [|? [|? []]] //=.
by rewrite !(halfK Down).
Qed.

Let L : lawful N := on_lawful HT W.
Let L2 : lawful N2 := on_lawful HT cut_wired.

Definition sent k : token (Edge N2) (Bits T) := (back (arriving (back k.1)), k.2).
Definition whole (k : token (Edge N2) (Bits T)) := (odflt e k.1.1, k.1.2, k.2).

Lemma cut_product f (gs : seq (Node N)) :
  total f (product (N := N2) (map inl gs)) = total (f \o map sent) (product gs).
Proof.
elim: gs f => [|n gs IH] f /=; first by rewrite !total1.
rewrite !total_times; have H F : total F (@tensor _ _ N2 (inl n)) = total (F \o map sent) (@tensor _ _ N n).
  rewrite /tensor /= !total_spelled; case: (generator_at n) => [g|] /=; last by rewrite !big_seq1.
  rewrite ports_cut; elim: (ports g) (entry_of g) F => [|a A IHA] G F /=; first by rewrite !big_seq1.
  rewrite !big_allpairs_dep halfK; apply: eq_bigr => x _ /=; rewrite {1}/sent /= backK.
  exact: (IHA (fun u => G (x :: u)) (fun u => F (_ :: u))).
by rewrite H; apply: eq_total => b _; rewrite /= IH; apply: eq_total => u _; rewrite /= map_cat.
Qed.

Lemma sent_rename d t : (e, d) \notin arrows t -> map sent t = map (rename (half d)) t.
Proof.
move=> H; apply/eq_in_map => -[[e' d'] x] /arrow_in K; rewrite /sent /rename /back /= !negbK.
by case: d d' H K => [] [] //= H K; rewrite /lower_half; case: eqP K H => // -> ->.
Qed.
Lemma joined_whole f d t : joined (f \o map whole) (map (rename (half d)) t) = joined f t :> R.
Proof.
rewrite (joined_rename (can_inj (halfK d))) /joined /= -map_comp map_id_in // => -[[e' d'] x] _.
by rewrite /= /whole /= halfK.
Qed.
Lemma sent_uniq t : uniq (arrows t) -> uniq (arrows (map sent t)).
Proof.
rewrite /arrows -map_comp (map_comp (fun a => back (arriving (back a))) fst) => U.
by rewrite map_inj_uniq // => a b /back_inj /arriving_inj /back_inj.
Qed.

Definition both x := [:: (arriving (e, Up), x); (arriving (e, Down), x)] : term (Edge N2) (Bits T).

Lemma both_joined (f : _ -> R) d x y t : unordered f -> uniq (arrows ((e, d, y) :: t)) ->
  joined (f \o map whole) (both x ++ map sent ((e, d, y) :: t)) = (x == y)%:R * joined f ((e, d, y) :: t).
Proof.
move=> Hf U; have Hw : unordered (joined (f \o map whole)) by apply: joined_perm => u v P; apply/Hf/perm_map.
have Ub u : uniq (arrows u) -> uniq (arrows (both x ++ map sent u)).
  move=> /sent_uniq Uu; rewrite arrows_cat cat_uniq Uu [uniq _]/= inE xpair_eqE andbF !andbT /=.
  apply/hasPn => _ /mapP[_ /mapP[k _ ->] ->]; rewrite !inE; apply/negP => /orP[] /eqP /(f_equal (@source (cut e)));
  by rewrite source_back target_arriving source_arriving eqxx.
have P : perm_eq (both x ++ map sent ((e, d, y) :: t))
    [:: (arriving (e, ~~ d), x), (back (arriving (e, ~~ d)), y), (arriving (e, d), x) & map sent t].
  by case: (d); rewrite /both /sent /back /=; shuffle.
have := Ub _ U; rewrite (perm_uniq (arrows_perm P)) (Hw _ _ P) => U1; rewrite joined_pair //.
case: (x =P y) => [<-|]; last by rewrite !mul0r.
congr (_ * _); case: (boolP ((e, ~~ d) \in arrows t)) => [/find_token[z [u Pt]]|H]; last first.
  have /andP[Ht _] := U; rewrite -(joined_whole f d) (sent_rename Ht) //.
have Q : perm_eq ((arriving (e, d), x) :: map sent t) [:: (arriving (e, d), x), (back (arriving (e, d)), z) & map sent u].
  by rewrite perm_cons (permPl (perm_map sent Pt)) /sent /back /= !negbK.
have Q' : perm_eq ((e, d, x) :: t) [:: (e, d, x), (back (e, d), z) & u] by rewrite perm_cons.
have U2 : uniq (arrows [:: (e, d, x), (back (e, d), z) & u]) by rewrite -(perm_uniq (arrows_perm Q')).
rewrite (Hw _ _ Q) (joined_perm Hf Q') !joined_pair //; last first.
  by rewrite -(perm_uniq (arrows_perm Q)); case/and3P: U1.
by case/and3P: U2 => _ H _; rewrite (sent_rename H) joined_whole.
Qed.

Lemma cut_start d : connected D -> generator_at (source (e, d)) ->
  exists2 r, ends_in N2 [seq (1, both x) | x <- values_below T (dimension e)] r & uncut r ≡ matrix N.
Proof.
move=> C G; eexists; first apply: (reaching_start L2) => t /has_termP[_ /mapP[x Vx ->] P].
  have S d' : source (arriving (e, d')) = inr (~~ d') by rewrite source_arriving eqxx.
  split=> [|n].
    apply: entering_perm P _; split=> //= [|||k /[!inE] /orP[] /eqP ->]; rewrite ?S //.
    - by rewrite /valid /= (halfK Down) Vx.
    - by rewrite inE xpair_eqE andbF.
    - by rewrite /collision_free /= !inE /arriving /back /= /lower_half eqxx !xpair_eqE !andbF.
  pose ok (m : Node N2) := exists d', reaches (source (arriving (e, d'))) m.
  suff [d' H] : ok n by exists (arriving (e, d'), x); rewrite // -(perm_mem P) !inE; case: d' {H}; rewrite eqxx ?orbT.
  have start d' : ok (inl (target (e, d'))).
    by exists d', [:: arriving (e, d')]; rewrite /arrival /= target_arriving !eqxx.
  case: n => [n|d']; last by exists (~~ d'), [::]; rewrite S negbK /arrival /=.
  have [p /andP[+ /eqP <-]] := C (target (e, Down)) n; elim: p (target _) (start Down) => // a p IH m.
  move=> [d' [q /andP[Wq /eqP Aq]]] /andP[/eqP Ea]; apply: IH; case: (boolP (a.1 == e)) => [/eqP E|/negbTE H].
    by rewrite [a]surjective_pairing E.
  exists d', (q ++ [:: arriving a]); rewrite walk_cat arrival_cat Wq Aq /arrival /=.
  by rewrite source_arriving target_arriving H Ea !eqxx.
apply: same_by_total => f Hf; have Hw : unordered (f \o map whole) by move=> u v P; apply/Hf/perm_map.
transitivity (total (f \o map whole) (applied_to (N := N2) [seq (1, both x) | x <- values_below T (dimension e)])).
  exact: big_map.
have P : perm_eq (generators N2) (map inl (generators N)).
  have /andP[U _] := all_generators N; have /andP[U2 _] := all_generators N2.
  apply: uniq_perm U2 _ _ => [|[n|d']]; first (by rewrite map_inj_uniq // => ? ? []); last by rewrite mem_generators; apply/esym/mapP => -[].
  rewrite mem_map => [|? ? [] //].
  by rewrite !mem_generators /=; case: generator_at.
rewrite (@total_matrix_of _ _ N) (@total_matrix_of _ _ N2) total1 mul1r {1}/total big_map.
under eq_bigr do rewrite mul1r (through_order _ Hw P) /through cut_product.
rewrite exchange_big; apply: eq_big_seq => b /(product_term L (all_generators N))[[U _] V /(_ (e, d))].
rewrite mem_generators => /(_ G) /find_token[y [t Pt]]; rewrite -mulr_sumr; congr (_ * _).
rewrite (perm_uniq (arrows_perm Pt)) in U; move: V; rewrite (perm_all _ Pt) => /andP[Vy _].
rewrite [RHS](joined_perm Hf Pt) -(sum_only (values_uniq L) (fun=> joined f _) Vy); apply: eq_bigr => x _.
by rewrite eq_sym -both_joined //; apply: (joined_perm Hw); rewrite perm_cat2l perm_map.
Qed.

Definition bare := ~~ generator_at (top e) && ~~ generator_at (bottom e).
Definition halves : state R (Edge N2) (Bits T) :=
  [seq (1, [:: (Some e, Up, x); (None, Down, x)]) | x <- values_below T (dimension e)].

Lemma any_cut_wire : connected D -> ~~ bare -> exists2 r, ends_in N2 halves r & uncut r ≡ matrix N.
Proof.
rewrite /bare -negb_or negbK => C /orP[/(@cut_start Down C)|/(@cut_start Up C)];
  by rewrite /both /arriving /= /lower_half eqxx.
Qed.

Lemma bare_wire : bare -> (forall x, normal N [:: (1, [:: (e, Down, x); (e, Up, x)])]) /\ normal N2 halves.
Proof.
move=> H; split=> [x|]; apply/stuck_normal/hasPn; [move=> _ /[!inE] /eqP -> | move=> _ /mapP[x _ ->]];
  by move: H; rewrite /bare /= /target /=; do 2 case: generator_at.
Qed.
End Cutting.
