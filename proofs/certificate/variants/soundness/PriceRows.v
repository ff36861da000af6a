(** * The tables G and H bound what the machines can collect *)

From Ptct.certificate.variants.soundness Require Export TableFacts.

Lemma last_row_covers_zero : covers (last_row zero zero zero) (fun _ => 0).
Proof. now repeat constructor. Qed.

Lemma prices_add_up bound price next samples :
  all_prices (adding_row bound price next samples) <= price + all_prices next.
Proof. eapply Qle_trans; [apply round_down_is_below | apply add_below_is_below]. Qed.

Lemma convex_fall_is_at_least_zero F : falls_convexly F -> falls_at_least zero F.
Proof. intros HF x y Hxy. pose proof (falls F x y HF Hxy). rewrite value_zero. lra. Qed.

Section Machines.
  Variable pool : list nat.
  Hypothesis machines_are_distinct : NoDup pool.

  (** One machine takes the job and collects [gain]; the others leave it. *)
  Lemma one_machine_collects (before after : Q -> Q) f d k gain : In k pool ->
    (forall x, after x <= before x) -> gain + after (finish d (f k)) <= before (f k) ->
    gain + sum_over pool (fun i => after (advance f d k i)) <= sum_over pool (fun i => before (f i)).
  Proof.
    intros Hk Hleave Htake.
    set (collected i := (if i =? k then gain else 0) + after (advance f d k i)).
    rewrite Qplus_comm, <- (sum_changed_once _ collected pool k); try easy; unfold collected.
    - apply sum_le. intros i _. unfold advance. specialize (Hleave (f i)).
      destruct (Nat.eqb_spec i k) as [-> |]; lra.
    - rewrite Nat.eqb_refl. ring.
    - intros i ->%Nat.eqb_neq. ring.
  Qed.

  (** ** G *)

  Definition bounds_the_gain (u : Q) (jobs : list job_data) (r : row) : Prop :=
    exists G, covers_convexly r G /\ forall f p, assigns pool jobs p ->
      u * sum_over pool f + all_prices r - sum_over pool (fun i => G (f i)) <= full_cost pool u f p.

  Lemma last_row_bounds_the_gain u : bounds_the_gain u [] (last_row zero zero zero).
  Proof.
    assert (falls_convexly (fun _ => 0)) by (exists 0; split; intros; lra).
    exists (fun _ => 0). split.
    - split; auto using last_row_covers_zero, convex_fall_is_at_least_zero.
    - intros f p Hp. inversion_clear Hp. unfold full_cost. cbn [weighted final last_row all_prices].
      rewrite sum_constant, value_zero. lra.
  Qed.

  Lemma gain_row_bounds_the_gain u d jobs (price : number) next samples : 0 <= u -> is_job d ->
    bounds_the_gain u jobs next -> bounds_the_gain u (d :: jobs) (gain_row u d price next samples).
  Proof.
    intros Hu Hd (G & Hnext & Hcost). set (profit x := price - (cost_slope u d * x + cost_offset u d)).
    set (best x := Qmax (G x) (profit x + G (finish d x))). exists best.
    assert (falls_convexly best).
    { apply maximum_falls_convexly; [apply Hnext |].
      apply (taking_a_job_falls_convexly G _ d (price - cost_offset u d) (cost_slope u d) 1);
        [easy | now apply cost_slope_nonneg | easy | apply Hnext | intros; unfold profit; ring]. }
    split; [split; [| auto using convex_fall_is_at_least_zero] |].
    - eapply tabulation_covers; [reflexivity |]. intros x Hx.
      apply maximum_is_rounded_up; [apply chord_is_above; [easy | lra] |].
      eapply Qle_trans; [apply Qplus_le_compat | apply add_above_is_above].
      + eapply Qle_trans; [| apply subtract_above_is_above].
        apply Qplus_le_r, Qopp_le_compat. eapply Qle_trans; [apply add_below_is_below |].
        autorewrite with exact. lra.
      + now apply chord_is_above, finish_below_is_below.
    - intros f p Hp. inversion_clear Hp as [| ? k ? later _ Hk Hlater].
      specialize (Hcost (advance f d k) later Hlater). rewrite clocks_after_advance in Hcost by easy.
      pose proof (one_machine_collects best G f d k (profit (f k)) Hk
                    (fun _ => Q.le_max_l _ _) (Q.le_max_r _ _)).
      assert (all_prices (gain_row u d price next samples) <= price + all_prices next)
        by apply prices_add_up.
      pose proof (cost_of_a_job u d (f k)). unfold full_cost, profit in *. cbn [weighted final]. lra.
  Qed.

  (** ** H *)

  Definition bounds_the_fit (B : Q) (jobs : list job_data) (r : row) : Prop :=
    exists H, covers r H /\ never_rises H /\
      forall f p, are_clocks f -> assigns pool jobs p -> in_time pool (Some B) f p ->
        all_prices r <= sum_over pool (fun i => H (f i)).

  Lemma last_row_bounds_the_fit B : bounds_the_fit B [] (last_row zero zero zero).
  Proof.
    exists (fun _ => 0). split; [apply last_row_covers_zero | split; [easy |]].
    intros. now rewrite sum_constant, Qmult_0_r.
  Qed.

  Section OneMoreJob.
    Variables (B : Q) (d : job_data) (price : number) (H : Q -> Q).
    Hypothesis d_is_a_job : is_job d.
    Hypothesis H_never_rises : never_rises H.

    Definition best_fit (x : Q) : Q :=
      if Qle_bool B (finish d x) then H x else Qmax (H x) (price + H (finish d x)).

    Lemma job_may_be_left x : H x <= best_fit x.
    Proof. unfold best_fit. destruct Qle_bool; [lra | apply Q.le_max_l]. Qed.

    Lemma job_may_be_taken x : finish d x < B -> price + H (finish d x) <= best_fit x.
    Proof. unfold best_fit. destruct (Qle_bool_spec B (finish d x)); [lra | intros; apply Q.le_max_r]. Qed.

    Lemma best_fit_never_rises : never_rises best_fit.
    Proof.
      intros x y Hxy. pose proof (finish_is_monotone d x y d_is_a_job Hxy) as Hends.
      pose proof (H_never_rises _ _ Hxy). pose proof (H_never_rises _ _ Hends).
      pose proof (job_may_be_left x). pose proof (job_may_be_taken x). unfold best_fit at 1.
      destruct (Qle_bool_spec B (finish d y)); [| apply Q.max_lub]; lra.
    Qed.

    Lemma fit_row_covers_the_best_fit next samples :
      covers next H -> covers (fit_row B d price next samples) best_fit.
    Proof.
      intros Hnext. eapply tabulation_covers; [reflexivity |]. intros x Hx. cbn beta.
      assert (H x <= read_step next x) by (apply step_is_above; easy || lra).
      destruct (at_most_spec (of_Q ((B - job_base_time d) / multiplier d)) x) as [Hlate |].
      - unfold best_fit. destruct (Qle_bool_spec B (finish d x)) as [| Hearly]; [easy |].
        rewrite value_of_Q in Hlate. apply Qle_not_lt in Hlate as []. destruct d_is_a_job.
        unfold finish, multiplier in *. apply Qlt_shift_div_l; lra.
      - apply Qle_trans with (Qmax (H x) (price + H (finish d x))).
        { unfold best_fit. destruct Qle_bool; [apply Q.le_max_l | lra]. }
        apply maximum_is_rounded_up; [easy |]. eapply Qle_trans; [| apply add_above_is_above].
        now apply Qplus_le_r, step_is_above, finish_below_is_below.
    Qed.
  End OneMoreJob.

  Lemma fit_row_bounds_the_fit B d jobs (price : number) next samples : is_job d ->
    bounds_the_fit B jobs next -> bounds_the_fit B (d :: jobs) (fit_row B d price next samples).
  Proof.
    intros Hd (H & Hnext & Hfalls & Hprices). exists (best_fit B d price H).
    split; [now apply fit_row_covers_the_best_fit | split; [now apply best_fit_never_rises |]].
    intros f p Hf Hp Htime. revert Htime. inversion_clear Hp as [| ? k ? later _ Hk Hlater].
    intros Htime. eapply Qle_trans; [apply prices_add_up |].
    eapply Qle_trans; [apply Qplus_le_r, (Hprices (advance f d k) later); auto |].
    apply one_machine_collects; [easy | apply job_may_be_left | apply job_may_be_taken].
    eapply Qle_lt_trans; [| now apply (Htime B k)]. rewrite <- (advance_here f d k).
    apply (clocks_only_rise pool jobs later); auto.
  Qed.
End Machines.
