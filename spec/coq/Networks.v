(* A graph with a matrix at each generator, and the matrix of the whole. Nothing here is special
   to ZX: Diagrams.v makes each diagram such a network. *)
From Zxgoi Require Export Paths.

Section Matrices.
Variables (R : comRingType) (Edge Bits : eqType) (values : Edge -> seq Bits).
Implicit Types (t : term Edge Bits) (k : token Edge Bits) (legs : seq (arrow Edge)).

(* Each way to put one token on each of some arrows. *)
Fixpoint fillings legs : seq (term Edge Bits) :=
  if legs is a :: legs' then [seq (a, x) :: t | x <- values a.1, t <- fillings legs']
  else [:: [::]].

(* A matrix T, spelled by tokens: each entry times a token that leaves by each leg, with that
   leg's index as its bits. A leg is the arrow by which a token would enter. *)
Definition spelled legs (T : seq Bits -> R) : state R Edge Bits :=
  [seq (T (map snd t), t) | t <- fillings (map (@back _) legs)].

(* The entries that have the bits of k on its leg, spelled on the other legs. *)
Definition slice legs T k : state R Edge Bits :=
  [seq (b.1, rem (back k.1, k.2) b.2) | b <- spelled legs T & (back k.1, k.2) \in b.2].

(* Contraction: the indices at the two ends of an edge must agree, and then both go. *)
Definition agree t := all (fun k => all (fun l => (l.1 == back k.1) ==> (l.2 == k.2)) t) t.
Definition unmatched t := [seq k <- t | back k.1 \notin arrows t].
Definition contracted (s : state R Edge Bits) :=
  [seq (b.1 * (agree b.2)%:R, unmatched b.2) | b <- s].
End Matrices.

Record network (R : comRingType) (Bits : eqType) := Network {
  graph_of :> graph;
  machine_of :> machine R (Edge graph_of) Bits;
  values : Edge graph_of -> seq Bits;  (* what a token may carry on each edge *)
  is_generator : pred (Node graph_of);
  legs : Node graph_of -> seq (arrow (Edge graph_of));
  entry : Node graph_of -> seq Bits -> R }.

Section Networks.
Variables (R : comRingType) (Bits : eqType) (N : network R Bits).
Implicit Types (t : term (Edge N) Bits) (k : token (Edge N) Bits) (g : Node N).

Definition valid k := k.2 \in values k.1.1.
Definition admissible t := [/\ all valid t, well_formed t, cycle_balanced t & collision_free t].

(* The matrix of some generators, with the indices fixed that the tokens of t give: the sum, over
   all indices that agree on each edge, of the product of the entries. The open edges spell it. *)
Definition tensor g := spelled (@values _ _ N) (legs g) (entry g).
Definition product (gs : seq (Node N)) := foldr (fun g => times (tensor g)) [:: (1, [::])] gs.
Definition matrix_of gs (s : state R (Edge N) Bits) := contracted (times s (product gs)).

Definition generators := [seq g <- enum (Node N) | is_generator g].
Definition applied_to s := matrix_of generators s.
Definition matrix := applied_to [:: (1, [::])].

(* The part of the matrix's sum in which the edge e has the index x. *)
Definition matrix_with e x :=
  contracted [seq b <- product generators | all (fun k => (k.1.1 == e) ==> (k.2 == x)) b.2].

(* Tokens that have come in by loose ends, one at most by each. *)
Definition entering t :=
  [/\ t != [::], all valid t, uniq (arrows t), collision_free t
    & forall k, k \in t -> ~~ is_generator (source k.1)].

(* Each term of s, with the matrix of the generators that it has not visited. *)
Definition unvisited t := [seq g <- generators | ~~ visited t g].
Definition value s := flatten [seq matrix_of (unvisited b.2) [:: b] | b <- s].

(* A line of descent from a term, with the generators that fire along it. *)
Inductive descent t : seq (Node N) -> Prop :=
| Stay : descent t [::]
| Fire k s u gs :
    step_by N [:: (1, t)] t k s -> has_term s u -> descent u gs -> descent t (target k.1 :: gs).

(* All that the proofs need of a network. Theorems.v shows it for every diagram. *)
Record lawful : Prop := Lawful {
  values_uniq : forall e : Edge N, uniq (values e);
  legs_uniq : forall g, is_generator g -> uniq (legs g);
  legs_enter : forall g a, is_generator g -> (a \in legs g) = (target a == g);
  loose_end : forall a b : arrow (Edge N),
    ~~ is_generator (target a) -> target b = target a -> b = a;
  movable_faces : forall k, movable N k = is_generator (target k.1);
  collision_is_delta : forall k l, collision N k l = (k.2 == l.2)%:R;
  rule_is_matrix : forall k, valid k -> movable N k ->
    rule N k ≡ slice (@values _ _ N) (legs (target k.1)) (entry (target k.1)) k;
  rule_fills_legs : forall k b, valid k -> movable N k -> b \in rule N k ->
    all valid b.2 && perm_eq (back k.1 :: arrows b.2) (map (@back _) (legs (target k.1))) }.
End Networks.
