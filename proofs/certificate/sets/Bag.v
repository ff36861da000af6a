(** * Multisets of kinds, as a program *)

From Ptct.certificate.numbers Require Export Tree.

Local Open Scope Z_scope.

(** Kinds, each with a number of jobs. *)
Definition bag := list (Z * Z).

Definition put (kind : Z) (b : bag) : bag :=
  match b with
  | (first, copies) :: rest => if first =? kind then (kind, copies + 1) :: rest else (kind, 1) :: b
  | [] => [(kind, 1)]
  end.

Fixpoint worth (price : Z -> Z) (b : bag) : Z :=
  match b with [] => 0 | (kind, copies) :: rest => copies * price kind + worth price rest end.

Definition jobs_of (kind : Z) : bag -> Z := worth (fun other => if other =? kind then 1 else 0).

Definition holds (kind : Z) (b : bag) : bool := existsb (fun member => fst member =? kind) b.

Fixpoint take_out (kind copies : Z) (b : bag) : bag :=
  match b with
  | [] => [(kind, - copies)]
  | (first, present) :: rest =>
      if first =? kind then (kind, present - copies) :: rest
      else (first, present) :: take_out kind copies rest
  end.

Definition without (taken b : bag) : bag :=
  fold_right (fun '(kind, copies) => take_out kind copies) b taken.

(** The function [f], quick to call from 0 to one less than the length of [l]. *)
Definition tabulate {A} (l : list A) (f : Z -> Z) : Z -> Z :=
  let table := tree_of (map (fun '(kind, _) => (kind, f kind)) (numbered 0 l)) in
  fun kind => match look_up kind table with Some known => known | None => f kind end.
