(** * The checker in OCaml

    The only directives are the standard library's, which map booleans, lists,
    options and pairs to OCaml's, and Z and positive to Zarith's integers. *)

From Coq Require Import ExtrOcamlBasic ExtrOcamlZBigInt.
From Ptct.certificate.search Require Import Checker.
From Ptct.certificate.variants.program Require Import Checker.

Extraction "proved.ml" check check_variant.
