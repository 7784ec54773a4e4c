(* Functions of bits that have the same average.

   A path sum is a sum over its path variables. Here it is an average instead, so a variable that
   no longer occurs does not count, and the checker need not know which ones are left. *)
From Zxgoi Require Export Exact.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Local Open Scope ring_scope.

Notation valuation := (positive -> bool).
Implicit Types (u v : valuation) (S : pred positive).

Definition update v y (c : bool) : valuation := fun x => if Pos.eqb y x then c else v x.
Definition agree_but y u v := forall x, ~~ Pos.eqb y x -> u x = v x.

Lemma update_agree y u v c : agree_but y u v -> v y = c -> update u y c =1 v.
Proof. by move=> O V x; move: (O x); rewrite /update; case: Pos.eqb_spec => [<-|_ ->]. Qed.

Section Averages.
Variable C : numClosedFieldType.
Implicit Types F G H : valuation -> C.

Definition same_sum_over y F G :=
  forall u v, agree_but y u v -> u y = false -> v y = true -> F u + F v = G u + G v.

(* F and G have the same average over the bits in S, whatever the other bits are. *)
Inductive same_average S : (valuation -> C) -> (valuation -> C) -> Prop :=
| same_everywhere F G : F =1 G -> same_average S F G
| same_over y F G : S y -> same_sum_over y F G -> same_average S F G
| same_trans G F H : same_average S F G -> same_average S G H -> same_average S F H.

Definition ignores S F := forall u v, (forall x, ~~ S x -> u x = v x) -> F u = F v.

Lemma ignores_bit S F y u v : ignores S F -> S y -> agree_but y u v -> F u = F v.
Proof. by move=> I Y O; apply: I => x N; apply: O; apply: contra N => /Pos.eqb_eq <-. Qed.

Lemma same_ext S F G F' G' : same_average S F G -> F' =1 F -> G =1 G' -> same_average S F' G'.
Proof.
move=> A E E'; apply: same_trans (same_everywhere _ E) _.
exact: same_trans A (same_everywhere _ E').
Qed.

Lemma same_sym S F G : same_average S F G -> same_average S G F.
Proof.
elim=> {F G} [F G E|y F G Y P|G F H _ A _ B]; last exact: same_trans B A.
  exact: same_everywhere.
by apply: (same_over Y) => u v O U V; rewrite P.
Qed.

(* Renaming the bits, which includes averaging over more of them. *)
Lemma same_renamed S S' (name : positive -> positive) F G :
  injective name -> (forall y, S y -> S' (name y)) -> same_average S F G ->
  same_average S' (fun v => F (v \o name)) (fun v => G (v \o name)).
Proof.
move=> I M; elim=> {F G} [F G E|y F G /M Y P|G F H _ A _ B]; last exact: same_trans A B.
  exact: same_everywhere.
apply: (same_over Y) => u v O U V; apply: P => // x N; apply: O.
by apply: contra N => /Pos.eqb_eq/I/Pos.eqb_eq.
Qed.
Lemma same_wider S S' F G : (forall y, S y -> S' y) -> same_average S F G -> same_average S' F G.
Proof. exact: (@same_renamed S S' id). Qed.

Lemma same_times S H F G : ignores S H -> same_average S F G ->
  same_average S (fun v => H v * F v) (fun v => H v * G v).
Proof.
move=> I; elim=> {F G} [F G E|y F G Y P|G F K _ A _ B]; last exact: same_trans A B.
  by apply: same_everywhere => v; rewrite E.
by apply: (same_over Y) => u v O U V; rewrite (ignores_bit I Y O) -!mulrDr P.
Qed.
Lemma same_scaled S c F G : same_average S F G -> same_average S (fun v => c * F v) (fun v => c * G v).
Proof. exact: same_times. Qed.

(* The average of a product is the product of the averages, if the factors share no averaged bit. *)
Lemma same_product S S1 S2 F1 G1 F2 G2 :
  same_average S1 F1 G1 -> same_average S2 F2 G2 -> ignores S1 F2 -> ignores S2 G1 ->
  (forall y, S1 y -> S y) -> (forall y, S2 y -> S y) ->
  same_average S (fun v => F1 v * F2 v) (fun v => G1 v * G2 v).
Proof.
move=> A1 A2 I1 I2 W1 W2; apply: same_trans (same_wider W2 (same_times I2 A2)).
by apply: same_ext (same_wider W1 (same_times I1 A1)) _ _ => v; rewrite mulrC.
Qed.

Lemma same_plus S F1 G1 F2 G2 : same_average S F1 G1 -> same_average S F2 G2 ->
  same_average S (fun v => F1 v + F2 v) (fun v => G1 v + G2 v).
Proof.
have shift H F G : same_average S F G -> same_average S (fun v => H v + F v) (fun v => H v + G v).
  elim=> {F G} [F G E|y F G Y P|G F K _ A _ B]; last exact: same_trans A B.
    by apply: same_everywhere => v; rewrite E.
  by apply: (same_over Y) => u v O U V; rewrite addrACA P // addrACA.
move=> A1 A2; apply: same_trans (shift G1 _ _ A2).
by apply: same_ext (shift F2 _ _ A1) _ _ => v; rewrite addrC.
Qed.

Lemma same_minus S F1 G1 F2 G2 : same_average S F1 G1 -> same_average S F2 G2 ->
  same_average S (fun v => F1 v - F2 v) (fun v => G1 v - G2 v).
Proof. by move=> A /(same_scaled (-1)) /(same_plus A) /same_ext; apply=> v; rewrite mulN1r. Qed.

Lemma same_conjugate S F G : same_average S F G -> same_average S (fun v => (F v)^*) (fun v => (G v)^*).
Proof.
elim=> {F G} [F G E|y F G Y P|G F K _ A _ B]; last exact: same_trans A B.
  by apply: same_everywhere => v; rewrite E.
by apply: (same_over Y) => u v O U V; rewrite -!rmorphD P.
Qed.

(* The relation deserves its name: the sums over all values of enough bits are equal. *)
Fixpoint sum_over bits F : valuation -> C :=
  if bits is y :: rest then sum_over rest (fun v => F (update v y false) + F (update v y true)) else F.

Lemma sum_over_ext bits F G : F =1 G -> sum_over bits F =1 sum_over bits G.
Proof. by elim: bits F G => //= y bits IH F G E; apply: IH => v; rewrite !E. Qed.
Lemma sum_over_bit y bits F G : y \in bits -> same_sum_over y F G -> sum_over bits F =1 sum_over bits G.
Proof.
elim: bits F G => //= b bits IH F G; rewrite inE; case: eqP => [<- _ H|N /= M H].
  by apply: sum_over_ext => v; apply: H => [x /negbTE X||]; rewrite /update ?X ?Pos.eqb_refl.
have {}N : Pos.eqb b y = false by apply/Pos.eqb_neq => X; case: N.
apply: IH => // u v O U V; rewrite addrACA [RHS]addrACA.
by congr (_ + _); apply: H; rewrite /update ?N // => x /O ->.
Qed.
Lemma same_sums S F G : same_average S F G -> exists bits, sum_over bits F =1 sum_over bits G.
Proof.
move=> A; suff [bits H] : exists bits : seq positive, forall more : seq positive,
    {subset bits <= more} -> sum_over more F =1 sum_over more G by exists bits; apply: H.
elim: A => {F G} [F G E|y F G _ P|G F H _ [a A] _ [b B]].
- by exists [::] => more _; apply: sum_over_ext.
- by exists [:: y] => more M; apply: sum_over_bit P; rewrite M ?mem_head.
by exists (a ++ b) => more M v; rewrite A ?B // => x X; rewrite M // mem_cat X ?orbT.
Qed.

Lemma same_constants S (a b : C) : same_average S (fun=> a) (fun=> b) -> a = b.
Proof.
case/same_sums=> bits /(_ xpredT); elim: bits a b => //= _ bits IH a b /IH.
by rewrite -!mulr2n => /eqP; rewrite eqr_muln2r => /eqP.
Qed.

(* A function that is nowhere negative, and whose average is 0, is 0. *)
Lemma zero_average S F : ignores pred0 F -> (forall v, 0 <= F v) ->
  same_average S F (fun=> 0) -> forall v, F v = 0.
Proof.
move=> I N /same_sums[bits E] v.
have : sum_over bits F v = 0.
  by rewrite E; elim: (bits) => //= _ rest IH; rewrite addr0.
elim: bits F I N {E} => //= y bits IH F I N /IH Z.
have /eqP : F (update v y false) + F (update v y true) = 0.
  apply: Z => [a b E|a]; last exact: addr_ge0.
  by congr (_ + _); apply: I => x _; rewrite /update E.
rewrite paddr_eq0 // => /andP[/eqP Z0 /eqP Z1].
by case V: (v y); [rewrite -Z1 | rewrite -Z0]; apply: I => x _; rewrite (@update_agree y v v).
Qed.
End Averages.
