(** * What an accepted certificate proves

    The terms come from ../Spec.v (the problem) and Format.v (the fields).
    How [check] works does not matter to the statements. *)

From Ptct.certificate.search Require Import CheckerSound.

(** No schedule costs less than the lower bound. *)
Theorem certificate_sound : forall c, check c = Accepted ->
  forall s, is_schedule (instance_of c) s ->
    lower_bound c <= total_completion_time (instance_of c) s.
Proof. exact (fun c accepted => proj2 (proj2 (proj2 (proj2 (acceptance c accepted))))). Qed.

(** The certificate's schedule is one, and costs the stated total. *)
Theorem certificate_schedule : forall c, check c = Accepted ->
  valid_instance (instance_of c) /\
  is_schedule (instance_of c) (schedule_in c) /\
  total_completion_time (instance_of c) (schedule_in c) == total c.
Proof. intros c ?%acceptance. tauto. Qed.

(** It costs at most 1+ε times any other. *)
Theorem certificate_ratio : forall c epsilon, check c = Accepted -> epsilon_of c = Some epsilon ->
  within_ratio (1 + epsilon) (instance_of c) (schedule_in c).
Proof. exact accepted_ratio. Qed.
