
type __ = Obj.t
let __ = let rec f _ = Obj.repr f in Obj.repr f

(** val negb : bool -> bool **)

let negb = function
| true -> false
| false -> true

type nat =
| O
| S of nat

(** val fst : ('a1 * 'a2) -> 'a1 **)

let fst = function
| (x, _) -> x

(** val snd : ('a1 * 'a2) -> 'a2 **)

let snd = function
| (_, y) -> y

type comparison =
| Eq
| Lt
| Gt

(** val compOpp : comparison -> comparison **)

let compOpp = function
| Eq -> Eq
| Lt -> Gt
| Gt -> Lt

module Coq__1 = struct
 (** val add : nat -> nat -> nat **)
 let rec add n0 m =
   match n0 with
   | O -> m
   | S p -> S (add p m)
end
include Coq__1

(** val mul : nat -> nat -> nat **)

let rec mul n0 m =
  match n0 with
  | O -> O
  | S p -> add m (mul p m)

(** val sub : nat -> nat -> nat **)

let rec sub n0 m =
  match n0 with
  | O -> n0
  | S k -> (match m with
            | O -> n0
            | S l -> sub k l)

type reflect =
| ReflectT
| ReflectF

(** val iff_reflect : bool -> reflect **)

let iff_reflect = function
| true -> ReflectT
| false -> ReflectF

type positive =
| XI of positive
| XO of positive
| XH

type n =
| N0
| Npos of positive

type z =
| Z0
| Zpos of positive
| Zneg of positive

module Pos =
 struct
  type mask =
  | IsNul
  | IsPos of positive
  | IsNeg
 end

module Coq_Pos =
 struct
  (** val succ : positive -> positive **)

  let rec succ = function
  | XI p -> XO (succ p)
  | XO p -> XI p
  | XH -> XO XH

  (** val add : positive -> positive -> positive **)

  let rec add x y =
    match x with
    | XI p ->
      (match y with
       | XI q -> XO (add_carry p q)
       | XO q -> XI (add p q)
       | XH -> XO (succ p))
    | XO p ->
      (match y with
       | XI q -> XI (add p q)
       | XO q -> XO (add p q)
       | XH -> XI p)
    | XH -> (match y with
             | XI q -> XO (succ q)
             | XO q -> XI q
             | XH -> XO XH)

  (** val add_carry : positive -> positive -> positive **)

  and add_carry x y =
    match x with
    | XI p ->
      (match y with
       | XI q -> XI (add_carry p q)
       | XO q -> XO (add_carry p q)
       | XH -> XI (succ p))
    | XO p ->
      (match y with
       | XI q -> XO (add_carry p q)
       | XO q -> XI (add p q)
       | XH -> XO (succ p))
    | XH ->
      (match y with
       | XI q -> XI (succ q)
       | XO q -> XO (succ q)
       | XH -> XI XH)

  (** val pred_double : positive -> positive **)

  let rec pred_double = function
  | XI p -> XI (XO p)
  | XO p -> XI (pred_double p)
  | XH -> XH

  type mask = Pos.mask =
  | IsNul
  | IsPos of positive
  | IsNeg

  (** val succ_double_mask : mask -> mask **)

  let succ_double_mask = function
  | IsNul -> IsPos XH
  | IsPos p -> IsPos (XI p)
  | IsNeg -> IsNeg

  (** val double_mask : mask -> mask **)

  let double_mask = function
  | IsPos p -> IsPos (XO p)
  | x0 -> x0

  (** val double_pred_mask : positive -> mask **)

  let double_pred_mask = function
  | XI p -> IsPos (XO (XO p))
  | XO p -> IsPos (XO (pred_double p))
  | XH -> IsNul

  (** val sub_mask : positive -> positive -> mask **)

  let rec sub_mask x y =
    match x with
    | XI p ->
      (match y with
       | XI q -> double_mask (sub_mask p q)
       | XO q -> succ_double_mask (sub_mask p q)
       | XH -> IsPos (XO p))
    | XO p ->
      (match y with
       | XI q -> succ_double_mask (sub_mask_carry p q)
       | XO q -> double_mask (sub_mask p q)
       | XH -> IsPos (pred_double p))
    | XH -> (match y with
             | XH -> IsNul
             | _ -> IsNeg)

  (** val sub_mask_carry : positive -> positive -> mask **)

  and sub_mask_carry x y =
    match x with
    | XI p ->
      (match y with
       | XI q -> succ_double_mask (sub_mask_carry p q)
       | XO q -> double_mask (sub_mask p q)
       | XH -> IsPos (pred_double p))
    | XO p ->
      (match y with
       | XI q -> double_mask (sub_mask_carry p q)
       | XO q -> succ_double_mask (sub_mask_carry p q)
       | XH -> double_pred_mask p)
    | XH -> IsNeg

  (** val mul : positive -> positive -> positive **)

  let rec mul x y =
    match x with
    | XI p -> add y (XO (mul p y))
    | XO p -> XO (mul p y)
    | XH -> y

  (** val compare_cont : comparison -> positive -> positive -> comparison **)

  let rec compare_cont r x y =
    match x with
    | XI p ->
      (match y with
       | XI q -> compare_cont r p q
       | XO q -> compare_cont Gt p q
       | XH -> Gt)
    | XO p ->
      (match y with
       | XI q -> compare_cont Lt p q
       | XO q -> compare_cont r p q
       | XH -> Gt)
    | XH -> (match y with
             | XH -> r
             | _ -> Lt)

  (** val compare : positive -> positive -> comparison **)

  let compare =
    compare_cont Eq

  (** val eqb : positive -> positive -> bool **)

  let rec eqb p q =
    match p with
    | XI p0 -> (match q with
                | XI q0 -> eqb p0 q0
                | _ -> false)
    | XO p0 -> (match q with
                | XO q0 -> eqb p0 q0
                | _ -> false)
    | XH -> (match q with
             | XH -> true
             | _ -> false)

  (** val leb : positive -> positive -> bool **)

  let leb x y =
    match compare x y with
    | Gt -> false
    | _ -> true

  (** val sqrtrem_step :
      (positive -> positive) -> (positive -> positive) -> (positive * mask)
      -> positive * mask **)

  let sqrtrem_step f g = function
  | (s, y) ->
    (match y with
     | IsPos r ->
       let s' = XI (XO s) in
       let r' = g (f r) in
       if leb s' r' then ((XI s), (sub_mask r' s')) else ((XO s), (IsPos r'))
     | _ -> ((XO s), (sub_mask (g (f XH)) (XO (XO XH)))))

  (** val sqrtrem : positive -> positive * mask **)

  let rec sqrtrem = function
  | XI p0 ->
    (match p0 with
     | XI p1 -> sqrtrem_step (fun x -> XI x) (fun x -> XI x) (sqrtrem p1)
     | XO p1 -> sqrtrem_step (fun x -> XO x) (fun x -> XI x) (sqrtrem p1)
     | XH -> (XH, (IsPos (XO XH))))
  | XO p0 ->
    (match p0 with
     | XI p1 -> sqrtrem_step (fun x -> XI x) (fun x -> XO x) (sqrtrem p1)
     | XO p1 -> sqrtrem_step (fun x -> XO x) (fun x -> XO x) (sqrtrem p1)
     | XH -> (XH, (IsPos XH)))
  | XH -> (XH, IsNul)

  (** val sqrt : positive -> positive **)

  let sqrt p =
    fst (sqrtrem p)

  (** val iter_op : ('a1 -> 'a1 -> 'a1) -> positive -> 'a1 -> 'a1 **)

  let rec iter_op op0 p a =
    match p with
    | XI p0 -> op0 a (iter_op op0 p0 (op0 a a))
    | XO p0 -> iter_op op0 p0 (op0 a a)
    | XH -> a

  (** val to_nat : positive -> nat **)

  let to_nat x =
    iter_op Coq__1.add x (S O)

  (** val of_succ_nat : nat -> positive **)

  let rec of_succ_nat = function
  | O -> XH
  | S x -> succ (of_succ_nat x)

  (** val eqb_spec : positive -> positive -> reflect **)

  let eqb_spec x y =
    iff_reflect (eqb x y)
 end

module Z =
 struct
  (** val double : z -> z **)

  let double = function
  | Z0 -> Z0
  | Zpos p -> Zpos (XO p)
  | Zneg p -> Zneg (XO p)

  (** val succ_double : z -> z **)

  let succ_double = function
  | Z0 -> Zpos XH
  | Zpos p -> Zpos (XI p)
  | Zneg p -> Zneg (Coq_Pos.pred_double p)

  (** val pred_double : z -> z **)

  let pred_double = function
  | Z0 -> Zneg XH
  | Zpos p -> Zpos (Coq_Pos.pred_double p)
  | Zneg p -> Zneg (XI p)

  (** val pos_sub : positive -> positive -> z **)

  let rec pos_sub x y =
    match x with
    | XI p ->
      (match y with
       | XI q -> double (pos_sub p q)
       | XO q -> succ_double (pos_sub p q)
       | XH -> Zpos (XO p))
    | XO p ->
      (match y with
       | XI q -> pred_double (pos_sub p q)
       | XO q -> double (pos_sub p q)
       | XH -> Zpos (Coq_Pos.pred_double p))
    | XH ->
      (match y with
       | XI q -> Zneg (XO q)
       | XO q -> Zneg (Coq_Pos.pred_double q)
       | XH -> Z0)

  (** val add : z -> z -> z **)

  let add x y =
    match x with
    | Z0 -> y
    | Zpos x' ->
      (match y with
       | Z0 -> x
       | Zpos y' -> Zpos (Coq_Pos.add x' y')
       | Zneg y' -> pos_sub x' y')
    | Zneg x' ->
      (match y with
       | Z0 -> x
       | Zpos y' -> pos_sub y' x'
       | Zneg y' -> Zneg (Coq_Pos.add x' y'))

  (** val opp : z -> z **)

  let opp = function
  | Z0 -> Z0
  | Zpos x0 -> Zneg x0
  | Zneg x0 -> Zpos x0

  (** val sub : z -> z -> z **)

  let sub m n0 =
    add m (opp n0)

  (** val mul : z -> z -> z **)

  let mul x y =
    match x with
    | Z0 -> Z0
    | Zpos x' ->
      (match y with
       | Z0 -> Z0
       | Zpos y' -> Zpos (Coq_Pos.mul x' y')
       | Zneg y' -> Zneg (Coq_Pos.mul x' y'))
    | Zneg x' ->
      (match y with
       | Z0 -> Z0
       | Zpos y' -> Zneg (Coq_Pos.mul x' y')
       | Zneg y' -> Zpos (Coq_Pos.mul x' y'))

  (** val compare : z -> z -> comparison **)

  let compare x y =
    match x with
    | Z0 -> (match y with
             | Z0 -> Eq
             | Zpos _ -> Lt
             | Zneg _ -> Gt)
    | Zpos x' -> (match y with
                  | Zpos y' -> Coq_Pos.compare x' y'
                  | _ -> Gt)
    | Zneg x' ->
      (match y with
       | Zneg y' -> compOpp (Coq_Pos.compare x' y')
       | _ -> Lt)

  (** val leb : z -> z -> bool **)

  let leb x y =
    match compare x y with
    | Gt -> false
    | _ -> true

  (** val ltb : z -> z -> bool **)

  let ltb x y =
    match compare x y with
    | Lt -> true
    | _ -> false

  (** val eqb : z -> z -> bool **)

  let eqb x y =
    match x with
    | Z0 -> (match y with
             | Z0 -> true
             | _ -> false)
    | Zpos p -> (match y with
                 | Zpos q -> Coq_Pos.eqb p q
                 | _ -> false)
    | Zneg p -> (match y with
                 | Zneg q -> Coq_Pos.eqb p q
                 | _ -> false)

  (** val to_nat : z -> nat **)

  let to_nat = function
  | Zpos p -> Coq_Pos.to_nat p
  | _ -> O

  (** val pos_div_eucl : positive -> z -> z * z **)

  let rec pos_div_eucl a b =
    match a with
    | XI a' ->
      let (q, r) = pos_div_eucl a' b in
      let r' = add (mul (Zpos (XO XH)) r) (Zpos XH) in
      if ltb r' b
      then ((mul (Zpos (XO XH)) q), r')
      else ((add (mul (Zpos (XO XH)) q) (Zpos XH)), (sub r' b))
    | XO a' ->
      let (q, r) = pos_div_eucl a' b in
      let r' = mul (Zpos (XO XH)) r in
      if ltb r' b
      then ((mul (Zpos (XO XH)) q), r')
      else ((add (mul (Zpos (XO XH)) q) (Zpos XH)), (sub r' b))
    | XH -> if leb (Zpos (XO XH)) b then (Z0, (Zpos XH)) else ((Zpos XH), Z0)

  (** val div_eucl : z -> z -> z * z **)

  let div_eucl a b =
    match a with
    | Z0 -> (Z0, Z0)
    | Zpos a' ->
      (match b with
       | Z0 -> (Z0, a)
       | Zpos _ -> pos_div_eucl a' b
       | Zneg b' ->
         let (q, r) = pos_div_eucl a' (Zpos b') in
         (match r with
          | Z0 -> ((opp q), Z0)
          | _ -> ((opp (add q (Zpos XH))), (add b r))))
    | Zneg a' ->
      (match b with
       | Z0 -> (Z0, a)
       | Zpos _ ->
         let (q, r) = pos_div_eucl a' b in
         (match r with
          | Z0 -> ((opp q), Z0)
          | _ -> ((opp (add q (Zpos XH))), (sub b r)))
       | Zneg b' -> let (q, r) = pos_div_eucl a' (Zpos b') in (q, (opp r)))

  (** val div : z -> z -> z **)

  let div a b =
    let (q, _) = div_eucl a b in q

  (** val modulo : z -> z -> z **)

  let modulo a b =
    let (_, r) = div_eucl a b in r

  (** val sqrt : z -> z **)

  let sqrt = function
  | Zpos p -> Zpos (Coq_Pos.sqrt p)
  | _ -> Z0

  (** val eqb_spec : z -> z -> reflect **)

  let eqb_spec x y =
    iff_reflect (eqb x y)
 end

module Option =
 struct
  (** val apply : ('a1 -> 'a2) -> 'a2 -> 'a1 option -> 'a2 **)

  let apply f x = function
  | Some y -> f y
  | None -> x

  (** val bind : ('a1 -> 'a2 option) -> 'a1 option -> 'a2 option **)

  let bind f =
    apply f None

  (** val map : ('a1 -> 'a2) -> 'a1 option -> 'a2 option **)

  let map f =
    bind (fun x -> Some (f x))
 end

type ('aT, 'rT) simpl_fun =
  'aT -> 'rT
  (* singleton inductive, whose constructor was SimplFun *)

(** val fun_of_simpl : ('a1, 'a2) simpl_fun -> 'a1 -> 'a2 **)

let fun_of_simpl f =
  f

(** val addb : bool -> bool -> bool **)

let addb = function
| true -> negb
| false -> (fun x -> x)

(** val isSome : 'a1 option -> bool **)

let isSome = function
| Some _ -> true
| None -> false

(** val is_left : bool -> bool **)

let is_left = function
| true -> true
| false -> false

(** val iffP : bool -> reflect -> reflect **)

let iffP _ pb =
  let _evar_0_ = fun _ _ _ -> ReflectT in
  let _evar_0_0 = fun _ _ _ -> ReflectF in
  (match pb with
   | ReflectT -> _evar_0_ __ __ __
   | ReflectF -> _evar_0_0 __ __ __)

(** val idP : bool -> reflect **)

let idP = function
| true -> ReflectT
| false -> ReflectF

(** val andP : bool -> bool -> reflect **)

let andP b1 b2 =
  if b1 then if b2 then ReflectT else ReflectF else ReflectF

type 't pred = 't -> bool

type 't predType =
  __ -> 't pred
  (* singleton inductive, whose constructor was PredType *)

type 't pred_sort = __

type 't simpl_pred = ('t, bool) simpl_fun

(** val simplPred : 'a1 pred -> 'a1 simpl_pred **)

let simplPred p =
  p

(** val predC : 'a1 pred -> 'a1 simpl_pred **)

let predC p =
  simplPred (fun x -> negb (p x))

module PredOfSimpl =
 struct
  (** val coerce : 'a1 simpl_pred -> 'a1 pred **)

  let coerce =
    fun_of_simpl
 end

type 't rel = 't -> 't pred

type 't mem_pred = 't pred
  (* singleton inductive, whose constructor was Mem *)

(** val pred_of_mem : 'a1 mem_pred -> 'a1 pred_sort **)

let pred_of_mem mp =
  Obj.magic mp

(** val in_mem : 'a1 -> 'a1 mem_pred -> bool **)

let in_mem x mp =
  Obj.magic pred_of_mem mp x

(** val mem : 'a1 predType -> 'a1 pred_sort -> 'a1 mem_pred **)

let mem pT =
  pT

module Equality =
 struct
  type 't axiom = 't -> 't -> reflect

  type 't mixin_of = { op : 't rel; mixin_of__1 : 't axiom }

  (** val op : 'a1 mixin_of -> 'a1 rel **)

  let op m =
    m.op

  type coq_type =
    __ mixin_of
    (* singleton inductive, whose constructor was Pack *)

  type sort = __

  (** val coq_class : coq_type -> sort mixin_of **)

  let coq_class cT =
    cT
 end

(** val eq_op : Equality.coq_type -> Equality.sort rel **)

let eq_op t =
  (Equality.coq_class t).Equality.op

(** val eqP : Equality.coq_type -> Equality.sort Equality.axiom **)

let eqP t =
  let _evar_0_ = fun _ a -> a in
  let { Equality.op = op0; Equality.mixin_of__1 = a } = t in _evar_0_ op0 a

(** val eqb0 : bool -> bool -> bool **)

let eqb0 b =
  addb (negb b)

(** val eqbP : bool Equality.axiom **)

let eqbP __top_assumption_ =
  let _evar_0_ = fun __top_assumption_0 ->
    let _evar_0_ = ReflectT in
    let _evar_0_0 = ReflectF in
    if __top_assumption_0 then _evar_0_ else _evar_0_0
  in
  let _evar_0_0 = fun __top_assumption_0 ->
    let _evar_0_0 = ReflectF in
    let _evar_0_1 = ReflectT in
    if __top_assumption_0 then _evar_0_0 else _evar_0_1
  in
  if __top_assumption_ then _evar_0_ else _evar_0_0

(** val bool_eqMixin : bool Equality.mixin_of **)

let bool_eqMixin =
  { Equality.op = eqb0; Equality.mixin_of__1 = eqbP }

(** val bool_eqType : Equality.coq_type **)

let bool_eqType =
  Obj.magic bool_eqMixin

(** val pred1 :
    Equality.coq_type -> Equality.sort -> Equality.sort simpl_pred **)

let pred1 t a1 =
  simplPred (fun x -> eq_op t x a1)

(** val pair_eq :
    Equality.coq_type -> Equality.coq_type -> (Equality.sort * Equality.sort)
    rel **)

let pair_eq t1 t2 u v =
  (&&) (eq_op t1 (fst u) (fst v)) (eq_op t2 (snd u) (snd v))

(** val pair_eqP :
    Equality.coq_type -> Equality.coq_type -> (Equality.sort * Equality.sort)
    Equality.axiom **)

let pair_eqP t1 t2 __top_assumption_ =
  let _evar_0_ = fun x1 x2 __top_assumption_0 ->
    let _evar_0_ = fun y1 y2 ->
      iffP
        ((&&) (eq_op t1 (fst (x1, x2)) (fst (y1, y2)))
          (eq_op t2 (snd (x1, x2)) (snd (y1, y2))))
        (andP (eq_op t1 (fst (x1, x2)) (fst (y1, y2)))
          (eq_op t2 (snd (x1, x2)) (snd (y1, y2))))
    in
    let (a, b) = __top_assumption_0 in _evar_0_ a b
  in
  let (a, b) = __top_assumption_ in _evar_0_ a b

(** val prod_eqMixin :
    Equality.coq_type -> Equality.coq_type -> (Equality.sort * Equality.sort)
    Equality.mixin_of **)

let prod_eqMixin t1 t2 =
  { Equality.op = (pair_eq t1 t2); Equality.mixin_of__1 = (pair_eqP t1 t2) }

(** val prod_eqType :
    Equality.coq_type -> Equality.coq_type -> Equality.coq_type **)

let prod_eqType t1 t2 =
  Obj.magic prod_eqMixin t1 t2

(** val opt_eq :
    Equality.coq_type -> Equality.sort option -> Equality.sort option -> bool **)

let opt_eq t u v =
  Option.apply (fun x -> Option.apply (eq_op t x) false v) (negb (isSome v)) u

(** val opt_eqP : Equality.coq_type -> Equality.sort option Equality.axiom **)

let opt_eqP t _top_assumption_ =
  let _evar_0_ = fun x __top_assumption_ ->
    let _evar_0_ = fun y -> iffP (eq_op t x y) (eqP t x y) in
    let _evar_0_0 = ReflectF in
    (match __top_assumption_ with
     | Some a -> _evar_0_ a
     | None -> _evar_0_0)
  in
  let _evar_0_0 = fun __top_assumption_ ->
    let _evar_0_0 = fun _ -> ReflectF in
    let _evar_0_1 = ReflectT in
    (match __top_assumption_ with
     | Some a -> _evar_0_0 a
     | None -> _evar_0_1)
  in
  (match _top_assumption_ with
   | Some a -> _evar_0_ a
   | None -> _evar_0_0)

(** val option_eqMixin :
    Equality.coq_type -> Equality.sort option Equality.mixin_of **)

let option_eqMixin t =
  { Equality.op = (opt_eq t); Equality.mixin_of__1 = (opt_eqP t) }

(** val option_eqType : Equality.coq_type -> Equality.coq_type **)

let option_eqType t =
  Obj.magic option_eqMixin t

(** val eqn : nat -> nat -> bool **)

let rec eqn m n0 =
  match m with
  | O -> (match n0 with
          | O -> true
          | S _ -> false)
  | S m' -> (match n0 with
             | O -> false
             | S n' -> eqn m' n')

(** val eqnP : nat Equality.axiom **)

let eqnP n0 m =
  iffP (eqn n0 m) (idP (eqn n0 m))

(** val nat_eqMixin : nat Equality.mixin_of **)

let nat_eqMixin =
  { Equality.op = eqn; Equality.mixin_of__1 = eqnP }

(** val nat_eqType : Equality.coq_type **)

let nat_eqType =
  Obj.magic nat_eqMixin

(** val addn_rec : nat -> nat -> nat **)

let addn_rec =
  add

(** val addn : nat -> nat -> nat **)

let addn =
  addn_rec

(** val subn_rec : nat -> nat -> nat **)

let subn_rec =
  sub

(** val subn : nat -> nat -> nat **)

let subn =
  subn_rec

(** val leq : nat -> nat -> bool **)

let leq m n0 =
  eq_op nat_eqType (Obj.magic subn m n0) (Obj.magic O)

(** val iter : nat -> ('a1 -> 'a1) -> 'a1 -> 'a1 **)

let rec iter n0 f x =
  match n0 with
  | O -> x
  | S i -> f (iter i f x)

(** val iteri : nat -> (nat -> 'a1 -> 'a1) -> 'a1 -> 'a1 **)

let rec iteri n0 f x =
  match n0 with
  | O -> x
  | S i -> f i (iteri i f x)

(** val iterop : nat -> ('a1 -> 'a1 -> 'a1) -> 'a1 -> 'a1 -> 'a1 **)

let iterop n0 op0 x =
  let f = fun i y -> match i with
                     | O -> x
                     | S _ -> op0 x y in iteri n0 f

(** val muln_rec : nat -> nat -> nat **)

let muln_rec =
  mul

(** val muln : nat -> nat -> nat **)

let muln =
  muln_rec

(** val expn_rec : nat -> nat -> nat **)

let expn_rec m n0 =
  iterop n0 muln m (S O)

(** val expn : nat -> nat -> nat **)

let expn =
  expn_rec

(** val nat_of_bool : bool -> nat **)

let nat_of_bool = function
| true -> S O
| false -> O

(** val odd : nat -> bool **)

let rec odd = function
| O -> false
| S n' -> negb (odd n')

(** val half : nat -> nat **)

let rec half n0 = match n0 with
| O -> n0
| S n' -> uphalf n'

(** val uphalf : nat -> nat **)

and uphalf n0 = match n0 with
| O -> n0
| S n' -> S (half n')

(** val size : 'a1 list -> nat **)

let rec size = function
| [] -> O
| _ :: s' -> S (size s')

(** val nilp : 'a1 list -> bool **)

let nilp s =
  eq_op nat_eqType (Obj.magic size s) (Obj.magic O)

(** val ohead : 'a1 list -> 'a1 option **)

let ohead = function
| [] -> None
| x :: _ -> Some x

(** val ncons : nat -> 'a1 -> 'a1 list -> 'a1 list **)

let ncons n0 x =
  iter n0 (fun x0 -> x :: x0)

(** val nseq : nat -> 'a1 -> 'a1 list **)

let nseq n0 x =
  ncons n0 x []

(** val cat : 'a1 list -> 'a1 list -> 'a1 list **)

let rec cat s1 s2 =
  match s1 with
  | [] -> s2
  | x :: s1' -> x :: (cat s1' s2)

(** val filter : 'a1 pred -> 'a1 list -> 'a1 list **)

let rec filter a = function
| [] -> []
| x :: s' -> if a x then x :: (filter a s') else filter a s'

(** val count : 'a1 pred -> 'a1 list -> nat **)

let rec count a = function
| [] -> O
| x :: s' -> addn (nat_of_bool (a x)) (count a s')

(** val has : 'a1 pred -> 'a1 list -> bool **)

let rec has a = function
| [] -> false
| x :: s' -> (||) (a x) (has a s')

(** val all : 'a1 pred -> 'a1 list -> bool **)

let rec all a = function
| [] -> true
| x :: s' -> (&&) (a x) (all a s')

(** val take : nat -> 'a1 list -> 'a1 list **)

let rec take n0 = function
| [] -> []
| x :: s' -> (match n0 with
              | O -> []
              | S n' -> x :: (take n' s'))

(** val eqseq :
    Equality.coq_type -> Equality.sort list -> Equality.sort list -> bool **)

let rec eqseq t s1 s2 =
  match s1 with
  | [] -> (match s2 with
           | [] -> true
           | _ :: _ -> false)
  | x1 :: s1' ->
    (match s2 with
     | [] -> false
     | x2 :: s2' -> (&&) (eq_op t x1 x2) (eqseq t s1' s2'))

(** val eqseqP : Equality.coq_type -> Equality.sort list Equality.axiom **)

let eqseqP t _top_assumption_ =
  let _evar_0_ = fun __top_assumption_ ->
    let _evar_0_ = ReflectT in
    let _evar_0_0 = fun _ _ -> ReflectF in
    (match __top_assumption_ with
     | [] -> _evar_0_
     | a :: l -> _evar_0_0 a l)
  in
  let _evar_0_0 = fun x1 s1 iHs __top_assumption_ ->
    let _evar_0_0 = ReflectF in
    let _evar_0_1 = fun x2 s2 ->
      let __top_assumption_0 = eqP t x1 x2 in
      let _evar_0_1 = fun _ -> iffP (eqseq t s1 s2) (iHs s2) in
      let _evar_0_2 = fun _ -> ReflectF in
      (match __top_assumption_0 with
       | ReflectT -> _evar_0_1 __
       | ReflectF -> _evar_0_2 __)
    in
    (match __top_assumption_ with
     | [] -> _evar_0_0
     | a :: l -> _evar_0_1 a l)
  in
  let rec f = function
  | [] -> _evar_0_
  | y :: l0 -> _evar_0_0 y l0 (f l0)
  in f _top_assumption_

(** val seq_eqMixin :
    Equality.coq_type -> Equality.sort list Equality.mixin_of **)

let seq_eqMixin t =
  { Equality.op = (eqseq t); Equality.mixin_of__1 = (eqseqP t) }

(** val seq_eqType : Equality.coq_type -> Equality.coq_type **)

let seq_eqType t =
  Obj.magic seq_eqMixin t

(** val mem_seq :
    Equality.coq_type -> Equality.sort list -> Equality.sort -> bool **)

let rec mem_seq t = function
| [] -> (fun _ -> false)
| y :: s' -> let p = mem_seq t s' in (fun x -> (||) (eq_op t x y) (p x))

type seq_eqclass = Equality.sort list

(** val pred_of_seq :
    Equality.coq_type -> seq_eqclass -> Equality.sort pred_sort **)

let pred_of_seq t s =
  Obj.magic mem_seq t s

(** val seq_predType : Equality.coq_type -> Equality.sort predType **)

let seq_predType t =
  Obj.magic pred_of_seq t

(** val undup :
    Equality.coq_type -> Equality.sort list -> Equality.sort list **)

let rec undup t = function
| [] -> []
| x :: s' ->
  if in_mem x (mem (seq_predType t) (Obj.magic s'))
  then undup t s'
  else x :: (undup t s')

(** val perm_eq :
    Equality.coq_type -> Equality.sort list -> Equality.sort list -> bool **)

let perm_eq t s1 s2 =
  all
    (PredOfSimpl.coerce
      (simplPred (fun x ->
        eq_op nat_eqType
          (Obj.magic count (PredOfSimpl.coerce (pred1 t x)) s1)
          (Obj.magic count (PredOfSimpl.coerce (pred1 t x)) s2)))) (cat s1 s2)

(** val map0 : ('a1 -> 'a2) -> 'a1 list -> 'a2 list **)

let rec map0 f = function
| [] -> []
| x :: s' -> (f x) :: (map0 f s')

(** val foldr : ('a1 -> 'a2 -> 'a2) -> 'a2 -> 'a1 list -> 'a2 **)

let rec foldr f z0 = function
| [] -> z0
| x :: s' -> f x (foldr f z0 s')

(** val foldl : ('a2 -> 'a1 -> 'a2) -> 'a2 -> 'a1 list -> 'a2 **)

let rec foldl f z0 = function
| [] -> z0
| x :: s' -> foldl f (f z0 x) s'

(** val zip : 'a1 list -> 'a2 list -> ('a1 * 'a2) list **)

let rec zip s t =
  match s with
  | [] -> []
  | x :: s' -> (match t with
                | [] -> []
                | y :: t' -> (x, y) :: (zip s' t'))

(** val unzip1 : ('a1 * 'a2) list -> 'a1 list **)

let unzip1 s =
  map0 fst s

(** val all2 : ('a1 -> 'a2 -> bool) -> 'a1 list -> 'a2 list -> bool **)

let rec all2 r s t =
  match s with
  | [] -> (match t with
           | [] -> true
           | _ :: _ -> false)
  | x :: s0 ->
    (match t with
     | [] -> false
     | y :: t0 -> (&&) (r x y) (all2 r s0 t0))

(** val flatten : 'a1 list list -> 'a1 list **)

let flatten s =
  foldr cat [] s

(** val merge : 'a1 rel -> 'a1 list -> 'a1 list -> 'a1 list **)

let rec merge leT s1 = match s1 with
| [] -> (fun x -> x)
| x1 :: s1' ->
  let rec merge_s1 s2 = match s2 with
  | [] -> s1
  | x2 :: s2' ->
    if leT x1 x2 then x1 :: (merge leT s1' s2) else x2 :: (merge_s1 s2')
  in merge_s1

(** val merge_sort_push :
    'a1 rel -> 'a1 list -> 'a1 list list -> 'a1 list list **)

let rec merge_sort_push leT s1 ss = match ss with
| [] -> s1 :: ss
| s2 :: ss' ->
  (match s2 with
   | [] -> s1 :: ss'
   | _ :: _ -> [] :: (merge_sort_push leT (merge leT s2 s1) ss'))

(** val merge_sort_pop : 'a1 rel -> 'a1 list -> 'a1 list list -> 'a1 list **)

let rec merge_sort_pop leT s1 = function
| [] -> s1
| s2 :: ss' -> merge_sort_pop leT (merge leT s2 s1) ss'

(** val merge_sort_rec : 'a1 rel -> 'a1 list list -> 'a1 list -> 'a1 list **)

let rec merge_sort_rec leT ss s = match s with
| [] -> merge_sort_pop leT s ss
| x1 :: l ->
  (match l with
   | [] -> merge_sort_pop leT s ss
   | x2 :: s' ->
     let s1 = if leT x1 x2 then x1 :: (x2 :: []) else x2 :: (x1 :: []) in
     merge_sort_rec leT (merge_sort_push leT s1 ss) s')

(** val sort0 : 'a1 rel -> 'a1 list -> 'a1 list **)

let sort0 leT =
  merge_sort_rec leT []

type 'number shape =
| Green of 'number
| Red of 'number
| HGate
| Bend
| Discard
| BoxOf of (bool list * 'number) list * 'number

type ('number, 'edge) vertex = { shape_of : 'number shape;
                                 above : 'edge list; below : 'edge list }

type ('number, 'edge) zx = { zx_inputs : 'edge list; zx_outputs : 'edge list;
                             vertices : ('number, 'edge) vertex list;
                             zx_scalar : 'number }

(** val vertex_legs : ('a1, 'a2) vertex -> 'a2 list **)

let vertex_legs g =
  cat g.above g.below

(** val map_shape : ('a1 -> 'a2) -> 'a1 shape -> 'a2 shape **)

let map_shape f = function
| Green phase -> Green (f phase)
| Red phase -> Red (f phase)
| HGate -> HGate
| Bend -> Bend
| Discard -> Discard
| BoxOf (entries, default) ->
  BoxOf ((map0 (fun entry -> ((fst entry), (f (snd entry)))) entries),
    (f default))

(** val kets : 'a1 list -> ('a1 * bool) list **)

let kets edges =
  map0 (fun e -> (e, false)) edges

(** val bras : 'a1 list -> ('a1 * bool) list **)

let bras edges =
  map0 (fun e -> (e, true)) edges

(** val doubled_vertex :
    ('a1 -> 'a1) -> ('a1, 'a2) vertex -> ('a1, 'a2 * bool) vertex list **)

let doubled_vertex conjugate0 g =
  match g.shape_of with
  | Discard ->
    { shape_of = Bend; above =
      (cat (kets (vertex_legs g)) (bras (vertex_legs g))); below = [] } :: []
  | _ ->
    { shape_of = g.shape_of; above = (kets g.above); below =
      (kets g.below) } :: ({ shape_of = (map_shape conjugate0 g.shape_of);
      above = (bras g.above); below = (bras g.below) } :: [])

(** val zx_cpm :
    ('a1 -> 'a1) -> ('a1 -> 'a1 -> 'a1) -> ('a1, 'a2) zx -> ('a1, 'a2 * bool)
    zx **)

let zx_cpm conjugate0 times d =
  { zx_inputs = (cat (kets d.zx_inputs) (bras d.zx_inputs)); zx_outputs =
    (cat (kets d.zx_outputs) (bras d.zx_outputs)); vertices =
    (flatten (map0 (fun g -> doubled_vertex conjugate0 g) d.vertices));
    zx_scalar = (times d.zx_scalar (conjugate0 d.zx_scalar)) }

(** val z_eqType : Equality.coq_type **)

let z_eqType =
  { Equality.op = (Obj.magic Z.eqb); Equality.mixin_of__1 =
    (Obj.magic Z.eqb_spec) }

(** val positive_eqType : Equality.coq_type **)

let positive_eqType =
  { Equality.op = (Obj.magic Coq_Pos.eqb); Equality.mixin_of__1 =
    (Obj.magic Coq_Pos.eqb_spec) }

type exact = { summands : (z * z) list; denominator : positive }

type up_to =
| Exactly
| UpToPhase
| UpToScalar

type question = { parts_of_eighth : positive;
                  diagram_a : (exact, positive) zx;
                  diagram_b : (exact, positive) zx; is_mixed : bool;
                  input_pattern : bool option list;
                  output_pattern : bool option list; allowed : up_to }

(** val fits_pattern : bool option list -> bool list -> bool **)

let fits_pattern pattern bits =
  all2 (fun wanted x ->
    match wanted with
    | Some y -> eq_op bool_eqType (Obj.magic x) (Obj.magic y)
    | None -> true) pattern bits

(** val same_wires : question -> bool **)

let same_wires q =
  (&&)
    (eq_op nat_eqType (Obj.magic size q.diagram_a.zx_inputs)
      (Obj.magic size q.diagram_b.zx_inputs))
    (eq_op nat_eqType (Obj.magic size q.diagram_a.zx_outputs)
      (Obj.magic size q.diagram_b.zx_outputs))

type verdict =
| Equal of exact * exact
| Different

type refusal =
| Wrong of n
| TooLarge of n

type 'a answer =
| Accepted of 'a
| Refused of refusal

type turn = z

(** val eighth : turn -> z **)

let eighth turn0 =
  turn0

(** val reduced : turn -> z -> z **)

let reduced t a =
  Z.modulo a (Z.mul (Zpos (XO (XO (XO XH)))) (eighth t))

(** val below_half : turn -> (z * z) -> z * z **)

let below_half t s =
  let a = reduced t (snd s) in
  if Z.ltb a (Z.mul (Zpos (XO (XO XH))) (eighth t))
  then ((fst s), a)
  else ((Z.opp (fst s)), (Z.sub a (Z.mul (Zpos (XO (XO XH))) (eighth t))))

(** val add_summand : (z * z) -> (z * z) list -> (z * z) list **)

let add_summand s sum = match sum with
| [] -> s :: []
| s' :: rest ->
  if Z.eqb (snd s) (snd s')
  then ((Z.add (fst s) (fst s')), (snd s)) :: rest
  else s :: sum

(** val collect : turn -> (z * z) list -> (z * z) list **)

let collect t sum =
  let sorted =
    sort0 (fun s s' -> Z.leb (snd s) (snd s')) (map0 (below_half t) sum)
  in
  filter (fun s -> negb (Z.eqb (fst s) Z0)) (foldr add_summand [] sorted)

(** val multiply : turn -> (z * z) list -> (z * z) list -> (z * z) list **)

let multiply t a b =
  collect t
    (flatten
      (map0 (fun s ->
        map0 (fun t0 -> ((Z.mul (fst s) (fst t0)), (Z.add (snd s) (snd t0))))
          b) a))

(** val whole : z -> exact **)

let whole z0 =
  { summands = ((z0, Z0) :: []); denominator = XH }

(** val product : turn -> exact -> exact -> exact **)

let product t x y =
  { summands = (multiply t x.summands y.summands); denominator =
    (Coq_Pos.mul x.denominator y.denominator) }

(** val difference : turn -> exact -> exact -> exact **)

let difference t x y =
  { summands =
    (collect t
      (cat (multiply t (((Zpos y.denominator), Z0) :: []) x.summands)
        (multiply t (((Z.opp (Zpos x.denominator)), Z0) :: []) y.summands)));
    denominator = (Coq_Pos.mul x.denominator y.denominator) }

(** val conjugate : exact -> exact **)

let conjugate x =
  { summands = (map0 (fun s -> ((fst s), (Z.opp (snd s)))) x.summands);
    denominator = x.denominator }

(** val modulus_squared : turn -> exact -> exact **)

let modulus_squared t x =
  product t (conjugate x) x

(** val two_to : nat -> positive **)

let two_to k =
  iter k (fun x -> XO x) XH

(** val inverse_sqrt2_to : turn -> nat -> exact **)

let inverse_sqrt2_to t k =
  product t
    (if odd k
     then { summands = (((Zpos XH), (eighth t)) :: (((Zpos XH),
            (Z.opp (eighth t))) :: [])); denominator = (XO XH) }
     else whole (Zpos XH)) { summands = (((Zpos XH), Z0) :: []);
    denominator = (two_to (half k)) }

(** val corner : turn -> z -> z **)

let corner t p =
  Z.div (Z.mul (Zpos (XO (XO (XO XH)))) (eighth t)) p

(** val without_polygons : turn -> z list -> (z * z) list -> (z * z) list **)

let without_polygons t factors sum =
  foldr (fun p ->
    multiply t (((Zpos XH), Z0) :: (((Zneg XH),
      (corner t (Obj.magic p))) :: []))) (collect t sum)
    (undup z_eqType (Obj.magic factors))

(** val is_zero : turn -> z list -> exact -> bool **)

let is_zero t factors x =
  (&&) (all (fun p -> negb (Z.eqb (reduced t (corner t p)) Z0)) factors)
    (nilp (without_polygons t factors x.summands))

(** val are_equal : turn -> z list -> exact -> exact -> bool **)

let are_equal t factors x y =
  is_zero t factors (difference t x y)

(** val occurs : positive -> positive list -> bool **)

let occurs y m =
  has (Coq_Pos.eqb y) m

(** val lacks : positive -> positive list list -> bool **)

let lacks y q =
  negb (has (occurs y) q)

(** val without : positive -> positive list -> positive list **)

let without y m =
  filter (fun x -> negb (Coq_Pos.eqb y x)) m

(** val singles : positive list -> positive list list **)

let singles m =
  map0 (fun x -> x :: []) m

(** val insert : positive -> positive list -> positive list **)

let rec insert x m = match m with
| [] -> x :: []
| y :: m' ->
  (match Coq_Pos.compare x y with
   | Eq -> m
   | Lt -> x :: m
   | Gt -> y :: (insert x m'))

(** val union : positive list -> positive list -> positive list **)

let union a b =
  foldr insert b a

(** val toggle : positive -> positive list -> positive list **)

let rec toggle x m = match m with
| [] -> x :: []
| y :: m' ->
  (match Coq_Pos.compare x y with
   | Eq -> m'
   | Lt -> x :: m
   | Gt -> y :: (toggle x m'))

(** val toggle_all : positive list -> positive list -> positive list **)

let toggle_all a b =
  foldr toggle b a

(** val as_affine : positive list list -> (bool * positive list) option **)

let rec as_affine = function
| [] -> Some (false, [])
| l :: q' ->
  (match l with
   | [] -> Option.map (fun l0 -> ((negb (fst l0)), (snd l0))) (as_affine q')
   | x :: l0 ->
     (match l0 with
      | [] ->
        Option.map (fun l1 -> ((fst l1), (toggle x (snd l1)))) (as_affine q')
      | _ :: _ -> None))

(** val compare_bits : positive list -> positive list -> comparison **)

let rec compare_bits a b =
  match a with
  | [] -> (match b with
           | [] -> Eq
           | _ :: _ -> Lt)
  | x :: a' ->
    (match b with
     | [] -> Gt
     | y :: b' ->
       (match Coq_Pos.compare x y with
        | Eq -> compare_bits a' b'
        | x0 -> x0))

(** val compare_terms :
    ((z * bool) * positive list) -> ((z * bool) * positive list) -> comparison **)

let compare_terms s t =
  if snd (fst s)
  then if snd (fst t) then compare_bits (snd s) (snd t) else Gt
  else if snd (fst t) then Lt else compare_bits (snd s) (snd t)

(** val renamed :
    (positive -> positive) -> ((z * bool) * positive list) ->
    (z * bool) * positive list **)

let renamed name t =
  ((fst t),
    (if snd (fst t)
     then toggle_all (map0 name (snd t)) []
     else union (map0 name (snd t)) []))

(** val negated :
    ((z * bool) * positive list) -> (z * bool) * positive list **)

let negated t =
  (((Z.opp (fst (fst t))), (snd (fst t))), (snd t))

(** val doublings : turn -> nat -> z -> z list **)

let rec doublings t n0 a =
  match n0 with
  | O -> []
  | S n' ->
    let a0 = reduced t a in
    if Z.eqb a0 Z0
    then []
    else a0 :: (doublings t n' (Z.mul (Zneg (XO XH)) a0))

(** val spread :
    z list -> positive list list -> positive list -> ((z * bool) * positive
    list) list -> ((z * bool) * positive list) list **)

let rec spread angles q m rest =
  match q with
  | [] -> rest
  | x :: q' ->
    (match angles with
     | [] -> rest
     | a :: angles' ->
       let xm = union x m in
       spread angles q' m (((a, false), xm) :: (spread angles' q' xm rest)))

(** val lifted :
    turn -> z -> positive list list -> positive list ->
    ((z * bool) * positive list) list -> ((z * bool) * positive list) list **)

let lifted t a q m rest =
  spread (doublings t (size q) a) q m rest

(** val add_term :
    ((z * bool) * positive list) list -> ((z * bool) * positive list) ->
    ((z * bool) * positive list) list **)

let add_term p t =
  match p with
  | [] -> t :: []
  | t' :: rest ->
    (match compare_terms t t' with
     | Eq ->
       (((Z.add (fst (fst t)) (fst (fst t'))), (snd (fst t))),
         (snd t)) :: rest
     | _ -> t :: p)

(** val keep_term :
    turn -> ((z * bool) * positive list) list -> ((z * bool) * positive list)
    -> ((z * bool) * positive list) list **)

let keep_term t p t0 =
  let a = reduced t (fst (fst t0)) in
  if Z.eqb a Z0 then p else ((a, (snd (fst t0))), (snd t0)) :: p

(** val merged :
    turn -> ((z * bool) * positive list) list -> ((z * bool) * positive list)
    list **)

let merged t p =
  let in_order = fun s t0 ->
    match compare_terms s t0 with
    | Gt -> false
    | _ -> true
  in
  foldl (keep_term t) [] (foldl add_term [] (sort0 in_order p))

(** val write_out :
    turn -> (z -> bool) -> ((z * bool) * positive list) list ->
    ((z * bool) * positive list) -> ((z * bool) * positive list) list **)

let write_out t chosen p t0 =
  if (&&) (snd (fst t0)) (chosen (fst (fst t0)))
  then lifted t (fst (fst t0)) (singles (snd t0)) [] p
  else t0 :: p

(** val written_out :
    turn -> (z -> bool) -> ((z * bool) * positive list) list ->
    ((z * bool) * positive list) list **)

let written_out t chosen p =
  foldl (write_out t chosen) [] p

(** val substitute_term :
    turn -> positive -> positive list list -> (bool * positive list) option
    -> ((z * bool) * positive list) list -> ((z * bool) * positive list) ->
    ((z * bool) * positive list) list **)

let substitute_term t y q affine p t0 = match t0 with
| (p0, m) ->
  let (a, on_parity) = p0 in
  if on_parity
  then if odd (count (Coq_Pos.eqb y) m)
       then (match affine with
             | Some p1 ->
               let (flipped, parity) = p1 in
               let m' = toggle_all parity (without y m) in
               if flipped
               then ((a, false), []) :: ((((Z.opp a), true), m') :: p)
               else ((a, true), m') :: p
             | None -> lifted t a (cat q (singles (without y m))) [] p)
       else ((a, true), (without y m)) :: p
  else if occurs y m then lifted t a q (without y m) p else t0 :: p

(** val substituted :
    turn -> positive -> positive list list -> ((z * bool) * positive list)
    list -> ((z * bool) * positive list) list **)

let substituted t y q p =
  foldl (substitute_term t y q (as_affine q)) [] p

(** val is_sign :
    turn -> positive -> positive list list -> ((z * bool) * positive list)
    list -> bool **)

let is_sign t y q p =
  nilp
    (merged t (lifted t (Z.mul (Zpos (XO (XO XH))) (eighth t)) q (y :: []) p))

type 'a trie =
| Leaf
| Branch of 'a trie * 'a list * 'a trie

(** val get : 'a1 trie -> positive -> 'a1 list **)

let rec get t i =
  match t with
  | Leaf -> []
  | Branch (l, x, r) ->
    (match i with
     | XI j -> get r j
     | XO j -> get l j
     | XH -> x)

(** val branch : 'a1 trie -> 'a1 list -> 'a1 trie -> 'a1 trie **)

let branch l x r =
  match l with
  | Leaf ->
    (match x with
     | [] ->
       (match r with
        | Leaf -> Leaf
        | Branch (_, _, _) -> Branch (l, x, r))
     | _ :: _ -> Branch (l, x, r))
  | Branch (_, _, _) -> Branch (l, x, r)

(** val set : 'a1 trie -> positive -> 'a1 list -> 'a1 trie **)

let rec set t i y =
  match t with
  | Leaf ->
    let p = (Leaf, []) in
    let r = Leaf in
    let (l, x) = p in
    (match i with
     | XI j -> branch l x (set r j y)
     | XO j -> branch (set l j y) x r
     | XH -> branch l y r)
  | Branch (l, x, r) ->
    let p = (l, x) in
    let (l0, x0) = p in
    (match i with
     | XI j -> branch l0 x0 (set r j y)
     | XO j -> branch (set l0 j y) x0 r
     | XH -> branch l0 y r)

(** val contents : 'a1 trie -> 'a1 list -> 'a1 list **)

let rec contents t rest =
  match t with
  | Leaf -> rest
  | Branch (l, x, r) -> contents l (cat x (contents r rest))

type store = { cells : ((z * bool) * positive list) trie;
               cells_at : positive trie; next_cell : positive }

(** val empty_store : store **)

let empty_store =
  { cells = Leaf; cells_at = Leaf; next_cell = XH }

(** val put_term : store -> ((z * bool) * positive list) -> store **)

let put_term s t =
  let i = s.next_cell in
  { cells = (set s.cells i (t :: (get s.cells i))); cells_at =
  (foldr (fun y index -> set index y (i :: (get index y))) s.cells_at (snd t));
  next_cell = (Coq_Pos.succ i) }

(** val put : store -> ((z * bool) * positive list) list -> store **)

let put s p =
  foldl put_term s p

(** val emptied :
    positive list -> ((z * bool) * positive list) trie ->
    ((z * bool) * positive list) list -> ((z * bool) * positive list)
    trie * ((z * bool) * positive list) list **)

let rec emptied places t found =
  match places with
  | [] -> (t, found)
  | i :: rest ->
    (match get t i with
     | [] -> emptied rest t found
     | p0 :: l -> emptied rest (set t i []) (cat (p0 :: l) found))

(** val take_out :
    turn -> positive -> store -> ((z * bool) * positive list) list * store **)

let take_out t y s =
  let (rest, p) = emptied (get s.cells_at y) s.cells [] in
  ((written_out t (fun a ->
     Z.eqb (Z.modulo a (Z.mul (Zpos (XO XH)) (eighth t))) Z0) (merged t p)),
  { cells = rest; cells_at = (set s.cells_at y []); next_cell = s.next_cell })

(** val isolate :
    turn -> positive -> store -> ((z * bool) * positive list) list * store **)

let isolate t y s =
  let (p, rest) = take_out t y s in
  if all (fun t0 -> (&&) (negb (snd (fst t0))) (occurs y (snd t0))) p
  then (p, rest)
  else take_out t y (put rest (merged t (written_out t (fun _ -> true) p)))

(** val substitute :
    turn -> positive -> positive list list -> store -> store **)

let substitute t y q s =
  let (p, rest) = take_out t y s in put rest (merged t (substituted t y q p))

type path_sum = { coefficient : exact;
                  polynomial : ((z * bool) * positive list) list }

type reduction =
| Free of positive
| Quarter of positive * positive list list
| Equation of positive * positive * positive list list
| Change of positive * positive list list
| Vanish of positive

(** val reduce_once :
    turn -> positive pred -> store -> reduction -> (store * nat) option **)

let reduce_once t is_path_variable0 s = function
| Free y ->
  let (p, rest) = isolate t y s in
  if is_sign t y [] p then Some (rest, O) else None
| Quarter (y, q) ->
  let (p, rest) = isolate t y s in
  if (&&) (is_path_variable0 y)
       ((&&) (lacks y q)
         (is_sign t y q ((((Z.mul (Zneg (XO XH)) (eighth t)), false),
           (y :: [])) :: p)))
  then Some
         ((put rest
            (lifted t (Z.mul (Zneg (XO XH)) (eighth t)) q [] ((((eighth t),
              false), []) :: []))), (S O))
  else None
| Equation (y, z0, r) ->
  let (p, rest) = isolate t y s in
  let q = (z0 :: []) :: r in
  if (&&) (is_path_variable0 y)
       ((&&) (lacks y q) ((&&) (lacks z0 r) (is_sign t y q p)))
  then let solved = substitute t z0 r rest in
       Some
       (if is_path_variable0 z0
        then (solved, (S (S O)))
        else ((put solved
                (lifted t (Z.mul (Zpos (XO (XO XH))) (eighth t)) q (y :: [])
                  [])), O))
  else None
| Change (y, r) ->
  if (&&) (is_path_variable0 y) (lacks y r)
  then Some ((substitute t y ((y :: []) :: r) s), O)
  else None
| Vanish _ -> None

(** val vanishes : turn -> positive pred -> store -> reduction -> bool **)

let vanishes t is_path_variable0 s = function
| Vanish y ->
  (&&) (is_path_variable0 y) (is_sign t y ([] :: []) (fst (isolate t y s)))
| _ -> false

(** val follow :
    turn -> positive pred -> exact -> nat -> store -> (n * reduction) list ->
    path_sum answer **)

let rec follow t is_path_variable0 c k s = function
| [] ->
  Accepted { coefficient = (product t c (inverse_sqrt2_to t k)); polynomial =
    (merged t (contents s.cells [])) }
| p :: more ->
  let (number, step) = p in
  if vanishes t is_path_variable0 s step
  then Accepted { coefficient = (whole Z0); polynomial = [] }
  else (match reduce_once t is_path_variable0 s step with
        | Some p0 ->
          let (s', j) = p0 in follow t is_path_variable0 c (addn j k) s' more
        | None -> Refused (Wrong number))

(** val reduce :
    turn -> positive pred -> path_sum -> (n * reduction) list -> path_sum
    answer **)

let reduce t is_path_variable0 sum =
  follow t is_path_variable0 sum.coefficient O
    (put empty_store sum.polynomial)

type pieces = { twos : nat; halves : nat;
                each_piece : ((z * bool) * positive list) list list }

(** val no_pieces : pieces **)

let no_pieces =
  { twos = O; halves = O; each_piece = [] }

(** val joined : pieces -> pieces -> pieces **)

let joined a b =
  { twos = (addn a.twos b.twos); halves = (addn a.halves b.halves);
    each_piece = (cat a.each_piece b.each_piece) }

(** val placed : positive -> positive -> positive **)

let placed k x = match x with
| XH -> XI k
| _ -> XO x

(** val laid_out :
    positive -> ((z * bool) * positive list) list list ->
    ((z * bool) * positive list) list **)

let rec laid_out k = function
| [] -> []
| p :: rest ->
  cat (map0 (renamed (placed k)) p) (laid_out (Coq_Pos.succ k) rest)

(** val equation :
    turn -> positive -> positive list list -> ((z * bool) * positive list)
    list **)

let equation t x q =
  lifted t (Z.mul (Zpos (XO (XO XH))) (eighth t)) ((x :: []) :: q) (XH :: [])
    []

(** val angle_of : turn -> exact -> z option **)

let angle_of t x =
  let { summands = summands0; denominator = denominator0 } = x in
  (match summands0 with
   | [] -> None
   | p :: l ->
     let (z0, a) = p in
     (match z0 with
      | Z0 -> None
      | Zpos p0 ->
        (match p0 with
         | XH ->
           (match l with
            | [] -> (match denominator0 with
                     | XH -> Some a
                     | _ -> None)
            | _ :: _ -> None)
         | _ -> None)
      | Zneg p0 ->
        (match p0 with
         | XH ->
           (match l with
            | [] ->
              (match denominator0 with
               | XH -> Some (Z.add a (Z.mul (Zpos (XO (XO XH))) (eighth t)))
               | _ -> None)
            | _ :: _ -> None)
         | _ -> None)))

(** val where_all :
    z -> positive list -> ((z * bool) * positive list) list **)

let where_all a m =
  let s = Z.div a (Zpos (XO (XO XH))) in
  if Z.eqb a (Z.mul (Zpos (XO (XO XH))) s)
  then (match m with
        | [] -> ((a, false), m) :: []
        | x :: l ->
          (match l with
           | [] -> ((a, true), m) :: []
           | y :: l0 ->
             (match l0 with
              | [] ->
                (((Z.mul (Zpos (XO XH)) s), true),
                  (x :: [])) :: ((((Z.mul (Zpos (XO XH)) s), true),
                  (y :: [])) :: ((((Z.mul (Zneg (XO XH)) s), true), m) :: []))
              | z0 :: l1 ->
                (match l1 with
                 | [] ->
                   ((s, true), (x :: [])) :: (((s, true), (y :: [])) :: (((s,
                     true), (z0 :: [])) :: (((s, true), m) :: ((((Z.opp s),
                     true), (x :: (y :: []))) :: ((((Z.opp s), true),
                     (x :: (z0 :: []))) :: ((((Z.opp s), true),
                     (y :: (z0 :: []))) :: []))))))
                 | _ :: _ -> ((a, false), m) :: []))))
  else ((a, false), m) :: []

(** val where_index :
    z -> bool list -> positive list -> positive list ->
    ((z * bool) * positive list) list **)

let rec where_index a index legs m =
  match index with
  | [] -> (match legs with
           | [] -> where_all a m
           | _ :: _ -> [])
  | b :: index' ->
    if b
    then (match legs with
          | [] -> []
          | x :: legs' -> where_index a index' legs' ((XI x) :: m))
    else (match legs with
          | [] -> []
          | x :: legs' ->
            cat (where_index a index' legs' m)
              (where_index (Z.opp a) index' legs' ((XI x) :: m)))

(** val box_terms :
    turn -> (bool list * exact) list -> positive list ->
    ((z * bool) * positive list) list option **)

let rec box_terms t entries legs =
  match entries with
  | [] -> Some []
  | p :: rest ->
    let (index, x) = p in
    if in_mem (Obj.magic index)
         (mem (seq_predType (seq_eqType bool_eqType)) (Obj.magic unzip1 rest))
    then None
    else (match angle_of t x with
          | Some a ->
            (match box_terms t rest legs with
             | Some p0 -> Some (cat (where_index a index legs []) p0)
             | None -> None)
          | None -> None)

(** val all_equal : turn -> positive list -> pieces **)

let all_equal t legs =
  { twos = O; halves = O; each_piece =
    (match legs with
     | [] -> []
     | first :: rest ->
       map0 (fun x -> equation t (XI x) (((XI first) :: []) :: [])) rest) }

(** val red_spider : turn -> z -> positive list -> pieces **)

let red_spider t a legs =
  { twos = (S O); halves = (size legs); each_piece = ((((a, true),
    (XH :: [])) :: (lifted t (Z.mul (Zpos (XO (XO XH))) (eighth t))
                     (singles (map0 (fun x -> XI x) legs)) (XH :: []) [])) :: []) }

(** val green_spider : turn -> z -> positive list -> pieces **)

let green_spider t a legs = match legs with
| [] -> red_spider t a []
| first :: _ ->
  joined (all_equal t legs) { twos = O; halves = O; each_piece = ((((a,
    true), ((XI first) :: [])) :: []) :: []) }

(** val shape_pieces :
    turn -> exact shape -> positive list -> pieces option **)

let shape_pieces t s legs =
  match s with
  | Green phase ->
    Option.map (fun x -> green_spider t x legs) (angle_of t phase)
  | Red phase -> Option.map (fun x -> red_spider t x legs) (angle_of t phase)
  | HGate ->
    Some { twos = O; halves = (S O); each_piece =
      (((((Z.mul (Zpos (XO (XO XH))) (eighth t)), false),
      (map0 (fun x -> XI x) legs)) :: []) :: []) }
  | Bend -> Some (all_equal t legs)
  | Discard -> None
  | BoxOf (entries, default) ->
    (match angle_of t default with
     | Some z0 ->
       (match z0 with
        | Z0 ->
          Option.map (fun p -> { twos = O; halves = O; each_piece =
            (p :: []) }) (box_terms t entries legs)
        | _ -> None)
     | None -> None)

(** val is_path_variable : positive -> bool **)

let is_path_variable = function
| XO p -> (match p with
           | XO _ -> false
           | _ -> true)
| _ -> true

(** val end_values : nat -> bool option list -> positive list list list **)

let rec end_values k = function
| [] -> []
| wanted :: rest ->
  (match wanted with
   | Some x -> nseq (nat_of_bool x) []
   | None -> ((XO (Coq_Pos.of_succ_nat k)) :: []) :: []) :: (end_values (S k)
                                                              rest)

(** val note_edge : positive -> (unit trie * nat) -> unit trie * nat **)

let note_edge x seen =
  if nilp (get (fst seen) x)
  then ((set (fst seen) x (() :: [])), (S (snd seen)))
  else seen

(** val count_distinct : positive list -> nat **)

let count_distinct names =
  snd (foldr note_edge (Leaf, O) names)

(** val end_pieces :
    turn -> ('a1 -> positive) -> nat -> 'a1 list -> bool option list -> pieces **)

let end_pieces t name k edges pattern =
  { twos = O; halves = O; each_piece =
    (map0 (fun x -> equation t (XI (name (fst x))) (snd x))
      (zip edges (end_values k pattern))) }

(** val vertex_pieces :
    turn -> ('a1 -> positive) -> (exact, 'a1) vertex list -> pieces option **)

let rec vertex_pieces t name = function
| [] -> Some no_pieces
| g :: rest ->
  (match shape_pieces t g.shape_of (map0 name (vertex_legs g)) with
   | Some a -> Option.map (joined a) (vertex_pieces t name rest)
   | None -> None)

(** val path_sum_of :
    turn -> ('a1 -> positive) -> (exact, 'a1) zx -> bool option list -> bool
    option list -> path_sum option **)

let path_sum_of t name d input output =
  if (&&)
       (eq_op nat_eqType (Obj.magic size d.zx_inputs) (Obj.magic size input))
       (eq_op nat_eqType (Obj.magic size d.zx_outputs)
         (Obj.magic size output))
  then (match vertex_pieces t name d.vertices with
        | Some inside ->
          let ends =
            joined (end_pieces t name O d.zx_inputs input)
              (end_pieces t name (size input) d.zx_outputs output)
          in
          let a = joined inside ends in
          let edges =
            cat d.zx_inputs
              (cat d.zx_outputs (flatten (map0 vertex_legs d.vertices)))
          in
          let power =
            whole (Zpos
              (two_to (addn (count_distinct (map0 name edges)) a.twos)))
          in
          Some { coefficient =
          (product t d.zx_scalar
            (product t power (inverse_sqrt2_to t a.halves))); polynomial =
          (laid_out XH a.each_piece) }
        | None -> None)
  else None

(** val most_cases : nat **)

let most_cases =
  expn (S (S O)) (S (S (S (S (S (S (S (S (S (S (S (S (S (S O))))))))))))))

(** val has_bit : positive -> ((z * bool) * positive list) -> bool **)

let has_bit y t =
  occurs y (snd t)

(** val is_constant : ((z * bool) * positive list) -> bool **)

let is_constant t =
  nilp (snd t)

(** val bits_of :
    ((z * bool) * positive list) list -> positive list -> positive list **)

let bits_of p known =
  foldr (fun t -> union (snd t)) known p

(** val next_bit :
    positive list -> ((z * bool) * positive list) list -> positive option **)

let next_bit frontier waiting =
  let candidates =
    match frontier with
    | [] -> bits_of (take (S O) waiting) []
    | _ :: _ -> frontier
  in
  let scored =
    map0 (fun y -> ((size (bits_of (filter (has_bit y) waiting) frontier)),
      y)) candidates
  in
  Option.map snd (ohead (sort0 (fun a b -> leq (fst a) (fst b)) scored))

(** val terms_in_order :
    ((z * bool) * positive list) list -> ((z * bool) * positive list) list ->
    bool **)

let rec terms_in_order p p' =
  match p with
  | [] -> nilp p
  | t :: rest ->
    (match p' with
     | [] -> nilp p
     | t' :: rest' ->
       (match compare_terms t t' with
        | Eq ->
          (match Z.compare (fst (fst t)) (fst (fst t')) with
           | Eq -> terms_in_order rest rest'
           | Lt -> true
           | Gt -> false)
        | Lt -> true
        | Gt -> false))

(** val constant_angle : ((z * bool) * positive list) list -> z **)

let constant_angle p =
  foldr (fun t a -> if snd (fst t) then a else Z.add (fst (fst t)) a) Z0
    (filter is_constant p)

(** val case_of :
    turn -> ((z * bool) * positive list) list -> (z * z) list ->
    ((z * bool) * positive list) list * (z * z) list **)

let case_of t p weight =
  ((filter (PredOfSimpl.coerce (predC is_constant)) p),
    (multiply t (((Zpos XH), (constant_angle p)) :: []) weight))

(** val both_values :
    turn -> positive -> ((z * bool) * positive list) list ->
    (((z * bool) * positive list) list * (z * z) list) ->
    (((z * bool) * positive list) list * (z * z) list) list **)

let both_values t y joining c =
  map0 (fun q ->
    case_of t (merged t (substituted t y q (cat joining (fst c)))) (snd c))
    ([] :: (([] :: []) :: []))

(** val add_case :
    turn -> (((z * bool) * positive list) list * (z * z) list) ->
    (((z * bool) * positive list) list * (z * z) list) list ->
    (((z * bool) * positive list) list * (z * z) list) list **)

let add_case t c cases = match cases with
| [] -> c :: []
| c' :: rest ->
  if eq_op
       (seq_eqType
         (prod_eqType (prod_eqType z_eqType bool_eqType)
           (seq_eqType positive_eqType))) (fst (Obj.magic c))
       (fst (Obj.magic c'))
  then ((fst c), (collect t (cat (snd c) (snd c')))) :: rest
  else c :: cases

(** val gathered :
    turn -> (((z * bool) * positive list) list * (z * z) list) list ->
    (((z * bool) * positive list) list * (z * z) list) list **)

let gathered t cases =
  foldr (add_case t) []
    (sort0 (fun c c' -> terms_in_order (fst c) (fst c')) cases)

(** val eliminate :
    turn -> nat -> positive list -> ((z * bool) * positive list) list ->
    (((z * bool) * positive list) list * (z * z) list) list -> nat -> exact
    option **)

let rec eliminate t rounds frontier waiting cases k =
  match rounds with
  | O ->
    (match waiting with
     | [] ->
       (match cases with
        | [] -> None
        | p :: l ->
          let (l0, weight) = p in
          (match l0 with
           | [] ->
             (match l with
              | [] -> Some { summands = weight; denominator = (two_to k) }
              | _ :: _ -> None)
           | _ :: _ -> None))
     | _ :: _ -> None)
  | S rounds' ->
    (match next_bit frontier waiting with
     | Some y ->
       if leq (S most_cases) (size cases)
       then None
       else let joining = filter (has_bit y) waiting in
            eliminate t rounds' (without y (bits_of joining frontier))
              (filter (PredOfSimpl.coerce (predC (has_bit y))) waiting)
              (gathered t (flatten (map0 (both_values t y joining) cases)))
              (S k)
     | None ->
       (match waiting with
        | [] ->
          (match cases with
           | [] -> None
           | p :: l ->
             let (l0, weight) = p in
             (match l0 with
              | [] ->
                (match l with
                 | [] -> Some { summands = weight; denominator = (two_to k) }
                 | _ :: _ -> None)
              | _ :: _ -> None))
        | _ :: _ -> None))

(** val shortest_form :
    turn -> ((z * bool) * positive list) list -> ((z * bool) * positive list)
    list **)

let shortest_form t p =
  let is_cheap = fun t0 ->
    (||)
      (leq (size (snd t0)) (S (S (S (S (S (S (S (S (S (S (S (S (S (S
        O))))))))))))))) (Z.eqb (Z.modulo (fst (fst t0)) (eighth t)) Z0)
  in
  if all is_cheap p
  then let written = merged t (written_out t (fun _ -> true) p) in
       if leq (S (size (bits_of written []))) (size (bits_of p []))
       then written
       else p
  else p

(** val evaluate : turn -> path_sum -> exact option **)

let evaluate t sum =
  if nilp sum.coefficient.summands
  then Some (whole Z0)
  else let (waiting, weight) =
         case_of t (shortest_form t sum.polynomial) (((Zpos XH), Z0) :: [])
       in
       Option.map (product t sum.coefficient)
         (eliminate t (size (bits_of waiting [])) [] waiting (([],
           weight) :: []) O)

type evaluation = { reductions_of : (n * reduction) list; stated : exact;
                    value_step : n }

(** val check_value :
    turn -> z list -> path_sum -> evaluation -> exact answer **)

let check_value t factors sum how =
  match reduce t (fun _ -> true) sum how.reductions_of with
  | Accepted rest ->
    (match evaluate t rest with
     | Some x ->
       if are_equal t factors how.stated x
       then Accepted how.stated
       else Refused (Wrong how.value_step)
     | None -> Refused (TooLarge how.value_step))
  | Refused why -> Refused why

(** val on_side : bool -> positive -> positive **)

let on_side right y =
  if is_path_variable y then XI (if right then XI y else XO y) else y

(** val inner_product : turn -> path_sum -> path_sum -> path_sum **)

let inner_product t a b =
  { coefficient = (product t (conjugate a.coefficient) b.coefficient);
    polynomial =
    (cat (map0 negated (map0 (renamed (on_side false)) a.polynomial))
      (map0 (renamed (on_side true)) b.polynomial)) }

type inner_products = { steps_a : (n * reduction) list;
                        steps_b : (n * reduction) list; gram_aa : evaluation;
                        gram_ab : evaluation; gram_bb : evaluation }

(** val require : n -> bool -> unit answer **)

let require last_step = function
| true -> Accepted ()
| false -> Refused (Wrong last_step)

(** val or_refusal : n -> path_sum option -> path_sum answer **)

let or_refusal last_step = function
| Some s -> Accepted s
| None -> Refused (Wrong last_step)

(** val summed :
    turn -> bool option list -> bool option list -> path_sum -> path_sum **)

let summed t input output sum =
  let open_ends0 =
    count (fun wanted -> negb (isSome wanted)) (cat input output)
  in
  { coefficient =
  (product t (whole (Zpos (two_to open_ends0))) sum.coefficient);
  polynomial = sum.polynomial }

(** val check_inner_products :
    turn -> z list -> n -> path_sum option -> path_sum option -> bool option
    list -> bool option list -> inner_products -> ((exact * exact) * exact)
    answer **)

let check_inner_products t factors last_step a b input output how =
  match or_refusal last_step a with
  | Accepted a0 ->
    (match reduce t is_path_variable a0 how.steps_a with
     | Accepted a1 ->
       (match or_refusal last_step b with
        | Accepted b0 ->
          (match reduce t is_path_variable b0 how.steps_b with
           | Accepted b1 ->
             (match check_value t factors
                      (summed t input output (inner_product t a1 a1))
                      how.gram_aa with
              | Accepted aa ->
                (match check_value t factors
                         (summed t input output (inner_product t a1 b1))
                         how.gram_ab with
                 | Accepted ab ->
                   (match check_value t factors
                            (summed t input output (inner_product t b1 b1))
                            how.gram_bb with
                    | Accepted bb -> Accepted ((aa, ab), bb)
                    | Refused why -> Refused why)
                 | Refused why -> Refused why)
              | Refused why -> Refused why)
           | Refused why -> Refused why)
        | Refused why -> Refused why)
     | Refused why -> Refused why)
  | Refused why -> Refused why

(** val check_ratio :
    turn -> z list -> n -> path_sum option -> path_sum option -> bool option
    list -> bool option list -> inner_products -> exact -> exact -> unit
    answer **)

let check_ratio t factors last_step a b input output how n0 d =
  match check_inner_products t factors last_step a b input output how with
  | Accepted gram ->
    let (p, bb) = gram in
    let (aa, ab) = p in
    let cross = product t (product t (conjugate d) n0) ab in
    require last_step
      (are_equal t factors
        (difference t (product t (modulus_squared t d) aa) cross)
        (difference t (conjugate cross) (product t (modulus_squared t n0) bb)))
  | Refused why -> Refused why

(** val open_ends : nat -> bool option list **)

let open_ends n0 =
  nseq n0 None

(** val is_discard : (exact, positive) vertex -> bool **)

let is_discard g =
  match g.shape_of with
  | Discard -> true
  | _ -> false

(** val has_its_arity : (exact, positive) vertex -> bool **)

let has_its_arity g =
  match g.shape_of with
  | HGate ->
    (match g.above with
     | [] -> false
     | _ :: l ->
       (match l with
        | [] ->
          (match g.below with
           | [] -> false
           | _ :: l0 -> (match l0 with
                         | [] -> true
                         | _ :: _ -> false))
        | _ :: _ -> false))
  | Bend ->
    (match g.above with
     | [] ->
       (match g.below with
        | [] -> false
        | _ :: l ->
          (match l with
           | [] -> false
           | _ :: l0 -> (match l0 with
                         | [] -> true
                         | _ :: _ -> false)))
     | _ :: l ->
       (match l with
        | [] -> false
        | _ :: l0 ->
          (match l0 with
           | [] -> (match g.below with
                    | [] -> true
                    | _ :: _ -> false)
           | _ :: _ -> false)))
  | Discard ->
    (match g.above with
     | [] -> false
     | _ :: l ->
       (match l with
        | [] -> (match g.below with
                 | [] -> true
                 | _ :: _ -> false)
        | _ :: _ -> false))
  | _ -> true

(** val before_discarding :
    (exact, positive) zx -> positive list -> (exact, positive) zx **)

let before_discarding d kept =
  { zx_inputs = d.zx_inputs; zx_outputs = (cat d.zx_outputs kept); vertices =
    (filter (fun g -> negb (is_discard g)) d.vertices); zx_scalar =
    d.zx_scalar }

(** val can_purify : (exact, positive) zx -> positive list -> bool **)

let can_purify d kept =
  (&&) (all has_its_arity d.vertices)
    (perm_eq positive_eqType (Obj.magic kept)
      (flatten
        (map0 (fun g -> vertex_legs (Obj.magic g))
          (filter is_discard d.vertices))))

(** val no_divisor : nat -> z -> z -> bool **)

let rec no_divisor n0 d p =
  match n0 with
  | O -> true
  | S n' ->
    (&&) (negb (Z.eqb (Z.modulo p d) Z0))
      (no_divisor n' (Z.add d (Zpos XH)) p)

(** val is_prime : z -> bool **)

let is_prime p =
  (&&) (Z.ltb (Zpos XH) p)
    (no_divisor (Z.to_nat (Z.sub (Z.sqrt p) (Zpos XH))) (Zpos (XO XH)) p)

(** val is_nonzero : turn -> z list -> exact -> bool **)

let is_nonzero t factors x =
  (&&) (all is_prime factors)
    ((&&) (Z.eqb (foldr Z.mul (Zpos XH) factors) (eighth t))
      (match without_polygons t factors x.summands with
       | [] -> false
       | p :: rest ->
         let (weight, a) = p in
         (&&) (negb (Z.eqb weight Z0))
           (all (fun s ->
             negb
               (Z.eqb (reduced t (Z.mul (Zpos (XO XH)) (Z.sub (snd s) a))) Z0))
             rest)))

type entry_pair = { at_input : bool list; at_output : bool list;
                    in_a : evaluation; in_b : evaluation }

type argument =
| Identical of exact * exact
| InRatio of bool option list * bool option list * inner_products * exact
   * exact
| InRatioPurified of bool option list * positive list * positive list
   * inner_products option * exact * exact
| Witnesses of entry_pair list
| OutOfRatio of bool option list * bool option list * inner_products

type certificate = { prime_factors : z list; argument_of : argument;
                     last_step_of : n }

(** val diagrams_agree :
    (exact, positive) zx -> (exact, positive) zx -> bool **)

let diagrams_agree a b =
  let { zx_inputs = zx_inputs0; zx_outputs = zx_outputs0; vertices =
    vertices0; zx_scalar = zx_scalar0 } = a
  in
  let { zx_inputs = zx_inputs1; zx_outputs = zx_outputs1; vertices =
    vertices1; zx_scalar = zx_scalar1 } = b
  in
  if let rec f l x =
       match l with
       | [] -> (match x with
                | [] -> true
                | _ :: _ -> false)
       | y :: l0 ->
         (match x with
          | [] -> false
          | a0 :: l1 ->
            if let rec f0 p x0 =
                 match p with
                 | XI p0 -> (match x0 with
                             | XI p1 -> f0 p0 p1
                             | _ -> false)
                 | XO p0 -> (match x0 with
                             | XO p1 -> f0 p0 p1
                             | _ -> false)
                 | XH -> (match x0 with
                          | XH -> true
                          | _ -> false)
               in f0 y a0
            then f l0 l1
            else false)
     in f zx_inputs0 zx_inputs1
  then if let rec f l x =
            match l with
            | [] -> (match x with
                     | [] -> true
                     | _ :: _ -> false)
            | y :: l0 ->
              (match x with
               | [] -> false
               | a0 :: l1 ->
                 if let rec f0 p x0 =
                      match p with
                      | XI p0 ->
                        (match x0 with
                         | XI p1 -> f0 p0 p1
                         | _ -> false)
                      | XO p0 ->
                        (match x0 with
                         | XO p1 -> f0 p0 p1
                         | _ -> false)
                      | XH -> (match x0 with
                               | XH -> true
                               | _ -> false)
                    in f0 y a0
                 then f l0 l1
                 else false)
          in f zx_outputs0 zx_outputs1
       then if let rec f l x =
                 match l with
                 | [] -> (match x with
                          | [] -> true
                          | _ :: _ -> false)
                 | y :: l0 ->
                   (match x with
                    | [] -> false
                    | a0 :: l1 ->
                      if let { shape_of = shape_of0; above = above0; below =
                           below0 } = y
                         in
                         let { shape_of = shape_of1; above = above1; below =
                           below1 } = a0
                         in
                         if match shape_of0 with
                            | Green phase ->
                              (match shape_of1 with
                               | Green phase0 ->
                                 let { summands = summands0; denominator =
                                   denominator0 } = phase
                                 in
                                 let { summands = summands1; denominator =
                                   denominator1 } = phase0
                                 in
                                 if let rec f0 l2 x0 =
                                      match l2 with
                                      | [] ->
                                        (match x0 with
                                         | [] -> true
                                         | _ :: _ -> false)
                                      | y0 :: l3 ->
                                        (match x0 with
                                         | [] -> false
                                         | a1 :: l4 ->
                                           if let (a2, b0) = y0 in
                                              let (a3, b1) = a1 in
                                              if match a2 with
                                                 | Z0 ->
                                                   (match a3 with
                                                    | Z0 -> true
                                                    | _ -> false)
                                                 | Zpos p ->
                                                   (match a3 with
                                                    | Zpos p0 ->
                                                      let rec f1 p1 x1 =
                                                        match p1 with
                                                        | XI p2 ->
                                                          (match x1 with
                                                           | XI p3 -> f1 p2 p3
                                                           | _ -> false)
                                                        | XO p2 ->
                                                          (match x1 with
                                                           | XO p3 -> f1 p2 p3
                                                           | _ -> false)
                                                        | XH ->
                                                          (match x1 with
                                                           | XH -> true
                                                           | _ -> false)
                                                      in f1 p p0
                                                    | _ -> false)
                                                 | Zneg p ->
                                                   (match a3 with
                                                    | Zneg p0 ->
                                                      let rec f1 p1 x1 =
                                                        match p1 with
                                                        | XI p2 ->
                                                          (match x1 with
                                                           | XI p3 -> f1 p2 p3
                                                           | _ -> false)
                                                        | XO p2 ->
                                                          (match x1 with
                                                           | XO p3 -> f1 p2 p3
                                                           | _ -> false)
                                                        | XH ->
                                                          (match x1 with
                                                           | XH -> true
                                                           | _ -> false)
                                                      in f1 p p0
                                                    | _ -> false)
                                              then (match b0 with
                                                    | Z0 ->
                                                      (match b1 with
                                                       | Z0 -> true
                                                       | _ -> false)
                                                    | Zpos p ->
                                                      (match b1 with
                                                       | Zpos p0 ->
                                                         let rec f1 p1 x1 =
                                                           match p1 with
                                                           | XI p2 ->
                                                             (match x1 with
                                                              | XI p3 ->
                                                                f1 p2 p3
                                                              | _ -> false)
                                                           | XO p2 ->
                                                             (match x1 with
                                                              | XO p3 ->
                                                                f1 p2 p3
                                                              | _ -> false)
                                                           | XH ->
                                                             (match x1 with
                                                              | XH -> true
                                                              | _ -> false)
                                                         in f1 p p0
                                                       | _ -> false)
                                                    | Zneg p ->
                                                      (match b1 with
                                                       | Zneg p0 ->
                                                         let rec f1 p1 x1 =
                                                           match p1 with
                                                           | XI p2 ->
                                                             (match x1 with
                                                              | XI p3 ->
                                                                f1 p2 p3
                                                              | _ -> false)
                                                           | XO p2 ->
                                                             (match x1 with
                                                              | XO p3 ->
                                                                f1 p2 p3
                                                              | _ -> false)
                                                           | XH ->
                                                             (match x1 with
                                                              | XH -> true
                                                              | _ -> false)
                                                         in f1 p p0
                                                       | _ -> false))
                                              else false
                                           then f0 l3 l4
                                           else false)
                                    in f0 summands0 summands1
                                 then let rec f0 p x0 =
                                        match p with
                                        | XI p0 ->
                                          (match x0 with
                                           | XI p1 -> f0 p0 p1
                                           | _ -> false)
                                        | XO p0 ->
                                          (match x0 with
                                           | XO p1 -> f0 p0 p1
                                           | _ -> false)
                                        | XH ->
                                          (match x0 with
                                           | XH -> true
                                           | _ -> false)
                                      in f0 denominator0 denominator1
                                 else false
                               | _ -> false)
                            | Red phase ->
                              (match shape_of1 with
                               | Red phase0 ->
                                 let { summands = summands0; denominator =
                                   denominator0 } = phase
                                 in
                                 let { summands = summands1; denominator =
                                   denominator1 } = phase0
                                 in
                                 if let rec f0 l2 x0 =
                                      match l2 with
                                      | [] ->
                                        (match x0 with
                                         | [] -> true
                                         | _ :: _ -> false)
                                      | y0 :: l3 ->
                                        (match x0 with
                                         | [] -> false
                                         | a1 :: l4 ->
                                           if let (a2, b0) = y0 in
                                              let (a3, b1) = a1 in
                                              if match a2 with
                                                 | Z0 ->
                                                   (match a3 with
                                                    | Z0 -> true
                                                    | _ -> false)
                                                 | Zpos p ->
                                                   (match a3 with
                                                    | Zpos p0 ->
                                                      let rec f1 p1 x1 =
                                                        match p1 with
                                                        | XI p2 ->
                                                          (match x1 with
                                                           | XI p3 -> f1 p2 p3
                                                           | _ -> false)
                                                        | XO p2 ->
                                                          (match x1 with
                                                           | XO p3 -> f1 p2 p3
                                                           | _ -> false)
                                                        | XH ->
                                                          (match x1 with
                                                           | XH -> true
                                                           | _ -> false)
                                                      in f1 p p0
                                                    | _ -> false)
                                                 | Zneg p ->
                                                   (match a3 with
                                                    | Zneg p0 ->
                                                      let rec f1 p1 x1 =
                                                        match p1 with
                                                        | XI p2 ->
                                                          (match x1 with
                                                           | XI p3 -> f1 p2 p3
                                                           | _ -> false)
                                                        | XO p2 ->
                                                          (match x1 with
                                                           | XO p3 -> f1 p2 p3
                                                           | _ -> false)
                                                        | XH ->
                                                          (match x1 with
                                                           | XH -> true
                                                           | _ -> false)
                                                      in f1 p p0
                                                    | _ -> false)
                                              then (match b0 with
                                                    | Z0 ->
                                                      (match b1 with
                                                       | Z0 -> true
                                                       | _ -> false)
                                                    | Zpos p ->
                                                      (match b1 with
                                                       | Zpos p0 ->
                                                         let rec f1 p1 x1 =
                                                           match p1 with
                                                           | XI p2 ->
                                                             (match x1 with
                                                              | XI p3 ->
                                                                f1 p2 p3
                                                              | _ -> false)
                                                           | XO p2 ->
                                                             (match x1 with
                                                              | XO p3 ->
                                                                f1 p2 p3
                                                              | _ -> false)
                                                           | XH ->
                                                             (match x1 with
                                                              | XH -> true
                                                              | _ -> false)
                                                         in f1 p p0
                                                       | _ -> false)
                                                    | Zneg p ->
                                                      (match b1 with
                                                       | Zneg p0 ->
                                                         let rec f1 p1 x1 =
                                                           match p1 with
                                                           | XI p2 ->
                                                             (match x1 with
                                                              | XI p3 ->
                                                                f1 p2 p3
                                                              | _ -> false)
                                                           | XO p2 ->
                                                             (match x1 with
                                                              | XO p3 ->
                                                                f1 p2 p3
                                                              | _ -> false)
                                                           | XH ->
                                                             (match x1 with
                                                              | XH -> true
                                                              | _ -> false)
                                                         in f1 p p0
                                                       | _ -> false))
                                              else false
                                           then f0 l3 l4
                                           else false)
                                    in f0 summands0 summands1
                                 then let rec f0 p x0 =
                                        match p with
                                        | XI p0 ->
                                          (match x0 with
                                           | XI p1 -> f0 p0 p1
                                           | _ -> false)
                                        | XO p0 ->
                                          (match x0 with
                                           | XO p1 -> f0 p0 p1
                                           | _ -> false)
                                        | XH ->
                                          (match x0 with
                                           | XH -> true
                                           | _ -> false)
                                      in f0 denominator0 denominator1
                                 else false
                               | _ -> false)
                            | HGate ->
                              (match shape_of1 with
                               | HGate -> true
                               | _ -> false)
                            | Bend ->
                              (match shape_of1 with
                               | Bend -> true
                               | _ -> false)
                            | Discard ->
                              (match shape_of1 with
                               | Discard -> true
                               | _ -> false)
                            | BoxOf (entries, default) ->
                              (match shape_of1 with
                               | BoxOf (entries0, default0) ->
                                 if let rec f0 l2 x0 =
                                      match l2 with
                                      | [] ->
                                        (match x0 with
                                         | [] -> true
                                         | _ :: _ -> false)
                                      | y0 :: l3 ->
                                        (match x0 with
                                         | [] -> false
                                         | a1 :: l4 ->
                                           if let (a2, b0) = y0 in
                                              let (a3, b1) = a1 in
                                              if let rec f1 l5 x1 =
                                                   match l5 with
                                                   | [] ->
                                                     (match x1 with
                                                      | [] -> true
                                                      | _ :: _ -> false)
                                                   | y1 :: l6 ->
                                                     (match x1 with
                                                      | [] -> false
                                                      | a4 :: l7 ->
                                                        if y1
                                                        then if a4
                                                             then f1 l6 l7
                                                             else false
                                                        else if a4
                                                             then false
                                                             else f1 l6 l7)
                                                 in f1 a2 a3
                                              then let { summands =
                                                     summands0; denominator =
                                                     denominator0 } = b0
                                                   in
                                                   let { summands =
                                                     summands1; denominator =
                                                     denominator1 } = b1
                                                   in
                                                   if let rec f1 l5 x1 =
                                                        match l5 with
                                                        | [] ->
                                                          (match x1 with
                                                           | [] -> true
                                                           | _ :: _ -> false)
                                                        | y1 :: l6 ->
                                                          (match x1 with
                                                           | [] -> false
                                                           | a4 :: l7 ->
                                                             if let (
                                                                  a5, b2) = y1
                                                                in
                                                                let (
                                                                  a6, b3) = a4
                                                                in
                                                                if match a5 with
                                                                   | Z0 ->
                                                                    (match a6 with
                                                                    | Z0 ->
                                                                    true
                                                                    | _ ->
                                                                    false)
                                                                   | Zpos p ->
                                                                    (match a6 with
                                                                    | Zpos p0 ->
                                                                    let rec f2 p1 x2 =
                                                                      
                                                                    match p1 with
                                                                    | XI p2 ->
                                                                    (match x2 with
                                                                    | XI p3 ->
                                                                    f2 p2 p3
                                                                    | _ ->
                                                                    false)
                                                                    | XO p2 ->
                                                                    (match x2 with
                                                                    | XO p3 ->
                                                                    f2 p2 p3
                                                                    | _ ->
                                                                    false)
                                                                    | XH ->
                                                                    (match x2 with
                                                                    | XH ->
                                                                    true
                                                                    | _ ->
                                                                    false)
                                                                    in f2 p p0
                                                                    | _ ->
                                                                    false)
                                                                   | Zneg p ->
                                                                    (match a6 with
                                                                    | Zneg p0 ->
                                                                    let rec f2 p1 x2 =
                                                                      
                                                                    match p1 with
                                                                    | XI p2 ->
                                                                    (match x2 with
                                                                    | XI p3 ->
                                                                    f2 p2 p3
                                                                    | _ ->
                                                                    false)
                                                                    | XO p2 ->
                                                                    (match x2 with
                                                                    | XO p3 ->
                                                                    f2 p2 p3
                                                                    | _ ->
                                                                    false)
                                                                    | XH ->
                                                                    (match x2 with
                                                                    | XH ->
                                                                    true
                                                                    | _ ->
                                                                    false)
                                                                    in f2 p p0
                                                                    | _ ->
                                                                    false)
                                                                then 
                                                                  (match b2 with
                                                                   | Z0 ->
                                                                    (match b3 with
                                                                    | Z0 ->
                                                                    true
                                                                    | _ ->
                                                                    false)
                                                                   | Zpos p ->
                                                                    (match b3 with
                                                                    | Zpos p0 ->
                                                                    let rec f2 p1 x2 =
                                                                      
                                                                    match p1 with
                                                                    | XI p2 ->
                                                                    (match x2 with
                                                                    | XI p3 ->
                                                                    f2 p2 p3
                                                                    | _ ->
                                                                    false)
                                                                    | XO p2 ->
                                                                    (match x2 with
                                                                    | XO p3 ->
                                                                    f2 p2 p3
                                                                    | _ ->
                                                                    false)
                                                                    | XH ->
                                                                    (match x2 with
                                                                    | XH ->
                                                                    true
                                                                    | _ ->
                                                                    false)
                                                                    in f2 p p0
                                                                    | _ ->
                                                                    false)
                                                                   | Zneg p ->
                                                                    (match b3 with
                                                                    | Zneg p0 ->
                                                                    let rec f2 p1 x2 =
                                                                      
                                                                    match p1 with
                                                                    | XI p2 ->
                                                                    (match x2 with
                                                                    | XI p3 ->
                                                                    f2 p2 p3
                                                                    | _ ->
                                                                    false)
                                                                    | XO p2 ->
                                                                    (match x2 with
                                                                    | XO p3 ->
                                                                    f2 p2 p3
                                                                    | _ ->
                                                                    false)
                                                                    | XH ->
                                                                    (match x2 with
                                                                    | XH ->
                                                                    true
                                                                    | _ ->
                                                                    false)
                                                                    in f2 p p0
                                                                    | _ ->
                                                                    false))
                                                                else false
                                                             then f1 l6 l7
                                                             else false)
                                                      in f1 summands0
                                                           summands1
                                                   then let rec f1 p x1 =
                                                          match p with
                                                          | XI p0 ->
                                                            (match x1 with
                                                             | XI p1 ->
                                                               f1 p0 p1
                                                             | _ -> false)
                                                          | XO p0 ->
                                                            (match x1 with
                                                             | XO p1 ->
                                                               f1 p0 p1
                                                             | _ -> false)
                                                          | XH ->
                                                            (match x1 with
                                                             | XH -> true
                                                             | _ -> false)
                                                        in f1 denominator0
                                                             denominator1
                                                   else false
                                              else false
                                           then f0 l3 l4
                                           else false)
                                    in f0 entries entries0
                                 then let { summands = summands0;
                                        denominator = denominator0 } = default
                                      in
                                      let { summands = summands1;
                                        denominator = denominator1 } =
                                        default0
                                      in
                                      if let rec f0 l2 x0 =
                                           match l2 with
                                           | [] ->
                                             (match x0 with
                                              | [] -> true
                                              | _ :: _ -> false)
                                           | y0 :: l3 ->
                                             (match x0 with
                                              | [] -> false
                                              | a1 :: l4 ->
                                                if let (a2, b0) = y0 in
                                                   let (a3, b1) = a1 in
                                                   if match a2 with
                                                      | Z0 ->
                                                        (match a3 with
                                                         | Z0 -> true
                                                         | _ -> false)
                                                      | Zpos p ->
                                                        (match a3 with
                                                         | Zpos p0 ->
                                                           let rec f1 p1 x1 =
                                                             match p1 with
                                                             | XI p2 ->
                                                               (match x1 with
                                                                | XI p3 ->
                                                                  f1 p2 p3
                                                                | _ -> false)
                                                             | XO p2 ->
                                                               (match x1 with
                                                                | XO p3 ->
                                                                  f1 p2 p3
                                                                | _ -> false)
                                                             | XH ->
                                                               (match x1 with
                                                                | XH -> true
                                                                | _ -> false)
                                                           in f1 p p0
                                                         | _ -> false)
                                                      | Zneg p ->
                                                        (match a3 with
                                                         | Zneg p0 ->
                                                           let rec f1 p1 x1 =
                                                             match p1 with
                                                             | XI p2 ->
                                                               (match x1 with
                                                                | XI p3 ->
                                                                  f1 p2 p3
                                                                | _ -> false)
                                                             | XO p2 ->
                                                               (match x1 with
                                                                | XO p3 ->
                                                                  f1 p2 p3
                                                                | _ -> false)
                                                             | XH ->
                                                               (match x1 with
                                                                | XH -> true
                                                                | _ -> false)
                                                           in f1 p p0
                                                         | _ -> false)
                                                   then (match b0 with
                                                         | Z0 ->
                                                           (match b1 with
                                                            | Z0 -> true
                                                            | _ -> false)
                                                         | Zpos p ->
                                                           (match b1 with
                                                            | Zpos p0 ->
                                                              let rec f1 p1 x1 =
                                                                match p1 with
                                                                | XI p2 ->
                                                                  (match x1 with
                                                                   | XI p3 ->
                                                                    f1 p2 p3
                                                                   | _ ->
                                                                    false)
                                                                | XO p2 ->
                                                                  (match x1 with
                                                                   | XO p3 ->
                                                                    f1 p2 p3
                                                                   | _ ->
                                                                    false)
                                                                | XH ->
                                                                  (match x1 with
                                                                   | XH ->
                                                                    true
                                                                   | _ ->
                                                                    false)
                                                              in f1 p p0
                                                            | _ -> false)
                                                         | Zneg p ->
                                                           (match b1 with
                                                            | Zneg p0 ->
                                                              let rec f1 p1 x1 =
                                                                match p1 with
                                                                | XI p2 ->
                                                                  (match x1 with
                                                                   | XI p3 ->
                                                                    f1 p2 p3
                                                                   | _ ->
                                                                    false)
                                                                | XO p2 ->
                                                                  (match x1 with
                                                                   | XO p3 ->
                                                                    f1 p2 p3
                                                                   | _ ->
                                                                    false)
                                                                | XH ->
                                                                  (match x1 with
                                                                   | XH ->
                                                                    true
                                                                   | _ ->
                                                                    false)
                                                              in f1 p p0
                                                            | _ -> false))
                                                   else false
                                                then f0 l3 l4
                                                else false)
                                         in f0 summands0 summands1
                                      then let rec f0 p x0 =
                                             match p with
                                             | XI p0 ->
                                               (match x0 with
                                                | XI p1 -> f0 p0 p1
                                                | _ -> false)
                                             | XO p0 ->
                                               (match x0 with
                                                | XO p1 -> f0 p0 p1
                                                | _ -> false)
                                             | XH ->
                                               (match x0 with
                                                | XH -> true
                                                | _ -> false)
                                           in f0 denominator0 denominator1
                                      else false
                                 else false
                               | _ -> false)
                         then if let rec f0 l2 x0 =
                                   match l2 with
                                   | [] ->
                                     (match x0 with
                                      | [] -> true
                                      | _ :: _ -> false)
                                   | y0 :: l3 ->
                                     (match x0 with
                                      | [] -> false
                                      | a1 :: l4 ->
                                        if let rec f1 p x1 =
                                             match p with
                                             | XI p0 ->
                                               (match x1 with
                                                | XI p1 -> f1 p0 p1
                                                | _ -> false)
                                             | XO p0 ->
                                               (match x1 with
                                                | XO p1 -> f1 p0 p1
                                                | _ -> false)
                                             | XH ->
                                               (match x1 with
                                                | XH -> true
                                                | _ -> false)
                                           in f1 y0 a1
                                        then f0 l3 l4
                                        else false)
                                 in f0 above0 above1
                              then let rec f0 l2 x0 =
                                     match l2 with
                                     | [] ->
                                       (match x0 with
                                        | [] -> true
                                        | _ :: _ -> false)
                                     | y0 :: l3 ->
                                       (match x0 with
                                        | [] -> false
                                        | a1 :: l4 ->
                                          if let rec f1 p x1 =
                                               match p with
                                               | XI p0 ->
                                                 (match x1 with
                                                  | XI p1 -> f1 p0 p1
                                                  | _ -> false)
                                               | XO p0 ->
                                                 (match x1 with
                                                  | XO p1 -> f1 p0 p1
                                                  | _ -> false)
                                               | XH ->
                                                 (match x1 with
                                                  | XH -> true
                                                  | _ -> false)
                                             in f1 y0 a1
                                          then f0 l3 l4
                                          else false)
                                   in f0 below0 below1
                              else false
                         else false
                      then f l0 l1
                      else false)
               in f vertices0 vertices1
            then let { summands = summands0; denominator = denominator0 } =
                   zx_scalar0
                 in
                 let { summands = summands1; denominator = denominator1 } =
                   zx_scalar1
                 in
                 if let rec f l x =
                      match l with
                      | [] -> (match x with
                               | [] -> true
                               | _ :: _ -> false)
                      | y :: l0 ->
                        (match x with
                         | [] -> false
                         | a0 :: l1 ->
                           if let (a1, b0) = y in
                              let (a2, b1) = a0 in
                              if match a1 with
                                 | Z0 ->
                                   (match a2 with
                                    | Z0 -> true
                                    | _ -> false)
                                 | Zpos p ->
                                   (match a2 with
                                    | Zpos p0 ->
                                      let rec f0 p1 x0 =
                                        match p1 with
                                        | XI p2 ->
                                          (match x0 with
                                           | XI p3 -> f0 p2 p3
                                           | _ -> false)
                                        | XO p2 ->
                                          (match x0 with
                                           | XO p3 -> f0 p2 p3
                                           | _ -> false)
                                        | XH ->
                                          (match x0 with
                                           | XH -> true
                                           | _ -> false)
                                      in f0 p p0
                                    | _ -> false)
                                 | Zneg p ->
                                   (match a2 with
                                    | Zneg p0 ->
                                      let rec f0 p1 x0 =
                                        match p1 with
                                        | XI p2 ->
                                          (match x0 with
                                           | XI p3 -> f0 p2 p3
                                           | _ -> false)
                                        | XO p2 ->
                                          (match x0 with
                                           | XO p3 -> f0 p2 p3
                                           | _ -> false)
                                        | XH ->
                                          (match x0 with
                                           | XH -> true
                                           | _ -> false)
                                      in f0 p p0
                                    | _ -> false)
                              then (match b0 with
                                    | Z0 ->
                                      (match b1 with
                                       | Z0 -> true
                                       | _ -> false)
                                    | Zpos p ->
                                      (match b1 with
                                       | Zpos p0 ->
                                         let rec f0 p1 x0 =
                                           match p1 with
                                           | XI p2 ->
                                             (match x0 with
                                              | XI p3 -> f0 p2 p3
                                              | _ -> false)
                                           | XO p2 ->
                                             (match x0 with
                                              | XO p3 -> f0 p2 p3
                                              | _ -> false)
                                           | XH ->
                                             (match x0 with
                                              | XH -> true
                                              | _ -> false)
                                         in f0 p p0
                                       | _ -> false)
                                    | Zneg p ->
                                      (match b1 with
                                       | Zneg p0 ->
                                         let rec f0 p1 x0 =
                                           match p1 with
                                           | XI p2 ->
                                             (match x0 with
                                              | XI p3 -> f0 p2 p3
                                              | _ -> false)
                                           | XO p2 ->
                                             (match x0 with
                                              | XO p3 -> f0 p2 p3
                                              | _ -> false)
                                           | XH ->
                                             (match x0 with
                                              | XH -> true
                                              | _ -> false)
                                         in f0 p p0
                                       | _ -> false))
                              else false
                           then f l0 l1
                           else false)
                    in f summands0 summands1
                 then let rec f p x =
                        match p with
                        | XI p0 ->
                          (match x with
                           | XI p1 -> f p0 p1
                           | _ -> false)
                        | XO p0 ->
                          (match x with
                           | XO p1 -> f p0 p1
                           | _ -> false)
                        | XH -> (match x with
                                 | XH -> true
                                 | _ -> false)
                      in f denominator0 denominator1
                 else false
            else false
       else false
  else false

(** val widens : bool option list -> bool option list -> bool **)

let widens wide narrow =
  all2 (fun x y ->
    (||) (eq_op (option_eqType bool_eqType) (Obj.magic x) (Obj.magic None))
      (eq_op (option_eqType bool_eqType) (Obj.magic x) (Obj.magic y))) wide
    narrow

(** val twin_name : (positive * bool) -> positive **)

let twin_name x =
  if snd x then XI (fst x) else XO (fst x)

(** val sum_of_map :
    question -> (exact, positive) zx -> bool option list -> bool option list
    -> path_sum option **)

let sum_of_map q =
  let t = Zpos q.parts_of_eighth in
  (fun d ->
  if q.is_mixed
  then path_sum_of t twin_name (zx_cpm conjugate (product t) d)
  else path_sum_of t (fun x -> x) d)

(** val covers : question -> bool option list -> bool option list -> bool **)

let covers q input output =
  (&&) (widens input q.input_pattern) (widens output q.output_pattern)

(** val check_entries :
    question -> z list -> n -> bool option list -> bool option list ->
    inner_products -> exact -> exact -> unit answer **)

let check_entries q factors last_step =
  let t = Zpos q.parts_of_eighth in
  (fun input output how n0 d ->
  match require last_step (covers q input output) with
  | Accepted _ ->
    check_ratio t factors last_step (sum_of_map q q.diagram_a input output)
      (sum_of_map q q.diagram_b input output) input output how n0 d
  | Refused why -> Refused why)

(** val check_identical :
    question -> z list -> n -> (exact, positive) zx -> (exact, positive) zx
    -> exact -> exact -> unit answer **)

let check_identical q factors last_step =
  let t = Zpos q.parts_of_eighth in
  (fun a b n0 d ->
  require last_step
    ((&&) (is_left (diagrams_agree a b)) (are_equal t factors n0 d)))

(** val check_purified :
    question -> z list -> n -> bool option list -> positive list -> positive
    list -> inner_products option -> exact -> exact -> unit answer **)

let check_purified q factors last_step =
  let t = Zpos q.parts_of_eighth in
  (fun input kept_a kept_b how n0 d ->
  let outputs = size q.diagram_a.zx_outputs in
  let output = open_ends (addn outputs (size kept_a)) in
  let a = before_discarding q.diagram_a kept_a in
  let b = before_discarding q.diagram_b kept_b in
  (match require last_step
           ((&&) ((&&) q.is_mixed (same_wires q))
             ((&&)
               ((&&) (can_purify q.diagram_a kept_a)
                 (can_purify q.diagram_b kept_b))
               ((&&)
                 (eq_op nat_eqType (Obj.magic size kept_a)
                   (Obj.magic size kept_b))
                 ((&&)
                   (eq_op nat_eqType (Obj.magic size q.diagram_a.zx_inputs)
                     (Obj.magic size input))
                   (covers q (cat input input)
                     (cat (open_ends outputs) (open_ends outputs))))))) with
   | Accepted _ ->
     (match how with
      | Some how0 ->
        check_ratio t factors last_step
          (path_sum_of t (fun x -> x) a input output)
          (path_sum_of t (fun x -> x) b input output) input output how0 n0 d
      | None -> check_identical q factors last_step a b n0 d)
   | Refused why -> Refused why))

(** val is_allowed : question -> z list -> exact -> exact -> bool **)

let is_allowed q factors =
  let t = Zpos q.parts_of_eighth in
  (fun n0 d ->
  match q.allowed with
  | Exactly -> are_equal t factors n0 d
  | UpToPhase ->
    are_equal t factors (modulus_squared t n0) (modulus_squared t d)
  | UpToScalar -> true)

(** val conclude_equal :
    question -> z list -> n -> exact -> exact -> verdict answer **)

let conclude_equal q factors last_step =
  let t = Zpos q.parts_of_eighth in
  (fun n0 d ->
  match require last_step
          ((&&) (same_wires q)
            ((&&) (is_nonzero t factors n0)
              ((&&) (is_nonzero t factors d) (is_allowed q factors n0 d)))) with
  | Accepted _ -> Accepted (Equal (n0, d))
  | Refused why -> Refused why)

(** val entry_value :
    question -> z list -> n -> (exact, positive) zx -> entry_pair ->
    evaluation -> exact answer **)

let entry_value q factors last_step =
  let t = Zpos q.parts_of_eighth in
  (fun d x how ->
  match or_refusal last_step
          (sum_of_map q d (map0 (fun x0 -> Some x0) x.at_input)
            (map0 (fun x0 -> Some x0) x.at_output)) with
  | Accepted sum -> check_value t factors sum how
  | Refused why -> Refused why)

(** val entry_values :
    question -> z list -> n -> entry_pair list -> (exact * exact) list answer **)

let rec entry_values q factors last_step = function
| [] -> Accepted []
| x :: rest ->
  (match require last_step
           ((&&) (fits_pattern q.input_pattern x.at_input)
             (fits_pattern q.output_pattern x.at_output)) with
   | Accepted _ ->
     (match entry_value q factors last_step q.diagram_a x x.in_a with
      | Accepted a ->
        (match entry_value q factors last_step q.diagram_b x x.in_b with
         | Accepted b ->
           (match entry_values q factors last_step rest with
            | Accepted more -> Accepted ((a, b) :: more)
            | Refused why -> Refused why)
         | Refused why -> Refused why)
      | Refused why -> Refused why)
   | Refused why -> Refused why)

(** val no_ratio :
    question -> z list -> (exact * exact) -> (exact * exact) -> bool **)

let no_ratio q factors =
  let t = Zpos q.parts_of_eighth in
  (fun first second ->
  let (a, b) = first in
  let (a', b') = second in
  (||) ((&&) (is_zero t factors a) (is_nonzero t factors b))
    ((||) ((&&) (is_zero t factors b) (is_nonzero t factors a))
      ((||)
        (is_nonzero t factors
          (difference t (product t a b') (product t b a')))
        (match q.allowed with
         | Exactly -> is_nonzero t factors (difference t a b)
         | UpToPhase ->
           is_nonzero t factors
             (difference t (modulus_squared t a) (modulus_squared t b))
         | UpToScalar -> false))))

(** val conclude_different :
    question -> z list -> n -> (exact * exact) list -> verdict answer **)

let conclude_different q factors last_step values =
  match require last_step
          ((||) (negb (same_wires q))
            (has (fun first -> has (no_ratio q factors first) values) values)) with
  | Accepted _ -> Accepted Different
  | Refused why -> Refused why

(** val inner_product_values :
    question -> z list -> n -> bool option list -> bool option list ->
    inner_products -> (exact * exact) list answer **)

let inner_product_values q factors last_step =
  let t = Zpos q.parts_of_eighth in
  (fun input output how ->
  match require last_step
          ((&&) (widens q.input_pattern input)
            (widens q.output_pattern output)) with
  | Accepted _ ->
    (match check_inner_products t factors last_step
             (sum_of_map q q.diagram_a input output)
             (sum_of_map q q.diagram_b input output) input output how with
     | Accepted gram ->
       let (p, bb) = gram in
       let (aa, ab) = p in Accepted ((aa, ab) :: (((conjugate ab), bb) :: []))
     | Refused why -> Refused why)
  | Refused why -> Refused why)

(** val check_argument :
    question -> z list -> n -> argument -> verdict answer **)

let check_argument q factors last_step =
  let t = Zpos q.parts_of_eighth in
  (fun why ->
  match why with
  | Identical (n0, d) ->
    (match check_identical q factors last_step q.diagram_a q.diagram_b n0 d with
     | Accepted _ -> conclude_equal q factors last_step n0 d
     | Refused why0 -> Refused why0)
  | InRatio (input, output, how, n0, d) ->
    (match check_entries q factors last_step input output how n0 d with
     | Accepted _ -> conclude_equal q factors last_step n0 d
     | Refused why0 -> Refused why0)
  | InRatioPurified (input, kept_a, kept_b, how, n0, d) ->
    (match check_purified q factors last_step input kept_a kept_b how n0 d with
     | Accepted _ ->
       conclude_equal q factors last_step (modulus_squared t n0)
         (modulus_squared t d)
     | Refused why0 -> Refused why0)
  | Witnesses entries ->
    (match entry_values q factors last_step entries with
     | Accepted values -> conclude_different q factors last_step values
     | Refused why0 -> Refused why0)
  | OutOfRatio (input, output, how) ->
    (match inner_product_values q factors last_step input output how with
     | Accepted values -> conclude_different q factors last_step values
     | Refused why0 -> Refused why0))

(** val check : question -> certificate -> verdict answer **)

let check q c =
  check_argument q c.prime_factors c.last_step_of c.argument_of
