(* Diagrams, the two machines on them, and two constructions. *)
From Zxgoi Require Export Rules.

(* A node without a generator is a loose end: an input if on top of its edge, else an output. *)
Record diagram (R : numbers) := Diagram {
  underlying :> graph;
  dimension : Edge underlying -> nat;
  generator_at : Node underlying -> option (generator R (Edge underlying)) }.

(* A generator lists each end of an edge that lies at it, once. A loose end has one edge. *)
Definition wired R (D : diagram R) :=
  (forall (n : Node D) g, generator_at n = Some g ->
    [/\ uniq (ports g), forall a, (a \in ports g) = (target a == n) & fits (@dimension _ D) g]) /\
  (forall a b : arrow (Edge D), generator_at (target a) = None -> target b = target a -> b = a).

(* Only the paper's pure generators. No phase divides 0, nor does 1/√2, as in the complex numbers. *)
Definition plain R (D : diagram R) := GRing.lreg (@inverse_sqrt2 R) /\
  forall (n : Node D) g, generator_at n = Some g -> [/\ kind_of g <> Box, kind_of g <> Ground & GRing.lreg (phase g)].

Record table (R : numbers) := Table {
  Bits : eqType;
  values_below : nat -> seq Bits;
  entry_of : label R -> seq Bits -> R;
  collision_rule : forall E : eqType, token E Bits -> token E Bits -> R;
  diffusion_rule : forall E : eqType, generator R E -> token E Bits -> state R E Bits }.

Definition pure R := Table (iota 0) (@pure_entry R) (@pure_collision R) (@pure_diffusion R).
Definition mixed R := Table (fun d => [seq (x, y) | x <- iota 0 d, y <- iota 0 d])
  (@mixed_entry R) (@mixed_collision R) (@mixed_diffusion R).
Definition pure_or_mixed R (T : table R) := T = pure R \/ T = mixed R.

Section Machines.
Variables (R : numbers) (T : table R).

(* The rule of a box is, by definition, its matrix. *)
Definition diffusion (E : eqType) (dimension : E -> nat) (g : generator R E) k :=
  if kind_of g is Box then slice (fun e => values_below T (dimension e)) (ports g) (entry_of g) k
  else diffusion_rule g k.

Definition machine_with (E : eqType) dimension (ahead : arrow E -> option (generator R E)) :=
  Machine (fun k => ahead k.1) (fun k => oapp (diffusion dimension ^~ k) [::] (ahead k.1))
    (@collision_rule _ T E).

Definition on (D : diagram R) : network R (Bits T) := {|
  graph_of := D;
  machine_of := machine_with (@dimension _ D) (fun a => generator_at (target a));
  values e := values_below T (dimension e);
  is_generator n := generator_at n;
  legs n := oapp (@ports _ _) [::] (generator_at n);
  entry n := oapp (fun g : generator _ _ => entry_of g) (fun=> 0) (generator_at n) |}.
End Machines.

Section Constructions.
Variables (R : numbers) (D : diagram R).

(* CPM(D): D beside its conjugate, whose edges and nodes are marked true. The ket's copy of a
   ground is a cup that takes the bra's wire too. *)
Definition is_ground (g : label R) := if kind_of g is Ground then true else false.
Definition grounded (n : Node D) := oapp (fun g : generator _ _ => is_ground g) false (generator_at n).
Definition twin bra n := (n, bra && ~~ grounded n).
Definition marked (bra : bool) (edges : seq (Edge D)) := [seq (e, bra) | e <- edges].
Definition conjugated (g : label R) :=
  Label (kind_of g) (conjugate (phase g)) (conjugate \o box_entry g).
Definition copy bra (g : generator R (Edge D)) :=
  Generator (if bra then conjugated g else g) (marked bra (inputs g)) (marked bra (outputs g)).
Definition joining (g : generator R (Edge D)) : generator R _ :=
  Generator (Label Cup 1 (fun=> 0)) (marked false (inputs g) ++ marked true (inputs g)) [::].

Definition cpm : diagram R := {|
  underlying := Graph (fun e => twin e.2 (top e.1)) (fun e => twin e.2 (bottom e.1));
  dimension e := dimension e.1;
  generator_at n := if generator_at n.1 is Some g then
    (if is_ground g then (if n.2 then None else Some (joining g)) else Some (copy n.2 g))
    else None |}.

Definition half_of (bra : bool) (k : token (Edge D) (nat * nat)) : token (Edge cpm) nat :=
  (k.1.1, bra, k.1.2, if bra then k.2.2 else k.2.1).
Definition cpm_term t := map (half_of false) t ++ map (half_of true) t.
Definition cpm_state (s : state R _ _) := [seq (b.1, cpm_term b.2) | b <- s].

(* D with the edge e cut: Some e is the upper half, None the lower, and inr _ their new ends. *)
Variable e : Edge D.
Definition lower_half e' := if e' == e then None else Some e'.
Definition cut : diagram R := {|
  underlying := Graph (fun e' => if e' is Some e' then inl (top e') else inr Up)
    (fun e' => if e' == Some e then inr Down else inl (bottom (odflt e e')));
  dimension e' := dimension (odflt e e');
  generator_at n := if n is inl n then omap (fun g : generator _ _ =>
    Generator g (map lower_half (inputs g)) (map Some (outputs g))) (generator_at n) else None |}.

Definition uncut B (s : state R (Edge cut) B) : state R (Edge D) B :=
  [seq (b.1, [seq (odflt e k.1.1, k.1.2, k.2) | k <- b.2]) | b <- s].
End Constructions.
