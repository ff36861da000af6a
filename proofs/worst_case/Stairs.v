(** * The staircase family

    The factors are K, K, Kq, ..., Kq^(n-3), and the product of the first n-2.
    Counted from 0, the highest stair is job [top] = n-2. *)

From Ptct.worst_case Require Export TwoMachines.

Section Stairs.
  Variables K q : Q.

  Definition stair (j : nat) : Q := K * q ^^ pred j.

  (** The clock and the total of a machine that runs the first j stairs. *)
  Fixpoint all_clock (j : nat) : Q := match j with O => 1 | S l => all_clock l * stair l end.
  Fixpoint all_total (j : nat) : Q := match j with O => 0 | S l => all_total l + all_clock j end.

  (** The factors of top+2 jobs. *)
  Definition staircase (top j : nat) : Q := if j <=? top then stair j else all_clock top.

  Hypothesis K_at_least_1 : 1 <= K.
  Hypothesis q_at_least_1 : 1 <= q.

  Lemma stairs_rise j l : (j <= l)%nat -> K <= stair j <= stair l.
  Proof.
    intros Hjl. pose proof (power_at_least_1 q (pred j) q_at_least_1).
    pose proof (power_le_exponent q (pred j) (pred l) q_at_least_1 ltac:(lia)). unfold stair. nra.
  Qed.

  Lemma all_clock_at_least j : K ^^ j <= all_clock j.
  Proof.
    induction j as [| j IH]; cbn [power all_clock]; [lra |].
    pose proof (stairs_rise j j (le_n _)). pose proof (power_at_least_1 K j K_at_least_1). nra.
  Qed.

  Lemma all_clock_at_least_K j : (1 <= j)%nat -> K <= all_clock j.
  Proof.
    intros Hj%(power_le_exponent K); [| easy]. pose proof (all_clock_at_least j). cbn [power] in Hj.
    lra.
  Qed.

  Lemma all_total_nonneg j : 0 <= all_total j.
  Proof.
    induction j as [| j IH]; [easy |]. pose proof (all_clock_at_least_K (S j) ltac:(lia)).
    cbn [all_total]. lra.
  Qed.
End Stairs.

(** ** The rates can be integers *)

Lemma some_large_K_clears_denominators q bound n :
  exists K, bound < K /\ 0 < K /\ forall l, (l <= n)%nat -> is_integer (K * q ^^ l).
Proof.
  induction n as [| n (K & Hbound & Hpositive & Hinteger)].
  - destruct (some_natural_is_above (Qabs bound)) as [K HK]. exists (Qnat K).
    pose proof (Qabs_nonneg bound). pose proof (Qle_Qabs bound). repeat split; [lra .. |].
    intros l ->%Nat.le_0_r. rewrite Qmult_1_r. apply Qnat_is_integer.
  - set (d := inject_Z (Zpos (Qden q))). exists (K * d).
    assert (1 <= d) by (unfold d, Qle; cbn; lia). repeat split; [nra .. |].
    intros [| l] Hl; cbn [power].
    + setoid_replace (K * d * 1) with (K * q ^^ 0 * d) by (cbn [power]; ring).
      apply integer_product; [apply Hinteger; lia | now eexists].
    + setoid_replace (K * d * (q * q ^^ l)) with (K * q ^^ l * (d * q)) by ring.
      apply integer_product; [apply Hinteger; lia |]. exists (Qnum q). unfold d, Qeq. cbn -[Z.mul].
      lia.
Qed.

Lemma some_instance_is_a_staircase K q top :
  (2 <= top)%nat -> 2 <= K -> 1 <= q -> q ^^ pred top <= 2 ->
  (forall l, (l <= top)%nat -> is_integer (K * q ^^ l)) ->
  exists I, has_factors I (S (S top)) (staircase K q top).
Proof.
  intros Htop HK Hq Hgrowth Hinteger. pose proof (stairs_rise K q ltac:(lra) Hq) as Hrise.
  assert (Hlast : stair K q top <= all_clock K q top).
  { pose proof (all_clock_at_least K q ltac:(lra) Hq top).
    apply (power_le_exponent K) in Htop; [| lra]. cbn [power] in Htop. unfold stair. nra. }
  assert (Hclock : forall j, (j <= top)%nat -> is_integer (all_clock K q j)).
  { induction j as [| j IH]; intros Hj; [now exists 1%Z |].
    apply integer_product; [apply IH | apply Hinteger]; lia. }
  apply some_instance_has_factors; unfold staircase.
  - intros j _. destruct (Nat.leb_spec j top) as [Hj |].
    + specialize (Hrise j top Hj). split; [lra | apply Hinteger; lia].
    + specialize (Hrise top top (le_n _)). split; [lra | auto].
  - intros i j Hij. destruct (Nat.leb_spec i top) as [Hi |], (Nat.leb_spec j top); try lia.
    + apply Hrise. lia.
    + specialize (Hrise i top Hi). lra.
Qed.
