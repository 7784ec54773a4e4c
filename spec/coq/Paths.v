(* Graphs, paths and polarity (Definitions "Polarity of a Term in a Path" to "Cycle-Balanced Token
   State" of the paper, with the readings of machine.md), and heights. *)
From Coq Require Export ZArith.
From Zxgoi Require Export States.

(* The nodes are the generators and the loose ends. Loops and parallel edges are allowed. *)
Record graph := Graph { Node : finType; Edge : finType; top : Edge -> Node; bottom : Edge -> Node }.

Section Paths.
Variables (G : graph) (Bits : eqType).
Implicit Types (a : arrow (Edge G)) (p : seq (arrow (Edge G))) (t : term (Edge G) Bits).

Definition source a := if a.2 is Down then top a.1 else bottom a.1.
Definition target a := if a.2 is Down then bottom a.1 else top a.1.

(* A walk from the node n: each arrow starts where the one before it ends. *)
Fixpoint walk n p := if p is a :: p' then (source a == n) && walk (target a) p' else true.
Definition arrival n p := last n (map target p).
Definition reaches m n := exists p, walk m p && (arrival m p == n).
Definition connected := forall m n, reaches m n.

(* A path takes no edge twice, and passes through no node twice. Its ends are free. *)
Definition is_path n p := [&& walk n p, uniq (map fst p) & uniq (behead (map source p))].
Definition is_strict_path n p := is_path n p && uniq (n :: map target p).
Definition is_cycle n p := [&& is_path n p, arrival n p == n & uniq (map target p)].

(* The tokens that go along an arrow, minus those that go against it. *)
Definition flow t a : Z :=
  Z.of_nat (count_mem a (arrows t)) - Z.of_nat (count_mem (back a) (arrows t)).
Definition polarity p t : Z := foldr Z.add Z0 (map (flow t) p).

Definition well_formed t := forall n p, is_path n p -> (-1 <= polarity p t <= 1)%Z.
Definition strictly_well_formed t := forall n p, is_strict_path n p -> (-1 <= polarity p t <= 1)%Z.
Definition cycle_balanced t := forall n p, is_cycle n p -> polarity p t = Z0.

Definition heights (h : Node G -> bool) t :=
  [forall a, Z.eqb (flow t a) (Z.b2z (h (source a)) - Z.b2z (h (target a)))].

(* The nodes that lie behind the tokens. A component without tokens counts as visited. *)
Definition visited t n := [exists h : {ffun Node G -> bool}, heights h t && h n].
End Paths.
