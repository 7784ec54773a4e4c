(* The flow of a cycle-balanced term runs from lesser depths to greater ones. A step lowers the
   depth of one generator, and replaces one term by several: the multiset of depths falls. *)
From Zxgoi Require Export Invariants.

Section Multisets.
Variable T : eqType.
Definition fewer (l' l : seq (T * nat)) := exists x new l1 l2,
  [/\ l = l1 ++ x :: l2, l' = l1 ++ new ++ l2 & all (fun y => y.2 < x.2)%N new].

Lemma fewer_wf : well_founded fewer.
Proof.
have nil : Acc fewer [::] by constructor=> l [x [new [[|? ?] [l2 []]]]].
suff step x l : Acc fewer l -> Acc fewer (x :: l) by elim=> // x l /step.
have [n] := ubnP x.2; elim: n x l => [x l|n IHn x l Hx]; first by rewrite ltn0.
elim=> {}l Hl IHl.
constructor=> _ [y [new [[|z l1] [l2 [[E1 E2] -> H]]]]] /=; last first.
  by rewrite -E1; apply: IHl; exists y, new, l1, l2.
rewrite -E2; elim: new H => [_|w new IH /andP[Hw /IH]]; first by constructor.
by apply: IHn; apply: leq_trans Hw _; rewrite -E1.
Qed.
End Multisets.

Section Termination.
Variables (R : comRingType) (B : eqType) (N : network R B).
Hypothesis L : lawful N.
Notation term := (term (Edge N) B).
Notation valid := (@valid _ _ N).
Implicit Types (t u : term) (s : state R (Edge N) B).

Definition ranked t r := [/\ all valid t, collision_free t & exists2 depth : Node N -> nat,
  forall a, flow t a = slope (fun n => - Z.of_nat (depth n))%Z a & (\sum_n depth n)%N = r].

Lemma balanced_ranked t : all valid t -> collision_free t -> cycle_balanced t -> exists r, ranked t r.
Proof.
move=> V F /potential[f H]; pose peak := (\max_n Z.to_nat (f n))%N.
have le n : (Z.to_nat (f n) <= peak)%coq_nat by apply/leP/leq_bigmax.
eexists; split=> //; exists (fun n => Z.to_nat (Z.of_nat peak - f n)); last by reflexivity.
by move=> a; rewrite H /slope; have := le (source a); have := le (target a); lia.
Qed.

Lemma child_ranked t r k u : ranked t r -> k \in t -> child t (target k.1) u -> ranked u r.-1 /\ (0 < r)%N.
Proof.
case=> _ Ft [d H <-] /arrow_in /(free_mem _ Ft); rewrite H /slope => Hk [V F E].
set g := target k.1 in Hk E *; rewrite (bigD1 g) //=; split; last by apply/ltP; rewrite -plusE; lia.
split=> //; exists (fun n => if n == g then (d g).-1 else d n) => [a|].
  by rewrite E H /slope; do 2 case: eqP => [->|_]; rewrite [Z.b2z _]/= ?[Z.b2z _]/=; lia.
rewrite (bigD1 g) //= eqxx (eq_bigr d) => [|n /negbTE -> //]; rewrite -!plusE; lia.
Qed.

Definition covers (l : seq (term * nat)) t := exists2 x, x \in l & perm_eq x.1 t /\ ranked t x.2.

Lemma ranked_perm t u r : perm_eq t u -> ranked t r -> ranked u r.
Proof.
move=> P [V F [d H E]]; split; rewrite -?(perm_all _ P) -?(free_perm P) //.
by exists d => // a; rewrite -(flow_perm _ P).
Qed.

Lemma covered_terminates l s : every_term (covers l) s -> terminates N s.
Proof.
elim: (fewer_wf l) s => {}l _ IH s C; constructor=> s' [t [k St]].
have [/C[x xl [Px Rx]] kt _] := step_term St; case/splitPr: xl C IH => l1 l2 C IH.
have V : every_term (all valid) s by move=> u /C[y _ [_ []]].
pose new := if (0 < x.2)%N then [seq (b.2, x.2.-1) | b <- s'] else [::].
apply: (IH (l1 ++ new ++ l2)) => [|u Hu].
  exists x, new, l1, l2; split=> //; rewrite /new; case: ifP => // H.
  by apply/allP => _ /mapP[b _ ->]; rewrite /= prednK.
case: (step_terms L V St Hu) => [/(child_ranked Rx kt)[Ru H]|[t' [/C[y Hy [Py Ry]] Nt [_ _ _ P]]]].
  have [b bs Pb] := has_termP Hu; exists (b.2, x.2.-1) => //.
  by rewrite /new H !mem_cat (map_f (fun b : R * term => (b.2, x.2.-1))) ?orbT.
have {}P : perm_eq t' u by apply: P; case: Ry.
exists y; last by split; [apply: perm_trans P | apply: ranked_perm Ry].
move: Hy; rewrite !mem_cat inE => /or3P[->|/eqP E|->]; rewrite ?orbT //.
by case/negP: Nt; rewrite -(permPl Py) E.
Qed.

Lemma termination s : every_term (fun t => all valid t /\ cycle_balanced t) s -> terminates N s.
Proof.
move=> H; constructor=> s' St.
have {}H u : has_term s' u -> exists r, ranked u r.
  move=> Hu; have V : every_term (all valid) s by move=> t /H[].
  have [Vu Fu] : all valid u /\ collision_free u.
    by case: St => t [k /(step_terms L V) /(_ Hu)[[]|[t' [_ _ []]]]].
  apply: balanced_ranked => // n p C.
  by case: (cycle_polarity L (z := Z0) C (steps1 St) _ Hu) => // t /H[? /(_ n p C)].
have [l Hl] : exists l, forall b, b \in merge_terms s' -> covers l b.2.
  elim: (merge_terms s') (@merge_term _ _ _^~ s') => [|b r IH] K; first by exists [::].
  case: IH => [b' Hb|l Hl]; first by apply: K; rewrite inE Hb orbT.
  have [n Rb] := H _ (K b (mem_head _ _)); exists ((b.2, n) :: l) => b' /predU1P[->|/Hl[x xl ?]].
    by exists (b.2, n); rewrite ?mem_head.
  by exists x; rewrite // inE xl orbT.
apply: (@covered_terminates l) => u; rewrite /has_term same_merge => /has_termP[b /Hl[x xl [P Rx]] Pb].
by exists x => //; split; [apply: perm_trans Pb | apply: ranked_perm Rx].
Qed.
End Termination.
