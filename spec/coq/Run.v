(* A step and a run as programs. Theorems.v shows that they take steps; Extract.v turns them into
   the code that answers the conformance suite. *)
From Zxgoi Require Export States.

Section Run.
Variables (R : comRingType) (Edge Bits : eqType) (M : machine R Edge Bits).
Notation term := (term Edge Bits).
Implicit Types (t : term) (s : state R Edge Bits) (b : R * term).

Fixpoint add b s :=
  if s is b' :: s' then
    if perm_eq b'.2 b.2 then (if b.1 + b'.1 == 0 then s' else (b.1 + b'.1, b'.2) :: s')
    else b' :: add b s'
  else if b.1 == 0 then [::] else [:: b].
Definition merge_terms s := foldr add [::] s.

Definition facing t :=
  if [seq k <- t | (k.1.2 == Down) && (back k.1 \in arrows t)] is k :: _ then
    if [seq l <- rem k t | l.1 == back k.1] is l :: _ then Some (k, l) else None
  else None.

Fixpoint collide_up_to n b :=
  if (n, facing b.2) is (n'.+1, Some (k, l)) then
    collide_up_to n' (b.1 * collision M k l, rem l (rem k b.2))
  else b.
Definition collide b := collide_up_to (size b.2) b.

(* The step that moves k in the summand b of s. Terms without a collision stay where they are. *)
Definition next s b k :=
  let quiet b := collision_free b.2 in
  foldr add [seq b' <- rem b s | quiet b']
    (map collide ([seq b' <- rem b s | ~~ quiet b'] ++ diffuse M b k)).

(* Up to n steps, each in the oldest term that can move. The strategy chooses the token. *)
Fixpoint run (strategy : term -> nat) n s :=
  if [seq b <- s | has (movable M) b.2] is b :: _ then
    if (n, [seq k <- b.2 | movable M k]) is (n'.+1, k :: ks) then
      run strategy n' (next s b (nth k (k :: ks) (strategy (k :: ks))))
    else None
  else Some s.
End Run.
