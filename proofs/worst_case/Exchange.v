(** * One trimming of the staircase

    Machine i runs a single job, which is fresh if it was just added and stale
    if it stood there before. The two states are

      fresh:  clocks q·v and w,  h = base + w + q·v
      stale:  clocks v and q·w,  h = base + v + q·w.

    All other values are far away, so the two share a box, which keeps the fresh
    one for its smaller h. *)

From Ptct.partition Require Export SharedParts.

Section Exchange.
  Variables (delta K v w base : Q) (Y : list state) (i : nat).
  Local Notation q := (1 + delta).
  Local Notation fresh_h := (base + w + q * v).

  Hypothesis delta_in_range : 0 < delta <= 1.
  Hypothesis K_is_large : 64 <= K.
  Hypothesis v_is_near_K : K <= v <= 2 * K.
  Hypothesis w_is_much_larger : K * v <= w.
  Hypothesis base_nonneg : 0 <= base.

  Let is_fresh k s := f k s == q * v /\ h s == fresh_h.
  Let is_stale k s := f k s == v /\ h s == base + v + q * w.

  (** Each machine is idle, has one job, or is busy with more. *)
  Hypothesis kinds : forall s k, In s Y -> k = i \/ k = (1 - i)%nat ->
    (f k s == 1 /\ fresh_h <= h s) \/ is_fresh k s \/ is_stale k s \/ K * K <= f k s.
  Hypothesis clocks_and_h : forall s, In s Y ->
    f i s * f (1 - i) s == q * v * w /\ h s <= 2 * (f i s + f (1 - i) s).

  Variables fresh stale : state.
  Hypothesis fresh_occurs : In fresh Y /\ is_fresh i fresh.
  Hypothesis stale_occurs : In stale Y /\ is_stale i stale.

  Lemma beside_a_busy_machine busy other :
    K * K <= busy -> busy * other == q * v * w -> 16 * other <= w.
  Proof.
    intros Hbusy Hproduct. assert (0 < w) by nra. assert (16 * (q * v) <= busy) by nra.
    apply (Qmult_le_l _ _ busy); nra.
  Qed.

  Lemma fresh_is_cheaper : h fresh < h stale <= q * h fresh.
  Proof.
    destruct fresh_occurs as (_ & _ & ->), stale_occurs as (_ & _ & ->).
    assert (v < w) by nra. assert (0 < delta * v) by nra. split; nra.
  Qed.

  Lemma share_a_part_by_this_clock :
    (forall s, In s Y -> 0 <= f i s) -> share_a_part (f i) delta Y stale fresh.
  Proof.
    intros Hnonneg. destruct fresh_occurs as (? & ? & _), stale_occurs as (? & ? & _).
    apply part_starts_after_a_gap; try easy; [lra | | nra].
    intros s Hs. destruct (kinds s i Hs) as [[] | [[] | [[] |]]]; [auto | right | left ..]; nra.
  Qed.

  Lemma share_a_part_by_the_other_clock :
    (forall s, In s Y -> 0 <= f (1 - i) s) -> share_a_part (f (1 - i)) delta Y fresh stale.
  Proof.
    intros Hnonneg. destruct fresh_occurs as (Hfresh & Hqv & _), stale_occurs as (Hstale & Hv & _).
    destruct (clocks_and_h fresh Hfresh) as [Hw _], (clocks_and_h stale Hstale) as [Hqw _].
    assert (0 < w) by nra. assert (v < q * v) by nra.
    rewrite Hqv in Hw. apply Qmult_inj_l in Hw; [| lra].
    assert (f (1 - i) stale == q * w) by (apply (Qmult_inj_l _ _ v); [| rewrite Hv in Hqw]; lra).
    apply part_starts_after_a_gap; try easy; [lra | | nra].
    intros s Hs. destruct (clocks_and_h s Hs) as [Hproduct _]. specialize (Hnonneg s Hs).
    rewrite Hw.
    assert (f i s <= q * v \/ K * K <= f i s) as [Hshort | Hbusy].
    { destruct (kinds s i Hs) as [[] | [[] | [[] |]]]; auto; lra. }
    - left. apply (Qmult_le_l _ _ (q * v)); nra.
    - right. pose proof (beside_a_busy_machine _ _ Hbusy Hproduct). nra.
  Qed.

  Lemma share_a_part_by_h : (forall s, In s Y -> 0 <= h s) -> share_a_part h delta Y fresh stale.
  Proof.
    intros Hnonneg. pose proof fresh_is_cheaper.
    destruct fresh_occurs as (? & _ & ?), stale_occurs as (? & _ & ?).
    apply part_starts_after_a_gap; try easy; [lra | | lra]. intros s Hs.
    destruct (kinds s i Hs) as [[] | [[] | [[] | Hbusy]]]; [auto | lra .. |].
    destruct (kinds s (1 - i)%nat Hs) as [[] | [[] | [[] | Hbusy']]]; [auto | lra .. |].
    destruct (clocks_and_h s Hs) as [Hproduct Hh]. specialize (Hnonneg s Hs).
    pose proof (beside_a_busy_machine _ _ Hbusy Hproduct). rewrite Qmult_comm in Hproduct.
    pose proof (beside_a_busy_machine _ _ Hbusy' Hproduct). assert (0 < q * v) by nra. right. nra.
  Qed.

  Lemma stale_is_not_kept measures box :
    (forall e, In e measures ->
       (forall s, In s Y -> 0 <= e s) /\ (e = f i \/ e = f (1 - i) \/ e = h)) ->
    In box (boxes delta measures Y) -> least_h box <> stale.
  Proof.
    intros Hmeasures Hbox Hkept. apply (Qlt_not_le _ _ (proj1 fresh_is_cheaper)). rewrite <- Hkept.
    apply least_h_is_least, (sharing_all_parts_is_sharing_a_box delta Y) with measures stale;
      [lra | easy | | easy |].
    - intros e [Hnonneg He]%Hmeasures. split; [easy |]. destruct He as [-> | [-> | ->]];
        auto using share_a_part_sym, share_a_part_by_this_clock, share_a_part_by_the_other_clock,
          share_a_part_by_h.
    - rewrite <- Hkept. eapply least_h_picks_a_member, box_is_nonempty, Hbox.
  Qed.
End Exchange.
