(** * The short sums lie on the side that their names say *)

From Ptct.certificate.numbers Require Export NumberFacts.
From Ptct.certificate.variants.program Require Export Jobs.

Lemma larger_is_max (x y : number) : larger x y == Qmax x y.
Proof. unfold larger. destruct (at_most_spec x y), (Q.max_spec x y); lra. Qed.

Lemma lowered_is_below (x beside : number) :
  lowered x beside <= x /\ (0 <= x -> 0 <= lowered x beside).
Proof.
  unfold lowered, nonnegative. set (least := multiply _ _).
  destruct (at_most_spec (absolute x) least) as [Hsmall |]; [| lra].
  destruct (larger_is_above x (negate x)) as [_ Hsize]. unfold absolute in Hsmall.
  pose proof value_zero. pose proof (value_negate x). pose proof (value_negate least).
  destruct (at_most_spec zero x); lra.
Qed.

Lemma add_below_is_below (x y : number) : add_below x y <= x + y.
Proof.
  destruct (lowered_is_below x y), (lowered_is_below y x).
  unfold add_below. destruct (_ || _); rewrite value_add; lra.
Qed.

Lemma add_below_nonneg (x y : number) : 0 <= x -> 0 <= y -> 0 <= add_below x y.
Proof.
  destruct (lowered_is_below x y), (lowered_is_below y x).
  unfold add_below. destruct (_ || _); rewrite value_add; lra.
Qed.

Lemma add_above_is_above (x y : number) : x + y <= add_above x y.
Proof.
  pose proof (add_below_is_below (negate x) (negate y)) as H. unfold add_above.
  rewrite !value_negate in *. lra.
Qed.

Lemma subtract_below_is_below (x y : number) : subtract_below x y <= x - y.
Proof. unfold Qminus. rewrite <- value_negate. apply add_below_is_below. Qed.

Lemma subtract_above_is_above (x y : number) : x - y <= subtract_above x y.
Proof. unfold Qminus. rewrite <- value_negate. apply add_above_is_above. Qed.

Lemma value_widen factor x : widen factor x == x.
Proof.
  with_strategy transparent [value] unfold value. apply Qmult_comp; [| easy].
  unfold Qeq. cbn [widen mantissa Qnum Qden]. rewrite times_is_exact. lia.
Qed.

Lemma value_add_reduced x y : add_reduced x y == x + y.
Proof. unfold add_reduced. destruct Z.eqb; now rewrite value_add, ?value_widen. Qed.

Lemma value_add_all_reduced terms : add_all_reduced terms == sum terms.
Proof.
  transitivity (sum (values (map of_Q terms))).
  - apply (fold_by_halves_stands_for (fun (x : number) l => x == sum (values l))); [easy | |].
    + intros x. symmetry. apply Qplus_0_r.
    + intros x y ? ? Hx Hy. now rewrite value_add_reduced, map_app, sum_app, Hx, Hy.
  - induction terms as [| x rest IH]; [easy |]. cbn [map]. now rewrite !sum_cons, IH, value_of_Q.
Qed.

Lemma reduced_is_equal q : reduced q == q.
Proof. unfold reduced. destruct Qeq_bool eqn:Hequal; [now apply Qeq_bool_iff | easy]. Qed.

#[export] Hint Rewrite value_add_reduced value_add_all_reduced reduced_is_equal : exact.

#[global] Opaque add_below add_above subtract_below subtract_above add_reduced add_all_reduced reduced.

Lemma Qle_bool_spec x y : BoolSpec (x <= y) (y < x) (Qle_bool x y).
Proof.
  pose proof (Qle_bool_iff x y) as H.
  destruct Qle_bool; constructor; [tauto | apply Qnot_le_lt; now rewrite <- H].
Qed.

(** ** Jobs *)

Definition is_job (d : job_data) : Prop :=
  0 <= job_rate d /\ 0 <= job_base_time d /\ 0 <= job_weight d.

Lemma finish_is_later d clock : is_job d -> 0 <= clock -> clock <= finish d clock.
Proof. unfold is_job, finish, multiplier. nra. Qed.

Lemma finish_is_monotone d early late : is_job d -> early <= late -> finish d early <= finish d late.
Proof. unfold is_job, finish, multiplier. nra. Qed.

Lemma value_finish_exactly d clock : finish_exactly d clock == finish d clock.
Proof. unfold finish_exactly. now autorewrite with exact. Qed.

Lemma finish_below_is_below d (clock : number) : is_job d -> 0 <= clock ->
  0 <= finish_below d clock <= finish d clock.
Proof.
  unfold is_job, finish_below, finish, multiplier. intros Hd Hclock.
  split; [apply add_below_nonneg | eapply Qle_trans; [apply add_below_is_below |]];
    autorewrite with exact; nra.
Qed.

Lemma cost_of_a_job u d clock : cost_slope u d * clock + cost_offset u d ==
  job_weight d * finish d clock + u * (finish d clock - clock).
Proof. unfold cost_slope, cost_offset, finish, delay_weight, multiplier. autorewrite with exact. ring. Qed.

Lemma cost_slope_nonneg u d : 0 <= u -> is_job d -> 0 <= cost_slope u d.
Proof. unfold is_job, cost_slope, delay_weight, multiplier. rewrite reduced_is_equal. nra. Qed.

Lemma mirrored_finish d load : finish (mirror d) load == multiplier d * (load + job_weight d).
Proof.
  unfold finish, multiplier. cbn [mirror job_rate job_base_time]. rewrite reduced_is_equal.
  unfold delay_weight, multiplier. ring.
Qed.

Lemma mirrored_cost d load : is_job d ->
  job_weight (mirror d) * finish (mirror d) load == job_base_time d * (load + job_weight d).
Proof.
  intros [? _]. rewrite mirrored_finish. cbn [mirror job_weight]. rewrite reduced_is_equal.
  unfold multiplier. field. lra.
Qed.

Lemma mirror_is_a_job d : is_job d -> is_job (mirror d).
Proof.
  unfold is_job. cbn [mirror job_rate job_base_time job_weight]. rewrite !reduced_is_equal.
  unfold delay_weight, multiplier. repeat split; [| | apply Qle_shift_div_l]; nra.
Qed.
