(** * The mathematics of the count rule *)

From Ptct.certificate.level Require Export LevelBound.

(** ** Two means *)

Lemma scaled_terms c terms : 0 <= c -> Forall (Qle 0) terms ->
  let scaled := map (Qmult c) terms in
  Forall (Qle 0) scaled /\ sum scaled == c * sum terms /\
  product scaled == c ^^ length terms * product terms.
Proof.
  intros Hc. induction 1 as [| x terms ? _ (? & Hsum & Hproduct)]; cbn [map length power].
  - repeat split; [easy | cbn; ring].
  - rewrite !sum_cons, !product_cons, Hsum, Hproduct.
    repeat split; [constructor; [nra | easy] | ring | ring].
Qed.

Lemma two_means heavy light x y : Forall (Qle 0) heavy -> Forall (Qle 0) light -> 0 <= y <= x ->
  x ^^ length heavy <= product heavy ->
  x ^^ length heavy * y ^^ length light <= product heavy * product light ->
  size heavy * x + size light * y <= sum heavy + sum light.
Proof.
  intros Hheavy Hlight [Hy Hx] Hfirst%inequality_of_means Hall; [| easy].
  destruct (scaled_terms y heavy Hy Hheavy) as (? & Hsum & Hproduct).
  destruct (scaled_terms x light ltac:(lra) Hlight) as (? & Hsum' & Hproduct').
  assert (Hsecond : (size heavy + size light) * (x * y) <= y * sum heavy + x * sum light).
  { pose proof (inequality_of_means (map (Qmult y) heavy ++ map (Qmult x) light) (x * y)) as Hmeans.
    unfold size in *. rewrite app_length, !map_length, Qnat_add, sum_app, Hsum, Hsum' in Hmeans.
    apply Hmeans; [now apply Forall_app |].
    rewrite product_app, Hproduct, Hproduct', power_add, !power_of_product.
    apply (Qmult_le_compat_r _ _ (y ^^ length heavy * x ^^ length light)) in Hall; [lra |].
    apply Qmult_le_0_compat; apply power_nonneg; lra. }
  destruct (Qlt_le_dec 0 x) as [Hpositive |].
  - apply (Qmult_le_compat_r _ _ (x - y)) in Hfirst; [| lra].
    apply (Qmult_le_l _ _ x Hpositive). lra.
  - pose proof (sum_nonneg _ Hlight). setoid_replace y with 0 by lra. lra.
Qed.

(** ** Sizes *)

(** A job, or a machine with its jobs: a whole size, and the part of λ^size that its product has. *)
Record sized (A : Type) := { item : A; whole_size : nat; part : Q }.
Arguments item {A}.
Arguments whole_size {A}.
Arguments part {A}.

Definition total_size {A} (l : list (sized A)) : nat := list_sum (map whole_size l).

Lemma total_size_app {A} (l l' : list (sized A)) :
  total_size (l ++ l') = (total_size l + total_size l')%nat.
Proof. unfold total_size. now rewrite map_app, list_sum_app. Qed.

Lemma total_size_cons {A} (x : sized A) l :
  total_size (x :: l) = (whole_size x + total_size l)%nat.
Proof. easy. Qed.

Lemma items_first {A} (P : A -> Prop) l : (forall x, {P x} + {~ P x}) ->
  forall q, (q <= length l)%nat -> exists first others,
    Permutation l (first ++ others) /\ length first = q /\
    (Forall P first \/ Forall (fun x => ~ P x) others).
Proof.
  intros decide. induction q as [| q IH]; intros Hq; [exists [], l; auto |].
  destruct IH as (first & others & Hsame & <- & Hcases); [lia |].
  destruct (Exists_dec P others decide) as [(x & (before & after & ->)%in_split & ?)%Exists_exists |
                                           Hnone%Forall_Exists_neg].
  - exists (x :: first), (before ++ after). rewrite Hsame, <- !Permutation_middle.
    repeat split; [easy |]. destruct Hcases as [| ?%Forall_elt]; [auto | easy].
  - destruct others as [| x others]; [rewrite Hsame, app_nil_r in Hq; lia |].
    exists (x :: first), others. rewrite Hsame, <- Permutation_middle.
    apply Forall_inv_tail in Hnone. now auto.
Qed.

(** The q largest of m whole numbers that add up to m·each + extra. *)
Lemma heavy_machines {A} (l : list (sized A)) q each extra : (q <= length l)%nat ->
  total_size l = (length l * each + extra)%nat -> exists heavy light,
    Permutation l (heavy ++ light) /\ length heavy = q /\
    (q * each + Nat.min q extra <= total_size heavy)%nat.
Proof.
  intros Hq Htotal. destruct (items_first (fun x => each < whole_size x)%nat l
                               (fun _ => lt_dec _ _) q Hq) as (heavy & light & Hsame & <- & Hcases).
  exists heavy, light. repeat split; [easy |]. destruct Hcases as [Habove | Hbelow].
  - clear - Habove. enough (length heavy * S each <= total_size heavy)%nat by lia.
    induction Habove; [easy | rewrite total_size_cons; cbn [length]; lia].
  - assert (total_size light <= length light * each)%nat.
    { clear - Hbelow. induction Hbelow; [easy | rewrite total_size_cons; cbn [length]; lia]. }
    unfold total_size at 1 in Htotal. rewrite Hsame in Htotal.
    fold (total_size (heavy ++ light)) in *.
    rewrite total_size_app, app_length in Htotal. lia.
Qed.

Section Clocks.
  Variable base : Q.
  Hypothesis base_at_least_1 : 1 <= base.

  Definition has_its_part {A} (measure : A -> Q) (x : sized A) : Prop :=
    0 <= part x <= 1 /\ base ^^ whole_size x * part x <= measure (item x).

  Lemma sizes_go_to_the_machines jobs : Forall (has_its_part (fun a => a)) jobs ->
    forall plan, outweigh (concat plan) (map item jobs) ->
    exists machines, map item machines = plan /\ Forall (has_its_part product) machines /\
      total_size machines = total_size jobs /\
      product (map part machines) == product (map part jobs).
  Proof.
    induction 1 as [| job jobs [Hpart Hjob] _ IH]; intros plan; cbn [map outweigh].
    { induction plan as [| own plan IH]; [now exists [] |].
      intros [?%clock_at_least_1 (machines & <- & ? & ? & Hparts)%IH]%Forall_app.
      exists ({| item := own; whole_size := 0; part := 1 |} :: machines). cbn [map part].
      rewrite product_cons, Hparts. repeat split; try easy. constructor; [| easy].
      repeat split; cbn [item whole_size part power]; lra. }
    intros (b & rest & Hsame & Hb & Hrest).
    assert (In b (concat plan)) as (own & (before & after & ->)%in_split &
      (late & early & ->)%in_split)%in_concat by (rewrite Hsame; now left).
    destruct (IH (before ++ (late ++ early) :: after))
      as (machines & Hplan & Hall & Hsize & Hparts).
    { revert Hrest. apply outweigh_permuted, (Permutation_cons_inv (a := b)).
      rewrite <- Hsame, !concat_app. cbn [concat]. rewrite <- !app_assoc. cbn [app].
      now rewrite <- !Permutation_middle. }
    apply map_eq_app in Hplan as (first & ? & -> & <- & (old & last & -> & Hold & <-)%map_eq_cons).
    exists (first ++ {| item := late ++ b :: early; whole_size := whole_size job + whole_size old;
                        part := part job * part old |} :: last).
    rewrite Forall_app, Forall_cons_iff, total_size_app, !total_size_cons in *.
    rewrite product_cons, <- Hparts, !map_app, !product_app. cbn [map item part whole_size].
    rewrite !product_cons. destruct Hall as (? & [? Hclock] & ?).
    repeat split; cbn [item part whole_size]; try easy; [nra | nra | | lia | ring].
    rewrite <- (product_permuted _ _ (Permutation_middle _ _ _)), product_cons, <- Hold, power_add.
    pose proof (power_at_least_1 base (whole_size job) base_at_least_1).
    pose proof (power_at_least_1 base (whole_size old) base_at_least_1).
    eapply Qle_trans; [| eapply product_le; split; [| eapply Qle_trans, Hb; exact Hjob |
                                                    | exact Hclock]]; nra.
  Qed.

  Local Notation clocks machines := (map (fun x => product (item x)) machines).

  Lemma clocks_have_their_part machines : Forall (has_its_part product) machines ->
    Forall (Qle 0) (clocks machines) /\ 0 <= product (map part machines) <= 1 /\
    base ^^ total_size machines * product (map part machines) <= product (clocks machines).
  Proof.
    induction 1 as [| x machines [Hpart Hx] _ (? & ? & IH)]; [now repeat constructor |].
    cbn [map]. rewrite total_size_cons, !product_cons, power_add.
    pose proof (power_at_least_1 base (whole_size x) base_at_least_1).
    pose proof (power_at_least_1 base (total_size machines) base_at_least_1).
    repeat split; [constructor; [nra | easy] | nra | nra |].
    eapply Qle_trans; [| eapply product_le; split; [| exact Hx | | exact IH]]; nra.
  Qed.

  (** The clocks of any plan add up to what a stage earns. *)
  Lemma count_stage_earns jobs plan q each extra x y :
    Forall (has_its_part (fun a => a)) jobs -> outweigh (concat plan) (map item jobs) ->
    (q <= length plan)%nat -> total_size jobs = (length plan * each + extra)%nat -> 0 <= y <= x ->
    x ^^ q <= base ^^ (q * each + Nat.min q extra) * product (map part jobs) ->
    x ^^ q * y ^^ (length plan - q) <= product (map item jobs) ->
    Qnat q * x + Qnat (length plan - q) * y <= sum (map product plan).
  Proof.
    intros Hjobs Hplan Hq Hsize Hxy Hheavy Hall. pose proof (outweigh_product _ _ Hplan) as Hclocks.
    destruct (sizes_go_to_the_machines jobs Hjobs plan Hplan) as (all & <- & Hok & Htotal & Hparts).
    rewrite map_length, <- Htotal in *.
    destruct (heavy_machines all q each extra Hq Hsize) as (heavy & light & Hsame & <- & Hheld).
    rewrite Hsame in Hok. apply Forall_app in Hok as [Hok Hok'].
    apply clocks_have_their_part in Hok as (? & ? & Hproduct), Hok' as (? & ? & _).
    replace (length all - length heavy)%nat with (length light) in *
      by (rewrite Hsame, app_length; lia).
    rewrite map_map, (sum_permuted _ _ (Permutation_map _ Hsame)), map_app, sum_app.
    pose proof (two_means (clocks heavy) (clocks light) x y) as Hmeans. unfold size in Hmeans.
    rewrite !map_length in Hmeans. apply Hmeans; try easy.
    - eapply Qle_trans; [exact Hheavy | eapply Qle_trans; [| exact Hproduct]].
      rewrite <- Hparts, (product_permuted _ _ (Permutation_map _ Hsame)), map_app, product_app.
      apply product_le; split; [apply power_nonneg; lra | now apply power_le_exponent | nra | nra].
    - rewrite <- product_app, <- map_app, <- (product_permuted _ _ (Permutation_map _ Hsame)).
      rewrite <- (map_map item product), <- product_of_concat. lra.
  Qed.
End Clocks.
