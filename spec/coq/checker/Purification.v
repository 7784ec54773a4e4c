(* If two diagrams are in a ratio before their grounded wires are discarded, then their mixed maps are
   in the ratio of the squared moduli. *)
From Zxgoi Require Export InnerProducts.
From Zxgoi Require Densities.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Definition open_ends n : seq (option bool) := nseq n None.

Definition is_discard (g : vertex exact positive) := if shape_of g is Discard then true else false.
Definition has_its_arity (g : vertex exact positive) :=
  match shape_of g, above g, below g with
  | Green _, _, _ | Red _, _, _ | BoxOf _ _, _, _ => true
  | HGate, [:: _], [:: _] | Bend, [:: _; _], [::] | Bend, [::], [:: _; _] | Discard, [:: _], [::] => true
  | _, _, _ => false
  end.

(* D without its grounds, whose edges become the last outputs, in the order `kept`. *)
Definition before_discarding (D : zx exact positive) kept :=
  ZX (zx_inputs D) (zx_outputs D ++ kept) [seq g <- vertices D | ~~ is_discard g] (zx_scalar D).
Definition can_purify (D : zx exact positive) (kept : bits) :=
  all has_its_arity (vertices D) && perm_eq kept (flatten [seq vertex_legs g | g <- vertices D & is_discard g]).

Lemma fits_size pattern x : fits_pattern pattern x -> size x = size pattern.
Proof. by rewrite /fits_pattern all2E => /andP[/eqP]. Qed.
Lemma fits_open x n : size x = n -> fits_pattern (open_ends n) x.
Proof. by move<-; elim: x. Qed.
Lemma fits_halves first second x : fits_pattern (first ++ second) x ->
  exists x1 x2, [/\ x = x1 ++ x2, fits_pattern first x1 & fits_pattern second x2].
Proof.
elim: first x => [|wanted rest IH] x; first by exists [::], x.
case: x => //= b x /andP[B /IH[x1 [x2 [-> X1 X2]]]].
by exists (b :: x1), x2; rewrite /= B.
Qed.

Section Proofs.
Local Open Scope ring_scope.
Variables (C : numClosedFieldType) (value : exact -> C).
Notation pure D := (interpretation isqrt2 (map_numbers value D)).
Notation mixed D := (interpretation isqrt2 (zx_cpm (fun x => x^*) *%R (map_numbers value D))).

Lemma mixed_by_pure D kept x x' y y' : can_purify D kept ->
  size x = size (zx_inputs D) -> size y = size (zx_outputs D) -> size y' = size (zx_outputs D) ->
  mixed D (x ++ x') (y ++ y') = \sum_(m : (size kept).-tuple bool)
    pure (before_discarding D kept) x (y ++ m) * (pure (before_discarding D kept) x' (y' ++ m))^*.
Proof.
have real : isqrt2^* = isqrt2 :> C by rewrite geC0_conj // invr_ge0 sqrtC_ge0 ler0n.
pose R := @Generators.Numbers C conjC isqrt2 real.
case/andP=> Arity /perm_mem Kept X Y Y'.
have -> : map_numbers value (before_discarding D kept) = @Constructions.purified R _ (map_numbers value D) kept.
  by congr ZX; rewrite /= filter_map; congr map; apply: eq_filter => -[[]].
apply: (@Densities.purification R _ (map_numbers value D)) => //.
  by rewrite all_map; apply: sub_all Arity => -[[]].
move=> z; rewrite Kept /Constructions.grounded_edges /= filter_map -map_comp.
by congr (z \in flatten (map _ _)); apply: eq_filter => -[[]].
Qed.

Lemma purified_ratio A B kept_a kept_b input (n d : C) :
  can_purify A kept_a -> can_purify B kept_b -> size kept_a = size kept_b ->
  size (zx_inputs A) = size input -> size (zx_inputs B) = size input -> size (zx_outputs B) = size (zx_outputs A) ->
  (forall x y, fits_pattern input x -> fits_pattern (open_ends (size (zx_outputs A) + size kept_a)) y ->
    d * pure (before_discarding A kept_a) x y = n * pure (before_discarding B kept_b) x y) ->
  let outputs := open_ends (size (zx_outputs A)) in
  forall x y, fits_pattern (input ++ input) x -> fits_pattern (outputs ++ outputs) y ->
  `|d| ^+ 2 * mixed A x y = `|n| ^+ 2 * mixed B x y.
Proof.
move=> PA PB K IA IB O R outputs _ _ /fits_halves[x [x' [-> X X']]] /fits_halves[y [y' [-> /fits_size + /fits_size]]].
rewrite size_nseq => Y Y'; have S := fits_size X.
rewrite (mixed_by_pure _ PA) ?(mixed_by_pure _ PB) ?IA ?IB ?O // -K !mulr_sumr; apply: eq_bigr => m _.
rewrite !normCK mulrACA [RHS]mulrACA -!rmorphM !R //; apply: fits_open;
by rewrite size_cat size_tuple ?Y ?Y'.
Qed.
End Proofs.
