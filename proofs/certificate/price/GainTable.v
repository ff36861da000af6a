(** * The table of one run, as a program *)

From Ptct.certificate.numbers Require Export Number.

(** ** Polylines *)

Definition point := (number * number)%type.

(** The first point, and the others. *)
Definition polyline := (point * tree point)%type.

(** Linear between the points, and constant after the last. [x] is not before the first. *)
Definition value_at (line : polyline) (x : number) : number :=
  match neighbours (fun p => at_most (fst p) x) (snd line) (fst line) None with
  | ((_, y), None) => y
  | ((start, y), Some (stop, y')) =>
      add y (divide (multiply (subtract x start) (subtract y' y)) (subtract stop start))
  end.

(** ** Gains *)

(** The load after a job of factor [a] is placed in front. *)
Definition place (a load : number) : number := multiply a (add one load).

Section Run.
  (** [round load gain] is at least [gain]. If [short], negligible terms move to
      the safe side, so that no number is written out in full. *)
  Variables (round : number -> number -> number) (short : bool).

  Definition add_gains : number -> number -> number := if short then add_up else add.

  (** At most what a job of factor [a] adds to [load]. *)
  Definition least_rise (a load : number) : number :=
    let grown := multiply (subtract a one) load in
    if short && negligible a grown then grown else add a grown.

  (** [before] is the previous run's table. *)
  Variable before : polyline.
  Variables (single_job : bool) (offers : list point).

  (** What the gain at [load] must be at least, if it is to cover an offer.
      [later] is this table from the next sample on. *)
  Definition demand (later : option polyline) (load : number) (offer : point) : option number :=
    let (a, price) := offer in
    let rise := least_rise a load in
    if at_most price rise then Some zero else
    let taken := add load rise in
    let profit := if short && negligible rise price then price else subtract price rise in
    if single_job then Some (add_gains profit (value_at before taken)) else
    match later with
    | None => None
    | Some ((next, next_gain) as first, others) =>
        if at_most next taken then Some (add_gains profit (value_at (first, others) taken))
        else Some (add_gains next_gain (divide (multiply profit (subtract next load)) rise))
    end.

  Fixpoint meet_demands (later : option polyline) (load : number) (offers : list point)
      (so_far : number) : option number :=
    match offers with
    | [] => Some so_far
    | offer :: others =>
        match demand later load offer with
        | Some demanded => meet_demands later load others (larger so_far demanded)
        | None => None
        end
    end.

  Definition sample (later : option polyline) (load : number) : option point :=
    option_map (fun gain => (load, round load gain))
               (meet_demands later load offers (value_at before load)).

  (** Puts the samples [loads], which descend, in front of [first] and [others]. *)
  Fixpoint add_samples (first : point) (others : pile point) (loads : list number)
      : option polyline :=
    let later := (first, tree_of_pile others) in
    match loads with
    | [] => if equal (fst first) zero then Some later else None
    | load :: smaller =>
        if less load (fst first) && nonnegative load then
          match sample (Some later) load with
          | Some new => add_samples new (push first others) smaller
          | None => None
          end
        else None
    end.

  Definition gain_table (samples : list number) : option polyline :=
    match rev_append samples [] with
    | [] => None
    | last :: smaller =>
        match nonnegative last, sample None last with
        | true, Some first => add_samples first [] smaller
        | _, _ => None
        end
    end.
End Run.
