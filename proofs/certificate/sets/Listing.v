(** * The list of sets and the test that it is complete, as a program *)

From Ptct.certificate.price Require Export PriceRule.
From Ptct.certificate.sets Require Export Bag.

Record kind := { kind_number : Z; kind_factor : number; kind_price : number }.

(** The jobs r down to 1: job r's kind, the table for r, the jobs below r, and
    those of them that have another kind. *)
Inductive stock := Empty | Job (k : kind) (line : polyline) (smaller other_kinds : stock).

Fixpoint kinds_in (s : stock) : list kind :=
  match s with Empty => [] | Job k _ smaller _ => k :: kinds_in smaller end.

Definition add_to_stock (row : price_row) (smaller : stock) : option stock :=
  let new number :=
    let k := {| kind_number := number; kind_factor := job_factor row; kind_price := job_price row |}
    in Some (Job k (gains row) smaller smaller) in
  match smaller with
  | Empty => new 0%Z
  | Job k _ _ others =>
      if negb (equal (job_factor row) (kind_factor k)) then new (Z.succ (kind_number k))
      else if equal (job_price row) (kind_price k) then Some (Job k (gains row) smaller others)
      else None
  end.

Fixpoint stock_of (rows : list price_row) : option stock :=
  match rows with
  | [] => Some Empty
  | row :: smaller => match stock_of smaller with Some s => add_to_stock row s | None => None end
  end.

Definition line_in (s : stock) : polyline :=
  match s with Empty => gains_in [] | Job _ line _ _ => line end.

(** What one machine runs. *)
Record set := { members : bag; set_cost : number }.

Definition with_job (k : kind) (s : set) : set :=
  {| members := put (kind_number k) (members s); set_cost := place (kind_factor k) (set_cost s) |}.

(** β(S, r) >= B, where [line] is the table for r and [slack] is Z − μ(S) − B. *)
Definition is_excused (line : polyline) (slack load : number) : bool :=
  at_most (value_at line load) (add slack load).

(** The entries still to read, the number of the next, and the sets read, latest first. *)
Record reading := { unread : list (Z * Z); next_number : Z; found : list set }.

(** Reads the descendants of set [parent], which is [s], that add jobs of
    [jobs]. [excused] says that none of them has to be listed. *)
Fixpoint read_sets (jobs : stock) (parent : Z) (s : set) (slack : number) (excused : bool)
    (r : reading) : option reading :=
  match jobs with
  | Empty => Some r
  | Job k line smaller other_kinds =>
      let excused := excused || is_excused line slack (set_cost s) in
      let go_on := read_sets other_kinds parent s slack excused in
      let child_slack := subtract slack (kind_price k) in
      let (its_parent, its_kind) := hd (-1, 0)%Z (unread r) in
      if (its_parent =? parent)%Z && (its_kind =? kind_number k)%Z then
        let child := with_job k s in
        let r' := {| unread := tl (unread r); next_number := Z.succ (next_number r);
                     found := child :: found r |} in
        match read_sets smaller (next_number r) child child_slack false r' with
        | Some r => go_on r
        | None => None
        end
      else if excused then (if (its_parent =? parent)%Z then go_on r else Some r)
      else if is_excused (line_in smaller) child_slack (place (kind_factor k) (set_cost s))
      then go_on r
      else None
  end.

(** The sets in their order, if every other is excused. [slack] is Z − B. *)
Definition complete_list (jobs : stock) (slack : number) (entries : list (Z * Z))
    : option (list set) :=
  match read_sets jobs 0 {| members := []; set_cost := zero |} slack false
                  {| unread := entries; next_number := 1; found := [] |} with
  | Some {| unread := []; found := sets |} => Some (rev_append sets [])
  | _ => None
  end.
