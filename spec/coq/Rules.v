(* Written by `python -m zxgoi_oracle.claims` from the reference's rules/pure.py and rules/mixed.py.
   Where Python would raise an error, the right-hand side here is [::], which is the state 0. *)
From Zxgoi Require Export Generators.

Section Rules.
Variables (R : numbers) (Edge : eqType).

Definition pure_collision (falling' rising' : token Edge nat) : R :=
  let: x' := falling'.2 in
  let: y' := rising'.2 in
  (delta x' y').

Definition pure_cup_diffusion (cup' : generator R Edge) (token' : token Edge nat)
    : state R Edge nat :=
  let: x' := token'.2 in
  let b' := (index token'.1.1 (inputs cup')) in
  [:: ((1 : R), [:: ((nth token'.1.1 (inputs cup') (1 - b')%N), Up, x')])].

Definition pure_cap_diffusion (cap' : generator R Edge) (token' : token Edge nat)
    : state R Edge nat :=
  let: x' := token'.2 in
  let b' := (index token'.1.1 (outputs cap')) in
  [:: ((1 : R), [:: ((nth token'.1.1 (outputs cap') (1 - b')%N), Down, x')])].

Definition pure_z_diffusion_down (spider' : generator R Edge) (token' : token Edge nat)
    : state R Edge nat :=
  let: x' := token'.2 in
  let rising' := [seq (e', Up, x') | e' <- (inputs spider') & (e' != token'.1.1)] in
  let falling' := [seq (e', Down, x') | e' <- (outputs spider')] in
  [:: ((turn (phase spider') x'), (rising' ++ falling'))].

Definition pure_z_diffusion_up (spider' : generator R Edge) (token' : token Edge nat)
    : state R Edge nat :=
  let: x' := token'.2 in
  let falling' := [seq (e', Down, x') | e' <- (outputs spider') & (e' != token'.1.1)] in
  let rising' := [seq (e', Up, x') | e' <- (inputs spider')] in
  [:: ((turn (phase spider') x'), (falling' ++ rising'))].

Definition pure_h_diffusion_down (h' : generator R Edge) (token' : token Edge nat)
    : state R Edge nat :=
  let: x' := token'.2 in
  if (outputs h') is [:: e1'] then
  [:: (((sign x' 1%N) * (inverse_sqrt2 : R) : R), [:: (e1', Down, x')]); ((inverse_sqrt2 : R), [:: (e1', Down, (negate x'))])] else [::].

Definition pure_h_diffusion_up (h' : generator R Edge) (token' : token Edge nat)
    : state R Edge nat :=
  let: x' := token'.2 in
  if (inputs h') is [:: e0'] then
  [:: (((sign x' 1%N) * (inverse_sqrt2 : R) : R), [:: (e0', Up, x')]); ((inverse_sqrt2 : R), [:: (e0', Up, (negate x'))])] else [::].

Definition pure_diffusion (g : generator R Edge) (k : token Edge nat) :=
  match kind_of g, k.1.2 with
  | Cup, Down => pure_cup_diffusion g k
  | Cap, Up => pure_cap_diffusion g k
  | Spider, Down => pure_z_diffusion_down g k
  | Spider, Up => pure_z_diffusion_up g k
  | Hadamard, Down => pure_h_diffusion_down g k
  | Hadamard, Up => pure_h_diffusion_up g k
  | _, _ => [::]
  end.

Definition mixed_collision (falling' rising' : token Edge (nat * nat)) : R :=
  let: (x', y') := falling'.2 in
  let: (x2', y2') := rising'.2 in
  ((delta x' x2') * (delta y' y2') : R).

Definition mixed_cup_diffusion (cup' : generator R Edge) (token' : token Edge (nat * nat))
    : state R Edge (nat * nat) :=
  let: (x', y') := token'.2 in
  let b' := (index token'.1.1 (inputs cup')) in
  [:: ((1 : R), [:: ((nth token'.1.1 (inputs cup') (1 - b')%N), Up, (x', y'))])].

Definition mixed_cap_diffusion (cap' : generator R Edge) (token' : token Edge (nat * nat))
    : state R Edge (nat * nat) :=
  let: (x', y') := token'.2 in
  let b' := (index token'.1.1 (outputs cap')) in
  [:: ((1 : R), [:: ((nth token'.1.1 (outputs cap') (1 - b')%N), Down, (x', y'))])].

Definition mixed_z_diffusion_down (spider' : generator R Edge) (token' : token Edge (nat * nat))
    : state R Edge (nat * nat) :=
  let: (x', y') := token'.2 in
  let rising' := [seq (e', Up, (x', y')) | e' <- (inputs spider') & (e' != token'.1.1)] in
  let falling' := [seq (e', Down, (x', y')) | e' <- (outputs spider')] in
  let phase' := ((turn (phase spider') x') * (conjugate (turn (phase spider') y')) : R) in
  [:: (phase', (rising' ++ falling'))].

Definition mixed_z_diffusion_up (spider' : generator R Edge) (token' : token Edge (nat * nat))
    : state R Edge (nat * nat) :=
  let: (x', y') := token'.2 in
  let rising' := [seq (e', Up, (x', y')) | e' <- (inputs spider')] in
  let falling' := [seq (e', Down, (x', y')) | e' <- (outputs spider') & (e' != token'.1.1)] in
  let phase' := ((turn (phase spider') x') * (conjugate (turn (phase spider') y')) : R) in
  [:: (phase', (rising' ++ falling'))].

Definition mixed_h_diffusion_down (h' : generator R Edge) (token' : token Edge (nat * nat))
    : state R Edge (nat * nat) :=
  let: (x', y') := token'.2 in
  if (outputs h') is [:: e1'] then
  let half' := ((inverse_sqrt2 : R) * (inverse_sqrt2 : R) : R) in
  [seq (((half' * (sign x' z') : R) * (sign y' z2') : R), [:: (e1', Down, (z', z2'))]) | z' <- [:: 0%N; 1%N], z2' <- [:: 0%N; 1%N]] else [::].

Definition mixed_h_diffusion_up (h' : generator R Edge) (token' : token Edge (nat * nat))
    : state R Edge (nat * nat) :=
  let: (x', y') := token'.2 in
  if (inputs h') is [:: e0'] then
  let half' := ((inverse_sqrt2 : R) * (inverse_sqrt2 : R) : R) in
  [seq (((half' * (sign x' z') : R) * (sign y' z2') : R), [:: (e0', Up, (z', z2'))]) | z' <- [:: 0%N; 1%N], z2' <- [:: 0%N; 1%N]] else [::].

Definition mixed_trace_out (ground' : generator R Edge) (token' : token Edge (nat * nat))
    : state R Edge (nat * nat) :=
  let: (x', y') := token'.2 in
  [:: ((delta x' y'), [::])].

Definition mixed_diffusion (g : generator R Edge) (k : token Edge (nat * nat)) :=
  match kind_of g, k.1.2 with
  | Cup, Down => mixed_cup_diffusion g k
  | Cap, Up => mixed_cap_diffusion g k
  | Spider, Down => mixed_z_diffusion_down g k
  | Spider, Up => mixed_z_diffusion_up g k
  | Hadamard, Down => mixed_h_diffusion_down g k
  | Hadamard, Up => mixed_h_diffusion_up g k
  | Ground, Down => mixed_trace_out g k
  | _, _ => [::]
  end.
End Rules.
