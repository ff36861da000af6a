(** * The price rule, as a program *)

From Ptct.certificate.price Require Export GainTable.

(** a_r, μ_r, and a table that bounds Γ_r. *)
Record price_row := { job_factor : number; job_price : number; gains : polyline }.

(** μ_1 + … + μ_r, and the rows for r down to 1. *)
Record pricing := { paid : number; rows : list price_row }.

Definition no_jobs : pricing := {| paid := zero; rows := [] |}.

Definition gains_in (rows : list price_row) : polyline :=
  match rows with [] => ((zero, zero), Leaf) | row :: _ => gains row end.

Definition drop_last_job (table : pricing) : pricing :=
  match rows table with
  | [] => table
  | row :: smaller => {| paid := subtract (paid table) (job_price row); rows := smaller |}
  end.

Definition price_bound (table : pricing) (loads : list number) : number :=
  let net load := subtract load (value_at (gains_in (rows table)) load) in
  add (paid table) (add_all (map net loads)).

(** ** Runs *)

(** The first [count] items and the others, if there are so many. *)
Fixpoint split_at {A} (count : Z) (l : list A) : option (list A * list A) :=
  if (count =? 0)%Z then Some ([], l) else
  match l with
  | [] => None
  | item :: rest =>
      option_map (fun '(first, others) => (item :: first, others)) (split_at (Z.pred count) rest)
  end.

Definition add_job (offers line : polyline) (table : pricing) (a : number) : pricing :=
  let price := round_down (value_at offers a) in
  {| paid := add price (paid table);
     rows := {| job_factor := a; job_price := price; gains := line |} :: rows table |}.

Definition add_run (round : number -> number -> number) (short : bool) (table : pricing)
    (factors : list number) (r : run) : option pricing :=
  match run_offers r, factors with
  | first :: others, _ :: larger =>
      let single_job := match larger with [] => true | _ => false end in
      let offered := map fst (run_offers r) in
      if forallb (at_most one) offered && neighbours_satisfy less offered
         && forallb (at_most (fst first)) factors
      then option_map (fun line => fold_left (add_job (first, tree_of others) line) factors table)
             (gain_table round short (gains_in (rows table)) single_job (run_offers r)
                         (run_samples r))
      else None
  | _, _ => None
  end.

(** How to round the gain at a load, given the prices before a run and the run. *)
Definition rounding := number -> run -> number -> number -> number.

(** [factors] ascend. *)
Fixpoint add_runs (round : rounding) (short : bool) (table : pricing) (factors : list number)
    (runs : list run) : option pricing :=
  match runs, factors with
  | [], [] => Some table
  | [], _ => None
  | r :: later, _ =>
      match split_at (run_jobs r) factors with
      | Some (own, larger) =>
          match add_run (round (paid table) r) short table own r with
          | Some longer => add_runs round short longer larger later
          | None => None
          end
      | None => None
      end
  end.

Definition round_the_gain : rounding := fun _ _ _ => round_up.

(** ** Version 1

    Each job is a run, with its own factor as the only offer. What is rounded
    is g + μ_1 + … + μ_r less the gain, as in the solver that wrote it. That
    may be far smaller than the gain, so no term is negligible. *)

Definition round_the_payment : rounding := fun before r =>
  let paid := add before (add_all (map snd (run_offers r))) in
  fun load gain => let all := add load paid in subtract all (round_down (subtract all gain)).

Definition run_of_job '((a, (price, samples)) : number * (number * list number)) : run :=
  {| run_jobs := 1; run_offers := [(a, price)]; run_samples := samples |}.

Definition price_table (factors : list number) (listed : price_list) : option pricing :=
  match listed with
  | Runs runs => add_runs round_the_gain true no_jobs factors runs
  | JobPrices prices samples =>
      if (length prices =? length factors) && (length samples =? length factors)
      then add_runs round_the_payment false no_jobs factors
                    (map run_of_job (combine factors (combine prices samples)))
      else None
  end.
