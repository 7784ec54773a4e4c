(* Fillings and contraction. *)
From Zxgoi Require Export Networks Steps.

Section Contraction.
Variables (R : comRingType) (E B : eqType) (values : E -> seq B).
Notation term := (term E B).
Implicit Types (t u : term) (s : state R E B) (f : term -> R) (k l : token E B).

Definition in_range k := k.2 \in values k.1.1.

Lemma mem_fillings A t : (t \in fillings values A) = (arrows t == A) && all in_range t.
Proof.
elim: A t => [|a A IH] [|[b y] t] //=; first by apply/allpairsP => -[? []].
rewrite eqseq_cons andbACA -IH; apply/allpairsP/idP => [[[x u] /= [Hx Hu [-> -> ->]]]|].
  by rewrite eqxx Hu andbT.
by case/andP=> /andP[/eqP -> H] K; exists (y, t).
Qed.
Lemma fillings_uniq A : (forall e, uniq (values e)) -> uniq (fillings values A).
Proof. by move=> H; elim: A => //= a A IH; apply: allpairs_uniq => // -[? ?] [? ?] _ _ [-> ->]. Qed.

Lemma uniq_token t k l : uniq (arrows t) -> k \in t -> l \in t -> k.1 = l.1 -> k = l.
Proof.
elim: t => //= j t IH /andP[Hj /IH{}IH] /predU1P[->|kt] /predU1P[->|lt] //; last exact: IH.
  by move=> H; rewrite H arrow_in in Hj.
by move=> H; rewrite -H arrow_in in Hj.
Qed.
Lemma find_token t a : a \in arrows t -> exists x u, perm_eq t ((a, x) :: u).
Proof. by case/mapP=> -[b x] /perm_to_rem H /= ->; exists x, (rem (b, x) t). Qed.

Lemma agreeP t : reflect (forall k l, k \in t -> l \in t -> l.1 = back k.1 -> l.2 = k.2) (agree t).
Proof.
apply: (iffP allP) => [H k l /H /allP K /K /implyP L /eqP /L /eqP //|H k kt].
by apply/allP => l lt; apply/implyP => /eqP /(H _ _ kt lt) ->.
Qed.
Lemma agree_perm t u : perm_eq t u -> agree t = agree u.
Proof. by move=> H; rewrite /agree (perm_all _ H); apply: eq_all => k; apply: perm_all. Qed.
Lemma unmatched_perm t u : perm_eq t u -> perm_eq (unmatched t) (unmatched u).
Proof.
move=> H; rewrite /unmatched; under eq_filter do rewrite (perm_mem (arrows_perm H)).
exact: perm_filter.
Qed.

(* f, read after contraction. *)
Definition joined f t := (agree t)%:R * f (unmatched t).

Lemma total_contracted f s : total f (contracted s) = total (joined f) s.
Proof. by rewrite /total big_map; apply: eq_bigr => b _; rewrite mulrA. Qed.
Lemma joined_perm f : unordered f -> unordered (joined f).
Proof. by move=> Hf t u H; rewrite /joined (agree_perm H) (Hf _ _ (unmatched_perm H)). Qed.
Lemma joined_free f t : collision_free t -> joined f t = f t.
Proof.
move=> H; rewrite /joined /unmatched (all_filterP H); suff -> : agree t by rewrite mul1r.
by apply/agreeP => k l /(allP H) + /arrow_in + K; rewrite -K => /negP.
Qed.

(* Tokens on edges of their own are contracted apart. *)
Lemma joined_cat f t u : (forall a, a \in arrows t -> back a \notin arrows u) ->
  joined f (t ++ u) = joined (fun t' => joined (fun u' => f (t' ++ u')) u) t.
Proof.
move=> H; have H' a : a \in arrows u -> back a \notin arrows t.
  by apply: contraL => /H; rewrite backK.
rewrite /joined mulrA -natrM mulnb; congr ((nat_of_bool _)%:R * f _).
  apply/agreeP/andP => [K|[/agreeP K /agreeP L] k l].
    by split; apply/agreeP => k l Hk Hl; apply: K; rewrite mem_cat ?Hk ?Hl ?orbT.
  rewrite !mem_cat => /orP[] Hk /orP[] Hl El; [exact: K | | | exact: L].
    by have := H _ (arrow_in Hk); rewrite -El arrow_in.
  by have := H' _ (arrow_in Hk); rewrite -El arrow_in.
rewrite /unmatched filter_cat arrows_cat; congr (_ ++ _); apply: eq_in_filter => k /arrow_in.
  by rewrite mem_cat => /H /negbTE ->; rewrite orbF.
by rewrite mem_cat => /H' /negbTE ->.
Qed.

Lemma joined_pair f a x y t : uniq (arrows [:: (a, x), (back a, y) & t]) ->
  joined f [:: (a, x), (back a, y) & t] = (x == y)%:R * joined f t.
Proof.
rewrite /= inE negb_or => /and3P[/andP[_ H1] H2 _].
rewrite (@joined_cat _ [:: _; _]) => [|b]; last by rewrite !inE => /orP[] /eqP ->; rewrite ?backK.
rewrite {1}/joined /agree /unmatched /= !inE backK [a == back a]eq_sym back_neq !eqxx /=.
by rewrite [y == x]eq_sym; case: (x == y).
Qed.

(* A token fixes the index on its leg. *)
Lemma joined_slice f legs T k t : unordered f ->
  (forall b, b \in spelled values legs T -> back k.1 \in arrows b.2 /\ uniq (arrows (k :: b.2 ++ t))) ->
  total (fun u => joined f (u ++ t)) (slice values legs T k) =
  total (fun u => joined f (k :: u ++ t)) (spelled values legs T).
Proof.
case: k => a x /joined_perm Hf H; rewrite /total big_map big_filter big_mkcond.
apply: eq_big_seq => -[c u] /H[/mapP[[b y] Hl Eb] Hu]; move: Eb Hl => /= <- {b} Hl.
have P : perm_eq ((a, x) :: u ++ t) [:: (a, x), (back a, y) & rem (back a, y) u ++ t].
  by rewrite perm_cons -cat_cons perm_cat2r perm_to_rem.
rewrite /= (Hf _ _ P) joined_pair -?(perm_uniq (arrows_perm P)) //.
case: (x =P y) => [->|N]; first by rewrite Hl mul1r.
rewrite mul0r mulr0; case: ifP => // Hx; case: N.
by move: Hu; rewrite /= arrows_cat cat_uniq => /and3P[_ /uniq_token /(_ Hx Hl erefl)[]].
Qed.
End Contraction.

Lemma unordered_catl (R : comRingType) (E B : eqType) (f : term E B -> R) t :
  unordered f -> unordered (fun u => f (t ++ u)).
Proof. by move=> Hf u v H; apply: Hf; rewrite perm_cat2l. Qed.
Lemma unordered_catr (R : comRingType) (E B : eqType) (f : term E B -> R) t :
  unordered f -> unordered (fun u => f (u ++ t)).
Proof. by move=> Hf u v H; apply: Hf; rewrite perm_cat2r. Qed.
Lemma unordered_total (R : comRingType) (E B : eqType) (f : term E B -> R) (s : state R E B) :
  unordered f -> unordered (fun t => total (fun u => f (t ++ u)) s).
Proof. by move=> Hf u v H; apply: eq_total => b _; apply: Hf; rewrite perm_cat2r. Qed.
