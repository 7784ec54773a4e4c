(* Parities as sums of products of bits, and products as sums of parities. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint.
Import GRing.Theory Num.Theory.
Open Scope ring_scope.

Section Subsets.
Variables (I : finType) (x : I -> bool).
Implicit Type S : {set I}.
Notation parity S := (Posz (\big[addb/false]_(b in S) x b)).
Notation all_of S := (Posz [forall b in S, x b]).

Lemma expand (F : I -> int) : \prod_i (1 + F i) = \sum_(S : {set I}) \prod_(i in S) F i.
Proof.
transitivity (\prod_i \sum_(b : bool) if b then F i else 1).
  by apply: eq_bigr => i _; rewrite big_bool addrC.
rewrite bigA_distr_bigA (reindex (fun S => [ffun i => i \in S])) /=.
  by apply: eq_bigr => S _; rewrite [RHS]big_mkcond; apply: eq_bigr => i _; rewrite ffunE.
by exists (fun f : {ffun I -> bool} => [set i | f i]) => ? _; [apply/setP | apply/ffunP] => i; rewrite !(inE, ffunE).
Qed.
Lemma sign_parity S : 1 - 2%:R * parity S = \prod_(i in S) (1 - 2%:R * Posz (x i)).
Proof. by apply: (big_morph (fun b : bool => 1 - 2%:R * Posz b)) => // -[] []. Qed.
Lemma scaled_product (c : int) S : \prod_(i in S) (c * Posz (x i)) = c ^+ #|S| * all_of S.
Proof.
rewrite big_split prodr_const -big_andE; congr (_ * _).
by apply/esym/(big_morph (fun b : bool => Posz b)) => // -[] [].
Qed.
Lemma everywhere (F : I -> int) : \prod_(i in setT) F i = \prod_i F i.
Proof. by apply: eq_bigl => i; rewrite inE. Qed.

Lemma parity_by_products : parity setT = \sum_(S | S != set0) (- 2%:R) ^+ #|S|.-1 * all_of S.
Proof.
apply: (@mulfI _ (- 2%:R)) => //; apply: (@addrI _ 1); rewrite [in LHS]mulNr sign_parity everywhere.
rewrite expand (bigD1 set0) // big_set0 mulr_sumr; congr (_ + _); apply: eq_bigr => S /= H.
by rewrite mulrA -exprS prednK ?card_gt0 // -scaled_product; apply: eq_bigr => i _; rewrite mulNr.
Qed.

Lemma product_by_parities : (0 < #|I|)%N ->
  2%:R ^+ #|I|.-1 * all_of setT = \sum_(S : {set I}) (-1) ^+ #|S|.+1 * parity S.
Proof.
move=> H; apply: (@mulfI _ 2%:R) => //; rewrite mulrA -exprS prednK // -cardsT -scaled_product everywhere.
have /esym Z := expand (fun=> -1); rewrite prodr_const subrr expr0n eqn0Ngt H in Z.
transitivity (\prod_i (1 + - (1 - 2%:R * Posz (x i)))); first by apply: eq_bigr => i _; case: (x i).
rewrite expand mulr_sumr -[RHS]add0r -[X in X + _]Z -big_split; apply: eq_bigr => S _.
by rewrite prodrN -sign_parity prodr_const /= exprS mulN1r mulNr mulrN mulrBr mulr1 mulrCA.
Qed.
End Subsets.
