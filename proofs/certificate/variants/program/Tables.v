(** * The tables of the product rule and of the search, as a program

    All three hold upper bounds on a function that does not rise: G, H, and −U. *)

From Ptct.certificate.price Require Export GainTable.
From Ptct.certificate.variants.program Require Export Jobs.

(** What a table knows of the jobs from some job on. *)
Record row := {
  grid : list number;    (** the samples *)
  bounds_at : polyline;
  last_fall : number;    (** the function falls at least this steeply everywhere *)
  all_prices : number    (** at most their sum; the product rule does not use it *)
}.

Definition tabulate (bound : number -> number) (samples : list number) : polyline :=
  let point x := (x, bound x) in (point zero, tree_of (map point (filter (less zero) samples))).

(** ** Reading a row *)

Definition samples_around (r : row) (x : number) : point * option point :=
  neighbours (fun p => at_most (fst p) x) (snd (bounds_at r)) (fst (bounds_at r)) None.

(** The bound at the last sample up to [x]. *)
Definition read_step (r : row) (x : number) : number := snd (fst (samples_around r x)).

(** For a convex function: the chord, or the line after the last sample. *)
Definition read_chord (r : row) (x : number) : number :=
  let '((start, y), next) := samples_around r x in
  if at_most x start then y else
  let fall := match next with
              | Some (stop, y') => divide (subtract_below y y') (subtract_above stop start)
              | None => last_fall r
              end in
  if at_most fall zero then y else subtract_above y (multiply fall (subtract_below x start)).

(** ** From the next job's row to this job's *)

Definition last_row (bound fall prices : number) : row :=
  {| grid := []; bounds_at := ((zero, bound), Leaf); last_fall := fall; all_prices := prices |}.

Definition adding_row (bound : number -> number) (price : number) (next : row) samples : row :=
  {| grid := samples; bounds_at := tabulate bound samples; last_fall := zero;
     all_prices := round_down (add_below price (all_prices next)) |}.

(** G *)
Definition gain_row (u : Q) (d : job_data) (price : number) (next : row) : list number -> row :=
  let (slope, offset) := (of_Q (cost_slope u d), of_Q (cost_offset u d)) in
  let bound f :=
    let profit := subtract_above price (add_below (multiply slope f) offset) in
    round_up (larger (read_chord next f) (add_above profit (read_chord next (finish_below d f)))) in
  adding_row bound price next.

(** H *)
Definition fit_row (deadline : Q) (d : job_data) (price : number) (next : row)
    : list number -> row :=
  let latest_start := of_Q ((deadline - job_base_time d) / multiplier d) in
  let bound f :=
    if at_most latest_start f then read_step next f
    else round_up (larger (read_step next f) (add_above price (read_step next (finish_below d f)))) in
  adding_row bound price next.

(** −U *)
Definition product_row (d : job_data) (price : number) (next : row) (samples : list number) : row :=
  let bound x :=
    round_up (larger (read_chord next x) (divide (read_chord next (finish_below d x)) price)) in
  let fall := divide (multiply (last_fall next) (of_Q (multiplier d))) price in
  {| grid := samples; bounds_at := tabulate bound samples;
     last_fall := if at_most (last_fall next) fall then last_fall next else round_down fall;
     all_prices := zero |}.

(** ** Whole tables *)

Section Rows.
  Variables (row_for : job_data -> number -> row -> list number -> row) (last : row).

  (** One row for each job, and then [last]. *)
  Fixpoint rows_from (jobs : list job_data) (prices : list number) (samples : list (list number))
      : list row :=
    match jobs with
    | [] => [last]
    | d :: later =>
        let rows := rows_from later (tl prices) (tl samples) in
        let next := hd last rows in
        row_for d (hd one prices) next (match samples with (_ :: _) as own :: _ => own
                                                          | _ => grid next end) :: rows
    end.

  Definition rows_of (jobs : list job_data) (t : table) : list row :=
    rows_from jobs (table_prices t) (table_samples t).
End Rows.

Definition table_is_in_form (jobs : list job_data) (t : table) : bool :=
  (count_of (table_prices t) =? count_of jobs)%Z && (count_of (table_samples t) =? count_of jobs)%Z &&
  forallb (fun samples => is_zero (hd zero samples) && neighbours_satisfy less samples)
          (table_samples t).
