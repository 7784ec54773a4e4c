(* The two repairs that go from a flaw of a term to a bad run, in the pure machine. *)
From Zxgoi Require Export Diagrams.
From Zxgoi Require Pushing.

Section Converses.
Variables (R : numbers) (D : diagram R).
Notation N := (on (pure R) D).
Hypotheses (D_wired : wired D) (D_plain : plain D).
Variables (c : R) (t : term (Edge N) nat).
Hypotheses (c_regular : GRing.lreg c) (t_valid : all (@valid _ _ N) t).

Theorem unbalanced_term_goes_on n p : well_formed t -> collision_free t ->
  is_cycle n p -> polarity p t <> Z0 -> endless (step N) [:: (c, t)].
Proof. exact: Pushing.goes_on. Qed.

Theorem ill_formed_term_doubles n p : all (fun k => k.2 == 0%N) t ->
  is_strict_path n p -> (2 <= polarity p t)%Z ->
  exists s u, [/\ steps N [:: (c, t)] s, has_term s u & ~~ uniq (arrows u)].
Proof. exact: Pushing.doubles. Qed.
End Converses.
