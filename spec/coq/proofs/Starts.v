(* The ways to get the matrix: tokens on open wires, and a start on any wire. *)
From Zxgoi Require Export Semantics.

Section Starts.
Variables (R : comRingType) (B : eqType) (N : network R B).
Hypothesis L : lawful N.
Notation term := (term (Edge N) B).
Notation valid := (@valid _ _ N).
Notation admissible := (@admissible _ _ N).
Notation generators := (generators N).
Implicit Types (t u : term) (s : state R (Edge N) B) (k l : token (Edge N) B) (f : term -> R).

Lemma entering_heights t : entering t -> heights (fun n => n \in map (@source N) (arrows t)) t.
Proof.
case=> _ _ U _ H; have E a : (source a \in map (@source N) (arrows t)) = (a \in arrows t).
  apply/mapP/idP => [[c Hc]|]; last by exists a.
  have /mapP[k /H + Ec] := Hc; rewrite -Ec -!target_back => /(loose_end L) K /K /back_inj -> //.
by apply/heightsP => a; rewrite /slope -source_back !E flow_uniq.
Qed.

Lemma reaching_start s :
  every_term (fun t => entering t /\ forall n, exists2 k, k \in t & reaches (source k.1) n) s ->
  ends_in N s (applied_to s).
Proof.
move=> H; apply: ends_in_same (normal_form L _) _ => [t /H[E _]|].
  by have [_ V _ F _] := E; apply: admissible_heights V (entering_heights E) F.
apply: same_by_total => f Hf; rewrite total_value total_matrix_of.
apply: eq_total_terms (worth_perm Hf) (through_perm _ Hf) _ => t /H[E C]; congr through.
apply/all_filterP/allP => g; rewrite mem_generators (reached_visited (entering_heights E)) => [|n].
  by apply: contraL => /mapP[_ /mapP[k + ->] ->]; case: E => _ _ _ _; apply.
by have [k /arrow_in kt ?] := C n; exists (source k.1) => //; apply: map_f.
Qed.

Lemma open_start s : connected N -> every_term (@entering _ _ N) s -> ends_in N s (applied_to s).
Proof.
move=> C H; apply: reaching_start => t /H E; split=> // n.
by case: t E => [[]|k t _] //; exists k; rewrite ?mem_head.
Qed.

Lemma entering_perm t u : perm_eq t u -> entering t -> entering u.
Proof.
move=> P [Ht V U F H]; split=> [||||k]; rewrite -?size_eq0 -?(perm_size P) ?size_eq0 //.
- by rewrite -(perm_all _ P).
- by rewrite -(perm_uniq (arrows_perm P)).
- by rewrite -(free_perm P).
- by rewrite -(perm_mem P); apply: H.
Qed.

(* Tokens going down, one on each of some inputs. *)
Lemma inputs_entering t : t != [::] -> all valid t -> uniq (arrows t) ->
  all (fun k => (k.1.2 == Down) && ~~ is_generator (top k.1.1)) t -> entering t.
Proof.
move=> Ht V U /allP H; split=> // [|k /H]; last by rewrite /source => /andP[/eqP ->].
apply/allP => k /H /andP[/eqP D _]; apply/mapP => -[l /H + E]; by rewrite -E /= D.
Qed.

(* A wire that is not cut *)

Definition carries e x t := all (fun k => (k.1.1 == e) ==> (k.2 == x)) t.

Lemma total_with f e x :
  total f (matrix_with e x) = total (fun t => (carries e x t)%:R * joined f t) (product generators).
Proof.
rewrite total_contracted /total big_filter big_mkcond; apply: eq_bigr => b _.
by rewrite -/(carries _ _ _); case: carries; rewrite ?mul1r // mul0r mulr0.
Qed.

Lemma carries_token f a x y t : uniq (arrows t) -> (a, y) \in t ->
  (carries a.1 x t)%:R * joined f t = (y == x)%:R * joined f t.
Proof.
move=> U Ht; rewrite /joined; case: agreeP => [A|_]; last by rewrite !mul0r !mulr0.
congr ((nat_of_bool _)%:R * _); apply/allP/idP => [/(_ _ Ht)|/eqP <- k kt]; first by rewrite eqxx.
apply/implyP => /eqP E; have /orP[/eqP Ek|/eqP Ek] : (k.1 == a) || (k.1 == back a).
- by case: k a E {kt Ht} => -[e [] z] [e' []] /= ->; rewrite /back /= eqxx ?orbT.
- by rewrite (uniq_token U kt Ht Ek).
- by rewrite (A _ _ Ht kt Ek).
Qed.

Lemma parts_add_up a : is_generator (source a) ->
  flatten [seq matrix_with a.1 x | x <- values a.1] ≡ matrix N.
Proof.
move=> G; apply: same_by_total => f Hf; rewrite total_matrix_of total1 mul1r.
rewrite /total big_flatten big_map; under eq_bigr do rewrite -/(total _ _) total_with.
rewrite exchange_big; apply: eq_big_seq => b /(product_term L (all_generators N))[[U _] V /(_ a)].
rewrite mem_generators => /(_ G) /mapP[[c y] Hy /= Ec]; rewrite -{c}Ec in Hy.
rewrite -mulr_sumr (bigD1_seq y) ?values_uniq //=; last exact: (allP V _ Hy).
rewrite (carries_token _ _ U Hy) eqxx mul1r big1 ?addr0 // => x.
by rewrite (carries_token _ _ U Hy) eq_sym => /negbTE ->; rewrite mul0r.
Qed.

Lemma wire_step t k s : connected N -> perm_eq t [:: k; (back k.1, k.2)] -> valid k ->
  step_by N [:: (1, t)] t k s -> every_term admissible s /\ value s ≡ matrix_with k.1.1 k.2.
Proof.
move=> C P Vk St; have [_ kt Mk] := step_term St; set g := target k.1.
have G : is_generator g by rewrite -movable_faces.
have V : all valid t by rewrite (perm_all _ P) /= andbT; apply/andP.
have Er : rem k t = [:: (back k.1, k.2)].
  by apply: perm_small_eq; rewrite // -(perm_cons k) -(permPl (perm_to_rem kt)).
have U : apart t k by move=> b /(rule_arrows L Vk Mk)[]; rewrite Er.
have Hc u : child t g u -> admissible u /\ visited u =1 pred1 g.
  case=> Vu F E; have H : heights (pred1 g) u.
    apply/heightsP => a; rewrite E (flow_perm _ P) !flow_cons [(_, _).1]/= !back_eq backK.
    by rewrite /flow /slope /=; do 2 case: (k.1 == _); do 2 case: (_ == g).
  by split; [apply: admissible_heights H F | apply: reached_visited H _ => n; exists g => /=].
split=> [u Hu|].
  have V1 : every_term (all valid) [:: (1 : R, t)] by apply: every_term1 => v /perm_all <-.
  by case: (step_terms L V1 St Hu) => [/Hc[]|[v [/has_term1]]] //; rewrite perm_sym => ->.
apply: same_by_total => f Hf; have Hw := worth_perm Hf.
rewrite total_value (step_total L Hw _ St U) => [|u /has_term1]; last by rewrite perm_sym => ->.
rewrite coefficientE !total1 /= perm_refl !mul1r addrC subrK.
have Pg := @pull_generator _ _ N predT g G isT; rewrite filter_predT in Pg.
set gs := filter _ _ in Pg; have Gs : some_generators gs by apply: filter_generators.
have Hg : g \notin gs by rewrite mem_filter eqxx.
rewrite (fired_children L Hw (through_perm gs Hf)) // => [|u /Hc[_ E]]; last first.
  by congr through; apply: eq_filter => n; rewrite E andbT.
transitivity (total (fun u => through f gs ((back k.1, k.2) :: u)) (rule N k)).
  rewrite /fired Er; apply: eq_total => b /(rule_arrows L Vk Mk)[_ Ub H]; apply: through_joined => //.
  by split=> // a; rewrite [a \in _]H => /eqP ->.
rewrite (same_total (unordered_catl [:: _] (through_perm gs Hf)) (rule_is_matrix L Vk Mk)).
rewrite total_with (total_product_perm _ Pg) => [|u v Puv]; last first.
  by rewrite /carries (perm_all _ Puv) (joined_perm Hf Puv).
rewrite /= total_times {1}/total big_map big_filter big_mkcond; apply: eq_big_seq => b Hb /=.
have Fb := from_tensor L G Hb; have /mapP[[c y] Hy /= Ec] : back k.1 \in arrows b.2.
  by rewrite (tensor_term Hb).1 leaving // source_back.
rewrite -{c}Ec in Hy; transitivity (b.1 * ((y == k.2)%:R * through f gs b.2)).
  case: (y =P k.2) => [<-|Ny]; first by rewrite Hy mul1r (through_perm _ Hf (perm_to_rem Hy)).
  by case: ifP => [Hk|]; [case: Ny; case: (uniq_token (proj1 Fb) Hy Hk erefl) | rewrite mul0r mulr0].
congr (_ * _); rewrite /through -total_mull; apply: eq_total => w /(product_term L Gs)[Fw _ _].
rewrite (@carries_token _ (back k.1) _ y) ?mem_cat ?Hy //.
by case: (from_cat Fb Fw) => // n /=; apply: contraL => /eqP ->.
Qed.

Lemma wire_start a x : connected N -> is_generator (target a) -> x \in values a.1 ->
  forall t, perm_eq t [:: (a, x); (back a, x)] ->
  ends_in N [:: (1, t)] (matrix_with a.1 x).
Proof.
move=> C G Vx t P; have Ma : movable N (a, x) by rewrite movable_faces.
have ta : (a, x) \in t by rewrite (perm_mem P) mem_head.
have H s : step N [:: (1, t)] s -> ends_in N s (matrix_with a.1 x).
  case=> u [k St]; have [/has_term1 Pu ku _] := step_term St.
  have [Ea Ex Pk] : [/\ k.1.1 = a.1, k.2 = x & perm_eq u [:: k; (back k.1, k.2)]].
    move: ku; rewrite -(perm_mem Pu) (perm_mem P) !inE -(permPl Pu) (permPl P) => /orP[] /eqP -> //.
    by rewrite /= backK; split=> //; shuffle.
  have Su : [:: (1 : R, u)] ≡ [:: (1, t)].
    by apply: same_by_total => f Hf; rewrite !total1 (Hf _ _ Pu).
  case: (wire_step C Pk _ (step_by_same Su St)) => [|A]; first by rewrite /Networks.valid Ea Ex.
  by rewrite Ea Ex; apply: ends_in_same (normal_form L A).
have [s St] : exists s, step N [:: (1, t)] s.
  by eexists; exists t, (a, x); apply: (next_step (b := (1, t))); rewrite /= ?oner_neq0 ?mem_head.
have [_ Ss Hn _] := H _ St; split; [by constructor=> r /H[] | exact: steps_trans (steps1 St) Ss | by [] |].
move=> r [[E /(same_every (same_sym E))|n [q /H[_ _ _ K] Sq]]]; last by apply: K; exists n.
by case: St => u [k /step_term[Hu ku Mk]] /(_ _ Hu) /hasPn /(_ _ ku) /negP.
Qed.

Lemma any_wire (e : Edge N) : connected N -> ~~ (~~ is_generator (top e) && ~~ is_generator (bottom e)) ->
  (forall x, x \in values e -> ends_in N [:: (1, [:: (e, Down, x); (e, Up, x)])] (matrix_with e x)) /\
  flatten [seq matrix_with e x | x <- values e] ≡ matrix N.
Proof.
rewrite -negb_or negbK => C /orP[] G; split=> [x V|].
- by apply: (@wire_start (e, Up)) => //; apply: (permEl (perm_catC [:: _] [:: _])).
- exact: (@parts_add_up (e, Down)).
- exact: (@wire_start (e, Down)).
- exact: (@parts_add_up (e, Up)).
Qed.
End Starts.
