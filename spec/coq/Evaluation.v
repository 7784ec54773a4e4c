(* The machines compute ⟦D⟧ and the mixed map, by the runs that Experiments.v describes. *)
From Zxgoi Require Export Experiments Matrices.
From Zxgoi Require Import Opening.

Section Evaluation.
Variables (R : numbers) (E : eqType) (D : zx R E).
Hypothesis D_diagram : is_diagram D.

(* The last hypothesis of the next theorems can always be met. *)
Theorem some_cuts_do entered : exists cuts, one_cut_each (prepared D) entered cuts.
Proof. exact: cuts_exist. Qed.

Let legs : all (fun g => vertex_legs g != [::]) (vertices (prepared D)).
Proof. by apply: sub_all (prepared_runnable D_diagram) => g /andP[]. Qed.

(* D need not be connected. Any of its ends may be fixed, or none. *)
Theorem pure_machine_computes fixed cuts :
  enters (prepared D) fixed -> one_cut_each (prepared D) [seq k.1.1 | k <- fixed] cuts ->
  computes (T := pure R) nat_of_bool (prepared D) fixed cuts (zx_scalar D) ⟦D⟧.
Proof.
move=> F C; apply: (computes_amplitude (zero := false) (prepared_diagram D_diagram) legs (pure_reads _ _) F C) => i o.
by rewrite interpretationE amplitude_prepared //; apply: pure_replaces.
Qed.

Section Mixed.
Variables (fixed : term [eqType of E + new_edge E] (bool * bool)) (cuts : seq (E + new_edge E)).
Hypotheses (F : enters (prepared D) fixed) (C : one_cut_each (prepared D) [seq k.1.1 | k <- fixed] cuts).
Notation mixed_computes := (computes (T := mixed R) (fun x : bool * bool => (nat_of_bool x.1, nat_of_bool x.2))
  (prepared D) fixed cuts (zx_scalar D * conjugate (zx_scalar D))).

Theorem mixed_machine_computes :
  mixed_computes (fun i o => mixed_map D (unzip1 i ++ unzip2 i) (unzip1 o ++ unzip2 o)).
Proof.
apply: (computes_amplitude (zero := (false, false)) (prepared_diagram D_diagram) legs (mixed_reads _ _) F C) => i o.
by rewrite mixed_mapE amplitude_prepared //; apply: mixed_replaces.
Qed.

(* For a whole pure D, the mixed machine gives DρD†. *)
Theorem mixed_machine_on_pure : ~~ has (@discards R E) (vertices D) ->
  mixed_computes (fun i o => ⟦D⟧ (unzip1 i) (unzip1 o) * conjugate (⟦D⟧ (unzip2 i) (unzip2 o))).
Proof.
move=> N; have [rs Ends Spells] := mixed_machine_computes; exists rs => //; apply: same_trans Spells _.
move=> t; congr (coefficient (flatten _) t); apply: eq_allpairs => i o.
by rewrite mixed_map_of_pure // size_map size_tuple size_map.
Qed.
End Mixed.
End Evaluation.
