(* A phase polynomial that is stored so that the terms with a given bit are found quickly. *)
From Zxgoi Require Export Terms.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

(* A binary tree with a list at each positive number. *)
Inductive trie A := Leaf | Branch of trie A & seq A & trie A.
Arguments Leaf {A}.

Fixpoint get A (t : trie A) (i : positive) : seq A :=
  if t is Branch l x r then match i with xH => x | xO j => get l j | xI j => get r j end else [::].
Definition branch A (l : trie A) x r :=
  match l, x, r with Leaf, [::], Leaf => Leaf | _, _, _ => Branch l x r end.
Arguments branch : simpl never.
Fixpoint set A (t : trie A) (i : positive) (y : seq A) : trie A :=
  let: (l, x, r) := if t is Branch l x r then (l, x, r) else (Leaf, [::], Leaf) in
  match i with xH => branch l y r | xO j => branch (set l j y) x r | xI j => branch l x (set r j y) end.
Fixpoint contents A (t : trie A) rest :=
  if t is Branch l x r then contents l (x ++ contents r rest) else rest.

Lemma get_set A (t : trie A) i x j : get (set t i x) j = if Pos.eqb i j then x else get t j.
Proof.
have B (l : trie A) y r k : get (branch l y r) k = get (Branch l y r) k.
  by case: l y r k => [|???] [|??] [|???] [].
by elim: i t j => [i IH|i IH|] [|l y r] [j|j|]; rewrite [set _ _ _]/= B //= IH.
Qed.

(* Each term is in a numbered cell. For each bit, `cells_at` lists at least the cells that have it. *)
Record store := Store { cells : trie term; cells_at : trie positive; next_cell : positive }.

Definition empty_store := Store Leaf Leaf 1.
Definition put_term s (t : term) :=
  let i := next_cell s in
  Store (set (cells s) i (t :: get (cells s) i))
    (foldr (fun y index => set index y (i :: get index y)) (cells_at s) t.2) (Pos.succ i).
Definition put s p := foldl put_term s p.

Fixpoint emptied (places : seq positive) (t : trie term) found :=
  if places is i :: rest then
    if get t i is (_ :: _) as p then emptied rest (set t i [::]) (p ++ found) else emptied rest t found
  else (t, found).

Section Program.
Context {T : turn}.

(* Take out the terms that have y. A multiple of π/2 on a parity is written out, as that is short. *)
Definition take_out y s :=
  let: (rest, p) := emptied (get (cells_at s) y) (cells s) [::] in
  (written_out (fun a => Z.eqb (a mod (2 * eighth)) 0) (merged p),
   Store rest (set (cells_at s) y [::]) (next_cell s)).

(* The same, but the terms that come out are all on products that have y. *)
Definition isolate y s :=
  let: (p, rest) := take_out y s in
  if all (fun t : term => ~~ t.1.2 && occurs y t.2) p then (p, rest)
  else take_out y (put rest (merged (written_out xpredT p))).

Definition substitute y q s := let: (p, rest) := take_out y s in put rest (merged (substituted y q p)).
End Program.

Definition indexed s :=
  forall i t y, t \in get (cells s) i -> occurs y t.2 -> i \in get (cells_at s) y.

Section Proofs.
Local Open Scope ring_scope.
Context {T : turn} (C : numClosedFieldType) (e : roots C eighth).
Implicit Types (u v : valuation) (s : store).

Fixpoint trie_phase (t : trie term) v :=
  if t is Branch l p r then trie_phase l v * (phase_of e p v * trie_phase r v) else 1.
Definition stored s := trie_phase (cells s).

Lemma trie_phase_set t i p v :
  exists c, trie_phase t v = phase_of e (get t i) v * c /\ trie_phase (set t i p) v = phase_of e p v * c.
Proof.
have B l x r : trie_phase (branch l x r) v = trie_phase (Branch l x r) v.
  by case: l x r => [|???] [|??] [|???] //=; rewrite phase_nil !mulr1.
have L j : trie_phase (set Leaf j p) v = phase_of e p v.
  by elim: j => [j IH|j IH|]; rewrite [set _ _ _]/= B /= ?IH ?phase_nil ?mulr1 ?mul1r.
elim: t i => [|l IHl x r IHr] i; first by exists 1; rewrite L /= phase_nil !mulr1.
case: i => [i|i|]; rewrite [set _ _ _]/= B /=.
- have [c [-> ->]] := IHr i; exists (trie_phase l v * (phase_of e x v * c)).
  by split; rewrite [RHS]mulrCA; congr (_ * _); rewrite mulrCA.
- by have [c [-> ->]] := IHl i; exists (c * (phase_of e x v * trie_phase r v)); rewrite !mulrA.
by exists (trie_phase l v * trie_phase r v); split; rewrite mulrCA.
Qed.
Lemma trie_phase_ext t u v :
  (forall i, phase_of e (get t i) u = phase_of e (get t i) v) -> trie_phase t u = trie_phase t v.
Proof.
elim: t => //= l IHl x r IHr H; rewrite (H xH) IHl ?IHr // => i; [exact: (H (xI i)) | exact: (H (xO i))].
Qed.
Lemma stored_ext s u v : u =1 v -> stored s u = stored s v.
Proof. by move=> E; apply: trie_phase_ext => i; apply: phase_ext. Qed.
Lemma contentsE t rest v : phase_of e (contents t rest) v = trie_phase t v * phase_of e rest v.
Proof. by elim: t rest => [|l IHl x r IHr] rest /=; rewrite ?mul1r // IHl phase_cat IHr !mulrA. Qed.

Lemma putE s p : indexed s -> indexed (put s p) /\ forall v, stored (put s p) v = phase_of e p v * stored s v.
Proof.
elim: p s => [|t p IH] s I; first by split=> // v; rewrite phase_nil mul1r.
have /IH[I' E] : indexed (put_term s t); last first.
  split=> // v; rewrite E /stored /= phase_cons.
  have [c [-> ->]] := trie_phase_set (cells s) (next_cell s) (t :: get (cells s) (next_cell s)) v.
  by rewrite phase_cons -!mulrA mulrCA.
have G m i y : (i \in get (cells_at s) y) || (i == next_cell s) && occurs y m ->
    i \in get (foldr (fun y index => set index y (next_cell s :: get index y)) (cells_at s) m) y.
  elim: m => [|x m {}IH] /=; first by rewrite andbF orbF.
  rewrite get_set (Pos.eqb_sym x); case: Pos.eqb_spec => [<-|_] //=; rewrite inE andbT.
  by case/orP=> [K|->] //; rewrite IH ?K ?orbT.
move=> i t' y /=; rewrite get_set => M O; apply: G; move: M.
case: Pos.eqb_spec => [<-|_ M]; last by rewrite (I _ _ _ M O).
by rewrite inE => /orP[/eqP <-|M]; rewrite ?(I _ _ _ M O) // eqxx O orbT.
Qed.

Lemma emptiedE places : forall t found, let r := emptied places t found in
  (forall v, phase_of e r.2 v * trie_phase r.1 v = phase_of e found v * trie_phase t v) /\
  forall i, get r.1 i = if i \in places then [::] else get t i.
Proof.
elim: places => [|j places IH] t found //=; case G: (get t j) => [|x p].
  by have [E H] := IH t found; split=> // i; rewrite H inE; case: eqP => // ->; rewrite G if_same.
have [E H] := IH (set t j [::]) ((x :: p) ++ found); split=> [v|i].
  by rewrite E phase_cat; have [c [-> ->]] := trie_phase_set t j [::] v; rewrite G phase_nil mul1r -mulrA mulrCA.
by rewrite H get_set inE Pos.eqb_sym -[Pos.eqb i j]/(i == j); case: eqP; rewrite ?if_same.
Qed.

(* s is the terms p, times a rest that does not depend on y. *)
Definition splits y s p rest :=
  [/\ indexed rest, forall v, stored s v = phase_of e p v * stored rest v
    & forall u v, agree_but y u v -> stored rest u = stored rest v].

Lemma take_outE y s : indexed s -> splits y s (take_out y s).1 (take_out y s).2.
Proof.
rewrite /take_out; have [] := emptiedE (get (cells_at s) y) (cells s) [::].
case: emptied => rest p /= E G I.
have N i t : t \in get rest i -> ~~ occurs y t.2.
  by rewrite G; case: ifP => // F M; apply/negP => /(I _ _ _ M); rewrite F.
split=> [i t x /= M O|v|u v O].
- rewrite get_set; case: Pos.eqb_spec => [Y|_]; first by have := N _ _ M; rewrite Y O.
  by move: M; rewrite G; case: ifP => // _ /I; apply.
- by rewrite written_outE mergedE E phase_nil mul1r.
by apply: trie_phase_ext => i; apply: eq_big_seq => t /N K; rewrite /factor_of (applies_agree O K).
Qed.
Lemma isolateE y s : indexed s -> splits y s (isolate y s).1 (isolate y s).2.
Proof.
move/(take_outE y); rewrite /isolate; case: (take_out y s) => p rest; case: all => // -[I E _].
have [/(take_outE y)[I3 E3 O3] E2] := putE (merged (written_out xpredT p)) I.
by split=> // v; rewrite -E3 E2 mergedE written_outE.
Qed.
Lemma substituteE y q s : indexed s ->
  indexed (substitute y q s) /\ forall v, stored (substitute y q s) v = stored s (update v y (truth q v)).
Proof.
move/(take_outE y); rewrite /substitute; case: take_out => p rest [I E O].
have [I2 E2] := putE (merged (substituted y q p)) I; split=> // v; rewrite E2 E mergedE substitutedE.
by congr (_ * _); apply: O => x /negbTE K; rewrite /update K.
Qed.
End Proofs.
