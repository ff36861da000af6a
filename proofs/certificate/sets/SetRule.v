(** * The set rule, as a program *)

From Ptct.certificate.sets Require Export Cover.

(** Small enough to hold every price exactly. No cost is below 1. *)
Definition unit_for (nodes : list node) : Z :=
  let prices n := match n with Prices prices _ => prices | _ => [] end in
  let finer unit price := Z.min unit (exponent price) in
  fold_left (fun unit n => fold_left finer (prices n) unit) nodes (- precision)%Z.

Definition entries_of (unit : Z) (sets : list set) : list entry :=
  map (fun '(number, s) => {| set_number := number; set_of := s;
                              units := units_down unit (set_cost s) |})
      (numbered 1 sets).

Definition bag_with (kinds : list kind) (b : bag) : bag :=
  fold_left (fun b k => put (kind_number k) b) kinds b.

Definition check_cover (m : positive) (bound : number) (all : bag) (sets : list set)
    (nodes : list node) : verdict :=
  let unit := unit_for nodes in
  let entries := entries_of unit sets in
  let start := {| remaining := all; jobs_left := tabulate all (fun kind => jobs_of kind all);
                  machines_left := Zpos m; surplus := negate bound; allowed := entries |} in
  check_nodes unit (tree_of (map (fun e => (set_number e, e)) entries)) 0 [start] nodes.

Definition check_sets (m : positive) (bound : number) (table : pricing) (listed : list (Z * Z))
    (nodes : list node) : verdict :=
  match stock_of (rows table) with
  | None => Rejected BadSets
  | Some jobs =>
      let others := multiply (of_Q (inject_Z (Zpos m - 1))) (value_at (line_in jobs) zero) in
      match complete_list jobs (subtract (subtract (paid table) others) bound) listed with
      | None => Rejected BadSets
      | Some sets => check_cover m bound (bag_with (kinds_in jobs) []) sets nodes
      end
  end.
