(* The path sum of a diagram. Each edge has a path variable, and each generator and end its pieces.

   Before the pieces are laid out, the edge named x has the bit 2x + 1, and the k-th end, counted
   from 1, has the open bit 2k. So afterwards the open bits are the multiples of 4. *)
From Zxgoi Require Export Vertices.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Definition is_path_variable y := if y is xO (xO _) then false else true.

(* The values of the ends from the k-th on, counted from 0: a constant, or an open bit. *)
Fixpoint end_values k (pattern : seq (option bool)) : seq boolean :=
  if pattern is wanted :: rest then
    (if wanted is Some x then nseq x [::] else [:: [:: xO (Pos.of_succ_nat k)]]) :: end_values k.+1 rest
  else [::].

Definition note_edge x (seen : trie unit * nat) :=
  if nilp (get seen.1 x) then (set seen.1 x [:: tt], seen.2.+1) else seen.
Definition count_distinct (names : bits) := (foldr note_edge (Leaf, 0) names).2.

Section Program.
Context {T : turn} (Edge : Type) (name : Edge -> positive).

Definition end_pieces k (edges : seq Edge) pattern :=
  Pieces 0 0 [seq equation (xI (name x.1)) x.2 | x <- zip edges (end_values k pattern)].

Fixpoint vertex_pieces (gs : seq (vertex exact Edge)) : option pieces :=
  if gs is g :: rest then
    if shape_pieces (shape_of g) (map name (vertex_legs g)) is Some a then omap (joined a) (vertex_pieces rest)
    else None
  else Some no_pieces.

Definition path_sum_of (D : zx exact Edge) (input output : seq (option bool)) : option path_sum :=
  if (size (zx_inputs D) == size input) && (size (zx_outputs D) == size output) then
    if vertex_pieces (vertices D) is Some inside then
      let ends := joined (end_pieces 0 (zx_inputs D) input) (end_pieces (size input) (zx_outputs D) output) in
      let a := joined inside ends in
      let edges := zx_inputs D ++ zx_outputs D ++ flatten [seq vertex_legs g | g <- vertices D] in
      (* A sum over n edges is 2^n times the average. *)
      let power := whole (Zpos (two_to (count_distinct (map name edges) + twos a))) in
      Some (PathSum (product (zx_scalar D) (product power (inverse_sqrt2_to (halves a)))) (laid_out 1 (each_piece a)))
    else None
  else None.
End Program.

(* The bits of the ends, where the open bits are as in w. *)
Definition end_bits k pattern (w : valuation) := [seq truth q w | q <- end_values k pattern].

Lemma end_bits_local pattern (u v : valuation) k :
  (forall x, u (xO x) = v (xO x)) -> end_bits k pattern u = end_bits k pattern v.
Proof.
move=> E; elim: pattern k => // wanted rest IH k; congr cons; last exact: IH.
by case: wanted => [[|]|] //=; rewrite E.
Qed.

Lemma end_bits_onto pattern : forall x k (w : valuation), fits_pattern pattern x ->
  (forall j, j < size x -> w (xO (Pos.of_succ_nat (k + j))) = nth false x j) -> end_bits k pattern w = x.
Proof.
elim: pattern => [|wanted rest IH] [|b x] k w //= /andP[B F] E; congr cons.
  case: wanted B => [c /eqP->|_]; first by case: c.
  by rewrite /= andbT addbF -(addn0 k) E.
by apply: IH => // j J; rewrite addSnnS E.
Qed.

Lemma count_distinctE names : count_distinct names = size (undup names).
Proof.
pose seen := foldr note_edge (Leaf, 0) names.
suff [] : seen.2 = size (undup names) /\ forall x, nilp (get seen.1 x) = (x \notin names) by [].
rewrite {}/seen; elim: names => //= x names; move: (foldr _ _ _) => seen [N G].
rewrite /note_edge G; case X: (x \in names); split; rewrite /= ?N // => y.
  by rewrite G inE; case: eqP => // ->; rewrite X.
by rewrite get_set inE Pos.eqb_sym -[Pos.eqb y x]/(y == x); case: eqP => // _; rewrite G.
Qed.

Section Proofs.
Local Open Scope ring_scope.
Context {T : turn} (C : numClosedFieldType) (e : roots C eighth) (Edge : eqType) (name : Edge -> positive).
Hypothesis name_injective : injective name.
Notation value := (complex_value e).
Notation on_edges w := (fun x => w (xI (name x))).
Implicit Types u v w : valuation.

Definition is_edge_bit y := if y is xI _ then true else false.

(* The average over the bits of the edges is the sum over their assignments, but for a factor. *)
Lemma average_over_edges (edges : seq Edge) : forall G : (Edge -> bool) -> valuation -> C,
  (forall a b u v, {in edges, a =1 b} -> (forall x, u (xO x) = v (xO x)) -> G a u = G b v) ->
  same_average is_edge_bit (fun w => 2%:R ^+ size edges * G (on_edges w) w)
    (fun w => \sum_(a <- assignments edges) G a w).
Proof.
elim: edges => [|x edges IH] G L; first by apply: same_everywhere => w; rewrite big_seq1 mul1r; apply: L.
pose at_x c (a : Edge -> bool) y := if y == x then c else a y.
pose G' a w := G (at_x false a) w + G (at_x true a) w.
apply: (@same_trans _ _ (fun w => 2%:R ^+ size edges * G' (on_edges w) w)).
  apply: (@same_over _ _ (xI (name x))) => // u v O U V.
  have E y : y != x -> u (xI (name y)) = v (xI (name y)).
    by move=> N; apply: O; apply: contra N => /Pos.eqb_eq[/name_injective ->].
  have Open y : u (xO y) = v (xO y) by apply: O.
  have both w : w = u \/ w = v -> G' (on_edges w) w = G (on_edges u) u + G (on_edges v) v.
    by case=> ->; congr (_ + _); apply: L => // y _; rewrite /at_x; case: eqVneq => [->|/E].
  by rewrite (both u) ?(both v) -?mulrDr -?mulr2n ?exprSr -?mulrA ?mulr_natl ?mulrnAr; auto.
apply: same_ext (IH G' _) _ _ => // [a b u v E O|w].
  by congr (_ + _); apply: L => // y; rewrite /at_x inE; case: eqP => // _ /E.
by rewrite big_split [assignments (_ :: _)]/= cats0 big_cat !big_map.
Qed.

Lemma end_piecesE edges : forall pattern k w, size edges = size pattern ->
  pieces_value e (end_pieces name k edges pattern) w = (map (on_edges w) edges == end_bits k pattern w)%:R.
Proof.
elim: edges => [|x edges IH] [|wanted rest] k w //; first by rewrite no_piecesE.
case=> /(IH _ k.+1 w); rewrite !plain_pieces /= big_cons => ->.
by rewrite equationE -?natrM ?mulnb //; case: wanted => [[|]|].
Qed.

Lemma vertex_piecesE gs w : forall a, vertex_pieces name gs = Some a ->
  pieces_value e a w = \prod_(g <- gs) shape_entry isqrt2 (map_shape value (shape_of g)) (map (on_edges w) (vertex_legs g)).
Proof.
elim: gs => [|g gs IH] a /=; first by case=> <-; rewrite no_piecesE big_nil.
case G: shape_pieces => [b|] //; case: vertex_pieces IH => // c /(_ _ erefl) IH [<-].
by rewrite joinedE big_cons IH (shape_piecesE e w G) -map_comp.
Qed.

(* The entry of a matrix that the open bits of v select. *)
Definition selected (M : seq bool -> seq bool -> C) input output v :=
  M (end_bits 0 input (v \o xO)) (end_bits (size input) output (v \o xO)).

Lemma selected_ignores M input output : ignores is_path_variable (selected M input output).
Proof. by move=> u v O; congr M; apply: end_bits_local => x; apply: O. Qed.

Lemma path_sum_of_sound D input output sum : path_sum_of name D input output = Some sum ->
  same_average is_path_variable (summand e sum) (selected (interpretation isqrt2 (map_numbers value D)) input output).
Proof.
rewrite /path_sum_of; case: andP => // -[/eqP In /eqP Out]; case V: vertex_pieces => [inside|] //.
cbv zeta; set a := joined inside _; rewrite count_distinctE undup_map_inj // size_map -/(zx_edges D).
pose G (x : Edge -> bool) w : C :=
  (\prod_(g <- vertices D) shape_entry isqrt2 (map_shape value (shape_of g)) (map x (vertex_legs g))) *
  ((map x (zx_inputs D) == end_bits 0 input w) && (map x (zx_outputs D) == end_bits (size input) output w))%:R.
have E w : pieces_value e a w = G (on_edges w) w.
  by rewrite !joinedE !end_piecesE // (vertex_piecesE w V) -natrM mulnb.
move: a E => a E [<-].
have /average_over_edges : forall x y u v, {in zx_edges D, x =1 y} -> (forall z, u (xO z) = v (xO z)) -> G x u = G y v.
  move=> x y u v L O.
  have M (s : seq Edge) : {subset s <= zx_edges D} -> map x s = map y s by move=> S; apply/eq_in_map => z /S /L.
  rewrite /G !(end_bits_local _ _ O) !M => [|z Z|z Z]; rewrite ?mem_undup ?mem_cat ?Z ?orbT //.
  congr (_ * _); have : {subset flatten [seq vertex_legs g | g <- vertices D] <= zx_edges D}.
    by move=> z Z; rewrite mem_undup !mem_cat Z !orbT.
  elim: (vertices D) => [|g gs IH] /= S; rewrite ?big_nil // !big_cons IH ?M // => z Z;
  by rewrite S // mem_cat Z ?orbT.
move/(@same_renamed _ _ is_path_variable xO) => A.
have {A} /(same_scaled (value (zx_scalar D))) A := A (fun x y H => congr1 Pos.div2 H) (ltac:(by case)).
apply: same_trans (same_ext A (frefl _) _) => [|v].
  have /(@same_wider _ _ is_path_variable) B := laid_outE e (each_piece a) 1.
  apply: same_ext (same_scaled _ (B _)) (frefl _) _ => [[]|v] //.
  by rewrite -(E (v \o xO)) productE productE wholeE integer_two_to inverse_sqrt2_toE exprD /pieces_value !mulrA.
congr (_ * _); rewrite [RHS]big_mkcond.
have -> : zx_edges (map_numbers value D) = zx_edges D by rewrite /zx_edges /= -map_comp.
by apply: eq_bigr => x _; rewrite /G big_map mulr_natr mulrb.
Qed.
End Proofs.
