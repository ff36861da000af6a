//! Proofs for the variants that know no mathematics: they take whatever the checker lets through.

use ptct::Instance;
use quickcheck::Gen;
use serde_json::{Value, json};

use super::variants::{stating, verdict, with_a_poor_schedule};
use super::{changed, items};
use crate::common::brute_force::numbers_of;
use crate::common::{number, one_to};

/// A certificate of the bound 0, whose order has each job for which the checker allows a place.
pub fn outline(instance: &Instance) -> Value {
    let mut certificate = with_a_poor_schedule(stating(instance));
    certificate["lower_bound"] = json!("0");
    certificate["rule"] = json!({"fluid": []});
    let mut order = Vec::new();
    for job in 1..=instance.jobs() {
        let longer = (0..=order.len()).map(|at| [&order[..at], &[job], &order[at..]].concat());
        let allowed = longer.into_iter().find(|longer| {
            certificate["order"] = json!(longer);
            verdict(&certificate).is_ok()
        });
        order = allowed.unwrap_or(order);
    }
    certificate["order"] = json!(order);
    certificate
}

fn dyadic(value: f32) -> String {
    match value.to_bits() {
        bits if bits >> 23 == 0 => "0".to_owned(),
        bits => format!(
            "{}p{}",
            bits & 0x7f_ffff | 1 << 23,
            (bits >> 23) as i32 - 150
        ),
    }
}

/// The largest float that `is_allowed`, which every smaller one is too.
fn largest(mut is_allowed: impl FnMut(&str) -> bool) -> String {
    let text = |bits| dyadic(f32::from_bits(bits));
    let with_bit =
        |bits: u32, bit: u32| bits | u32::from(is_allowed(&text(bits | 1u32 << bit))) << bit;
    text((0..31).rev().fold(0, with_bit))
}

fn fails_with(certificate: &Value, message: &str) -> bool {
    verdict(certificate).is_err_and(|cause| cause.contains(message))
}

fn jobs(outline: &Value) -> Vec<usize> {
    serde_json::from_value(outline["order"].clone()).unwrap()
}

/// The highest levels.
pub fn fluid(outline: &Value) -> Value {
    let mut levels = vec!["0".to_owned(); jobs(outline).len()];
    let with = |levels: &[String]| changed(outline.clone(), "/rule", json!({"fluid": levels}));
    for job in 0..levels.len() {
        let level = largest(|level| {
            levels[job..].fill(level.to_owned());
            !fails_with(&with(&levels), "more than its job can fill")
        });
        levels[job..].fill(level);
    }
    with(&levels)
}

/// Each price is near its `usual` one. The samples are some of `reach`, 2/3 of it, 4/9 of it and so on.
fn table(usual: impl Iterator<Item = f64>, reach: f64, g: &mut Gen) -> Value {
    let mut near = |price: f64| price as f32 * g.choose(&[0.5, 0.9, 1.0, 1.0, 1.25]).unwrap();
    let prices: Vec<String> = usual.map(|price| dyadic(near(price))).collect();
    let list = |_| {
        let is_shared = one_to(3, g) == 1;
        let powers = (0..12).rev().filter(|_| one_to(4, g) > 1);
        let samples = powers.map(|power| dyadic(reach.max(1e-9) as f32 / 1.5f32.powi(power)));
        let samples = ["0".to_owned()].into_iter().chain(samples);
        samples.filter(|_| !is_shared).collect::<Vec<_>>()
    };
    json!({"prices": prices, "samples": (0..prices.len()).map(list).collect::<Vec<_>>()})
}

fn bound(outline: &Value) -> f64 {
    number(outline["lower_bound"].as_str().unwrap()).to_f64()
}

/// Any head, and any shifts that are allowed, with the largest root.
pub fn product(outline: &Value, instance: &Instance, g: &mut Gen) -> Value {
    let jobs = jobs(outline);
    let (head, tail) = jobs.split_at(one_to(jobs.len() + 1, g) - 1);
    // One machine takes every job, and no price is too high for that.
    let times = if instance.machines() == 1 { 1e4 } else { 1.0 };
    let factor = |job: &usize| times * (numbers_of(instance, job - 1)[0].to_f64() + 1.0);
    let rule = json!({"product": {
        "time_shift": "0", "weight_shift": "0", "root": "0",
        "head": table(head.iter().map(factor), bound(outline), g),
        "tail": table(tail.iter().rev().map(factor), bound(outline), g),
    }});
    let mut certificate = changed(outline.clone(), "/rule", rule);
    for pointer in ["/rule/product/time_shift", "/rule/product/weight_shift"] {
        let with = |shift| changed(certificate.clone(), pointer, json!(shift));
        let shifts = ["5", "2", "3/2", "1", "1/2", "1/9", "0"].into_iter();
        let mut shifts = shifts.skip(one_to(7, g) - 1).map(with);
        certificate = shifts
            .find(|with| !fails_with(with, "does not have"))
            .unwrap();
    }
    with_the_largest_root(certificate)
}

/// All jobs as the head, at the prices of their factors. That suits the makespan and the total load.
pub fn plain_product(outline: &Value, instance: &Instance) -> Value {
    let factor = |job: &usize| dyadic(numbers_of(instance, job - 1)[0].to_f64() as f32 + 1.0);
    let prices = Vec::from_iter(jobs(outline).iter().map(factor));
    let rule = json!({"product": {
        "time_shift": "0", "weight_shift": "0", "root": "0",
        "head": {"prices": prices, "samples": vec![json!([]); prices.len()]},
        "tail": {"prices": [], "samples": []},
    }});
    with_the_largest_root(changed(outline.clone(), "/rule", rule))
}

fn with_the_largest_root(certificate: Value) -> Value {
    let with = |root: &str| changed(certificate.clone(), "/rule/product/root", json!(root));
    with(&largest(|root| {
        !fails_with(&with(root), "the root is too large")
    }))
}

/// `product` with any sizes, shares and tiers, and the latest clocks for these.
pub fn counted(product: &Value, g: &mut Gen) -> Value {
    let sizes = Vec::from_iter(
        jobs(product)
            .iter()
            .map(|_| *g.choose(&[1, 1, 1, 1, 0, 2]).unwrap()),
    );
    let with = |count: &Value| {
        let mut certificate = product.clone();
        certificate["rule"]["product"]["count"] = count.clone();
        certificate
    };
    let (mut count, first) = (json!({"sizes": sizes, "tiers": []}), one_to(3, g));
    // For the makespan, not every machine counts.
    let machines = (1..=product["machines"].as_u64().unwrap() as usize).find(|&machines| {
        let mut shares = vec![0; machines];
        (first..)
            .take(sizes.iter().sum())
            .for_each(|unit| shares[unit % machines] += 1);
        count["shares"] = json!(shares);
        !fails_with(&with(&count), "one share for each machine")
    });
    let prices = items(&product["rule"]["product"]["head"]["prices"]);
    let bases: Vec<Value> = prices.cloned().chain([json!("1"), json!("3")]).collect();
    for tier in 0..machines.unwrap() - 1 {
        let base = g.choose(&bases).unwrap();
        let tiers = count["tiers"].as_array_mut().unwrap();
        tiers.push(json!({"machines": 1, "base": base, "clock": "0"}));
        let clock = largest(|clock| {
            count["tiers"][tier]["clock"] = json!(clock);
            !fails_with(&with(&count), "product, count")
        });
        count["tiers"][tier]["clock"] = json!(clock);
    }
    with_the_largest_root(with(&count))
}

/// Closes each state by the first step that is allowed, and else branches.
pub fn search(outline: &Value, instance: &Instance, g: &mut Gen) -> Value {
    let jobs = jobs(outline).len();
    let bound = bound(outline);
    let each = |price| std::iter::repeat_n(price, jobs);
    let is_makespan = outline["objective"] == "makespan";
    let mut search = json!({
        "backward": !is_makespan && instance.start_times().is_none() && one_to(3, g) > 1,
        "price": table(each(bound / jobs as f64), bound, g),
    });
    if is_makespan {
        search["fit"] = table(each(1.0), bound, g);
    }
    let mut closing = [json!("price"), json!("sum"), json!("fit")];
    closing.rotate_left(one_to(3, g));
    let mut layers: Vec<Vec<Value>> = Vec::new();
    loop {
        search["layers"] = json!(layers);
        let certificate = changed(outline.clone(), "/rule", json!({"search": search}));
        let message = verdict(&certificate).err().unwrap_or_default();
        let Some(place) = message.strip_prefix("layer ") else {
            return certificate;
        };
        let place = place.split(':').next().unwrap().split(", step ");
        let place: Vec<usize> = place.map(|number| number.parse().unwrap()).collect();
        layers.resize(place[0] + 1, Vec::new());
        let steps = &mut layers[place[0]];
        let Some(&at) = place.get(1) else {
            steps.push(closing[0].clone());
            continue;
        };
        let open = steps[..at].iter().filter(|step| **step == "branch").count();
        let covered = (0..open).map(|other| json!({"covered": other}));
        let mut later = closing
            .iter()
            .cloned()
            .chain(covered)
            .skip_while(|step| *step != steps[at]);
        steps[at] = later.nth(1).unwrap_or(json!("branch"));
    }
}
