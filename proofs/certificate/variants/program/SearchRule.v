(** * Replaying the search, as a program *)

From Ptct.certificate.search Require Export Search.
From Ptct.certificate.variants.program Require Export Tables.

(** The clocks, ascending, and h. *)
Record partial := { clocks_of : list number; spent : number }.

Definition next_states (d : job_data) (s : partial) : list partial :=
  map (fun '(clock, others) =>
         let ending := finish_exactly d clock in
         {| clocks_of := insert ending others;
            spent := add_reduced (spent s) (multiply (of_Q (job_weight d)) ending) |})
      (choices (clocks_of s)).

Fixpoint no_later (better worse : list number) : bool :=
  match better, worse with
  | [], [] => true
  | x :: better, y :: worse => at_most x y && no_later better worse
  | _, _ => false
  end.

(** At least the sum of [read] over the clocks. A clock that repeats [previous] gets its [known]. *)
Fixpoint read_all_after (read : number -> number) (previous known : number) (clocks : list number)
    : number :=
  match clocks with
  | [] => zero
  | clock :: later =>
      let bound := if equal clock previous then known else round_up (read clock) in
      add_above bound (read_all_after read clock bound later)
  end.

Definition read_all (read : number -> number) (clocks : list number) : number :=
  let first := hd zero clocks in read_all_after read first (round_up (read first)) clocks.

(** For each job, the one from there on that must start earliest to meet the deadline. *)
Fixpoint most_urgent (deadline : Q) (jobs : list job_data) : list job_data :=
  match jobs with
  | [] => []
  | d :: later =>
      let urgent := most_urgent deadline later in
      let e := hd d urgent in
      (if Qle_bool (deadline * (multiplier d - multiplier e))
                   (job_base_time e * multiplier d - job_base_time d * multiplier e) then e else d) :: urgent
  end.

(** What the steps know of the jobs left. A list is empty if the search has no use for it. *)
Record outlook := {
  slope_left : number;
  offset_left : number;
  urgent_jobs : list job_data;
  gain_rows : list row;
  fit_rows : list row
}.

Fixpoint branching (states : list partial) (steps : list search_step) : list partial :=
  match states, steps with
  | s :: states, ByBranching :: steps => s :: branching states steps
  | _ :: states, _ :: steps => branching states steps
  | _, _ => []
  end.

Section Search.
  (** Only the makespan has a deadline. *)
  Variables (u target : Q) (deadline : option Q).

  Definition rows_if_given row_for (jobs : list job_data) (given : option table) : list row :=
    match given with Some t => rows_of row_for (last_row zero zero zero) jobs t | None => [] end.

  Definition first_outlook (jobs : list job_data) (price fit : option table) : outlook :=
    {| slope_left := add_all_reduced (map (cost_slope u) jobs);
       offset_left := add_all_reduced (map (cost_offset u) jobs);
       urgent_jobs := match deadline with Some B => most_urgent B jobs | None => [] end;
       gain_rows := rows_if_given (gain_row u) jobs price;
       fit_rows := match deadline with Some B => rows_if_given (fit_row B) jobs fit | None => [] end |}.

  Definition outlook_after (d : job_data) (o : outlook) : outlook :=
    {| slope_left := add_reduced (slope_left o) (of_Q (- cost_slope u d));
       offset_left := add_reduced (offset_left o) (of_Q (- cost_offset u d));
       urgent_jobs := tl (urgent_jobs o); gain_rows := tl (gain_rows o); fit_rows := tl (fit_rows o) |}.

  (** ** Steps *)

  (** h + u·Σ f_i *)
  Definition cost_so_far (s : partial) : number :=
    if is_zero (of_Q u) then spent s else add (spent s) (multiply (of_Q u) (add_all (clocks_of s))).

  Definition is_late (clock : number) : bool :=
    match deadline with Some B => at_most (of_Q B) clock | None => false end.

  Definition sum_closes (o : outlook) (s : partial) : bool :=
    let least := hd zero (clocks_of s) in
    existsb is_late (clocks_of s) ||
    match urgent_jobs o with d :: _ => is_late (finish_exactly d least) | [] => false end ||
    at_most (of_Q target) (add (cost_so_far s) (add (multiply (slope_left o) least) (offset_left o))).

  Definition step_closes (o : outlook) (open : array partial) (s : partial) (step : search_step) :=
    match step, gain_rows o, fit_rows o with
    | BySum, _, _ => sum_closes o s
    | ByPrice, r :: _, _ =>
        let surplus := subtract_below (all_prices r) (read_all (read_chord r) (clocks_of s)) in
        at_most (of_Q target) (add_below (cost_so_far s) surplus)
    | ByFit, _, r :: _ => less (read_all (read_step r) (clocks_of s)) (all_prices r)
    | ByBranching, _, _ => true
    | CoveredBy index, _, _ =>
        match look_up index open with
        | Some better => at_most (spent better) (spent s) && no_later (clocks_of better) (clocks_of s)
        | None => false
        end
    | _, _, _ => false
    end.

  (** ** Layers *)

  Fixpoint check_layer (closes : partial -> search_step -> bool) (layer index : Z)
      (states : list partial) (steps : list search_step) : verdict :=
    match states, steps with
    | [], [] => Accepted
    | s :: states, step :: steps =>
        require closes s step else BadStep layer index;;
        check_layer closes layer (Z.succ index) states steps
    | _, _ => Rejected (BadLayer layer)
    end.

  Fixpoint replay (jobs : list job_data) (o : outlook) (layer : Z) (states : list partial)
      (layers : list (list search_step)) {struct layers} : verdict :=
    match layers with
    | [] => Rejected (BadLayer layer)
    | steps :: deeper =>
        let open := branching states steps in
        match check_layer (step_closes o (array_of 0 open)) layer 0 states steps, open, jobs with
        | Rejected cause, _, _ => Rejected cause
        | Accepted, [], _ => match deeper with [] => Accepted | _ => Rejected BadEnding end
        | Accepted, _, [] => Rejected BadEnding
        | Accepted, _, d :: later =>
            replay later (outlook_after d o) (Z.succ layer) (flat_map (next_states d) open) deeper
        end
    end.

  (** [starts] ascend. *)
  Definition search_forward (starts : list Q) (jobs : list job_data) (price fit : option table)
      (layers : list (list search_step)) : verdict :=
    require match price with Some t => table_is_in_form jobs t | None => true end &&
            match fit, deadline with
            | Some t, Some _ => table_is_in_form jobs t
            | Some _, None => false
            | None, _ => true
            end else BadTable;;
    replay jobs (first_outlook jobs price fit) 0
           [{| clocks_of := map of_Q starts; spent := zero |}] layers.
End Search.

Definition search_backward (u target : Q) (deadline : option Q) (starts : list Q)
    (jobs : list job_data) (price fit : option table) (layers : list (list search_step)) : verdict :=
  let start := hd 0 starts in
  require match deadline with None => forallb (Qeq_bool start) starts | Some _ => false end
    else BadDirection;;
  search_forward start target None (map (fun _ => u) starts) (mirrored jobs) price fit layers.
