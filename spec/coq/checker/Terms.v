(* Phase polynomials: products of angles, each of which applies where some bits are all 1, or where
   their parity is 1. Lists of bits are kept sorted, so that equal terms meet, but no proof needs it. *)
From Zxgoi Require Export Averages.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Notation bits := (seq positive).
(* A Boolean polynomial: the sum modulo 2 of some products of bits. The empty product is 1. *)
Notation boolean := (seq (seq positive)).
(* An angle; whether it is on the parity of the bits, and not on their product; and the bits. *)
Notation term := (Z * bool * seq positive)%type.

Definition occurs y (m : bits) := has (Pos.eqb y) m.
Definition lacks y (q : boolean) := ~~ has (occurs y) q.
Definition without y (m : bits) := filter (fun x => ~~ Pos.eqb y x) m.
Definition singles (m : bits) : boolean := [seq [:: x] | x <- m].

Fixpoint insert x (m : bits) :=
  if m is y :: m' then match Pos.compare x y with Lt => x :: m | Eq => m | Gt => y :: insert x m' end
  else [:: x].
Definition union (a b : bits) := foldr insert b a.

Fixpoint toggle x (m : bits) :=
  if m is y :: m' then match Pos.compare x y with Lt => x :: m | Eq => m' | Gt => y :: toggle x m' end
  else [:: x].
Definition toggle_all (a b : bits) := foldr toggle b a.

(* q as a constant plus a parity, if it is one. *)
Fixpoint as_affine (q : boolean) : option (bool * bits) :=
  match q with
  | [::] => Some (false, [::])
  | [::] :: q' => omap (fun l => (~~ l.1, l.2)) (as_affine q')
  | [:: x] :: q' => omap (fun l => (l.1, toggle x l.2)) (as_affine q')
  | _ => None
  end.

Fixpoint compare_bits (a b : bits) :=
  match a, b with
  | [::], [::] => Eq | [::], _ => Lt | _, [::] => Gt
  | x :: a', y :: b' => match Pos.compare x y with Eq => compare_bits a' b' | Lt => Lt | Gt => Gt end
  end.
Definition compare_terms (s t : term) :=
  match s.1.2, t.1.2 with true, false => Gt | false, true => Lt | _, _ => compare_bits s.2 t.2 end.

Definition renamed (name : positive -> positive) (t : term) : term :=
  (t.1, (if t.1.2 then toggle_all else union) (map name t.2) [::]).
Definition negated (t : term) : term := (Z.opp t.1.1, t.1.2, t.2).

Section Program.
Context {T : turn}.
Local Open Scope Z_scope.

(* `lifted a q m rest` multiplies `rest` by the angle a where q and the product m are 1. It uses
   x ⊕ y = x + y - 2xy, so it needs the angles a, -2a, 4a, …, as long as they are not 0. *)
Fixpoint doublings n a : seq Z :=
  if n is n'.+1 then let a := reduced a in if a =? 0 then [::] else a :: doublings n' (-2 * a) else [::].
Fixpoint spread (angles : seq Z) (q : boolean) m (rest : seq term) {struct q} :=
  match q, angles with
  | x :: q', a :: angles' =>
      let xm := union x m in spread angles q' m ((a, false, xm) :: spread angles' q' xm rest)
  | _, _ => rest
  end.
Definition lifted a q m rest := spread (doublings (size q) a) q m rest.

(* Add up the angles on the same bits, and drop those that are 0. *)
Definition add_term (p : seq term) (t : term) :=
  if p is t' :: rest then (if compare_terms t t' is Eq then (t.1.1 + t'.1.1, t.1.2, t.2) :: rest else t :: p)
  else [:: t].
Definition keep_term (p : seq term) (t : term) :=
  let a := reduced t.1.1 in if a =? 0 then p else (a, t.1.2, t.2) :: p.
Definition merged (p : seq term) :=
  let in_order s t := if compare_terms s t is Gt then false else true in
  foldl keep_term [::] (foldl add_term [::] (sort in_order p)).

(* Write out, as angles on products, the angles on parities that are chosen. *)
Definition write_out (chosen : Z -> bool) (p : seq term) (t : term) :=
  if t.1.2 && chosen t.1.1 then lifted t.1.1 (singles t.2) [::] p else t :: p.
Definition written_out chosen p := foldl (write_out chosen) [::] p.

(* Put q in the place of the bit y. A parity stays a parity if q is affine. *)
Definition substitute_term y q (affine : option (bool * bits)) (p : seq term) (t : term) :=
  let: (a, on_parity, m) := t in
  if on_parity then
    if odd (count (Pos.eqb y) m) then
      if affine is Some (flipped, parity) then
        let m' := toggle_all parity (without y m) in
        if flipped then (a, false, [::]) :: (- a, true, m') :: p else (a, true, m') :: p
      else lifted a (q ++ singles (without y m)) [::] p
    else (a, true, without y m) :: p
  else if occurs y m then lifted a q (without y m) p else t :: p.
Definition substituted y q p := foldl (substitute_term y q (as_affine q)) [::] p.

(* Whether p is (-1)^(yq). *)
Definition is_sign y q p := nilp (merged (lifted (4 * eighth) q [:: y] p)).
End Program.

(* What the terms mean. *)
Local Open Scope ring_scope.
Implicit Types (u v : valuation) (p : seq term) (q : boolean) (m : bits).

Definition truth q v := foldr (fun m b => all v m (+) b) false q.
Definition parity v m := foldr (fun x b => v x (+) b) false m.
Definition applies v (t : term) := if t.1.2 then parity v t.2 else all v t.2.

Lemma all_union v a b : all v (union a b) = all v a && all v b.
Proof.
elim: a => //= x a IH; rewrite -andbA -IH; elim: (union a b) => //= y m {}IH.
by case: Pos.compare_spec => [->|//|_] /=; rewrite ?IH; case: (v y); case: (v x).
Qed.
Lemma parity_toggle v x m : parity v (toggle x m) = v x (+) parity v m.
Proof.
elim: m => //= y m IH; case: Pos.compare_spec => [->|//|_] /=; first by rewrite addKb.
by rewrite IH addbCA.
Qed.
Lemma parity_toggle_all v a b : parity v (toggle_all a b) = parity v a (+) parity v b.
Proof. by elim: a => //= x a IH; rewrite parity_toggle IH addbA. Qed.
Lemma truth_singles m v : truth (singles m) v = parity v m.
Proof. by elim: m => //= x m ->; rewrite andbT. Qed.
Lemma as_affineE v q c m : as_affine q = Some (c, m) -> truth q v = c (+) parity v m.
Proof.
elim: q c m => [|[|x [|//]] q IH] c m /=; first by case=> <- <-.
  by case: as_affine IH => // -[c' m'] /(_ _ _ erefl) -> [<- <-]; rewrite addNb.
by case: as_affine IH => // -[c' m'] /(_ _ _ erefl) -> [<- <-]; rewrite parity_toggle andbT addbCA.
Qed.
Lemma compare_terms_eq (s t : term) : compare_terms s t = Eq -> s.1.2 = t.1.2 /\ s.2 = t.2.
Proof.
have E a b : compare_bits a b = Eq -> a = b.
  by elim: a b => [|x a IH] [|y b] //=; case: Pos.compare_spec => // -> /IH ->.
by rewrite /compare_terms; case: s.1.2; case: t.1.2 => // /E.
Qed.

Lemma applies_local u v (t : term) : {in t.2, u =1 v} -> applies u t = applies v t.
Proof.
move=> E; rewrite /applies (eq_in_all E); case: t.1.2 => //.
by elim: t.2 E => //= x m IH E; rewrite E ?mem_head // IH // => z Z; rewrite E // inE Z orbT.
Qed.
Lemma applies_agree y u v (t : term) : agree_but y u v -> ~~ occurs y t.2 -> applies u t = applies v t.
Proof. by move=> O /hasPn N; apply: applies_local => x /N /O. Qed.
Lemma truth_agree y u v q : agree_but y u v -> lacks y q -> truth q u = truth q v.
Proof.
move=> O; elim: q => //= m q IH /norP[N /IH ->]; congr addb.
exact: (@applies_agree y u v (0%Z, false, m)).
Qed.

Section Proofs.
Context {T : turn} (C : numClosedFieldType) (e : roots C eighth).

Definition factor_of v (t : term) := if applies v t then e t.1.1 else 1.
Definition phase_of p v := \prod_(t <- p) factor_of v t.

Lemma phase_nil v : phase_of [::] v = 1. Proof. exact: big_nil. Qed.
Lemma phase_cons t p v : phase_of (t :: p) v = factor_of v t * phase_of p v. Proof. exact: big_cons. Qed.
Lemma phase_cat p p' v : phase_of (p ++ p') v = phase_of p v * phase_of p' v. Proof. exact: big_cat. Qed.
Lemma phase_ext p u v : u =1 v -> phase_of p u = phase_of p v.
Proof. by move=> E; apply: eq_bigr => t _; rewrite /factor_of (@applies_local u v). Qed.

Lemma renamedE name p v : phase_of (map (renamed name) p) v = phase_of p (v \o name).
Proof.
rewrite /phase_of big_map; apply: eq_bigr => -[[a [|]] m] _; rewrite /factor_of /applies /=.
  by rewrite parity_toggle_all addbF /parity foldr_map.
by rewrite all_union andbT all_map.
Qed.
Lemma negatedE p v : phase_of (map negated p) v = (phase_of p v)^*.
Proof.
rewrite /phase_of big_map rmorph_prod; apply: eq_bigr => t _.
by rewrite /factor_of -[applies v _]/(applies v t); case: applies; rewrite ?rmorph1 ?cis_opp.
Qed.

Lemma liftedE v a q m p :
  phase_of (lifted a q m p) v = (if truth q v && all v m then e a else 1) * phase_of p v.
Proof.
rewrite /lifted; move: {2 3}(size q) (leqnn (size q)) => n.
elim: q n a m p => [|x q IH] n a m p; first by rewrite mul1r.
case: n => // n; rewrite ltnS => L; have := IH n.+1 a m _ (leqW L).
rewrite [doublings _ _]/doublings -/doublings; cbv zeta.
case: Z.eqb_spec => [Z _|_ H]; first by rewrite -cis_reduced Z cis0 if_same mul1r.
rewrite [spread _ _ _ _]/spread -/spread H phase_cons IH // /factor_of /applies /= !all_union.
rewrite -[e a]cis_reduced !mulrA; congr (_ * _).
move: (reduced a) => b; case: (all v x); case: (truth q v); case: (all v m); rewrite ?mulr1 ?mul1r //.
by rewrite -!cis_add -(cis0 e); congr (e _); lia.
Qed.

Lemma phase_fold v (f : seq term -> term -> seq term) (g : term -> C) :
  (forall p t, phase_of (f p t) v = g t * phase_of p v) ->
  forall p, phase_of (foldl f [::] p) v = \prod_(t <- p) g t.
Proof.
move=> H; elim/last_ind => [|p t IH]; first by rewrite phase_nil big_nil.
by rewrite foldl_rcons H IH -cats1 big_cat big_seq1 mulrC.
Qed.
Lemma mergedE p v : phase_of (merged p) v = phase_of p v.
Proof.
rewrite /merged (@phase_fold v _ (factor_of v)) -/(phase_of _ v) 1?(@phase_fold v _ (factor_of v)).
- by apply: perm_big; rewrite perm_sort.
- case=> [|t' rest] t /=; first by rewrite phase_cons.
  case E: compare_terms; rewrite !phase_cons // mulrA /factor_of /applies.
  have [<- <-] := compare_terms_eq E.
  by rewrite /= cis_add; case: (if t.1.2 then _ else _); rewrite ?mulr1.
move=> rest t; rewrite /keep_term /factor_of -[e t.1.1]cis_reduced.
by case: Z.eqb_spec => [->|_]; rewrite ?phase_cons // cis0 if_same mul1r.
Qed.
Lemma written_outE chosen p v : phase_of (written_out chosen p) v = phase_of p v.
Proof.
apply: phase_fold => rest t; rewrite /write_out; case: andP => [[K _]|_]; last exact: phase_cons.
by rewrite liftedE truth_singles andbT /factor_of /applies K.
Qed.

Lemma substitutedE y q p v : phase_of (substituted y q p) v = phase_of p (update v y (truth q v)).
Proof.
apply: phase_fold => rest [[a k] m]; rewrite /substitute_term /factor_of /applies; cbn [fst snd].
case: k; last first.
  have -> : all (update v y (truth q v)) m = if occurs y m then truth q v && all v (without y m) else all v m.
    elim: m => //= x m ->; rewrite /update; case: Pos.eqb => /=; case O: occurs => //.
    - by rewrite andbA andbb.
    - by congr (_ && all v _); apply/esym/all_filterP; rewrite all_predC -/(occurs y m) O.
    by rewrite andbCA.
  by case: occurs; rewrite ?liftedE ?phase_cons.
have -> : parity (update v y (truth q v)) m = odd (count (Pos.eqb y) m) && truth q v (+) parity v (without y m).
  elim: m => //= x m ->; rewrite /update; case: Pos.eqb => /=; last by rewrite addbCA.
  by case: odd; case: (truth q v); rewrite /= ?negbK.
case: odd; last by rewrite phase_cons.
move: (without y m) => d; case L: as_affine => [[c r]|]; last first.
  have E : truth (q ++ singles d) v = truth q v (+) parity v d.
    by elim: (q) => /= [|x q' ->]; rewrite ?truth_singles ?addbA.
  by rewrite liftedE andbT E.
rewrite (as_affineE v L) andTb -addbA -parity_toggle_all; case: (c); rewrite !phase_cons //.
by rewrite mulrA /factor_of /applies /=; case: parity; rewrite /= ?mulr1 ?cis_cancel.
Qed.

Lemma is_signP y q p v : is_sign y q p -> phase_of p v = if truth q v && v y then -1 else 1.
Proof.
move/nilP/(congr1 (phase_of^~ v)); rewrite mergedE phase_nil liftedE [all _ _]/= andbT cis_half.
by case: (_ && _); rewrite ?mul1r // mulN1r => <-; rewrite opprK.
Qed.
End Proofs.
