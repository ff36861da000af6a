(** * The level rule, as a program *)

From Ptct.certificate.numbers Require Export Number.

(** a_t, A_t and L_t. A table lists them for t = r down to 1, so its tail is
    the table for one job less. *)
Record level_row := { factor : number; least_product : number; least_total : number }.

Definition product_in (table : list level_row) : number :=
  match table with [] => one | row :: _ => least_product row end.

Definition total_in (table : list level_row) : number :=
  match table with [] => zero | row :: _ => least_total row end.

(** m·ρ, if 0 <= ρ and ρ^m <= [limit]. *)
Definition earning (m : positive) (root limit : number) : option number :=
  if nonnegative root && at_most (power_up root m) limit
  then Some (multiply (of_Q (Zpos m # 1)) root)
  else None.

(** ** The table *)

(** The next row, with L_t = L_(t-1) + a_t. *)
Definition plain_row (table : list level_row) (a : number) : level_row :=
  {| factor := a;
     least_product := round_down (multiply a (product_in table));
     least_total := add_down a (total_in table) |}.

Definition raise_total (row : level_row) (other : number) : level_row :=
  if at_most other (least_total row) then row
  else {| factor := factor row; least_product := least_product row; least_total := other |}.

(** The last [count] values of L, oldest first, in front of [queue]. *)
Fixpoint recent_totals (count : nat) (table : list level_row) (queue : list number) :=
  match count with
  | O => queue
  | S fewer => recent_totals fewer (tl table) (total_in table :: queue)
  end.

(** The rows from t = m on. The queue, refilled every m rows, starts with L_(t-m). *)
Fixpoint add_rooted_rows (m : positive) (table : list level_row) (queue factors roots : list number)
    : option (list level_row) :=
  match factors, roots with
  | [], [] => Some table
  | a :: larger, root :: later =>
      let row := plain_row table a in
      let queue := match queue with [] => recent_totals (Pos.to_nat m) table [] | _ => queue end in
      match earning m root (least_product row), queue with
      | Some earned, below :: queue =>
          add_rooted_rows m (raise_total row (add_down earned below) :: table) queue larger later
      | _, _ => None
      end
  | _, _ => None
  end.

(** [factors] ascend. *)
Definition level_table (m : positive) (factors roots : list number) : option (list level_row) :=
  let rootless := pred (Pos.to_nat m) in
  let table := fold_left (fun table a => plain_row table a :: table) (firstn rootless factors) [] in
  add_rooted_rows m table [] (skipn rootless factors) roots.

(** ** Stages

    A machine's weight is kept as a load, which is the weight less 1. A share
    above its weight needs no test of its own: the weight turns negative, and
    so fails later as a share or at the end. *)

(** Each machine's share and its load after the stage. *)
Fixpoint share_out (advancing : nat) (loads shares : list number) : list (number * number) :=
  match loads, advancing with
  | [], _ => []
  | load :: others, S fewer => (add one load, zero) :: share_out fewer others shares
  | load :: others, O =>
      (hd zero shares, subtract load (hd zero shares)) :: share_out O others (tl shares)
  end.

Fixpoint has_at_least {A} (count : nat) (l : list A) : bool :=
  match count, l with
  | O, _ => true
  | S fewer, _ :: rest => has_at_least fewer rest
  | S _, [] => false
  end.

(** [so_far] plus what the stages prove. *)
Fixpoint level_bound (m : positive) (table : list level_row) (loads : list number)
    (stages : list stage) (so_far : number) : option number :=
  match stages with
  | [] =>
      if forallb nonnegative loads
      then Some (add so_far (add (add_all loads) (total_in table)))
      else None
  | {| stage_root := root; waiting_shares := waiting |} :: later =>
      let advancing := (length loads - length waiting)%nat in
      let outcome := share_out advancing loads waiting in
      let shares := map fst outcome in
      if has_at_least (length waiting) loads && has_at_least advancing table
         && forallb nonnegative shares
      then match earning m root (multiply (product_in table) (multiply_all shares)) with
           | Some earned =>
               level_bound m (skipn advancing table) (map snd outcome) later (add so_far earned)
           | None => None
           end
      else None
  end.
