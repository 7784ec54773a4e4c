(* Steps in any machine, and the programs of Run.v. *)
From Zxgoi Require Export Polynomials.

Section Steps.
Variables (R : comRingType) (E B : eqType) (M : machine R E B).
Notation term := (term E B).
Implicit Types (t u : term) (s r : state R E B) (f : term -> R) (b : R * term).

Lemma collides_free b b' : collides M b b' -> collision_free b'.2. Proof. by elim. Qed.
Lemma collides_id b b' : collides M b b' -> collision_free b.2 -> b' = b.
Proof.
case=> // c t e x y rest b0 /free_perm /= -> _ /allP /(_ _ (mem_head _ _)).
by rewrite /= !inE eqxx orbT.
Qed.
Lemma collides_sub b b' : collides M b b' -> {subset b'.2 <= b.2}.
Proof.
elim=> [? _ ? //|c t e x y rest b0 H _ IH k /IH /= Hk].
by rewrite (perm_mem H) !inE Hk !orbT.
Qed.

Lemma collides_uniq b b' : collides M b b' -> uniq (arrows b.2) -> uniq (arrows b'.2).
Proof. by elim=> // c t e x y rest b0 /arrows_perm /perm_uniq /= -> _ IH /and3P[_ _ /IH]. Qed.

Lemma facingP t :
  if facing t is Some (k, l) then
    exists e x y, [/\ k = (e, Down, x), l = (e, Up, y) & perm_eq t [:: k, l & rem l (rem k t)]]
  else collision_free t.
Proof.
rewrite /facing; case Hk: (filter _ t) => [|k ks].
  have H k : k \in t -> k.1.2 = Down -> back k.1 \notin arrows t.
    move=> kt D; apply/negP => K.
    by have := in_nil k; rewrite -Hk mem_filter D K kt.
  apply/allP => k kt; case D: k.1.2; last exact: H.
  apply/mapP => -[l lt Hl]; have := H l lt; rewrite -Hl backK (arrow_in kt) /= D.
  by move/(_ erefl).
have := mem_head k ks; rewrite -Hk mem_filter => /andP[/andP[/eqP D Hb] kt].
have Pk := perm_to_rem kt; case Hl: (filter _ (rem k t)) => [|l ls].
  move: Hb; rewrite (perm_mem (arrows_perm Pk)) /= inE back_neq => /mapP[l lt El].
  by have := in_nil l; rewrite -Hl mem_filter El eqxx lt.
have := mem_head l ls; rewrite -Hl mem_filter => /andP[/eqP El lt].
exists k.1.1, k.2, l.2; split; first by rewrite -D -!surjective_pairing.
  by rewrite [LHS]surjective_pairing El /back D.
by rewrite (permPl Pk) perm_cons perm_to_rem.
Qed.

Lemma collideP b : collides M b (collide M b).
Proof.
rewrite /collide; move: {2 3}(size b.2) (leqnn (size b.2)) => n.
elim: n b => [|n IH] [c t] /=; first by case: t => // _; apply: NoneLeft.
case: (facing t) (facingP t) => [[k l] [e [x [y [-> -> H]]]]|H _]; last exact: NoneLeft.
by rewrite (perm_size H) => /ltnW Hn; apply: OneMore H (IH _ _).
Qed.

Lemma total_diffuse f b k :
  total f (diffuse M b k) = b.1 * total (fun u => f (rem k b.2 ++ u)) (rule M k).
Proof. by rewrite total_times total1. Qed.
Lemma diffuseE b k : diffuse M b k = [seq (b.1 * r.1, rem k b.2 ++ r.2) | r : _ * _ <- rule M k].
Proof. exact: cats0. Qed.

Lemma next_merged s b k : merged s -> b \in s -> merged (next M s b k).
Proof. by move=> Ms /(merged_rem Ms) /and3P[_ _ H]; apply/merged_adds/merged_filter. Qed.

Lemma next_step s b k :
  merged s -> b \in s -> k \in b.2 -> movable M k -> step_by M s b.2 k (next M s b k).
Proof.
case: b => c t Ms bs kt Hk; apply: (Step (c := c) _ (merged_rem Ms bs) kt Hk collideP).
  by move=> u; apply/perm_big/perm_to_rem.
apply: same_by_total => f Hf; rewrite total_adds // !map_cat !total_cat addrAC; congr (_ + _).
rewrite /total !big_map !big_filter addrC [RHS](bigID (fun b => collision_free b.2)) /=.
by congr (_ + _); apply: eq_bigr => b /(collides_id (collideP b)) ->.
Qed.

Lemma step_by_same s1 s t k s' : s ≡ s1 -> step_by M s1 t k s' -> step_by M s t k s'.
Proof. by move=> H [c o phi /(same_trans H)]; apply: Step. Qed.
Lemma step_same s1 s s' : s ≡ s1 -> step M s1 s' -> step M s s'.
Proof. by move=> H [t [k /(step_by_same H) K]]; exists t, k. Qed.
Lemma step_to_same s1 s s' : step M s s1 -> s1 ≡ s' -> step M s s'.
Proof.
move=> [t [k [c o phi H1 H2 H3 H4 H5 H6]]] H; exists t, k.
by apply: Step H1 H2 H3 H4 H5 _; apply: same_trans H6; apply: same_sym.
Qed.
Lemma steps_in_trans m n s s1 s' :
  steps_in M m s s1 -> steps_in M n s1 s' -> steps_in M (m + n) s s'.
Proof.
elim: m s => [|m IH] s /=; last by case=> s2 H /IH K /K; exists s2.
by case: n => [|n] /= H; [apply: same_trans | case=> s2 /(step_same H); exists s2].
Qed.
Lemma steps_same s s' : s ≡ s' -> steps M s s'. Proof. by exists 0%N. Qed.
Lemma steps1 s s' : step M s s' -> steps M s s'. Proof. by exists 1%N, s'. Qed.
Lemma steps_trans s1 s s' : steps M s s1 -> steps M s1 s' -> steps M s s'.
Proof. by move=> [m H] [n K]; exists (m + n)%N; apply: steps_in_trans K. Qed.
Lemma steps_keep (P : state R E B -> Prop) :
  (forall s s', s ≡ s' -> P s -> P s') -> (forall s s', step M s s' -> P s -> P s') ->
  forall s s', steps M s s' -> P s -> P s'.
Proof.
move=> H K s s' [n]; elim: n s => [|n IH] s /=; first exact: H.
by case=> s1 /K K1 /IH K2 /K1.
Qed.

Lemma step_term s t k s' : step_by M s t k s' -> [/\ has_term s t, k \in t & movable M k].
Proof. by case=> c o phi H Ms ? ? _ _; split=> //; apply: (merged_term H Ms (mem_head _ _)). Qed.

Lemma stuck_normal s : ~~ has (fun b => has (movable M) b.2) s -> normal M s.
Proof. by move/hasPn=> H t /has_termP[b /H Hb /perm_has <-]. Qed.

Lemma progress s : normal M s \/ exists s', step M s s'.
Proof.
case: (boolP (has (fun b => has (movable M) b.2) (merge_terms s))); last first.
  by move/stuck_normal/(same_every (same_sym (same_merge s))); left.
case/hasP=> b bs /hasP[k kb Hk]; right; exists (next M (merge_terms s) b k).
by apply: step_same (same_merge s) _; exists b.2, k; apply: next_step (merged_merge s) _ _ _.
Qed.

Lemma reaches_normal s : terminates M s -> exists2 r, steps M s r & normal M r.
Proof.
elim=> {}s _ IH; case: (progress s) => [H|[s' H]]; first by exists s => //; apply: steps_same.
by case: (IH _ H) => r /(steps_trans (steps1 H)); exists r.
Qed.

Lemma run_steps strategy n s r :
  merged s -> run M strategy n s = Some r -> steps M s r /\ normal M r.
Proof.
elim: n s => [|n IH] s Ms /=; case Hb: (filter _ s) => [|b bs] //;
  try by case=> <-; split; [apply: steps_same | apply: stuck_normal; rewrite has_filter Hb].
have := mem_head b bs; rewrite -Hb mem_filter => /andP[_ Hs].
case Hk: (filter _ b.2) => [|k ks] //; set l := nth _ _ _.
have : l \in k :: ks.
  case: (ltnP (strategy (k :: ks)) (size (k :: ks))) => H; first exact: mem_nth.
  by rewrite /l nth_default // mem_head.
rewrite -Hk mem_filter => /andP[Hl lb] /(IH _ (next_merged _ Ms Hs))[H1 H2]; split=> //.
by apply: steps_trans H1; apply: steps1; exists b.2, l; apply: next_step.
Qed.
End Steps.
