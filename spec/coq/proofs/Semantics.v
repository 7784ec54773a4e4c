(* A step keeps the value of an admissible state, and a normal form is its own value. *)
From Zxgoi Require Export Termination.

Section Semantics.
Variables (R : comRingType) (B : eqType) (N : network R B).
Hypothesis L : lawful N.
Notation term := (term (Edge N) B).
Notation valid := (@valid _ _ N).
Notation admissible := (@admissible _ _ N).
Notation generators := (generators N).
Implicit Types (t u v : term) (s : state R (Edge N) B) (g n : Node N) (gs : seq (Node N)).
Implicit Types (k l : token (Edge N) B) (f : term -> R) (b : R * term).

(* Collisions are contraction. *)

Lemma collides_joined f v b b' : unordered f -> collides N b b' -> uniq (arrows (b.2 ++ v)) ->
  b'.1 * joined f (b'.2 ++ v) = b.1 * joined f (b.2 ++ v).
Proof.
move=> /joined_perm Hf; elim=> // c t e x y rest b0; rewrite -(perm_cat2r v) => P _ IH /=.
rewrite (perm_uniq (arrows_perm P)) (Hf _ _ P) => U.
rewrite IH; last by case/and3P: U.
by rewrite /= (joined_pair _ U) // collision_is_delta // mulrA.
Qed.
Lemma collides_total f b b' : unordered f -> collides N b b' -> uniq (arrows b.2) ->
  b'.1 * f b'.2 = b.1 * joined f b.2.
Proof.
move=> Hf C; have := @collides_joined f [::] _ _ Hf C; rewrite !cats0 => H /H <-.
by rewrite joined_free // (collides_free C).
Qed.
Lemma uniq_catl t v : uniq (arrows (t ++ v)) -> uniq (arrows t).
Proof. by rewrite arrows_cat cat_uniq => /andP[]. Qed.
Lemma joined_assoc f t v : unordered f -> uniq (arrows (t ++ v)) ->
  joined (fun u => joined f (u ++ v)) t = joined f (t ++ v).
Proof.
move=> Hf U; have C := collideP N (1, t); rewrite -[RHS]mul1r -(collides_joined Hf C) //.
by rewrite (collides_total (unordered_catr v (joined_perm Hf)) C) ?mul1r // (uniq_catl U).
Qed.

(* The tokens of t come, each by an arrow of its own, from nodes in P. *)
Definition from (P : pred (Node N)) t := uniq (arrows t) /\ forall a, a \in arrows t -> P (source a).

Lemma from_cat (P Q : pred (Node N)) t u :
  from P t -> from Q u -> (forall n, Q n -> ~~ P n) -> from (fun n => P n || Q n) (t ++ u).
Proof.
move=> [Ut Ht] [Uu Hu] H; rewrite /from arrows_cat cat_uniq Ut Uu andbT; split=> [|a].
  by apply/hasPn => a /Hu /H; apply: contra => /Ht.
by rewrite mem_cat => /orP[/Ht|/Hu] ->; rewrite ?orbT.
Qed.
Lemma from_sub (P Q : pred (Node N)) t : from P t -> subpred P Q -> from Q t.
Proof. by move=> [U H] K; split=> // a /H /K. Qed.
Lemma from_perm P t u : perm_eq t u -> from P t -> from P u.
Proof.
move=> /arrows_perm H [U K]; split=> [|a]; first by rewrite -(perm_uniq H).
by rewrite -(perm_mem H); apply: K.
Qed.
Lemma from_cons P k t : from P (k :: t) -> from P t.
Proof. by case=> /andP[_ U] H; split=> // a Ha; apply: H; rewrite inE Ha orbT. Qed.
Lemma from_rem P k t : k \in t -> from P t -> from P (rem k t).
Proof. by move/perm_to_rem/from_perm=> H /H /from_cons. Qed.
Lemma from_visited t : admissible t -> from (visited t) t.
Proof. by move=> A; split=> [|a]; [apply: admissible_uniq | rewrite admissible_mem // => /andP[]]. Qed.

Lemma tensor_term g b : b \in tensor g -> arrows b.2 = map (@back _) (legs g) /\ all valid b.2.
Proof. by case/mapP=> t + ->; rewrite mem_fillings => /andP[/eqP]. Qed.
Lemma from_tensor g b : is_generator g -> b \in tensor g -> from (pred1 g) b.2.
Proof. by move=> Hg /tensor_term[E _]; rewrite /from E leaving_uniq //; split=> // a; rewrite leaving. Qed.
Lemma from_rule k b : valid k -> movable N k -> b \in rule N k -> from (pred1 (target k.1)) b.2.
Proof.
move=> Vk Mk /(rule_arrows L Vk Mk)[_ /andP[_ U] H]; split=> // a Ha.
by rewrite /= -H inE Ha orbT.
Qed.

Definition some_generators gs := uniq gs && all (@is_generator _ _ N) gs.

Lemma product_term gs b : some_generators gs -> b \in product gs ->
  [/\ from (mem gs) b.2, all valid b.2 & forall a, source a \in gs -> a \in arrows b.2].
Proof.
elim: gs b => [b _ /[!inE] /eqP -> //|g gs IH b /andP[/andP[Hg U] /andP[G Gs]]].
have {}IH w := IH w (introT andP (conj U Gs)).
case/allpairsP=> -[u w] /= [Hu /IH[Fw Vw Aw] ->] /=.
have [E Vu] := tensor_term Hu; split=> [||a]; last 2 first.
- by rewrite all_cat Vu.
- by rewrite arrows_cat mem_cat E leaving // inE => /orP[|/Aw] ->; rewrite ?orbT.
apply: from_sub (from_cat (from_tensor G Hu) Fw _) _ => // n /=.
by apply: contraL => /eqP ->.
Qed.

Lemma total_product_perm f gs gs' :
  unordered f -> perm_eq gs gs' -> total f (product gs) = total f (product gs').
Proof.
elim: gs gs' f => [gs' f _|g gs IH gs' f Hf P]; first by rewrite perm_sym => /perm_nilP ->.
have Hg : g \in gs' by rewrite -(perm_mem P) mem_head.
transitivity (total f (product (g :: rem g gs'))).
  rewrite /= !total_times; apply: eq_total => b _; apply: IH; first exact: unordered_catl.
  by rewrite -(perm_cons g) (permPl P) perm_to_rem.
elim: gs' f Hf Hg {P IH} => // h gs' IH f Hf; rewrite inE [rem _ _]/= eq_sym.
case: eqP => [-> //|_ /= Hg]; rewrite !total_times.
transitivity (total (fun t => total (fun u => total (fun w => f (t ++ u ++ w))
    (product (rem g gs'))) (tensor h)) (tensor g)).
  by apply: eq_total => b _; rewrite total_times.
rewrite [LHS]total_swap; apply: eq_total => b _; rewrite -(IH _ (unordered_catl _ Hf) Hg) /= total_times.
by apply: eq_total => u _; apply: eq_total => w _; apply: Hf; rewrite perm_catCA.
Qed.

(* f, read on t after contraction with some generators. *)
Definition through f gs t := total (fun u => joined f (t ++ u)) (product gs).

Lemma through_perm f gs : unordered f -> unordered (through f gs).
Proof. by move/joined_perm; apply: unordered_total. Qed.
Lemma through_nil f t : through f [::] t = joined f t.
Proof. by rewrite /through total1 mul1r cats0. Qed.
Lemma through_order f gs gs' t : unordered f -> perm_eq gs gs' -> through f gs t = through f gs' t.
Proof. by move/joined_perm/(unordered_catl t); apply: total_product_perm. Qed.
Lemma total_matrix_of f gs s : total f (matrix_of gs s) = total (through f gs) s.
Proof. by rewrite total_contracted total_times. Qed.

Lemma through_joined f gs t : unordered f -> some_generators gs -> from [predC gs] t ->
  joined (through f gs) t = through f gs t.
Proof.
move=> Hf G Ft; rewrite {1}/joined -total_mull; apply: eq_total => b /(product_term G)[Fb _ _].
by apply: (joined_assoc Hf); case: (from_cat Ft Fb) => // n /= ->.
Qed.

(* f, read on the result of moving k in t. *)
Definition fired f t k := total (fun u => joined f (rem k t ++ u)) (rule N k).

Lemma from_diffuse (P : pred (Node N)) t k b : valid k -> movable N k -> from P (rem k t) ->
  ~~ P (target k.1) -> b \in rule N k -> from (fun n => P n || (n == target k.1)) (rem k t ++ b.2).
Proof. by move=> Vk Mk Ft Hg /(from_rule Vk Mk) Fb; apply: from_cat Ft Fb _ => n /eqP ->. Qed.

Lemma fired_through f gs t k : unordered f -> k \in t -> valid k ->
  some_generators (target k.1 :: gs) -> from [predC target k.1 :: gs] t ->
  fired (through f gs) t k = through f (target k.1 :: gs) t.
Proof.
move=> Hf kt Vk /andP[/andP[Hg U] /andP[G Gs]] Ft; have {U}Gs : some_generators gs by apply/andP.
have Mk : movable N k by rewrite movable_faces.
have HJ := joined_perm Hf; have Pk := perm_to_rem kt.
transitivity (total (fun u => through f gs (rem k t ++ u)) (rule N k)).
  apply: eq_total => b Hb; apply: through_joined => //.
  apply: from_sub (from_diffuse Vk Mk (from_rem kt Ft) _ Hb) _ => [|n] /=; first by rewrite mem_head.
  by rewrite inE negb_or => /orP[/andP[]|/eqP ->].
rewrite (same_total (unordered_catl _ (through_perm gs Hf)) (rule_is_matrix L Vk Mk)).
rewrite /through /= total_times [LHS]total_swap [RHS]total_swap; apply: eq_total => w Hw.
have [Fw _ _] := product_term Gs Hw.
transitivity (total (fun u => joined f (u ++ rem k t ++ w.2))
    (slice (@values _ _ N) (legs (target k.1)) (entry (target k.1)) k)).
  by apply: eq_total => b _; apply: HJ; rewrite -catA perm_catCA.
have P u : perm_eq (t ++ u ++ w.2) (k :: u ++ rem k t ++ w.2).
  by rewrite (permPl (perm_cat Pk (perm_refl _))) /= perm_cons perm_catCA.
rewrite joined_slice // => [|b Hb]; first by apply: eq_total => b _; rewrite (HJ _ _ (P _)).
have [-> _] := tensor_term Hb; rewrite leaving // source_back -(perm_uniq (arrows_perm (P _))).
split=> //; case: (from_cat Ft (from_cat (from_tensor G Hb) Fw _)) => // n /=.
  by apply: contraL => /eqP ->.
by rewrite negbK.
Qed.

(* Moving k in t puts no two tokens on one arrow. *)
Definition apart t k := forall b, b \in rule N k -> uniq (arrows (rem k t ++ b.2)).

Lemma from_apart t k : valid k -> movable N k -> from (predC1 (target k.1)) (rem k t) -> apart t k.
Proof. by move=> Vk Mk Ft b /(from_diffuse Vk Mk Ft)[]; rewrite //= eqxx. Qed.

Lemma total_collide f c t k (collide : R * term -> R * term) : unordered f ->
  (forall b, collides N b (collide b)) -> apart t k ->
  total f (map collide (diffuse N (c, t) k)) = c * fired f t k.
Proof.
move=> Hf C U; rewrite diffuseE /fired /total !big_map mulr_sumr; apply: eq_big_seq => b Hb.
by rewrite (collides_total Hf (C _)) /= ?mulrA ?U.
Qed.

Lemma step_total f s t k s' : unordered f ->
  every_term (fun u => ~~ perm_eq u t -> collision_free u) s -> step_by N s t k s' -> apart t k ->
  total f s' = total f s + coefficient s t * (fired f t k - f t).
Proof.
move=> Hf F [c o phi Hs Ms kt Mk C Hs'] U.
rewrite (same_total Hf Hs') (same_total Hf Hs) Hs; have [/= -> _] := merged_coefficient Ms (mem_head _ _).
rewrite map_cat total_cat total_collide // total_cons /= [c * f t + _]addrC -addrA -mulrDr.
rewrite [f t + _]addrC subrK map_id_in // => b bo; apply: collides_id (C b) _.
apply: F; last by case/and3P: Ms => _ /allP /(_ _ bo).
by apply: merged_term Hs Ms _; rewrite inE bo orbT.
Qed.

Lemma admissible_from t k : admissible t -> k \in t -> from (predC1 (target k.1)) t.
Proof.
move=> A /(admissible_ends A)[_ H]; apply: from_sub (from_visited A) _ => n.
by apply: contraL => /eqP ->.
Qed.

(* The value *)

Definition worth f t := through f (unvisited t) t.

Lemma total_value f s : total f (value s) = total (worth f) s.
Proof. by elim: s => [|b s IH]; rewrite ?total_nil // /value /= total_cat total_matrix_of total1 total_cons IH. Qed.
Lemma worth_perm f : unordered f -> unordered (worth f).
Proof.
move=> Hf t u P; rewrite /worth (through_perm _ Hf P); congr through; apply: eq_filter => n.
by rewrite (@eq_visited _ _ t u) // => a; apply: flow_perm.
Qed.
Lemma mem_generators g : (g \in generators) = is_generator g.
Proof. by rewrite mem_filter mem_enum andbT. Qed.
Lemma all_generators : some_generators generators.
Proof. by rewrite /some_generators filter_all filter_uniq ?enum_uniq. Qed.
Lemma filter_generators (P : pred (Node N)) : some_generators (filter P generators).
Proof.
case/andP: all_generators => U _; rewrite /some_generators filter_uniq //.
by apply/allP => g; rewrite mem_filter mem_generators => /andP[].
Qed.
Lemma pull_generator (P : pred (Node N)) g : is_generator g -> P g ->
  perm_eq (filter P generators) (g :: [seq n <- generators | (n != g) && P n]).
Proof.
move=> G Pg; have /andP[U _] := filter_generators P.
by rewrite filter_predI -rem_filter // perm_to_rem // mem_filter Pg mem_generators.
Qed.

Lemma fired_children f f' t k : unordered f -> unordered f' -> all valid t -> k \in t -> movable N k ->
  apart t k -> (forall u, child t (target k.1) u -> f u = f' u) ->
  fired f t k = fired f' t k.
Proof.
move=> Hf Hf' V kt Mk U H.
rewrite -[LHS]mul1r -[RHS]mul1r -!(total_collide _ _ (collideP N)) //.
by apply: eq_total => _ /mapP[b Hb ->]; apply/H/(diffuse_child L V kt Mk Hb)/collideP.
Qed.

Lemma admissible_apart t k : admissible t -> k \in t -> movable N k -> apart t k.
Proof.
move=> A kt Mk; have [/allP /(_ _ kt) Vk _ _ _] := A.
exact: from_apart (from_rem kt (admissible_from A kt)).
Qed.

Lemma fired_worth f t k :
  unordered f -> admissible t -> k \in t -> movable N k -> fired (worth f) t k = worth f t.
Proof.
move=> Hf A kt Mk; have [V _ _ _] := A; have [_ Hg] := admissible_ends A kt.
have G : is_generator (target k.1) by rewrite -movable_faces.
have P := @pull_generator (fun n => ~~ visited t n) _ G Hg.
rewrite [RHS](through_order _ Hf P) -fired_through ?(allP V) //.
- apply: fired_children (worth_perm Hf) (through_perm _ Hf) V (kt) (Mk) (admissible_apart A kt Mk) _.
  move=> u /(child_admissible A kt)[_ E]; congr through.
  by apply: eq_filter => n; rewrite E negb_or.
- by rewrite /some_generators -(perm_uniq P) -(perm_all _ P); apply: filter_generators.
- by apply: from_sub (from_visited A) _ => n Hn /=; rewrite -(perm_mem P) mem_filter Hn.
Qed.

Lemma steps_worth f s s' : unordered f -> steps N s s' -> every_term admissible s ->
  total (worth f) s' = total (worth f) s.
Proof.
move=> Hf St A; have Hw := worth_perm Hf.
pose P r := every_term admissible r /\ total (worth f) r = total (worth f) s.
suff [] : P s' by []; rewrite /P.
apply: (steps_keep (P := P)) St _ => // [r r' E [Ar Hr]|r r' St [Ar Hr]]; rewrite /P -Hr.
  by split; [apply: same_every Ar | rewrite (same_total Hw E)].
split; first exact: (admissibility L (steps1 St) Ar).
case: St => t [k St]; have [/Ar At kt Mk] := step_term St.
rewrite (step_total Hw _ St (admissible_apart At kt Mk)) => [|u /Ar[] //].
by rewrite fired_worth // subrr mulr0 addr0.
Qed.

Lemma steps_value s s' : steps N s s' -> every_term admissible s -> value s' ≡ value s.
Proof. by move=> St A; apply: same_by_total => f Hf; rewrite !total_value (steps_worth Hf St). Qed.

(* In a normal form, heights are 1 at every generator. *)
Lemma normal_visited t g : admissible t -> ~~ has (movable N) t -> is_generator g -> visited t g.
Proof.
move=> A /hasPn H G; pose h n := n \notin map (@target N) (arrows t).
have loose a : a \in arrows t -> ~~ is_generator (target a).
  by case/mapP=> k /H + ->; rewrite movable_faces.
have E a : h (target a) = (a \notin arrows t).
  congr negb; apply/mapP/idP => [[c Hc /(loose_end L (loose _ Hc)) -> //]|]; by exists a.
apply/visitedP; exists h; last by apply/mapP => -[a /loose + Eg]; rewrite -Eg G.
apply/heightsP => a; rewrite /slope -target_back !E flow_uniq ?admissible_uniq //.
by do 2 case: (_ \in _).
Qed.

Lemma normal_value s : every_term admissible s -> normal N s -> s ≡ value s.
Proof.
move=> A Hs; apply: same_by_total => f Hf; rewrite total_value.
apply: eq_total_terms (Hf) (worth_perm Hf) _ => t Ht; rewrite /worth /unvisited.
rewrite (@eq_in_filter _ _ pred0) => [|g]; last first.
  by rewrite mem_generators => /(normal_visited (A _ Ht) (Hs _ Ht)) ->.
by rewrite filter_pred0 through_nil joined_free //; case: (A _ Ht).
Qed.

Lemma ends_in_same s r r' : ends_in N s r -> r ≡ r' -> ends_in N s r'.
Proof.
case=> T St Hr U E; split=> [|||q /U H /H K] //; last exact: same_trans E.
  exact: steps_trans St (steps_same _ E).
exact: same_every Hr.
Qed.

Lemma normal_form s : every_term admissible s -> ends_in N s (value s).
Proof.
move=> A; have T : terminates N s by apply: (termination L) => t /A[].
have U r : steps N s r -> normal N r -> r ≡ value s.
  by move=> St /(normal_value (admissibility L St A)) /same_trans; apply; apply: steps_value.
have [r St Hr] := reaches_normal T; apply: ends_in_same (U _ St Hr); split=> // q Sq Hq.
exact: same_trans (U _ Sq Hq) (same_sym (U _ St Hr)).
Qed.

Lemma confluence s s1 s2 :
  every_term admissible s -> steps N s s1 -> steps N s s2 -> joinable N s1 s2.
Proof.
move=> A; suff H r : steps N s r -> steps N r (value s) by move=> /H ? /H ?; exists (value s).
by move=> St; case: (ends_in_same (normal_form (admissibility L St A)) (steps_value St A)).
Qed.
End Semantics.
