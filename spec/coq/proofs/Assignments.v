(* Sums over all the ways to give a value to each of some edges. Each identity is a double count. *)
From Zxgoi Require Export States Interpretation.

Lemma mul_bools (R : ringType) (a b : bool) (x : R) : a%:R * (b%:R * x) = (a && b)%:R * x.
Proof. by rewrite mulrA -natrM mulnb. Qed.
Lemma eq_guarded (R : ringType) (a b : bool) (x y : R) :
  (a -> b /\ x = y) -> (b -> a) -> a%:R * x = b%:R * y.
Proof. by case: a => [/(_ isT)[-> ->] //|_]; case: b => [/(_ isT) //|_]; rewrite !mul0r. Qed.
Lemma prod_bools (R : comRingType) X (l : seq X) (P : pred X) : \prod_(x <- l) (P x)%:R = (all P l)%:R :> R.
Proof. by elim: l => [|x l IH]; rewrite ?big_nil // big_cons IH -natrM mulnb. Qed.

(* MathComp's exchange_big, on a sum over functions, gives universes that clash with ssrnum. *)
Lemma exchange_sums (R : comRingType) X Y (l : seq X) (l' : seq Y) (F : X -> Y -> R) :
  \sum_(x <- l) \sum_(y <- l') F x y = \sum_(y <- l') \sum_(x <- l) F x y.
Proof.
elim: l => [|x l IH]; first by rewrite big_nil big1 // => y _; rewrite big_nil.
by rewrite big_cons IH -big_split; apply: eq_bigr => y _; rewrite big_cons.
Qed.

Lemma double_count (R : comRingType) X Y (l : seq X) (l' : seq Y) (r r' : X -> Y -> R) F G :
  (forall x, \sum_(y <- l') r x y = 1) -> (forall y, \sum_(x <- l) r' x y = 1) ->
  (forall x y, r x y * F x = r' x y * G y) -> \sum_(x <- l) F x = \sum_(y <- l') G y.
Proof.
move=> H H' E; under eq_bigr => x _ do rewrite -[F x]mul1r -(H x) mulr_suml.
by rewrite exchange_sums; apply: eq_bigr => y _; rewrite (eq_bigr _ (fun x _ => E x y)) -mulr_suml H' mul1r.
Qed.

Section Assignments.
Variables (R : comRingType) (B : finType) (zero : B).

Fixpoint valuations (E : eqType) (es : seq E) : seq (E -> B) :=
  if es is e :: rest then
    [seq (fun e' => if e' == e then x else v e') | x <- enum B, v <- valuations rest]
  else [:: fun=> zero].

Definition sum_on (E : eqType) (es : seq E) (F : (E -> B) -> R) := \sum_(v <- valuations (undup es)) F v.
Definition alike (E : eqType) (es : seq E) (v w : E -> B) := all (fun e => v e == w e) es.
Definition local (E : eqType) (es : seq E) (F : (E -> B) -> R) := forall v w, {in es, v =1 w} -> F v = F w.

Lemma alikeP (E : eqType) (es : seq E) v w : reflect {in es, v =1 w} (alike es v w).
Proof. by apply: (iffP allP) => H e /H /eqP. Qed.
Lemma eq_sum_on (E : eqType) (es : seq E) F G : F =1 G -> sum_on es F = sum_on es G.
Proof. by move=> H; apply: eq_bigr. Qed.
Lemma sum_on_mull (E : eqType) (es : seq E) c F : c * sum_on es F = sum_on es (fun v => c * F v).
Proof. exact: mulr_sumr. Qed.
Lemma sum_on_mulr (E : eqType) (es : seq E) c F : sum_on es F * c = sum_on es (fun v => F v * c).
Proof. exact: mulr_suml. Qed.
Lemma sum_on_nil (E : eqType) F : sum_on ([::] : seq E) F = F (fun=> zero).
Proof. exact: big_seq1. Qed.

Lemma sum_on_products (E : eqType) (es : seq E) (f : E -> B -> R) :
  sum_on es (fun v => \prod_(e <- undup es) f e (v e)) = \prod_(e <- undup es) \sum_x f e x.
Proof.
rewrite /sum_on; elim: (undup es) (undup_uniq es) => [|e l IH] /=; first by rewrite big_seq1 !big_nil.
case/andP=> N /IH{}IH; rewrite big_allpairs_dep big_cons -IH big_enum mulr_suml; apply: eq_bigr => x _.
rewrite mulr_sumr; apply: eq_bigr => v _; rewrite big_cons eqxx; congr (_ * _).
by apply: eq_big_seq => e'; case: eqP N => // -> /negP.
Qed.

Lemma sum_only_one (y : B) (F : B -> R) : \sum_x (y == x)%:R * F x = F y.
Proof.
by rewrite (bigD1 y) //= eqxx mul1r big1 ?addr0 // => x; rewrite eq_sym => /negbTE ->; rewrite mul0r.
Qed.
Lemma one_alike (E : eqType) (es : seq E) v : sum_on es (fun w => (alike es v w)%:R) = 1.
Proof.
under eq_sum_on do rewrite /alike -(eq_all_r (mem_undup es)) -prod_bools.
rewrite (sum_on_products es (fun e x => (v e == x)%:R)) big1 // => e _.
by rewrite -[RHS](sum_only_one (v e) (fun=> 1)); apply: eq_bigr => x _; rewrite mulr1.
Qed.
Lemma sum_on_alike (E : eqType) (es : seq E) v F : local es F -> sum_on es (fun w => (alike es v w)%:R * F w) = F v.
Proof.
move=> H; rewrite -[RHS]mul1r -[in RHS](one_alike es v) sum_on_mulr; apply: eq_sum_on => w.
by apply: eq_guarded => // A; rewrite (H v w) //; apply/alikeP.
Qed.

(* Values on the images of some edges, from values on those edges. *)
Definition pushed (E E' : eqType) (f : E -> E') es (v : E -> B) e' := head zero [seq v e | e <- es & f e == e'].
Definition respects (E E' : eqType) (f : E -> E') es (v : E -> B) :=
  all (fun a => all (fun b => (f a == f b) ==> (v a == v b)) es) es.

Lemma respectsP (E E' : eqType) (f : E -> E') es v :
  reflect {in es &, forall a b, f a = f b -> v a = v b} (respects f es v).
Proof.
apply: (iffP allP) => [H a b /H /allP K /K /implyP L /eqP /L /eqP //|H a Ha].
by apply/allP => b Hb; apply/implyP => /eqP /(H _ _ Ha Hb) ->.
Qed.
Lemma pushedP (E E' : eqType) (f : E -> E') es v e :
  e \in es -> exists2 a, a \in es & f a = f e /\ pushed f es v (f e) = v a.
Proof.
move=> He; rewrite /pushed; have := mem_filter (fun a => f a == f e) ^~ es.
case: filter => [/(_ e)|a l /(_ a)]; first by rewrite eqxx He.
by rewrite mem_head => /esym /andP[/eqP]; exists a.
Qed.

(* To give two edges one name is to demand that they have one value. *)
Lemma sum_on_merged (E E' : eqType) (f : E -> E') es es' F : es' =i map f es -> local es F ->
  sum_on es' (fun u => F (u \o f)) = sum_on es (fun v => (respects f es v)%:R * F v).
Proof.
move=> I L; apply: (double_count (fun u => one_alike es (u \o f)) (fun v => one_alike es' (pushed f es v))).
move=> u v; rewrite mul_bools; apply: eq_guarded => [/alikeP H|/andP[/alikeP H /respectsP K]].
  split; last exact: L.
  apply/andP; split; last by apply/respectsP => a b /H <- /H <- /= ->.
  by apply/alikeP => e' /[!I] /mapP[e /(pushedP f v)[a /H <- [<- +]] ->].
apply/alikeP => e He /=; rewrite -H ?I ?map_f //.
by have [a Ha [/K + ->]] := pushedP f v He; apply.
Qed.
Lemma sum_on_renamed (E E' : eqType) (f : E -> E') es es' F :
  {in es &, injective f} -> es' =i map f es -> local es F -> sum_on es' (fun u => F (u \o f)) = sum_on es F.
Proof.
move=> J I L; rewrite (sum_on_merged I L); apply: eq_sum_on => v.
by case: respectsP => [_|[a b Ha Hb /J -> //]]; rewrite mul1r.
Qed.
Lemma sum_on_same (E : eqType) (es es' : seq E) F : es' =i es -> local es F -> sum_on es' F = sum_on es F.
Proof. by move=> I; apply: (@sum_on_renamed _ _ id) => //; rewrite map_id. Qed.

Definition local2 (E1 E2 : eqType) (es1 : seq E1) (es2 : seq E2) (F : (E1 -> B) -> (E2 -> B) -> R) :=
  forall v v' w w', {in es1, v =1 v'} -> {in es2, w =1 w'} -> F v w = F v' w'.

Lemma double_sum (E1 E2 : eqType) (es1 : seq E1) (es2 : seq E2) F :
  sum_on es1 (fun v => sum_on es2 (F v)) =
  \sum_(p <- [seq (x, y) | x <- valuations (undup es1), y <- valuations (undup es2)]) F p.1 p.2.
Proof. by rewrite big_allpairs. Qed.
Lemma one_pair (E1 E2 : eqType) (es1 : seq E1) (es2 : seq E2) v w :
  \sum_(p <- [seq (x, y) | x <- valuations (undup es1), y <- valuations (undup es2)])
    (alike es1 v p.1 && alike es2 w p.2)%:R = 1 :> R.
Proof.
rewrite big_allpairs -[RHS](one_alike es1 v); apply: eq_bigr => x _.
by rewrite -[RHS]mulr1 -[X in _ * X](one_alike es2 w) sum_on_mull; apply: eq_bigr => y _; rewrite -natrM mulnb.
Qed.

(* A sum over two sets of edges is a double sum. *)
Lemma sum_on_split (E E1 E2 : eqType) (f : E1 -> E) (g : E2 -> E) es es1 es2 F :
  injective f -> injective g -> {in es1 & es2, forall a b, f a != g b} ->
  es =i map f es1 ++ map g es2 -> local2 es1 es2 F ->
  sum_on es (fun u => F (u \o f) (u \o g)) = sum_on es1 (fun v => sum_on es2 (F v)).
Proof.
move=> Jf Jg N I L; rewrite double_sum.
pose both v w e := if e \in map f es1 then pushed f es1 v e else pushed g es2 w e.
have Bf v w a : a \in es1 -> both v w (f a) = v a.
  by move=> H; rewrite /both map_f //; have [? _ [/Jf ->]] := pushedP f v H.
have Bg v w b : b \in es2 -> both v w (g b) = w b.
  move=> H; rewrite /both; case: mapP => [[a /N /(_ H) /eqP + /esym] //|_].
  by have [? _ [/Jg ->]] := pushedP g w H.
apply: (double_count (fun u => one_pair es1 es2 (u \o f) (u \o g)) (fun p => one_alike es (both p.1 p.2))).
move=> u [v w] /=; apply: eq_guarded => [/andP[/alikeP H /alikeP K]|/alikeP H].
  split; last exact: L.
  by apply/alikeP => e; rewrite I mem_cat => /orP[] /mapP[a Ha ->]; [rewrite Bf // -H | rewrite Bg // -K].
by apply/andP; split; apply/alikeP => a Ha; rewrite /= -H ?Bf ?Bg // I mem_cat map_f ?orbT.
Qed.

Lemma sum_on_apart (E : eqType) (es1 es2 : seq E) F G :
  {in es1 & es2, forall a b, a != b} -> local es1 F -> local es2 G ->
  sum_on (es1 ++ es2) (fun v => F v * G v) = sum_on es1 F * sum_on es2 G.
Proof.
move=> N LF LG; rewrite (@sum_on_split _ _ _ id id _ es1 es2 (fun v w => F v * G w)) ?map_id //.
  by rewrite sum_on_mulr; apply: eq_sum_on => v; rewrite sum_on_mull.
by move=> v v' w w' /LF -> /LG ->.
Qed.

Lemma sum_tuples n (xs : seq B) (F : seq B -> R) : size xs = n ->
  \sum_(m : n.-tuple B) (xs == m)%:R * F m = F xs.
Proof.
move/eqP=> H; rewrite (bigD1 (Tuple H)) //= eqxx mul1r big1 ?addr0 // => m.
by rewrite eq_sym -val_eqE => /negbTE ->; rewrite mul0r.
Qed.
End Assignments.

(* A pair of values on each edge is a pair of assignments. *)
Lemma sum_on_pairs (R : comRingType) (B : finType) (zero : B) (E : eqType) (es : seq E) (F : _ -> _ -> R) :
  local2 es es F ->
  sum_on (zero, zero) es (fun u => F (fst \o u) (snd \o u)) = sum_on zero es (fun v => sum_on zero es (F v)).
Proof.
move=> L; rewrite double_sum.
apply: (double_count (fun u => one_pair R zero es es (fst \o u) (snd \o u))
  (fun p => one_alike R (zero, zero) es (fun e => (p.1 e, p.2 e)))).
move=> u [v w] /=; apply: eq_guarded => [/andP[/alikeP H /alikeP K]|/alikeP H].
  by split; [apply/alikeP => e He; rewrite -H // -K //=; case: (u e) | apply: L].
by apply/andP; split; apply/alikeP => e /H /= <-.
Qed.

Lemma sum_assignments (R : comRingType) (E : eqType) (es : seq E) (F : _ -> R) :
  \sum_(v <- assignments (undup es)) F v = sum_on false es F.
Proof.
rewrite /sum_on; elim: (undup es) F => // e l IH F.
rewrite [LHS]big_allpairs_dep [RHS]big_allpairs_dep big_enum big_bool !big_cons big_nil Monoid.mulm1 Monoid.mulmC.
by congr (_ + _); apply: IH.
Qed.
