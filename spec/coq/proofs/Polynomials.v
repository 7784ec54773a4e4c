(* Two states are the same exactly when no function of terms tells them apart. *)
From Coq Require Export Lia.
From Zxgoi Require Export Run.

Ltac shuffle := apply/permP => ?; rewrite /= ?count_cat /= ?count_cat /= ?count_cat;
  rewrite -?plusE; Lia.lia.

Lemma backK E : involutive (@back E). Proof. by case=> e d; rewrite /back /= negbK. Qed.
Lemma back_inj E : injective (@back E). Proof. exact: inv_inj (@backK E). Qed.
Lemma back_eq (E : eqType) (a b : arrow E) : (back a == b) = (a == back b).
Proof. exact: (inv_eq (@backK E)). Qed.
Lemma back_neq (E : eqType) (a : arrow E) : (back a == a) = false.
Proof. by case: a => e [|]; rewrite /back xpair_eqE /= andbF. Qed.
Lemma mem_back (E : eqType) (a : arrow E) l : (a \in map (@back E) l) = (back a \in l).
Proof. by rewrite -{1}[a]backK mem_map //; apply: back_inj. Qed.

Section Polynomials.
Variables (R : comRingType) (E B : eqType).
Notation term := (term E B).
Implicit Types (t u : term) (s : state R E B) (f : term -> R) (b : R * term).

Definition total f s := \sum_(b <- s) b.1 * f b.2.
Definition unordered f := forall t u, perm_eq t u -> f t = f u.

Lemma total_nil f : total f [::] = 0. Proof. exact: big_nil. Qed.
Lemma total_cons f b s : total f (b :: s) = b.1 * f b.2 + total f s. Proof. exact: big_cons. Qed.
Lemma total1 f b : total f [:: b] = b.1 * f b.2. Proof. exact: big_seq1. Qed.
Lemma total_cat f s s' : total f (s ++ s') = total f s + total f s'. Proof. exact: big_cat. Qed.
Lemma eq_total f f' s : (forall b, b \in s -> f b.2 = f' b.2) -> total f s = total f' s.
Proof. by move=> H; apply: eq_big_seq => b /H ->. Qed.
Lemma total_scale f c s : total f (scale c s) = c * total f s.
Proof. by rewrite /total big_map mulr_sumr; apply: eq_bigr => b _; rewrite mulrA. Qed.
Lemma total_mull f c s : total (fun t => c * f t) s = c * total f s.
Proof. by rewrite /total mulr_sumr; apply: eq_bigr => b _; rewrite mulrCA. Qed.
Lemma total_times f s s' :
  total f (times s s') = total (fun t => total (fun u => f (t ++ u)) s') s.
Proof.
rewrite /total big_allpairs_dep; apply: eq_bigr => b _; rewrite mulr_sumr.
by apply: eq_bigr => b' _; rewrite mulrA.
Qed.
Lemma total_swap (F : term -> term -> R) s s' :
  total (fun t => total (F t) s') s = total (fun u => total (F^~ u) s) s'.
Proof.
rewrite /total; under eq_bigr do rewrite mulr_sumr.
rewrite exchange_big; apply: eq_bigr => b _; rewrite mulr_sumr.
by apply: eq_bigr => b' _; rewrite mulrCA.
Qed.

Lemma coefficientE s t : coefficient s t = total (fun u => (perm_eq u t)%:R) s.
Proof. by rewrite /coefficient big_mkcond; apply: eq_bigr => b _; rewrite mulr_natr mulrb. Qed.
Lemma coefficient_perm s t u : perm_eq t u -> coefficient s t = coefficient s u.
Proof. by move/permPr=> H; apply: eq_bigl => b; apply: H. Qed.
Lemma coefficient_cat s s' t : coefficient (s ++ s') t = coefficient s t + coefficient s' t.
Proof. exact: big_cat. Qed.
Lemma coefficient0 s t : all (fun b => ~~ perm_eq b.2 t) s -> coefficient s t = 0.
Proof. by move=> H; apply: big_hasC; rewrite -all_predC. Qed.
Lemma has_termP s t : has_term s t -> exists2 b, b \in s & perm_eq b.2 t.
Proof.
by move=> H; apply/hasP; apply: contraR H; rewrite -all_predC => /coefficient0 ->.
Qed.

Lemma total_add f b s : unordered f -> total f (add b s) = b.1 * f b.2 + total f s.
Proof.
move=> Hf; elim: s => [|b' s IH] /=.
  by case: eqP => [->|_]; rewrite ?total_cons // mul0r add0r.
rewrite total_cons; case: ifP => [/Hf H|_]; last by rewrite total_cons IH addrCA.
by rewrite addrA -H -mulrDl; case: eqP => [->|_]; rewrite ?total_cons // mul0r add0r.
Qed.
Lemma total_adds f s s' : unordered f -> total f (foldr (@add _ _ _) s' s) = total f (s ++ s').
Proof. by move=> Hf; elim: s => //= b s IH; rewrite total_add // IH total_cons. Qed.

Lemma add_all (P : pred term) b s :
  P b.2 -> all (fun b => P b.2) s -> all (fun b => P b.2) (add b s).
Proof.
move=> Pb; elim: s => [|b' s IH] /=; first by case: ifP; rewrite //= Pb.
by case/andP=> Pb' Ps; do 2?case: ifP => _ //=; rewrite Pb' // IH.
Qed.
Lemma merged_add b s : merged s -> merged (add b s).
Proof.
elim: s => [|b' s IH] /=; first by case: ifP => //= ->.
case/and3P=> H1 H2 H3; case: ifP => [_|H] /=; first by case: ifP => //= ->; rewrite H2.
by rewrite H1 IH // (@add_all (fun t => ~~ perm_eq t b'.2)) // perm_sym H.
Qed.
Lemma merged_adds s s' : merged s' -> merged (foldr (@add _ _ _) s' s).
Proof. by move=> H; elim: s => //= b s; apply: merged_add. Qed.
Lemma merged_merge s : merged (merge_terms s). Proof. exact: merged_adds. Qed.
Lemma merged_filter P s : merged s -> merged (filter P s).
Proof.
elim: s => //= b s IH /and3P[H1 H2 /IH H3]; case: ifP => //= _; rewrite H1 H3 all_filter andbT.
by apply: sub_all H2 => b' /= ->; rewrite implybT.
Qed.
Lemma merged_rem b s : merged s -> b \in s -> merged (b :: rem b s).
Proof.
elim: s => // b' s IH; rewrite inE [rem _ _]/= eq_sym; case: eqP => [-> //|_] /=.
case/and3P=> H1 H2 H3 Hb; have /= /and3P[-> -> ->] := IH H3 Hb.
rewrite H1 perm_sym (allP H2) //= andbT.
by apply/allP => x /mem_rem /(allP H2).
Qed.
Lemma merged_coefficient b s : merged s -> b \in s -> coefficient s b.2 = b.1 /\ b.1 != 0.
Proof.
move=> Ms Hb; case/and3P: (merged_rem Ms Hb) => H1 /coefficient0 H2 _; split=> //.
by rewrite /coefficient (perm_big _ (perm_to_rem Hb)) big_cons perm_refl /= [X in _ + X]H2 addr0.
Qed.
Lemma merged_term b s s' : s' ≡ s -> merged s -> b \in s -> has_term s' b.2.
Proof. by move=> H Ms /(merged_coefficient Ms)[Hc]; rewrite /has_term H Hc. Qed.

Lemma same_by_total s s' : (forall f, unordered f -> total f s = total f s') -> s ≡ s'.
Proof. by move=> H t; rewrite !coefficientE; apply: H => u v /permPl ->. Qed.
Lemma total_merge f s : unordered f -> total f (merge_terms s) = total f s.
Proof. by move=> Hf; rewrite total_adds // cats0. Qed.
Lemma same_merge s : s ≡ merge_terms s.
Proof. by apply: same_by_total => f Hf; rewrite total_merge. Qed.
Lemma merge_term b s : b \in merge_terms s -> has_term s b.2.
Proof. exact: merged_term (same_merge s) (merged_merge s). Qed.

Lemma same_total f s s' : unordered f -> s ≡ s' -> total f s = total f s'.
Proof.
move=> Hf H; apply/eqP; rewrite -subr_eq0 -mulN1r -total_scale -total_cat -total_merge //.
case: (merge_terms _) (@merge_term^~ (s ++ scale (-1) s')) => [|b r]; first by rewrite total_nil.
move/(_ b (mem_head _ _)); rewrite /has_term coefficient_cat H !coefficientE total_scale.
by rewrite mulN1r subrr eqxx.
Qed.
Lemma eq_total_terms f f' s :
  unordered f -> unordered f' -> every_term (fun t => f t = f' t) s -> total f s = total f' s.
Proof.
move=> Hf Hf' H; rewrite -total_merge // -[RHS]total_merge //.
by apply: eq_total => b /merge_term /H.
Qed.

Lemma same_sym s s' : s ≡ s' -> s' ≡ s. Proof. by move=> H t. Qed.
Lemma same_trans s1 s s' : s ≡ s1 -> s1 ≡ s' -> s ≡ s'. Proof. by move=> H K t; rewrite H. Qed.
Lemma same_every P s s' : s ≡ s' -> every_term P s -> every_term P s'.
Proof. by move=> H K t; rewrite /has_term -H; apply: K. Qed.
Lemma has_term1 c t u : has_term [:: (c : R, t)] u -> perm_eq t u.
Proof. by case/has_termP=> b /[!inE] /eqP ->. Qed.

Lemma arrows_cat t u : arrows (t ++ u) = arrows t ++ arrows u. Proof. exact: map_cat. Qed.
Lemma arrows_perm t u : perm_eq t u -> perm_eq (arrows t) (arrows u). Proof. exact: perm_map. Qed.
Lemma arrow_in k t : k \in t -> k.1 \in arrows t. Proof. exact: map_f. Qed.
Lemma freeP t : reflect (forall a, a \in arrows t -> back a \notin arrows t) (collision_free t).
Proof. by apply: (iffP allP) => [H a /mapP[k /H Hk ->]|H k /arrow_in /H]. Qed.
Lemma free_perm t u : perm_eq t u -> collision_free t = collision_free u.
Proof.
move=> H; rewrite /collision_free (perm_all _ H); apply: eq_all => k.
by rewrite (perm_mem (arrows_perm H)).
Qed.
End Polynomials.
