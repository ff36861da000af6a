(** * The price rule, as a program *)

From Ptct.certificate Require Export Number.

(** A sample load, and a lower bound on V_r there. *)
Definition point := (number * number)%type.

(** μ_1 + … + μ_r and the points of V_r. A table lists them for r down to 1. *)
Record price_row := { paid : number; points : tree point }.

Definition paid_in (table : list price_row) : number :=
  match table with [] => zero | row :: _ => paid row end.

Definition points_in (table : list price_row) : tree point :=
  match table with [] => Leaf | row :: _ => points row end.

(** The chord between two points, or slope 1 after the last. *)
Definition interpolate (load : number) (below : point) (above : option point) : number :=
  let (start, low) := below in
  let past := subtract load start in
  match above with
  | None => add low past
  | Some (stop, high) =>
      add low (divide (multiply past (subtract high low)) (subtract stop start))
  end.

Fixpoint between_neighbours (load : number) (t : tree point) (below : point)
    (above : option point) : number :=
  match t with
  | Leaf => interpolate load below above
  | Node earlier here later =>
      if at_most (fst here) load
      then between_neighbours load later here above
      else between_neighbours load earlier below (Some here)
  end.

(** A lower bound on V_r(load). With no points it is the load, which is V_0. *)
Definition estimate (table : list price_row) (load : number) : number :=
  between_neighbours load (points_in table) (load, load) None.

(** The load after a job of factor [a] is placed in front. *)
Definition place (a load : number) : number := multiply a (add one load).

Definition sample (table : list price_row) (a price load : number) : point :=
  let skip := add (estimate table load) price in
  let take := estimate table (place a load) in
  (load, round_down (if at_most skip take then skip else take)).

Definition ascend_from_zero (loads : list number) : bool :=
  match loads with
  | [] => false
  | first :: _ =>
      nonnegative first && at_most first zero
      && neighbours_satisfy (fun x y => negb (at_most y x)) loads
  end.

(** [factors] ascend. *)
Fixpoint add_price_rows (table : list price_row) (factors prices : list number)
    (samples : list (list number)) : option (list price_row) :=
  match factors, prices, samples with
  | [], [], [] => Some table
  | a :: factors, price :: prices, loads :: samples =>
      if nonnegative price && ascend_from_zero loads
      then let row := {| paid := add price (paid_in table);
                         points := tree_of (map (sample table a price) loads) |} in
           add_price_rows (row :: table) factors prices samples
      else None
  | _, _, _ => None
  end.

Definition price_bound (m : positive) (table : list price_row) (loads : list number) : number :=
  subtract (add_all (map (estimate table) loads))
           (multiply (of_Q (Z.pred (Zpos m) # 1)) (paid_in table)).
