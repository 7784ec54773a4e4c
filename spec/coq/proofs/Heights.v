(* A term has heights exactly when it is well-formed and cycle-balanced. *)
From Zxgoi Require Export Paths Polynomials.

Section Heights.
Variables (G : graph) (B : eqType).
Notation arrow := (arrow (Edge G)).
Implicit Types (a : arrow) (p q : seq arrow) (t u : term (Edge G) B) (n m : Node G).

Lemma source_back a : source (back a) = target a. Proof. by case: a => e []. Qed.
Lemma target_back a : target (back a) = source a. Proof. by case: a => e []. Qed.
Lemma flow_back t a : flow t (back a) = (- flow t a)%Z. Proof. by rewrite /flow backK; lia. Qed.
Lemma flow_cat t u a : flow (t ++ u) a = (flow t a + flow u a)%Z.
Proof. by rewrite /flow arrows_cat !count_cat -!plusE; lia. Qed.
Lemma flow_perm t u a : perm_eq t u -> flow t a = flow u a.
Proof. by move/arrows_perm/permP=> H; rewrite /flow !H. Qed.
Lemma flow_cons k t a :
  flow (k :: t) a = (Z.b2z (k.1 == a) - Z.b2z (k.1 == back a) + flow t a)%Z.
Proof. by rewrite -cat1s flow_cat; congr Z.add; rewrite /flow /=; do 2 case: (_ == _). Qed.
Lemma flow_uniq t a : uniq (arrows t) ->
  flow t a = (Z.b2z (a \in arrows t) - Z.b2z (back a \in arrows t))%Z.
Proof. by move=> H; rewrite /flow !count_uniq_mem //; do 2 case: (_ \in _). Qed.

(* Without collisions, the flow says where the tokens are. *)
Lemma free_count t a : collision_free t -> count_mem a (arrows t) = Z.to_nat (flow t a).
Proof.
move/freeP/(_ a); rewrite /flow; case: (boolP (a \in _)) => [_ /(_ isT)|] /count_memPn ->; lia.
Qed.
Lemma free_mem t a : collision_free t -> (a \in arrows t) <-> (0 < flow t a)%Z.
Proof.
by move=> H; rewrite -has_pred1 has_count (free_count a H); split=> [/ltP|K]; last apply/ltP; lia.
Qed.
Lemma free_uniq t : collision_free t -> (forall a, flow t a <= 1)%Z -> uniq (arrows t).
Proof.
move=> H K; apply: count_mem_uniq => a; have := free_mem a H; rewrite (free_count a H).
by have := K a; case: (a \in _) => /= ? [H1 H2]; [have := H1 isT | have := contra_not H2 notF]; lia.
Qed.

Lemma polarity_cons a p t : polarity (a :: p) t = (flow t a + polarity p t)%Z. Proof. by []. Qed.
Lemma polarity_cat p q t : polarity (p ++ q) t = (polarity p t + polarity q t)%Z.
Proof. by elim: p => // a p IH; rewrite cat_cons !polarity_cons IH; lia. Qed.
Lemma arrival_cons n a p : arrival n (a :: p) = arrival (target a) p. Proof. by []. Qed.
Lemma arrival_cat n p q : arrival n (p ++ q) = arrival (arrival n p) q.
Proof. by rewrite /arrival map_cat last_cat. Qed.
Lemma walk_cat n p q : walk n (p ++ q) = walk n p && walk (arrival n p) q.
Proof. by elim: p n => //= a p IH n; rewrite IH andbA. Qed.
Lemma walk_sources n p : walk n p -> rcons (map (@source G) p) (arrival n p) = n :: map (@target G) p.
Proof. by elim: p n => //= a p IH n /andP[/eqP -> /IH <-]. Qed.

Definition slope (f : Node G -> Z) a := (f (source a) - f (target a))%Z.

Lemma telescope f t u n p : (forall a, flow u a = flow t a + slope f a)%Z -> walk n p ->
  polarity p u = (polarity p t + f n - f (arrival n p))%Z.
Proof.
move=> H; elim: p n => [|a p IH] n; first by rewrite /polarity /arrival /=; lia.
by case/andP=> /eqP <- /IH; rewrite !polarity_cons arrival_cons H /slope; lia.
Qed.
Lemma telescope0 f t n p :
  (forall a, flow t a = slope f a) -> walk n p -> polarity p t = (f n - f (arrival n p))%Z.
Proof.
move=> H /(@telescope f [::] t) -> //; suff -> : polarity p ([::] : term _ B) = Z0 by [].
by elim: p.
Qed.

Lemma heightsP h t :
  reflect (forall a, flow t a = slope (fun n => Z.b2z (h n)) a) (heights h t).
Proof. by apply: (iffP forallP) => H a; apply/Z.eqb_spec/H. Qed.

Lemma heights_sound h t : heights h t -> well_formed t /\ cycle_balanced t.
Proof.
move/heightsP=> H; split=> [n p /andP[Hw _]|n p /and3P[/andP[Hw _] /eqP Hn _]].
  by rewrite (telescope0 H Hw); case: (h n); case: (h _).
by rewrite (telescope0 H Hw) Hn; lia.
Qed.

Definition simple n p := walk n p && uniq (n :: map (@target G) p).

Lemma edge_in a p : a.1 \in map fst p -> (a \in p) || (back a \in p).
Proof.
by case: a => e d /mapP[[e' d'] H /= ->]; case: d d' H => [] [] H; rewrite /back /= H ?orbT.
Qed.
Lemma source_in n p a : walk n p -> a \in p -> source a \in n :: map (@target G) p.
Proof. by move/walk_sources=> <- H; rewrite mem_rcons inE map_f ?orbT. Qed.
Lemma simple_sources n p : simple n p -> arrival n p \notin map (@source G) p /\ uniq (map (@source G) p).
Proof. by case/andP=> /walk_sources <-; rewrite rcons_uniq => /andP. Qed.
Lemma simple_edges n p : simple n p -> uniq (map fst p).
Proof.
elim: p n => // a p IH n /andP[/andP[/eqP <- Hw]]; rewrite map_cons cons_uniq => /andP[Ha Hu].
rewrite /= (IH (target a)) ?andbT; last exact/andP.
apply: contra Ha => /edge_in /orP[/(source_in Hw) //|H].
by rewrite inE -(target_back a) map_f ?orbT.
Qed.
Lemma simple_strict n p : simple n p -> is_strict_path n p.
Proof.
move=> H; rewrite /is_strict_path /is_path (simple_edges H) -drop1 drop_uniq ?andbT //.
by case: (simple_sources H).
Qed.

(* Erasing the loops of a walk keeps its polarity. *)
Lemma erase t n p : cycle_balanced t -> walk n p ->
  exists q, [/\ simple n q, arrival n q = arrival n p & polarity q t = polarity p t].
Proof.
move=> Ht; elim: p n => [|a p IH] n; first by exists [::].
case/andP=> /eqP <- /IH[q []]; rewrite arrival_cons polarity_cons => Hq <- <- {IH p n}.
case: (boolP (source a \in target a :: map (@target G) q)) => [Hin|Hout]; last first.
  by exists (a :: q); split=> //; case/andP: Hq => Hw Hu; rewrite /simple /= eqxx Hw Hout.
have [q1 [q2 [Eq Ea]]] : exists q1 q2, q = q1 ++ q2 /\ arrival (target a) q1 = source a.
  move: Hin; rewrite inE => /orP[/eqP ->|/mapP[b /splitPr[q1 q2] ->]]; first by exists [::], q.
  by exists (rcons q1 b), q2; rewrite cat_rcons /arrival map_rcons last_rcons.
move: Hq; rewrite {q Hin}Eq /simple walk_cat arrival_cat polarity_cat Ea map_cat -cat_cons.
case/andP=> /andP[W1 W2] Hu; exists q2; split=> //.
  by move: Hu; rewrite W2 lastI cat_rcons cat_uniq -/(arrival _ _) Ea => /and3P[].
have S1 : simple (target a) q1 by move: Hu; rewrite cat_uniq /simple W1 => /andP[].
suff : polarity (a :: q1) t = Z0 by rewrite polarity_cons; lia.
have [] := simple_sources S1; rewrite Ea => Hs Hus.
case: (boolP (back a \in q1)) => [|Hb].
  case: q1 W1 Ea Hus S1 {Hu Hs} => // b q1 /andP[/eqP Hb _] Ea /andP[Hus _] /andP[_].
  move=> + /predU1P[Eb|/(map_f (@source G))]; last by rewrite source_back -Hb (negbTE Hus).
  move: Ea; rewrite -Eb arrival_cons target_back; case: q1 {Hus} => [|c q1].
    by rewrite !polarity_cons flow_back /polarity /=; lia.
  move=> Ea /and3P[_ + _]; rewrite target_back -{1}Ea => /negP[]; exact: (mem_last (target c)).
apply: (Ht (source a)); rewrite /is_cycle /is_path arrival_cons Ea /= !eqxx W1 Hus.
rewrite (simple_edges S1) /= !andbT; case/andP: S1 => _ /= ->; rewrite andbT.
by apply: contra Hs => /edge_in; rewrite (negbTE Hb) orbF; apply: map_f.
Qed.

Definition adjacent m n := [exists a, (source a == m) && (target a == n)].
Lemma adjacent_arrow a : adjacent (source a) (target a).
Proof. by apply/existsP; exists a; rewrite !eqxx. Qed.
Lemma adjacent_sym : connect_sym adjacent.
Proof.
apply/sym_connect_sym/symmetric_from_pre => m n /existsP[a /andP[/eqP <- /eqP <-]].
by rewrite -source_back -(target_back a) adjacent_arrow.
Qed.
Lemma connect_walk m n : connect adjacent m n -> exists p, walk m p && (arrival m p == n).
Proof.
case/connectP=> l + ->; elim: l m => [|x l IH] m /=; first by exists [::]; rewrite /= eqxx.
by case/andP=> /existsP[a /andP[Hs /eqP <-]] /IH[p H]; exists (a :: p); rewrite /= Hs.
Qed.

Lemma potential t : cycle_balanced t -> exists f, forall a, flow t a = slope f a.
Proof.
move=> Ht; have closed n p : walk n p -> arrival n p = n -> polarity p t = Z0.
  case/(erase Ht)=> -[|b q] [/andP[_ /andP[Hu _]] <- <-] // Ea.
  by case/negP: Hu; rewrite -{1}Ea; apply: (mem_last (target b)).
have to_root n := connect_walk (connect_root adjacent n).
exists (fun n => polarity (xchoose (to_root n)) t) => a; rewrite /slope.
move: (xchoose _) (xchooseP (to_root (source a))) => p /andP[Wp /eqP Ap].
move: (xchoose _) (xchooseP (to_root (target a))) => q /andP[Wq /eqP Aq].
move/(rootP adjacent_sym): (connect1 (adjacent_arrow a)) Aq => <- Aq.
have /connect_walk[r /andP[Wr /eqP Ar]] : connect adjacent (root adjacent (source a)) (source a).
  by rewrite adjacent_sym connect_root.
have := closed (source a) (p ++ r); have := closed (source a) (a :: q ++ r).
rewrite /= polarity_cons arrival_cons !walk_cat !arrival_cat !polarity_cat Ap Aq Wp Wq Wr eqxx.
by move=> /(_ isT Ar) ? /(_ isT Ar) ?; lia.
Qed.

Lemma heights_complete t : strictly_well_formed t -> cycle_balanced t -> exists h, heights h t.
Proof.
move=> Hw Ht; have [f Hf] := potential Ht.
have near m n : connect adjacent m n -> (-1 <= f m - f n <= 1)%Z.
  case/connect_walk=> p /andP[W /eqP <-]; rewrite -(telescope0 Hf W).
  by case: (erase Ht W) => q [/simple_strict /Hw + _ <-].
pose h n := [forall m, connect adjacent n m ==> Z.leb (f m) (f n)].
have level n m : connect adjacent n m -> h n -> (f m <= f n)%Z.
  by move=> H /forall_inP /(_ m H) /Z.leb_spec0.
have lower n m : connect adjacent n m -> ~~ h n -> (f n <= f m)%Z /\ (h m -> f n < f m)%Z.
  move=> H /forall_inPn[k Hk /Z.leb_spec0 Hlt].
  have Hmk : connect adjacent m k by apply: connect_trans Hk; rewrite adjacent_sym.
  by have := near _ _ Hmk; split=> [|/(level _ _ Hmk)]; lia.
exists h; apply/heightsP => a; rewrite Hf /slope.
have C := connect1 (adjacent_arrow a); have C' := C; rewrite adjacent_sym in C'.
move: (near _ _ C) (level _ _ C) (level _ _ C') (lower _ _ C) (lower _ _ C').
by rewrite /is_true; case: (h _); case: (h _); rewrite [negb _]/= [Z.b2z _]/= /=; intuition lia.
Qed.

Lemma heights_exist t :
  (well_formed t /\ cycle_balanced t <-> exists h, heights h t) /\
  (strictly_well_formed t /\ cycle_balanced t <-> exists h, heights h t).
Proof.
have S : well_formed t -> strictly_well_formed t by move=> W n p /andP[/W].
by split; split=> [[W C]|[h /heights_sound[W C]]]; try apply: heights_complete; auto.
Qed.

Lemma visitedP t n : reflect (exists2 h, heights h t & h n) (visited t n).
Proof.
apply: (iffP existsP) => [[h /andP[]]|[h /heightsP H Hn]]; first by exists h.
by exists (finfun h); rewrite ffunE Hn andbT; apply/heightsP => a; rewrite H /slope !ffunE.
Qed.

Lemma visited_heights h t : heights h t -> heights (visited t) t.
Proof.
move=> H; have level a : (0 <= flow t a)%Z -> visited t (target a) -> (flow t a = 0)%Z /\ visited t (source a).
  move=> Ha /visitedP[h' H' Hn]; move/heightsP/(_ a): (H') Ha => ->; rewrite /slope Hn.
  by case E: (h' _) => //= _; split=> //; apply/visitedP; exists h'.
have above n : h n -> visited t n by move=> Hn; apply/visitedP; exists h.
apply/heightsP => a; move: (level a) (level (back a)) (above (source a)) (above (target a)).
rewrite flow_back source_back target_back (heightsP _ _ H) /slope /is_true.
by case: (h _); case: (h _); case: (visited _ _); case: (visited _ _) => /=; intuition (try lia).
Qed.

Lemma eq_visited t u : flow t =1 flow u -> visited t =1 visited u.
Proof. by move=> H n; apply: eq_existsb => h; congr andb; apply: eq_forallb => a; rewrite H. Qed.

Lemma heights_mem h t a :
  heights h t -> collision_free t -> (a \in arrows t) = h (source a) && ~~ h (target a).
Proof.
move=> /heightsP/(_ a) H /(free_mem a); rewrite H /slope.
by case: (h _); case: (h _); case: (_ \in _) => //= -[H1 H2]; [move: (H1 isT)|move: (H2 erefl)|move: (H1 isT)..].
Qed.
Lemma heights_uniq h t : heights h t -> collision_free t -> uniq (arrows t).
Proof. by move=> /heightsP H /free_uniq; apply=> a; rewrite H /slope; do 2 case: (h _). Qed.

(* Where every node can be reached from one of height 1, there are no other heights. *)
Lemma reached_visited h t :
  heights h t -> (forall n, exists2 m, h m & reaches m n) -> visited t =1 h.
Proof.
move=> H C n; have [m Hm [p /andP[W /eqP A]]] := C n.
have := telescope0 (heightsP _ _ H) W; rewrite (telescope0 (heightsP _ _ (visited_heights H)) W).
rewrite A Hm; have -> : visited t m by apply/visitedP; exists h.
by case: (h n); case: (visited t n).
Qed.
End Heights.
