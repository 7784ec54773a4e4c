(* The programs of Run.v on the two tables, as OCaml, for driver.ml. Edges are numbered. So are the
   numbers: whoever calls does the arithmetic, and gives equal numbers the same name. *)
From Coq Require Import Extraction ExtrOcamlBasic ExtrOcamlNatInt.
From Zxgoi Require Import Diagrams Run.

Section Named.
Variables (plus times : nat -> nat -> nat) (minus conj : nat -> nat) (root : nat).
Hypotheses (plusA : associative plus) (plusC : commutative plus) (plus0 : left_id 0%N plus)
  (plusN : left_inverse 0%N minus plus) (timesA : associative times) (timesC : commutative times)
  (times1 : left_id 1%N times) (timesD : left_distributive times plus).

Let group := ZmodType nat (ZmodMixin plusA plusC plus0 plusN).
Let ring := RingType group (@ComRingMixin group 1%N times timesA timesC times1 timesD isT).
Let commutative_ring := ComRingType ring timesC.
Hypotheses (conjM : rmorphism (conj : ring -> ring)) (real : conj root = root).
Let R := @Numbers commutative_ring (RMorphism conjM) root real.

Section Table.
Variables (T : table R) (read : seq nat -> Bits T) (write : Bits T -> seq nat).
Variables (dimension : nat -> nat) (ahead : arrow nat -> option (generator R nat)).
Let M := machine_with T dimension ahead.
Let each A B (f : A -> B) (t : term nat A) := [seq (k.1, f k.2) | k <- t].
Let within A B (f : A -> B) (s : state R nat A) := [seq (b.1, each f b.2) | b <- s].

Definition one_step s t (k : token nat (seq nat)) :=
  let s := merge_terms (within read s) in
  let k := (k.1, read k.2) in
  if [seq b <- s | perm_eq b.2 (each read t)] is b :: _ then
    if (k \in b.2) && movable M k then Some (within write (next M s b k)) else None
  else None.

Definition to_the_end strategy steps s :=
  omap (within write) (run M (strategy \o @arrows _ _) steps (merge_terms (within read s))).

Definition programs := (one_step, to_the_end).
End Table.

Definition programs_of (is_mixed : bool) :=
  if is_mixed then @programs (mixed R) (fun u => (nth 0 u 0, nth 0 u 1)%N) (fun x => [:: x.1; x.2])
  else @programs (pure R) (head 0%N) (fun x => [:: x]).
End Named.

Extract Inlined Constant eqn => "(fun (m : int) n -> m = n)".
Extraction "extracted.ml" programs_of.
