//! Property 1, the job order of the variants and the scaling of rates, against every schedule:
//! each assignment in each order.

use super::case::{listed, shown, solve_command};
use super::findings::{Check, Findings, Witness};
use crate::family::awkward::sorted_lists;
use crate::model::{Instance, Rational, Schedule};

/// Instances with more schedules than this are left to the enumeration of assignments.
const MAX_SCHEDULES: usize = 720;

/// m(m+1)…(m+n−1): the j-th job goes before one of the j−1 others or to the end of a machine.
fn schedule_count(instance: &Instance) -> usize {
    let places = (instance.machines()..).take(instance.jobs());
    places.fold(1, usize::saturating_mul)
}

fn all_schedules(instance: &Instance) -> Vec<Schedule> {
    let mut partial = vec![vec![Vec::new(); instance.machines()]];
    for job in 0..instance.jobs() {
        let mut longer = Vec::new();
        for lists in &partial {
            for (machine, jobs) in lists.iter().enumerate() {
                longer.extend((0..=jobs.len()).map(|place| {
                    let mut lists = lists.clone();
                    lists[machine].insert(place, job);
                    lists
                }));
            }
        }
        partial = longer;
    }
    let checked = |lists| Schedule::new(instance, lists).expect("each job was placed once");
    partial.into_iter().map(checked).collect()
}

/// The least value over all orders, and every schedule that has it.
fn optimal_schedules(instance: &Instance) -> (Rational, Vec<Schedule>) {
    let schedules = all_schedules(instance);
    let values: Vec<Rational> = schedules.iter().map(|s| s.value(instance)).collect();
    let least = values.iter().min().expect("there is a schedule");
    let pairs = schedules.into_iter().zip(&values);
    let best = pairs.filter_map(|(schedule, value)| (value == least).then_some(schedule));
    (least.clone(), best.collect())
}

/// Every optimal schedule is sorted on every machine, and so `enumerated`, the best total among
/// sorted schedules, is the optimum.
pub(super) fn check_property_1(instance: &Instance, enumerated: &Rational, found: &mut Findings) {
    if schedule_count(instance) > MAX_SCHEDULES {
        return;
    }
    let (optimum, schedules) = optimal_schedules(instance);
    let mut machines = schedules.iter().flat_map(Schedule::machines);
    let sorted = machines.all(|jobs| jobs.is_sorted_by_key(|&job| &instance.rates()[job]));
    found.record(Check::Property1, sorted && optimum == *enumerated, || {
        Witness {
            detail: match sorted {
                true => format!("the optimum over all orders is {}", shown(&optimum)),
                false => "an optimal schedule is not sorted".to_owned(),
            },
            replay: solve_command(instance, "enumerate"),
        }
    });
}

/// Some optimal schedule follows the job order, and `enumerated` is its value. Where jobs conflict
/// nothing is enumerated, and the first half is tallied apart.
pub(super) fn check_job_order(
    instance: &Instance,
    enumerated: Option<&Rational>,
    found: &mut Findings,
) {
    if schedule_count(instance) > MAX_SCHEDULES {
        return;
    }
    let (optimum, schedules) = optimal_schedules(instance);
    let follows = schedules
        .iter()
        .any(|best| best.in_best_order(instance) == *best);
    let (check, run) = match enumerated {
        Some(_) => (Check::GeneralOrder, "enumerate"),
        None => (Check::OrderDespiteConflict, "greedy-ascending"),
    };
    let holds = follows && enumerated.is_none_or(|value| *value == optimum);
    found.record(check, holds, || Witness {
        detail: format!(
            "the optimum over all orders is {}, which {} misses",
            shown(&optimum),
            if follows {
                "enumeration"
            } else {
                "every schedule in the job order"
            }
        ),
        replay: solve_command(instance, run),
    });
}

/// Whether multiplying rates given in tenths by 10, which makes them integers, keeps an optimum.
pub(super) fn check_scaled_rates(found: &mut Findings) {
    let on_two = |rates| Instance::new(rates, 2, Rational::one()).expect("the rates are valid");
    for scaled in (1..=4).flat_map(|jobs| sorted_lists(jobs, 6)) {
        let tenths = on_two(scaled.iter().map(|&k| Rational::new(k, 10)).collect());
        let scaled = on_two(scaled.into_iter().map(Rational::from).collect());
        let (optimum, _) = optimal_schedules(&tenths);
        let (_, candidates) = optimal_schedules(&scaled);
        let best = candidates.iter().map(|s| s.total(&tenths)).min();
        let best = best.expect("there is a schedule");
        found.record(Check::RatesCanBeScaled, best == optimum, || Witness {
            detail: format!(
                "what is optimal for rates {} costs {} at rates {}, whose optimum is {}",
                listed(scaled.rates()),
                shown(&best),
                listed(tenths.rates()),
                shown(&optimum),
            ),
            replay: [&scaled, &tenths]
                .map(|instance| solve_command(instance, "enumerate"))
                .join(" && "),
        });
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn every_schedule_is_listed_once() {
        let instance = Instance::new(vec![1.into(); 4], 3, 1.into()).unwrap();
        let schedules = all_schedules(&instance);
        let distinct: BTreeSet<_> = schedules.iter().map(Schedule::machines).collect();
        // 4! orders, cut in C(6, 2) ways.
        assert_eq!(
            [schedules.len(), distinct.len(), schedule_count(&instance)],
            [360; 3]
        );
    }

    #[test]
    fn an_enumeration_that_misses_the_optimum_is_caught() {
        let instance = Instance::new(vec![5.into(), 3.into(), 3.into()], 2, 1.into()).unwrap();
        for (enumerated, violations) in [(26, 0), (32, 1)] {
            let mut found = Findings::default();
            check_property_1(&instance, &enumerated.into(), &mut found);
            assert_eq!(found.tally(Check::Property1).violations, violations);
            check_job_order(&instance, Some(&enumerated.into()), &mut found);
            assert_eq!(found.tally(Check::GeneralOrder).violations, violations);
        }
    }
}
