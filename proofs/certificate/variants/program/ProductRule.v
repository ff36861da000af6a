(** * The product rule, as a program *)

From Ptct.certificate.variants.program Require Export Tables.

Definition times_down (x y : number) : number := round_down (multiply x y).

(** At most the product of the ends plus [shift], however machines with these starts share the jobs. *)
Definition least_product_of_ends (shift : Q) (starts : list Q) (jobs : list job_data) (t : table)
    : number :=
  let last := last_row (of_Q (- shift)) one one in
  let first := hd last (rows_of product_row last jobs t) in
  let factor start := larger zero (negate (read_chord first (of_Q start))) in
  larger zero (fold_right (fun start => times_down (factor start)) (all_prices first) starts).

Definition product_table_is_in_form (jobs : list job_data) (t : table) : bool :=
  table_is_in_form jobs t && forallb (less zero) (table_prices t).

Section Rule.
  Variables (u target : Q) (starts : list Q) (jobs : list job_data) (theta rho : Q).

  Definition suits_the_head (d : job_data) : bool :=
    Qle_bool (rho * job_rate d) (delay_weight d) &&
    Qle_bool (rho * job_base_time d) (job_weight d * (job_base_time d + theta)).

  Definition suits_the_tail (d : job_data) : bool := Qle_bool (theta * job_rate d) (job_base_time d).

  Definition check_product (head tail : table) (root : number) : verdict :=
    let cut := length (table_prices head) in
    let (early, late) := (firstn cut jobs, skipn cut jobs) in
    let m := inject_Z (count_of starts) in
    require product_table_is_in_form early head && product_table_is_in_form (mirrored late) tail
      else BadTable;;
    require Qle_bool 0 theta && Qle_bool 0 rho &&
            forallb suits_the_head early && forallb suits_the_tail late else BadShifts;;
    let product := multiply (least_product_of_ends theta starts early head)
                            (least_product_of_ends rho (map (fun _ => u) starts) (mirrored late) tail) in
    require nonnegative root && at_most (whole_power_up root (Z.to_N (count_of starts))) product
      else BadRoot;;
    let shifts := add (multiply (of_Q theta) (add_all_reduced (m * u :: map job_weight jobs)))
                      (multiply (of_Q rho) (add_all_reduced (m * theta :: starts))) in
    require at_most (add (of_Q target) shifts) (multiply (of_Q m) root) else BadBound;;
    Accepted.
End Rule.
