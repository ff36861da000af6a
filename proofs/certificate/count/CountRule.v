(** * The count rule, as a program *)

From Ptct.certificate.level Require Export LevelRule.

Definition of_N (count : N) : number := of_Q (inject_Z (Z.of_N count)).

(** [so_far] times Π min(1, a / base^size), rounded down. [power] is at least
    base^[before], and serves again while the size stays. *)
Fixpoint shortfall (base : number) (before : N) (power : number) (jobs : list (number * N))
    (so_far : number) : number :=
  match jobs with
  | [] => so_far
  | (a, size) :: others =>
      let power :=
        match (size ?= before)%N with
        | Eq => power
        | Gt => round_up (multiply power (whole_power_up base (size - before)))
        | Lt => whole_power_up base size
        end in
      shortfall base size power others
                (if at_most power a then so_far else round_down (multiply so_far (divide a power)))
  end.

Definition size_of (jobs : list (number * N)) : N :=
  fold_right (fun job => N.add (snd job)) 0%N jobs.

Section Count.
  Variable m : positive.

  (** [jobs] are the t smallest with their sizes, and [product] is at most A_t. *)
  Definition stage_holds (jobs : list (number * N)) (product : number) (s : count_stage) : bool :=
    let size := size_of jobs in
    let held := (heavy s * (size / Npos m) + N.min (heavy s) (size mod Npos m))%N in
    let heavy_clocks := whole_power_up (high s) (heavy s) in
    (1 <=? heavy s)%N && (heavy s <=? Npos m)%N
    && at_most one (base s) && nonnegative (low s) && at_most (low s) (high s)
    && at_most (multiply heavy_clocks (whole_power_up (divide one (base s)) held))
               (shortfall (base s) 0 one jobs one)
    && at_most (multiply heavy_clocks (whole_power_up (low s) (Npos m - heavy s))) product.

  Definition stage_earning (s : count_stage) : number :=
    add (multiply (of_N (heavy s)) (high s)) (multiply (of_N (Npos m - heavy s)) (low s)).

  (** What the stages prove. [sizes] are in the order of [table]. *)
  Fixpoint count_bound (table : list level_row) (sizes : list N) (stages : list count_stage)
      : option number :=
    match stages with
    | [] => Some (total_in table)
    | s :: later =>
        let machines := Pos.to_nat m in
        let jobs := rev_append (combine (map factor table) sizes) [] in
        if has_at_least machines table && (length table =? length sizes)
           && stage_holds jobs (product_in table) s
        then option_map (add (stage_earning s))
                        (count_bound (skipn machines table) (skipn machines sizes) later)
        else None
    end.

  Definition count_holds (bound : number) (table : list level_row) (sizes : list N)
      (stages : list count_stage) : bool :=
    match count_bound table (rev_append sizes []) stages with
    | Some proved => (length table =? length sizes) && at_most bound proved
    | None => false
    end.
End Count.
