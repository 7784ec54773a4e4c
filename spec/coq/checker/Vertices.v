(* Each generator as pieces of a path sum. A leg that is named x has the bit 2x + 1. *)
From Zxgoi Require Export Pieces.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Section Program.
Context {T : turn}.
Local Open Scope Z_scope.

(* The angle of a number that is written as one root of unity. *)
Definition angle_of (x : exact) : option Z :=
  match x with
  | Exact [:: (1, a)] 1%positive => Some a
  | Exact [:: (-1, a)] 1%positive => Some (a + 4 * eighth)
  | _ => None
  end.

(* The angle a where the bits of m are all 1. Terms on parities stay short when a parity takes the
   place of a bit, so this uses 2xy = x + y - x⊕y, and the like for three bits. *)
Definition where_all a (m : bits) : seq term :=
  let s := a / 4 in
  match a =? 4 * s, m with
  | true, [:: x] => [:: (a, true, m)]
  | true, [:: x; y] => [:: (2 * s, true, [:: x]); (2 * s, true, [:: y]); (-2 * s, true, m)]
  | true, [:: x; y; z] =>
      [:: (s, true, [:: x]); (s, true, [:: y]); (s, true, [:: z]); (s, true, m);
          (- s, true, [:: x; y]); (- s, true, [:: x; z]); (- s, true, [:: y; z])]
  | _, _ => [:: (a, false, m)]
  end.

(* The angle a where the legs have the index, and the bits of m are all 1. *)
Fixpoint where_index a (index : seq bool) (legs m : bits) : seq term :=
  match index, legs with
  | [::], [::] => where_all a m
  | true :: index', x :: legs' => where_index a index' legs' (xI x :: m)
  | false :: index', x :: legs' => where_index a index' legs' m ++ where_index (- a) index' legs' (xI x :: m)
  | _, _ => [::]
  end.

Fixpoint box_terms (entries : seq (seq bool * exact)) legs : option (seq term) :=
  if entries is (index, x) :: rest then
    match index \in unzip1 rest, angle_of x, box_terms rest legs with
    | false, Some a, Some p => Some (where_index a index legs [::] ++ p)
    | _, _, _ => None
    end
  else Some [::].

Definition all_equal (legs : bits) :=
  Pieces 0 0 (if legs is first :: rest then [seq equation (xI x) [:: [:: xI first]] | x <- rest] else [::]).

Definition red_spider a (legs : bits) :=
  Pieces 1 (size legs) [:: (a, true, [:: own]) :: lifted (4 * eighth) (singles (map xI legs)) [:: own] [::]].

Definition green_spider a (legs : bits) :=
  if legs is first :: _ then joined (all_equal legs) (Pieces 0 0 [:: [:: (a, true, [:: xI first])]])
  else red_spider a [::].

(* There is none for a ground, nor for a box unless its default is 1 and its entries are phases. *)
Definition shape_pieces (s : shape exact) (legs : bits) : option pieces :=
  match s with
  | Green phase => omap (green_spider^~ legs) (angle_of phase)
  | Red phase => omap (red_spider^~ legs) (angle_of phase)
  | HGate => Some (Pieces 0 1 [:: [:: (4 * eighth, false, map xI legs)]])
  | Bend => Some (all_equal legs)
  | Discard => None
  | BoxOf entries default =>
      if angle_of default is Some 0 then omap (fun p => Pieces 0 0 [:: p]) (box_terms entries legs) else None
  end.
End Program.

Section Proofs.
Local Open Scope ring_scope.
Context {T : turn} (C : numClosedFieldType) (e : roots C eighth).
Notation value := (complex_value e).
Implicit Types (w : valuation) (legs : bits).

Lemma angle_ofE x a : angle_of x = Some a -> value x = e a.
Proof.
case: x => -[|[[|[?|?|]|[?|?|]] b] [|??]] [?|?|] // [<-]; rewrite valueE sum_of1 integer1 divr1 ?mul1r //.
by rewrite cis_add cis_half mulrC.
Qed.

Lemma where_allE a m w : phase_of e (where_all a m) w = if all w m then e a else 1.
Proof.
have plain : phase_of e [:: (a, false, m)] w = if all w m then e a else 1 by rewrite phase_cons phase_nil mulr1.
have total p : phase_of e p w = e (foldr (fun t sum => if applies w t then t.1.1 + sum else sum)%Z 0%Z p).
  elim: p => [|t p IH] /=; rewrite ?phase_nil ?cis0 // phase_cons IH /factor_of.
  by case: applies; rewrite ?cis_add ?mul1r.
rewrite /where_all; case: Z.eqb_spec => // A; case: m plain => [|x [|y [|z [|??]]]] // _.
all: rewrite total -(cis0 e) -fun_if /applies /=; congr (e _).
- by case: (w x) => /=; lia.
- by case: (w x); case: (w y) => /=; lia.
by case: (w x); case: (w y); case: (w z) => /=; lia.
Qed.

Lemma where_indexE w index : forall a legs m,
  phase_of e (where_index a index legs m) w = if (index == map (w \o xI) legs) && all w m then e a else 1.
Proof.
elim: index => [|[|] index IH] a [|x legs] m /=; rewrite ?phase_nil ?where_allE ?phase_cat ?IH //= eqseq_cons.
  by case: (w (xI x)); rewrite /= ?andbF.
by case: (w (xI x)); case: (index == _); case: (all w m); rewrite /= ?mulr1 ?cis_cancel.
Qed.

Lemma box_termsE w legs entries p : box_terms entries legs = Some p ->
  phase_of e p w = look_up [seq (entry.1, value entry.2) | entry <- entries] 1 (map (w \o xI) legs).
Proof.
elim: entries p => [|[index x] rest IH] p /=; first by case=> <-; rewrite phase_nil.
case: ifP => // N; case A: angle_of => [a|] //; case: box_terms IH => // p' /(_ _ erefl) IH [<-].
rewrite phase_cat where_indexE IH andbT (angle_ofE A); case: eqP => [<-|_]; last exact: mul1r.
rewrite -[RHS]mulr1; congr (_ * _); elim: rest N {IH} => //= entry rest IH.
by rewrite inE eq_sym; case: eqP.
Qed.

Lemma all_equalE legs w : pieces_value e (all_equal legs) w = (constant (map (w \o xI) legs))%:R.
Proof.
rewrite plain_pieces; case: legs => [|first rest] /=; first exact: big_nil.
elim: rest => [|x rest IH] /=; first exact: big_nil.
by rewrite big_cons IH equationE //= andbT addbF -natrM mulnb.
Qed.

Lemma red_spiderE a legs w :
  pieces_value e (red_spider a legs) w = shape_entry isqrt2 (Red (e a)) (map (w \o xI) legs).
Proof.
have E c : parity (update w own c) (map xI legs) = odd (count id (map (w \o xI) legs)).
  by elim: legs => //= x legs ->; rewrite oddD oddb.
rewrite /pieces_value big_seq1 /piece_value !phase_cons !liftedE !truth_singles !E !phase_nil cis_half.
rewrite /factor_of /applies /= andbF andbT !mulr1 size_map expr1 [2%:R * _]mulrC -mulrA mulVKf ?two_nonzero //.
by rewrite -signr_odd; case: odd.
Qed.

Lemma green_spiderE a legs w :
  pieces_value e (green_spider a legs) w = shape_entry isqrt2 (Green (e a)) (map (w \o xI) legs).
Proof.
case: legs => [|first rest]; first by rewrite red_spiderE /= mul1r.
rewrite joinedE all_equalE plain_pieces big_seq1 (@plain_piece _ _ _ _ _ (if w (xI first) then e a else 1)) /=.
  case: (w (xI first)); rewrite /= ?add0r ?mulr0 ?addr0 ?mulr1 1?mulrC.
    by rewrite (@eq_all _ _ id) // => -[].
  by rewrite (@eq_all _ _ negb) // => -[].
by move=> c; rewrite phase_cons phase_nil mulr1 /factor_of /applies /= addbF.
Qed.

Lemma shape_piecesE s legs a w : shape_pieces s legs = Some a ->
  pieces_value e a w = shape_entry isqrt2 (map_shape value s) (map (w \o xI) legs).
Proof.
case: s => // [x|x|||entries x]; rewrite /shape_pieces.
- by case A: angle_of => [b|] // [<-]; rewrite green_spiderE -(angle_ofE A).
- by case A: angle_of => [b|] // [<-]; rewrite red_spiderE -(angle_ofE A).
- case=> <-; rewrite /pieces_value big_seq1 mul1r expr1; congr (_ * _); apply: plain_piece => c.
  rewrite phase_cons phase_nil mulr1 /factor_of /applies /= cis_half !all_map.
  by rewrite -[all _ legs]/(all (w \o xI) legs) -[in RHS]/(all (w \o xI) legs); case: all.
- by case=> <-; rewrite all_equalE.
case A: angle_of => [[|?|?]|] //; case B: box_terms => [p|] // [<-].
rewrite plain_pieces big_seq1 /= (angle_ofE A) cis0; apply: plain_piece => c.
exact: box_termsE B.
Qed.
End Proofs.
