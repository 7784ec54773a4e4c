(* Carries requests to the programs of Extract.v, as whole numbers on standard input and output.
   A list is its length and then its members. Arithmetic is asked of the caller. *)
module E = Extracted

let int () = Scanf.scanf " %d" Fun.id
let flag () = int () = 1
let list read () = Array.to_list (Array.init (int ()) (fun _ -> read ()))
let pair first second () = let a = first () in (a, second ())
let token = pair (pair int flag) (list int)
let state = list (pair (fun () -> Obj.repr (int ())) (list token))

let put = Printf.printf " %d"
let put_list put_one members = put (List.length members); List.iter put_one members
let put_token ((edge, up), bits) = put edge; put (Bool.to_int up); put_list put bits
let put_state = put_list (fun (number, term) -> put (Obj.obj number); put_list put_token term)

let answers = Hashtbl.create 99
let ask what arguments =
  match Hashtbl.find_opt answers (what, arguments) with
  | Some answer -> answer
  | None ->
    print_string what; List.iter put arguments; print_newline ();
    let answer = int () in
    Hashtbl.add answers (what, arguments) answer; answer

let generator index =
  let kind_of = E.[| Spider; Hadamard; Cup; Cap; Ground; Box |].(int ()) in
  let phase = Obj.repr (int ()) in
  let inputs, outputs = pair (list int) (list int) () in
  let box_entry u = Obj.repr (ask "entry" (index :: u)) in
  E.{ label_of = { kind_of; phase; box_entry }; inputs; outputs }

(* Words allocated measure the work, so that the same questions are given up on every computer. *)
exception Too_large
let allowed = ref infinity

let load () =
  Hashtbl.reset answers;
  let mixed, root = pair flag int () in
  let generators = Array.init (int ()) generator in
  (* For each edge: its dimension, and the generators at its top and its bottom, or -1. *)
  let edges = Array.of_list (list (pair int (pair int int)) ()) in
  let target (edge, up) = (if up then fst else snd) (snd edges.(edge)) in
  let ahead arrow =
    if Gc.minor_words () > !allowed then raise Too_large;
    if target arrow < 0 then None else Some generators.(target arrow) in
  let step, run =
    E.programs_of (fun a b -> ask "plus" [a; b]) (fun a b -> ask "times" [a; b])
      (fun a -> ask "minus" [a]) (fun a -> ask "conjugate" [a]) root mixed
      (fun edge -> fst edges.(edge)) ahead in
  let earliest arrows =
    snd (List.fold_left min (max_int, 0) (List.mapi (fun k a -> (target (Obj.magic a), k)) arrows)) in
  (step, run earliest max_int)

(* Questions on one diagram follow each other, each after a 1. A 0 brings the next diagram. *)
let rec serve (step, run) =
  if not (flag ()) then serve (load ()) else begin
    allowed := Gc.minor_words () +. float (int ());
    let start = state () in
    let move = if flag () then Some (pair (list token) token ()) else None in
    (match (match move with Some (term, k) -> step start term k | None -> run start) with
     | Some after -> print_string "state"; put_state after
     | None -> print_string "none"
     | exception Too_large -> print_string "large");
    print_newline ();
    serve (step, run)
  end

let () = try ignore (int ()); serve (load ()) with End_of_file -> ()
