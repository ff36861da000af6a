(** * The product rule, as a program *)

From Ptct.certificate.variants.program Require Export Tables Tiers.

(** For a start: at most a machine's end plus [shift], over the prices of its jobs. *)
Definition lead_from (shift : Q) (jobs : list job_data) (t : table) : Q -> number :=
  let last := last_row (of_Q (- shift)) one zero in
  let first := hd last (rows_of product_row last jobs t) in
  fun start => larger zero (negate (read_chord first (of_Q start))).

Definition product_table_is_in_form (jobs : list job_data) (t : table) : bool :=
  table_is_in_form jobs t && forallb (less zero) (table_prices t).

Section Rule.
  Variables (u target : Q) (deadline : option Q) (starts : list Q) (jobs : list job_data) (theta rho : Q).

  Definition suits_the_head (d : job_data) : bool :=
    Qle_bool (rho * job_rate d) (delay_weight d) &&
    Qle_bool (rho * job_base_time d) (job_weight d * (job_base_time d + theta)).

  Definition suits_the_tail (d : job_data) : bool := Qle_bool (theta * job_rate d) (job_base_time d).

  (** Whether the first tier ends too late. Without a tail, a machine's end is (f + θ)(u + ρ). *)
  Definition overruns (late : list job_data) (tiers : list tier) : bool :=
    match deadline, late, tiers with
    | Some B, [], t :: _ => (0 <? tier_machines t)%N && less (of_Q ((B + theta) * (u + rho))) (tier_clock t)
    | _, _, _ => false
    end.

  Definition no_count : counting := {| job_sizes := []; machine_shares := []; tiers_of := [] |}.

  Definition check_product (head tail : table) (root : number) (given : option counting) : verdict :=
    let cut := length (table_prices head) in
    let (early, late) := (firstn cut jobs, skipn cut jobs) in
    let m := inject_Z (count_of starts) in
    require product_table_is_in_form early head && product_table_is_in_form (mirrored late) tail
      else BadTable;;
    require Qle_bool 0 theta && Qle_bool 0 rho &&
            forallb suits_the_head early && forallb suits_the_tail late else BadShifts;;
    let (of_head, of_tail) := (lead_from theta early head, lead_from rho (mirrored late) tail u) in
    let leads := map (fun start => multiply (of_head start) of_tail) starts in
    let prices := table_prices head ++ table_prices tail in
    require match given with Some count => count_is_in_form leads prices count | None => true end
      else BadCount;;
    let count := match given with Some count => count | None => no_count end in
    match clock_sum leads prices count root with
    | inr cause => Rejected cause
    | inl clocks =>
        let shifts := add (multiply (of_Q theta) (add_all_reduced (m * u :: map job_weight jobs)))
                          (multiply (of_Q rho) (add_all_reduced (m * theta :: starts))) in
        require at_most (add (of_Q target) shifts) clocks || overruns late (tiers_of count)
          else BadBound;;
        Accepted
    end.
End Rule.
