(* The checker as OCaml. checker/checker.ml is a copy of what this writes. Integers stay the binary
   numerals of Coq, so nothing can overflow. *)
From Coq Require Import Extraction ExtrOcamlBasic.
From Zxgoi Require Import Verdicts.

Extraction "checker.ml" check.
