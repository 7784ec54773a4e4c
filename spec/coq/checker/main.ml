(* Reads a question and a certificate from standard input, and prints what `Checker.check` answers.
   This file is not proved, so it only parses. zxgoi_checks/proved/ writes the input.

   The input is words with spaces between them. An integer is in binary, a list starts with its
   length in decimal, and a record has its fields in order. The question comes first and is complete
   before any of the certificate is read. *)
open Checker

let word () = Scanf.scanf " %s" Fun.id
let unexpected text = failwith ("unexpected word: " ^ text)
let list item () = List.init (int_of_string (word ())) (fun _ -> ()) |> List.rev_map item |> List.rev
let pair first second () = let a = first () in let b = second () in (a, b)

let binary text =
  if text.[0] <> '1' then unexpected text;
  let add p = function '0' -> XO p | '1' -> XI p | _ -> unexpected text in
  Seq.fold_left add XH (String.to_seq (String.sub text 1 (String.length text - 1)))
let positive () = binary (word ())
let natural () = match word () with "0" -> N0 | text -> Npos (binary text)
let integer () = match word () with
  | "0" -> Z0
  | text when text.[0] = '-' -> Zneg (binary (String.sub text 1 (String.length text - 1)))
  | text -> Zpos (binary text)
let bit () = match word () with "0" -> false | "1" -> true | text -> unexpected text
let pattern = list (fun () ->
  match word () with "x" -> None | "0" -> Some false | "1" -> Some true | text -> unexpected text)
let names = list positive

let exact () =
  let summands = list (pair integer integer) () in
  { summands; denominator = positive () }

let shape () = match word () with
  | "Z" -> Green (exact ())
  | "X" -> Red (exact ())
  | "H" -> HGate
  | "cup" | "cap" -> Bend
  | "ground" -> Discard
  | "box" -> let entries = list (pair (list bit) exact) () in BoxOf (entries, exact ())
  | text -> unexpected text

let vertex () =
  let shape_of = shape () in
  let above, below = pair names names () in
  { shape_of; above; below }

let diagram () =
  let zx_inputs, zx_outputs = pair names names () in
  let vertices, zx_scalar = pair (list vertex) exact () in
  { zx_inputs; zx_outputs; vertices; zx_scalar }

let question () =
  let parts_of_eighth = positive () in
  let diagram_a, diagram_b = pair diagram diagram () in
  let is_mixed = bit () in
  let input_pattern, output_pattern = pair pattern pattern () in
  let allowed = match word () with
    | "exact" -> Exactly | "phase" -> UpToPhase | "scalar" -> UpToScalar | text -> unexpected text in
  { parts_of_eighth; diagram_a; diagram_b; is_mixed; input_pattern; output_pattern; allowed }

(* A mistake from here to `certificate` could only make the checker refuse a true claim. *)

let reduction () =
  let rule = word () in
  let y = positive () in
  match rule with
  | "free" -> Free y
  | "quarter" -> Quarter (y, list names ())
  | "equation" -> let z = positive () in Equation (y, z, list names ())
  | "change" -> Change (y, list names ())
  | "vanish" -> Vanish y
  | text -> unexpected text
let reductions = list (pair natural reduction)

let evaluation () =
  let reductions_of, stated = pair reductions exact () in
  { reductions_of; stated; value_step = natural () }

let inner_products () =
  let steps_a, steps_b = pair reductions reductions () in
  let gram_aa, gram_ab = pair evaluation evaluation () in
  { steps_a; steps_b; gram_aa; gram_ab; gram_bb = evaluation () }

let entry_pair () =
  let at_input, at_output = pair (list bit) (list bit) () in
  let in_a, in_b = pair evaluation evaluation () in
  { at_input; at_output; in_a; in_b }

let argument () = match word () with
  | "identical" -> let n, d = pair exact exact () in Identical (n, d)
  | "ratio" ->
      let input, output = pair pattern pattern () in
      let how, (n, d) = pair inner_products (pair exact exact) () in
      InRatio (input, output, how, n, d)
  | "purified" ->
      let input, (kept_a, kept_b) = pair pattern (pair names names) () in
      let how = if bit () then Some (inner_products ()) else None in
      let n, d = pair exact exact () in
      InRatioPurified (input, kept_a, kept_b, how, n, d)
  | "witnesses" -> Witnesses (list entry_pair ())
  | "apart" ->
      let input, output = pair pattern pattern () in
      OutOfRatio (input, output, inner_products ())
  | text -> unexpected text

let certificate () =
  let prime_factors = list integer () in
  let argument_of, last_step_of = pair argument natural () in
  { prime_factors; argument_of; last_step_of }

let rec small = function XH -> 1 | XO p -> 2 * small p | XI p -> 2 * small p + 1
let step_number = function N0 -> 0 | Npos p -> small p

let () =
  (* The lists are long, and each minor collection walks the stack, so collect seldom. *)
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 22; space_overhead = 200 };
  let q, c = pair question certificate () in
  match check q c with
  | Accepted (Equal _) -> print_endline "equal"
  | Accepted Different -> print_endline "different"
  | Refused (Wrong step) -> Printf.printf "wrong %d\n" (step_number step)
  | Refused (TooLarge step) -> Printf.printf "large %d\n" (step_number step)
