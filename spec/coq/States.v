(* Tokens, token states, and a step (Definitions "Tokens and Token States" to "Token Machine
   Rewriting System" of the paper). Edges, bits and numbers are of any type. *)
From mathcomp Require Export all_ssreflect ssralg.
#[export] Set Implicit Arguments.
#[export] Unset Strict Implicit.
#[export] Unset Printing Implicit Defensive.
Export GRing.Theory.
Open Scope ring_scope.

Notation Down := false (only parsing).
Notation Up := true (only parsing).

(* An arrow is an edge with a direction, a token an arrow with bits, a term a product of tokens,
   and a state a sum of terms with coefficients. Order never matters: see [≡]. *)
Notation arrow Edge := (Edge * bool)%type.
Notation token Edge Bits := (arrow Edge * Bits)%type.
Notation term Edge Bits := (seq (token Edge Bits)).
Notation state R Edge Bits := (seq (R * term Edge Bits)).

Definition back Edge (a : arrow Edge) : arrow Edge := (a.1, ~~ a.2).

Section Polynomials.
Variables (R : comRingType) (Edge Bits : eqType).
Implicit Types (t : term Edge Bits) (s : state R Edge Bits).

Definition arrows t := map fst t.
Definition collision_free t := all (fun k => back k.1 \notin arrows t) t.

(* Terms that differ only in order merge, and a term whose coefficient is 0 is gone. *)
Definition coefficient s t := \sum_(b <- s | perm_eq b.2 t) b.1.
Definition same s s' := forall t, coefficient s t = coefficient s' t.
Definition has_term s t := coefficient s t != 0.
Definition every_term (P : term Edge Bits -> Prop) s := forall t, has_term s t -> P t.

(* A state written with each of its terms once. *)
Fixpoint merged s :=
  if s is b :: s' then [&& b.1 != 0, all (fun b' => ~~ perm_eq b'.2 b.2) s' & merged s'] else true.

Definition scale c s := [seq (c * b.1, b.2) | b <- s].
Definition times s s' := [seq (b.1 * b'.1, b.2 ++ b'.2) | b <- s, b' <- s'].
End Polynomials.
Infix "≡" := same (at level 70).

(* A table of rules, on one diagram. *)
Record machine (R : comRingType) (Edge Bits : eqType) := Machine {
  movable : token Edge Bits -> bool;                      (* does the token face a generator? *)
  rule : token Edge Bits -> state R Edge Bits;            (* the right-hand side of its diffusion *)
  collision : token Edge Bits -> token Edge Bits -> R }.  (* of a falling and a rising token *)

(* There is a run from x that never ends: it stays among states that all have a next one. *)
Definition endless X (next : X -> X -> Prop) x :=
  exists2 P : X -> Prop, P x & forall y, P y -> exists2 z, next y z & P z.

Section Steps.
Variables (R : comRingType) (Edge Bits : eqType) (M : machine R Edge Bits).
Notation term := (term Edge Bits).
Implicit Types (t : term) (s : state R Edge Bits) (b : R * term).

Definition diffuse b k := times [:: (b.1, rem k b.2)] (rule M k).

(* All the collisions of one summand, in any order. *)
Inductive collides : R * term -> R * term -> Prop :=
| NoneLeft b : collision_free b.2 -> collides b b
| OneMore c t e x y rest b :
    perm_eq t [:: (e, Down, x), (e, Up, y) & rest] ->
    collides (c * collision M (e, Down, x) (e, Up, y), rest) b -> collides (c, t) b.

(* A step diffuses the token k in the term t, and then does every collision in the whole state. *)
Inductive step_by s t k s' : Prop :=
  Step c others collide of
    s ≡ (c, t) :: others & merged ((c, t) :: others) & k \in t & movable M k &
    (forall b, collides b (collide b)) & s' ≡ map collide (others ++ diffuse (c, t) k).

Definition step s s' := exists t k, step_by s t k s'.

Fixpoint steps_in n s s' :=
  if n is n'.+1 then exists2 s1, step s s1 & steps_in n' s1 s' else s ≡ s'.
Definition steps s s' := exists n, steps_in n s s'.

Definition normal := every_term (R := R) (fun t => ~~ has (movable M) t).
Definition terminates := Acc (fun s' s => step s s').  (* no run is endless *)
Definition joinable s s' := exists2 r, steps s r & steps s' r.

(* Every run from s ends, and it ends in r. *)
Definition ends_in s r :=
  [/\ terminates s, steps s r, normal r & forall r', steps s r' -> normal r' -> r' ≡ r].
End Steps.
