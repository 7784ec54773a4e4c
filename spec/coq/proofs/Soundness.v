(* Each rule is its generator's matrix, so each diagram is a lawful network. *)
From Zxgoi Require Export Diagrams Contraction.

Section Slices.
Variables (R : comRingType) (E B : eqType) (values : E -> seq B).
Hypothesis values_uniq : forall e, uniq (values e).
Implicit Types (f : term E B -> R) (T : seq B -> R) (legs : seq (arrow E)) (k : token E B).

Lemma total_spelled f legs T :
  total f (spelled values legs T) = \sum_(t <- fillings values (map (@back _) legs)) T (map snd t) * f t.
Proof. exact: big_map. Qed.
Lemma total_slice f legs T k : total f (slice values legs T k) =
  \sum_(t <- fillings values (map (@back _) legs) | (back k.1, k.2) \in t)
    T (map snd t) * f (rem (back k.1, k.2) t).
Proof. by rewrite /total big_map big_filter big_map. Qed.
Lemma sum_fillings_cons (F : term E B -> R) a A : \sum_(t <- fillings values (a :: A)) F t =
  \sum_(x <- values a.1) \sum_(t <- fillings values A) F ((a, x) :: t).
Proof. exact: big_allpairs_dep. Qed.
Lemma sum_only (F : B -> R) e x : x \in values e -> \sum_(y <- values e) (x == y)%:R * F y = F x.
Proof.
move=> H; rewrite (bigD1_seq x) //= eqxx mul1r big1 ?addr0 // => y.
by rewrite eq_sym => /negbTE ->; rewrite mul0r.
Qed.

Definition fills legs k (t : term E B) :=
  all (in_range values) t && perm_eq (back k.1 :: arrows t) (map (@back _) legs).
Definition follows legs T k (s : state R E B) :=
  s ≡ slice values legs T k /\ forall b, b \in s -> fills legs k b.2.

Lemma follows_slice legs T k : follows legs T k (slice values legs T k).
Proof.
split=> // _ /mapP[b + ->]; rewrite mem_filter => /andP[/perm_to_rem P /mapP[t + Eb]].
rewrite {b}Eb mem_fillings /fills /= in P * => /andP[/eqP <-]; rewrite (perm_all _ P) /= => /andP[_ ->].
by rewrite perm_sym (arrows_perm P).
Qed.

Lemma follows_zero legs T k : T =1 (fun=> 0) -> follows legs T k [::].
Proof.
by move=> H; split=> //; apply: same_by_total => f _; rewrite total_nil total_slice big1 // => t; rewrite H mul0r.
Qed.

(* A generator that copies its index to every leg. *)
Lemma follows_copy legs T a x c t :
  (forall b, b \in legs -> x \in values b.1) -> (forall u, x \in u -> T u = (all (pred1 x) u)%:R * c) ->
  perm_eq ((back a, x) :: t) [seq (back b, x) | b <- legs] -> follows legs T (a, x) [:: (c, t)].
Proof.
set t0 := map _ legs => V H P; have A : arrows t0 = map (@back _) legs by rewrite /arrows -map_comp.
have V0 : all (in_range values) t0 by apply/allP => _ /mapP[b /V ? ->].
have H0 : (back a, x) \in t0 by rewrite -(perm_mem P) mem_head.
split=> [|_ /[!inE] /eqP ->]; last first.
  by move: V0; rewrite /fills -A -(perm_all _ P) (arrows_perm P) /= => /andP[_ ->].
apply: same_by_total => f Hf; rewrite total1 total_slice big_mkcond (bigD1_seq t0) /=; first last.
- exact: fillings_uniq.
- by rewrite mem_fillings A eqxx.
rewrite H0 H ?(map_f snd H0) // big_seq_cond big1 ?addr0 => [|u].
  have -> : all (pred1 x) (map snd t0) by rewrite -map_comp all_map; apply/allP => b /=.
  by rewrite mul1r; congr (_ * _); apply: Hf; rewrite -(perm_cons (back a, x)) (permPl P) perm_to_rem.
rewrite mem_fillings => /andP[/andP[/eqP Au _] Nu]; case: ifP => // /(map_f snd) /H ->.
case: allP => [K|_]; last by rewrite !mul0r.
case/eqP: Nu; rewrite /t0 (map_comp (pair^~ x) (@back _)) -Au -map_comp map_id_in // => -[b y].
by move/(map_f snd)/K => /eqP /= ->.
Qed.

Lemma follows_one a x T : x \in values a.1 -> follows [:: a] T (a, x) [:: (T [:: x], [::])].
Proof.
move=> V; split=> [|_ /[!inE] /eqP ->]; last by rewrite /fills /=.
apply: same_by_total => f _; rewrite total1 total_slice big_mkcond big_allpairs_dep.
rewrite -(sum_only (fun y => T [:: y] * f [::]) V); apply: eq_bigr => y _.
by rewrite big_seq1 /= inE !xpair_eqE !eqxx [y == x]eq_sym /=; case: (x == y); rewrite ?mul1r ?mul0r.
Qed.

(* A generator with two legs, entered by the first or by the second. *)
Lemma follows_two a b x T (second : bool) s : a != b -> x \in values a.1 ->
  perm_eq s [seq (T (if second then [:: y; x] else [:: x; y]), [:: (back b, y)]) | y <- values b.1] ->
  follows (if second then [:: b; a] else [:: a; b]) T (a, x) s.
Proof.
move=> Nab V P; split=> [|r]; last first.
  by rewrite (perm_mem P) => /mapP[y Hy ->]; rewrite /fills /= andbT [in_range _ _]Hy; case: (second) => //; shuffle.
have N y z : ((back a, y) == (back b, z)) = false by rewrite xpair_eqE (inj_eq (@back_inj _)) (negbTE Nab).
have Y y : ((back a, x) == (back a, y)) = (x == y) by rewrite xpair_eqE eqxx.
apply: same_by_total => f _; rewrite total_slice /total (perm_big _ P) big_map [RHS]big_mkcond.
case: second P => _; rewrite sum_fillings_cons; under [RHS]eq_bigr do rewrite sum_fillings_cons.
  apply: eq_bigr => y _; rewrite -(sum_only (fun z => T [:: y; z] * f [:: (back b, y)]) V).
  apply: eq_bigr => z _; rewrite big_seq1 /= !inE ![_ == (back a, x)]eq_sym N Y.
  by case: (x == z); rewrite ?mul1r ?mul0r.
rewrite exchange_big; apply: eq_bigr => y _; rewrite -(sum_only (fun z => T [:: z; y] * f [:: (back b, y)]) V).
apply: eq_bigr => z _; rewrite big_seq1 /= !inE ![_ == (back a, x)]eq_sym N Y.
by case: (x == z); rewrite ?mul1r ?mul0r.
Qed.
End Slices.

Section Tables.
Variables (R : numbers) (E : eqType) (dimension : E -> nat).
Implicit Types (g : generator R E) (l : label R).

Definition sound (T : table R) := [/\ forall d, uniq (values_below T d),
  forall k l : token E (Bits T), collision_rule k l = (k.2 == l.2)%:R &
  forall g k, uniq (ports g) -> fits dimension g -> k.1 \in ports g -> k.2 \in values_below T (dimension k.1.1) ->
    follows (fun e => values_below T (dimension e)) (ports g) (entry_of g) k (diffusion dimension g k)].

Lemma mem_ports g e d : ((e, d) \in ports g) = (e \in if d then outputs g else inputs g).
Proof.
have H (d' : bool) (s : seq E) : ((e, d) \in [seq (e', d') | e' <- s]) = (d == d') && (e \in s).
  by apply/mapP/andP => [[e' ? [-> ->]]|[/eqP -> ?]]; last exists e.
by rewrite mem_cat !H; case: d {H}; rewrite ?orbF.
Qed.

Lemma spider_legs (B : eqType) g e d (x : B) : uniq (ports g) -> (e, d) \in ports g ->
  perm_eq ((back (e, d), x) :: [seq (e', Up, x) | e' <- inputs g & d || (e' != e)] ++
    [seq (e', Down, x) | e' <- outputs g & ~~ d || (e' != e)]) [seq (back b, x) | b <- ports g].
Proof.
rewrite mem_ports cat_uniq map_cat -!map_comp => /and3P[/map_uniq Ui _ /map_uniq Uo].
case: d => /perm_to_rem; rewrite rem_filter // perm_sym filter_predT => P.
  by rewrite -cat1s perm_catCA perm_cat2l; apply: (perm_map (fun e => (e, Down, x)) P).
by rewrite -cat_cons perm_cat2r; apply: (perm_map (fun e => (e, Up, x)) P).
Qed.

Lemma spider_entry l x u : kind_of l = Spider -> (x < 2)%N -> x \in u ->
  pure_entry l u = (all (pred1 x) u)%:R * turn (phase l) x.
Proof.
move=> K Hx Hu; have N y : x != y -> all (pred1 y) u = false by move=> H; apply/allP => /(_ _ Hu); apply/negP.
rewrite /pure_entry K /turn; case: x Hx N {Hu} => [|[|]] //= _ N.
  by rewrite (N 1%N) // mulr0 addr0 mulr1.
by rewrite (N 0%N) // add0r mulrC.
Qed.
Lemma constant_mem (x : nat) u : x \in u -> constant u = all (pred1 x) u.
Proof.
move=> H; apply/idP/idP; last exact: all_pred1_constant.
by case/(constantP x) => y Eu; move: H; rewrite Eu mem_nseq all_nseq /= eq_sym => /andP[_ ->]; rewrite orbT.
Qed.
Lemma pairs_copy l x y c c' u : ~~ is_ground l ->
  (forall v, x \in v -> pure_entry l v = (all (pred1 x) v)%:R * c) ->
  (forall v, y \in v -> pure_entry l v = (all (pred1 y) v)%:R * c') ->
  (x, y) \in u -> mixed_entry l u = (all (pred1 (x, y)) u)%:R * (c * conjugate c').
Proof.
move=> G Hx Hy Hu; rewrite /mixed_entry Hx ?Hy ?(map_f fst Hu) ?(map_f snd Hu) //.
rewrite rmorphM rmorph_nat mulrACA -natrM mulnb !all_map -all_predI.
by move: G; rewrite /is_ground; case: kind_of.
Qed.

Lemma mem_below d x : (x \in iota 0 d) = (x < d)%N. Proof. by rewrite mem_iota. Qed.
Lemma mem_pairs d x y : ((x, y) \in values_below (mixed R) d) = (x < d)%N && (y < d)%N.
Proof. by rewrite -!mem_below; apply/allpairsP/andP => [[[? ?] [? ? [-> ->]]]|[]] //; exists (x, y). Qed.

Lemma mixed_values_uniq d : uniq (values_below (mixed R) d).
Proof. by apply: allpairs_uniq; rewrite ?iota_uniq // => -[? ?] [? ?]. Qed.

Section Shapes.
Variables (B : eqType) (below : nat -> seq B) (T : seq B -> R) (x : B).
Hypothesis below_uniq : forall d, uniq (below d).
Notation follows := (follows (fun e => below (dimension e))).

Lemma follows_spider g e d c : uniq (ports g) -> all (fun a => dimension a.1 == 2%N) (ports g) ->
  (e, d) \in ports g -> x \in below 2 -> (forall u, x \in u -> T u = (all (pred1 x) u)%:R * c) ->
  forall t, perm_eq t ([seq (e', Up, x) | e' <- inputs g & d || (e' != e)] ++
    [seq (e', Down, x) | e' <- outputs g & ~~ d || (e' != e)]) ->
  follows (ports g) T (e, d, x) [:: (c, t)].
Proof.
move=> U /allP F Hk V H t P; apply: follows_copy => // [b /F /eqP -> //|].
by rewrite -(permPr (spider_legs x U Hk)) perm_cons.
Qed.

Lemma follows_bend a b e d d' : dimension a == dimension b -> (e, d') \in [:: (a, d); (b, d)] ->
  x \in below (dimension e) -> (forall u, x \in u -> T u = (all (pred1 x) u)%:R * 1) ->
  d' = d /\ follows [:: (a, d); (b, d)] T (e, d, x)
    [:: (1, [:: (nth e [:: a; b] (1 - index e [:: a; b]), ~~ d, x)])].
Proof.
move=> /eqP D /[!inE] /orP[] /eqP[-> ->] V H; split=> //; apply: follows_copy => //=;
  try by move=> c /[!inE] /orP[] /eqP -> /=; rewrite ?D // -D.
  by rewrite eqxx.
by case: (a =P b) => [-> //|_]; rewrite eqxx /back /=; shuffle.
Qed.
End Shapes.

Lemma pure_sound : sound (pure R).
Proof.
have U := iota_uniq 0; split=> [//|//|g [[e d] x] Ug].
rewrite /diffusion /fits /= /pure_diffusion; case K: (kind_of g) => F Hk V; last exact: follows_slice.
- have /eqP /= D := allP F _ Hk; rewrite D in V; have H := @spider_entry g x _ K.
  rewrite -mem_below in H; case: d Hk => Hk; apply: (follows_spider U Ug F Hk V (H^~ V));
    by rewrite /= filter_predT // perm_catC.
- move: F Hk; rewrite /ports /pure_h_diffusion_down /pure_h_diffusion_up.
  case: (inputs g) => [|a []] //; case: (outputs g) => [|b []] //= /and3P[/eqP Da /eqP Db _].
  rewrite !inE => /orP[] /eqP[Ee ->]; rewrite {e}Ee in V *;
    [apply: (@follows_two _ _ _ _ _ _ (b, Up) _ _ false) | apply: (@follows_two _ _ _ _ _ _ (a, Down) _ _ true)];
    rewrite ?xpair_eqE ?andbF //= /pure_entry K ?Da ?Db in V *;
    case: x V => [|[|]] // _; rewrite /sign /back /= ?expr0 ?expr1 !mul1r //;
    exact: (permEl (perm_catC [:: _] [:: _])).
- move: F Hk; rewrite /ports /pure_cup_diffusion; case: (inputs g) => [|a [|b []]] //.
  case: (outputs g) => // F /(follows_bend (T := pure_entry g) U F) /(_ V)[u /constant_mem|-> //].
  by rewrite /pure_entry K mulr1 => ->.
- move: F Hk; rewrite /ports /pure_cap_diffusion; case: (inputs g) => //; case: (outputs g) => [|a [|b []]] //.
  move=> F /(follows_bend (T := pure_entry g) U F) /(_ V)[u /constant_mem|-> //].
  by rewrite /pure_entry K mulr1 => ->.
- by apply: follows_zero => u; rewrite /pure_entry K.
Qed.

Lemma mixed_sound : sound (mixed R).
Proof.
have U := mixed_values_uniq; split=> [//|[a [x y]] [b [x' y']]|g [[e d] [x y]] Ug].
  by rewrite /= /mixed_collision /= /delta -natrM mulnb.
have bend : kind_of g = Cup \/ kind_of g = Cap ->
    forall u, (x, y) \in u -> mixed_entry g u = (all (pred1 (x, y)) u)%:R * 1.
  move=> K u /(@pairs_copy g _ _ 1 1) ->; rewrite ?rmorph1 ?mulr1 // /is_ground /pure_entry;
  by case: K => -> // v /constant_mem ->; rewrite mulr1.
rewrite /diffusion /fits [diffusion_rule _ _]/= /mixed_diffusion.
case K: (kind_of g) => F Hk V; last exact: follows_slice.
- have /eqP D := allP F _ Hk; rewrite [dimension _]D in V; have := V; rewrite mem_pairs => /andP[Vx Vy].
  have G : ~~ is_ground g by rewrite /is_ground K.
  have H u := @pairs_copy g x y _ _ u G (fun v => spider_entry K Vx) (fun v => spider_entry K Vy).
  by case: d Hk V {D} => Hk V; apply: (follows_spider U Ug F Hk V H); rewrite /= filter_predT.
- move: F Hk; rewrite /ports /mixed_h_diffusion_down /mixed_h_diffusion_up.
  case: (inputs g) => [|a []] //; case: (outputs g) => [|b []] // /and3P[/eqP Da /eqP Db _].
  have H x1 y1 x2 y2 : mixed_entry g [:: (x1, y1); (x2, y2)] =
      inverse_sqrt2 * inverse_sqrt2 * (-1) ^+ (x1 * x2) * (-1) ^+ (y1 * y2).
    by rewrite /mixed_entry /pure_entry K /= rmorphM rmorph_sign inverse_sqrt2_real mulrACA mulrC mulrA.
  rewrite !inE => /orP[] /eqP[Ee ->]; rewrite {e}Ee in V *;
    [apply: (@follows_two _ _ _ _ _ _ (b, Up) _ _ false) | apply: (@follows_two _ _ _ _ _ _ (a, Down) _ _ true)];
    rewrite ?xpair_eqE ?andbF //; move: V; rewrite mem_pairs /= in Da Db *; rewrite Da Db /= !H;
    by case: x {bend} => [|[|]] //; case: y => [|[|]].
- move: F Hk; rewrite /ports /mixed_cup_diffusion; case: (inputs g) => [|a [|b []]] //.
  by case: (outputs g) => // F /(follows_bend U F) /(_ V (bend (or_introl K)))[->].
- move: F Hk; rewrite /ports /mixed_cap_diffusion; case: (inputs g) => //; case: (outputs g) => [|a [|b []]] //.
  by move=> F /(follows_bend U F) /(_ V (bend (or_intror K)))[->].
move: F Hk; rewrite /ports; case: (inputs g) => [|a []] //; case: (outputs g) => // _ /[!inE] /eqP[<- ->].
have := @follows_one R _ _ _ (fun e => U (dimension e)) (e, Down) _ (mixed_entry g) V.
by rewrite {2}/mixed_entry K /= eqseq_cons andbT.
Qed.
End Tables.

Lemma on_lawful R (T : table R) (D : diagram R) : pure_or_mixed T -> wired D -> lawful (on T D).
Proof.
move=> HT [W Hl]; have [U C S] : sound (@dimension _ D) T.
  by case: HT => ->; [apply: pure_sound | apply: mixed_sound].
have H (k : token (Edge D) (Bits T)) : @valid _ _ (on T D) k -> movable (on T D) k ->
    follows (@values _ _ (on T D)) (@legs _ _ (on T D) (target k.1)) (@entry _ _ (on T D) (target k.1)) k
      (rule (on T D) k).
  rewrite /valid /=; case K: (generator_at _) => [g|] //= V _.
  by have [Ug P F] := W _ _ K; apply: S; rewrite ?P.
split=> //= [g|g a|a b|k V /(H _ V)[] //|k b V /(H _ V)[_] /(_ b) //].
- by case K: (generator_at g) => // _; case: (W _ _ K).
- by case K: (generator_at g) => // _; case: (W _ _ K).
- by case K: (generator_at _) => // _; apply: Hl.
Qed.
