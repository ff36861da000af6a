(** * The mathematics of the price rule *)

From Ptct.certificate.plans Require Export Plans.
From Ptct.certificate.price Require Export Convex.

(** A factor and its price. *)
Notation offer := (Q * Q)%type (only parsing).

(** What a machine gains by taking an offer, if it can gain [f] afterwards. *)
Definition taking (f : Q -> Q) (load a price : Q) : Q :=
  price + f (a * (1 + load)) - (a * (1 + load) - load).

(** Γ_r(load), for the jobs r down to 1. *)
Fixpoint gain (jobs : list offer) (load : Q) : Q :=
  match jobs with
  | [] => 0
  | (a, price) :: smaller => Qmax (gain smaller load) (taking (gain smaller) load a price)
  end.

Lemma taking_is_convex_in_the_load f a price : falls_convexly f -> 1 <= a ->
  falls_convexly (fun load => taking f load a price).
Proof.
  intros Hf Ha x. destruct (Hf (a * (1 + x))) as (slope & ? & Hline).
  exists (slope * a - a + 1). split; [nra |].
  intros y. specialize (Hline (a * (1 + y))). unfold taking. lra.
Qed.

Lemma taking_is_convex_in_the_factor f load : falls_convexly f -> 0 <= load ->
  falls_convexly (fun a => taking f load a 0).
Proof.
  intros Hf Hload a. destruct (Hf (a * (1 + load))) as (slope & ? & Hline).
  exists ((slope - 1) * (1 + load)). split; [nra |].
  intros b. specialize (Hline (b * (1 + load))). unfold taking. lra.
Qed.

Lemma gain_falls_convexly jobs : are_factors (map fst jobs) -> falls_convexly (gain jobs).
Proof.
  induction jobs as [| [a price] smaller IH]; cbn [gain map fst].
  - exists 0. split; intros; lra.
  - intros [? ?]%Forall_cons_iff. auto using maximum_falls_convexly, taking_is_convex_in_the_load.
Qed.

(** An offer that raises the load by [rise], to less than the next sample: the
    chord there starts at the very value [bound] that is to cover it. *)
Lemma offer_before_the_next_sample f load rise profit next next_gain bound : falls_convexly f ->
  0 < rise -> load + rise < next -> f load <= bound -> f next <= next_gain ->
  next_gain + profit * (next - load) / rise <= bound -> profit + f (load + rise) <= bound.
Proof.
  intros Hf Hrise Hnext Hhere Hthere Hbound.
  pose proof (below_the_chord f load next (load + rise) _ _ Hf ltac:(lra) Hhere Hthere) as Hchord.
  setoid_replace ((load + rise - load) * (next_gain - bound) / (next - load))
    with (- ((bound - next_gain) * rise / (next - load))) in Hchord by (field; lra).
  enough (profit <= (bound - next_gain) * rise / (next - load)) by lra.
  apply Qle_shift_div_l; [lra |]. rewrite <- (Qmult_div_r (_ * _) rise) by lra. nra.
Qed.

(** One machine takes job r, and the others skip it. *)
Lemma price_rule jobs : descending (map fst jobs) -> are_factors (map fst jobs) ->
  forall loads, costs_at_least (map fst jobs) loads
    (sum (map snd jobs) + sum (map (fun load => load - gain jobs load) loads)).
Proof.
  induction jobs as [| [a price] smaller IH]; cbn [map fst snd].
  { intros _ _ loads. eapply bound_weakened; [apply nothing_left_to_place |].
    rewrite <- (map_id loads) at 2. rewrite Qplus_0_l. apply sum_le. cbn [gain]. intros. lra. }
  intros [Hsorted Hlargest]%StronglySorted_inv [Ha Hfactors]%Forall_cons_iff loads.
  apply branch_rule; try easy. intros load others Hsame.
  eapply bound_weakened; [now apply IH |]. set (G := gain ((a, price) :: smaller)).
  assert (Htake : taking (gain smaller) load a price <= G load) by apply Q.le_max_r.
  assert (Hskip : sum (map (fun g => g - G g) others) <=
                  sum (map (fun g => g - gain smaller g) others)).
  { apply sum_le. intros g _. assert (gain smaller g <= G g) by apply Q.le_max_l. lra. }
  rewrite (sum_permuted _ _ (Permutation_map _ Hsame)). cbn [map]. rewrite !sum_cons.
  unfold taking in Htake. lra.
Qed.
