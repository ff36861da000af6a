//! The count rule.

use super::format::{Count, CountStage};
use super::level::Levels;
use super::number::{Number, Side};

/// What `step` proves for the whole instance.
pub(super) fn bound(
    step: &Count,
    factors: &[Number],
    machines: usize,
    levels: &Levels,
) -> Result<Number, String> {
    if step.sizes.len() != factors.len() {
        return Err("each job needs one size".to_owned());
    }
    let (mut left, mut earned) = (factors.len(), Number::whole(0));
    for (stage, number) in step.stages.iter().zip(1..) {
        let jobs = (&factors[..left], &step.sizes[..left]);
        let earning = earning(stage, jobs, machines, &levels.products[left]);
        earned = &earned + &earning.map_err(|cause| format!("stage {number} {cause}"))?;
        left -= machines;
    }
    Ok(&earned + &levels.totals[left])
}

fn earning(
    stage: &CountStage,
    (factors, sizes): (&[Number], &[u32]),
    machines: usize,
    product: &Number,
) -> Result<Number, &'static str> {
    let [base, high, low] = [&stage.base, &stage.high, &stage.low].map(Number::from);
    if factors.len() < machines {
        return Err("takes more jobs than are left");
    }
    if !(1..=machines).contains(&stage.heavy) {
        return Err("does not have 1 to m heavy machines");
    }
    if base < Number::whole(1) || high < low {
        return Err("has a base below 1, or `high` below `low`");
    }
    let (all, heavy) = (machines as u64, stage.heavy as u64);
    let size: u64 = sizes.iter().copied().map(u64::from).sum();
    let held = heavy * (size / all) + heavy.min(size % all);
    let heavy_clocks = high.power(heavy, Side::Up);
    if heavy_clocks > &base.power(held, Side::Down) * &shortfall(factors, sizes, &base) {
        return Err("asks too much of the heavy machines");
    }
    if &heavy_clocks * &low.power(all - heavy, Side::Up) > *product {
        return Err("asks too much of all the machines");
    }
    let light = Number::whole(machines - stage.heavy);
    Ok(&(&Number::whole(stage.heavy) * &high) + &(&light * &low))
}

/// At most Π min(1, factor / base^size). Neighbours of one size must ascend.
pub(super) fn shortfall(mut factors: &[Number], sizes: &[u32], base: &Number) -> Number {
    let [mut product, mut power] = [1; 2].map(Number::whole);
    let mut size = 0;
    for equal in sizes.chunk_by(|a, b| a == b) {
        power = match equal[0].checked_sub(size) {
            Some(rise) => (&power * &base.power(rise.into(), Side::Up)).rounded_up(),
            None => base.power(equal[0].into(), Side::Up),
        };
        size = equal[0];
        let own;
        (own, factors) = factors.split_at(equal.len());
        let short = &own[..own.partition_point(|factor| *factor < power)];
        for same in short.chunk_by(|a, b| a == b) {
            product = (&product * &same[0].power(same.len() as u64, Side::Down)).rounded_down();
        }
        product = (&product / &power.power(short.len() as u64, Side::Up)).rounded_down();
    }
    product
}
