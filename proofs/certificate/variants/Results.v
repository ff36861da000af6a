(** * What an accepted certificate of a variant proves

    The terms come from ../../variants/Spec.v (the problem) and Format.v (the fields).
    How [check_variant] works does not matter to the statements. *)

From Ptct.certificate.variants.soundness Require Import CheckerSound.

(** No schedule, in any order, has a value below the lower bound. *)
Theorem variant_certificate_sound : forall c, check_variant c = Accepted ->
  value_at_least (variant_of c) (stated_bound c).
Proof. now intros c (_ & ? & _)%variant_acceptance. Qed.

(** The certificate's schedule is one, and has the stated value and sum of completion times. *)
Theorem variant_certificate_schedule : forall c, check_variant c = Accepted ->
  valid_variant (variant_of c) /\
  is_schedule (variant_of c) (stated_schedule c) /\
  value (variant_of c) (stated_schedule c) == stated_value c /\
  value (for_total_completion (variant_of c)) (stated_schedule c) == stated_total c.
Proof. now intros c [? _]%variant_acceptance. Qed.

(** Its value is at most 1+ε times that of any other. *)
Theorem variant_certificate_ratio : forall c epsilon,
  check_variant c = Accepted -> stated_epsilon c = Some epsilon ->
  value_within_ratio (1 + epsilon) (variant_of c) (stated_schedule c).
Proof. exact accepted_variant_ratio. Qed.
