(** * The program of the set rule proves the bound *)

From Ptct.certificate.sets Require Export SetRule ListingSound CoverSound.

(** ** From lists of kinds to entries *)

Lemma worth_of_kinds price kinds : forall b,
  inject_Z (worth price (bag_with kinds b)) ==
  sum (map (fun k => inject_Z (price (kind_number k))) kinds) + inject_Z (worth price b).
Proof.
  induction kinds as [| k kinds IH]; intros b; [symmetry; apply Qplus_0_l |].
  change (bag_with (k :: kinds) b) with (bag_with kinds (put (kind_number k) b)). cbn [map].
  rewrite IH, worth_of_put, inject_Z_plus, sum_cons. ring.
Qed.

Lemma set_of_kinds kinds : Forall (fun k => 1 <= kind_factor k) kinds ->
  forall s, 0 <= set_cost s -> is_filled (members s) -> let longer := with_jobs kinds s in
  0 <= set_cost longer /\ is_filled (members longer) /\
  members longer = bag_with kinds (members s) /\
  set_cost longer == cost_of_kinds (set_cost s) kinds.
Proof.
  induction 1 as [| k kinds Hk _ IH]; intros s ? ?; [easy |].
  pose proof (value_place (kind_factor k) (set_cost s)) as Hplace.
  destruct (IH (with_job k s)) as (? & ? & ? & Hcost); cbn [with_job set_cost members] in *;
    [nra | now apply put_is_filled |].
  unfold cost_from in *. rewrite Hplace in Hcost. easy.
Qed.

Section Entries.
  Variables (unit : Z) (sets : list set).
  Let entries := entries_of unit sets.
  Let listed := tree_of (map (fun e => (set_number e, e)) entries).

  Lemma set_has_an_entry s : In s sets -> 0 <= set_cost s -> is_filled (members s) ->
    exists e, set_of e = s /\ In e entries /\ is_valid unit listed e.
  Proof.
    intros [number Hin]%(item_has_a_position _ _ 1) ? ?.
    exists {| set_number := number; set_of := s; units := units_down unit (set_cost s) |}.
    repeat split; try easy;
      [apply in_map_iff; now exists (number, s) | apply units_down_are_below |].
    intros other Hother%look_up_finds_an_item. unfold listed in Hother.
    rewrite items_of_tree in Hother.
    apply in_map_iff in Hother as (? & [= Hnumber <-] & ([? s'] & <- & Hin')%in_map_iff).
    cbn [set_number] in Hnumber. subst. apply numbered_position in Hin as [_ ?], Hin' as [_ ?].
    congruence.
  Qed.

  Definition is_listed (kinds : list kind) : Prop :=
    kinds = [] \/ In (with_jobs kinds empty_set) sets.

  Lemma listed_sets_are_a_choice machines : Forall is_listed machines ->
    Forall (fun k => 1 <= kind_factor k) (concat machines) -> exists chosen,
    Forall (is_valid unit listed) chosen /\ incl chosen entries /\
    (length chosen <= length machines)%nat /\
    cost_of_all chosen == sum (map (cost_of_kinds 0) machines) /\
    forall price, inject_Z (worth price (bag_of_all chosen)) ==
                  sum (map (fun k => inject_Z (price (kind_number k))) (concat machines)).
  Proof.
    induction 1 as [| kinds machines Hkinds _ IH]; [now exists [] |]. cbn [concat map length].
    intros [Hfactors (chosen & ? & ? & ? & Hcost & Hworth)%IH]%Forall_app.
    destruct Hkinds as [-> | Hin].
    { exists chosen. rewrite sum_cons, Hcost, Qplus_0_l. repeat split; auto. }
    destruct (set_of_kinds kinds Hfactors empty_set) as (? & ? & Hmembers & Hown);
      [easy | constructor |].
    destruct (set_has_an_entry _ Hin) as (e & He & ? & ?); try easy. rewrite <- He in *.
    exists (e :: chosen). cbn [map length flat_map]. rewrite !sum_cons, Hcost, Hown.
    repeat split; [auto | now apply incl_cons | lia |]. intros price. unfold bag_of at 1.
    rewrite worth_app, inject_Z_plus, Hworth, Hmembers, worth_of_kinds, map_app, sum_app.
    now rewrite Qplus_0_r.
  Qed.
End Entries.

Lemma accepted_cover_is_sound m (bound : number) kinds sets nodes machines :
  check_cover m bound (bag_with kinds []) sets nodes = Accepted ->
  Forall (fun k => 1 <= kind_factor k) kinds -> length machines = Pos.to_nat m ->
  Permutation (concat machines) kinds -> Forall (is_listed sets) machines ->
  bound <= sum (map (cost_of_kinds 0) machines).
Proof.
  intros H%accepted_nodes_leave_nothing Hfactors Hm Hall Hlisted. rewrite <- Hall in Hfactors.
  destruct (listed_sets_are_a_choice (unit_for nodes) _ _ Hlisted Hfactors)
    as (chosen & ? & ? & ? & Hcost & Hworth).
  assert (Hsame : forall price, worth price (bag_of_all chosen) = worth price (bag_with kinds [])).
  { intros price. apply inject_Z_injective. rewrite Hworth, worth_of_kinds, Qplus_0_r.
    now apply sum_permuted, Permutation_map. }
  apply Qnot_lt_le. contradict H. left. exists chosen.
  split; try easy; cbn [machines_left jobs_left surplus].
  - lia.
  - intros kind. rewrite tabulated. symmetry. apply Hsame.
  - rewrite value_negate. lra.
Qed.

(** ** The step *)

Lemma set_step_is_sound m (bound : number) jobs table listed nodes :
  check_sets m bound table listed nodes = Accepted -> prices_fit jobs table -> descending jobs ->
  costs_at_least jobs (repeat 0 (Pos.to_nat m)) bound.
Proof.
  unfold check_sets. intros H [<- Hfactors Hpaid Hrows] Hsorted.
  destruct stock_of as [stock |] eqn:Hstock; [| easy].
  apply stock_of_is_sound in Hstock as [Hkinds Hstock]; try easy.
  set (slack := subtract _ bound) in H. destruct complete_list as [sets |] eqn:Hsets; [| easy].
  apply (set_rule _ _ (is_listed sets) (value_at (line_in stock) zero) slack _ _ _ _ Hkinds);
    try easy.
  - intros s Hs. split.
    + rewrite <- Qplus_0_l. now apply (first_job _ Hstock s zero).
    + apply or_assoc, (complete_list_is_complete _ _ _ _ _ Hsets Hstock Hs).
  - subst slack. autorewrite with exact. unfold Qnat, Z.sub.
    rewrite positive_nat_Z, inject_Z_plus, Hpaid. change (inject_Z (- (1))) with (- (1)). lra.
  - intros machines. now apply (accepted_cover_is_sound _ _ _ _ _ _ H), stock_has_factors.
Qed.
