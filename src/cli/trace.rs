//! `ptct solve --trace`: a run of A_ε, layer by layer.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::Failure;
use super::solution::brief;
use crate::paper::layer::{Layer, parts_at};
use crate::paper::state::counted_from_one;
use crate::paper::{effective_epsilon, observe_reference};
use crate::{Algorithm, Budget, Instance, LayerSizes, Rational, Variant};

/// Layers are listed vector by vector until this many numbers have been shown.
const MAX_NUMBERS: usize = 20_000;

/// The version of A_ε that `algorithm` runs; others have no layers to show.
pub(super) fn variant_of(algorithm: Algorithm) -> Result<Variant, Failure> {
    match algorithm {
        Algorithm::Paper => Ok(Variant::Corrected),
        Algorithm::AsPrinted => Ok(Variant::AsPrinted),
        _ => Err(Failure::BadInput(format!(
            "--trace needs --algorithm paper or as-printed; {algorithm} has no layers to show"
        ))),
    }
}

/// Describes the run that had layers of these `sizes`. The reference repeats its first layers, as
/// the engine keeps no vectors.
pub(super) fn render(
    instance: &Instance,
    variant: Variant,
    epsilon: &Rational,
    sizes: &[LayerSizes],
    budget: &Budget,
) -> Result<String, Failure> {
    let epsilon = effective_epsilon(epsilon)?;
    let delta = variant.steps().delta(&epsilon, instance.jobs());
    let order = match instance.is_paper_problem() {
        true => "by rising rate",
        false => "in the job order",
    };
    let mut text = format!(
        "δ = ε/(2(n+1)) = {}. Jobs are taken {order}, and x lists their machines.\n\
         A box is a vector's part in the partition by each clock f and by h.\n",
        brief(&delta)
    );
    if !instance.is_paper_problem() {
        let objective = instance.objective();
        text += &format!("h is the value of the jobs so far under the objective {objective}.\n");
    }
    text += "\n";

    let listable = listable_layers(sizes, instance.machines());
    let enough = Arc::new(AtomicBool::new(listable == 0));
    let budget = budget
        .without_progress()
        .with_stop_flag(Arc::clone(&enough));
    let mut listed = 0;
    observe_reference(instance, variant, &epsilon, &budget, &mut |layer| {
        text += &describe(instance, layer);
        listed = layer.number;
        enough.store(listed == listable, Ordering::Relaxed);
    })?;

    if listed < sizes.len() {
        text += &format!("From layer {} on, only sizes are shown.\n", listed + 1);
        for (j, sizes) in (1..).zip(sizes).skip(listed) {
            text += &format!("Layer {j}: {}\n", summary(sizes));
        }
        text += "\n";
    }
    Ok(text)
}

fn listable_layers(sizes: &[LayerSizes], machines: usize) -> usize {
    let mut numbers = 0_usize;
    let fits = |(j, sizes): &(usize, &LayerSizes)| {
        numbers = numbers.saturating_add(sizes.generated.saturating_mul(j + 2 * (machines + 1)));
        numbers <= MAX_NUMBERS
    };
    (1..).zip(sizes).take_while(fits).count()
}

fn summary(sizes: &LayerSizes) -> String {
    let (generated, kept) = (sizes.generated, sizes.kept);
    let Some(by_h) = sizes.objective_parts else {
        return format!("{generated} generated, not trimmed");
    };
    let by_f: Vec<String> = sizes.clock_parts.iter().map(usize::to_string).collect();
    let by_f = by_f.join(", ");
    format!("{generated} generated, {kept} kept; parts by f: {by_f}; by h: {by_h}")
}

fn describe(instance: &Instance, layer: &Layer) -> String {
    let is_last = layer.partitions.is_empty();
    let mut header = vec!["x".to_owned()];
    header.extend((1..=instance.machines()).map(|machine| format!("f{machine}")));
    header.push("h".to_owned());
    header.extend((!is_last).then(|| "box".to_owned()));
    let mut rows = vec![(header, String::new())];

    let best = layer.kept().min_by_key(|state| &state.h);
    for (at, state) in layer.generated.iter().enumerate() {
        let mut cells = vec![state.label()];
        cells.extend(state.coordinates().map(brief));
        let fate = if is_last {
            if best == Some(state) { "chosen" } else { "" }.to_owned()
        } else {
            cells.push(counted_from_one(&parts_at(&layer.partitions, at)));
            fate(layer, at)
        };
        rows.push((cells, fate));
    }
    format!(
        "Layer {} (job {}, {}): {}\n{}\n",
        layer.number,
        layer.job + 1,
        numbers_of(instance, layer.job),
        summary(&layer.sizes()),
        aligned(&rows)
    )
}

/// The job's rate, and its base time and weight if the instance has any.
fn numbers_of(instance: &Instance, job: usize) -> String {
    let lists = [
        ("rate", Some(instance.rates())),
        ("base time", instance.base_times()),
        ("weight", instance.weights()),
    ];
    let named = |(name, list): (_, Option<&[_]>)| Some(format!("{name} {}", brief(&list?[job])));
    let numbers: Vec<String> = lists.into_iter().filter_map(named).collect();
    numbers.join(", ")
}

fn fate(layer: &Layer, at: usize) -> String {
    let shares_box = |other: &&usize| {
        let mut partitions = layer.partitions.iter();
        partitions.all(|cut| cut.part_of[**other] == cut.part_of[at])
    };
    match layer.survivors.iter().find(shares_box) {
        Some(&other) if other != at => format!("dropped for {}", layer.generated[other].label()),
        _ => "kept".to_owned(),
    }
}

/// Right-aligned columns, with a remark after each row.
fn aligned(rows: &[(Vec<String>, String)]) -> String {
    let width = |column: usize| {
        rows.iter()
            .map(|(cells, _)| cells[column].chars().count())
            .max()
    };
    let widths: Vec<usize> = (0..rows[0].0.len()).filter_map(width).collect();
    let line = |(cells, remark): &(Vec<String>, String)| {
        let padded = cells
            .iter()
            .zip(&widths)
            .map(|(cell, width)| format!("  {cell:>width$}"));
        format!("{}  {remark}", padded.collect::<String>())
            .trim_end()
            .to_owned()
            + "\n"
    };
    rows.iter().map(line).collect()
}
