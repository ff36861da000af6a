(** * The tiers of the product rule, as a program

    Machine i ends with at least its lead times the prices of its jobs. *)

From Ptct.basics Require Export MergeSort.
From Ptct.certificate.count Require Import CountRule.
From Ptct.certificate.variants.program Require Export Jobs.

Definition product_down (start : number) (factors : list number) : number :=
  fold_right (fun x y => round_down (multiply x y)) start factors.

Definition smaller (x y : number) : number := if at_most x y then x else y.

Definition whole_sum (terms : list N) : N := fold_right N.add 0%N terms.

Fixpoint power_down (base : number) (degree : positive) : number :=
  larger zero (round_down match degree with
                          | xH => base
                          | xO half => let root := power_down base half in multiply root root
                          | xI half => let root := power_down base half in multiply base (multiply root root)
                          end).

(** At most [lead] times base^share. *)
Definition grown (base lead : number) (share : N) : number :=
  larger zero (round_down match share with N0 => lead | Npos k => multiply lead (power_down base k) end).

(** It falls as a positive dyadic rises, and is short. No proof depends on it. *)
Definition falling_key (x : number) : Q :=
  let r := round_down x in inject_Z (- (Z.shiftl (exponent r) (precision + 2) + Qnum (mantissa r))).

Section Tiers.
  Variables (leads prices : list number) (count : counting).

  (** At most the product of the [heavy] greatest ends. *)
  Definition heavy_product (base : number) (heavy : N) : number :=
    let even := map (fun '(lead, share) => grown base lead share) (combine leads (machine_shares count)) in
    let ceiling := multiply base (fold_right smaller (hd zero even) even) in
    product_down (shortfall base 0 one (combine prices (job_sizes count)) one)
                 (firstn (N.to_nat heavy) (sort_by falling_key (map (smaller ceiling) even))).

  Definition count_is_in_form : bool :=
    (length (job_sizes count) =? length prices) && (length (machine_shares count) =? length leads) &&
    (whole_sum (machine_shares count) <=? whole_sum (job_sizes count))%N.

  Variable root : number.

  (** The sum of the clocks of all machines but the first [heavy], whose clocks are at least
      [ceiling] and multiply to at most [before]. *)
  Fixpoint tier_sum (heavy : N) (before ceiling : number) (tiers : list tier) : number + fault :=
    let m := Z.to_N (count_of leads) in
    let (machines, clock) := match tiers with
                             | [] => ((m - heavy)%N, root)
                             | t :: _ => (tier_machines t, tier_clock t)
                             end in
    let power := round_up (multiply before (whole_power_up clock machines)) in
    let own := multiply (of_N machines) clock in
    if negb (less zero clock && at_most clock ceiling) then inr BadRoot else
    match tiers with
    | [] => if at_most power (product_down one (leads ++ prices)) then inl own else inr BadRoot
    | t :: later =>
        if (heavy + machines <=? m)%N && at_most one (tier_base t) &&
           at_most power (heavy_product (tier_base t) (heavy + machines))
        then match tier_sum (heavy + machines) power clock later with
             | inl others => inl (add_below own others)
             | inr cause => inr cause
             end
        else inr BadCount
    end.

  Definition top_clock : number := hd root (map tier_clock (tiers_of count)).

  Definition clock_sum : number + fault := tier_sum 0 one top_clock (tiers_of count).
End Tiers.
