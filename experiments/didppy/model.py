"""Pm | p_j = α_j·s_j | ΣC_j with t0 = 1 as a didppy model. README.md derives it."""

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import didppy as dp


@dataclass(frozen=True)
class Setup:
    """One way to give the model to didppy."""

    name: str
    solver: str
    dominance: bool


# None is fastest throughout: dominance saves states, but takes time quadratic in their number.
SETUPS = (
    Setup("A*", "CAASDy", dominance=False),
    Setup("A* + dominance", "CAASDy", dominance=True),
    Setup("CABS + dominance", "CABS", dominance=True),
)


@dataclass(frozen=True)
class Search:
    """What one search found: the optimum lies in [lower, upper]."""

    setup: Setup
    proved: bool
    lower: float
    upper: float
    cpu_seconds: float
    wall_seconds: float


def search(factors: Sequence[float], machines: int, setup: Setup, time_limit: float) -> Search:
    """Solve for the factors 1 + α_j > 1. Building and freeing the solver are not timed."""
    model = build_model(sorted(factors), machines, setup.dominance)
    solver = getattr(dp, setup.solver)(model, time_limit=time_limit, quiet=True)
    cpu_start, wall_start = time.process_time(), time.perf_counter()
    solution = solver.search()
    cpu_seconds, wall_seconds = time.process_time() - cpu_start, time.perf_counter() - wall_start
    upper = math.inf if solution.cost is None else solution.cost
    lower = upper if solution.is_optimal else solution.best_bound or 0.0
    return Search(setup, solution.is_optimal, lower, upper, cpu_seconds, wall_seconds)


def build_model(factors: Sequence[float], machines: int, dominance: bool) -> dp.Model:
    """The factors ascend, and the `left` smallest of them are still to be placed."""
    model = dp.Model(float_cost=True)
    jobs = len(factors)
    left = model.add_element_var(model.add_object_type(number=jobs + 1), target=jobs)
    if dominance:
        variables = [model.add_float_resource_var(0.0, True) for _ in range(machines)]
        loads = [variables[0], *(longer - shorter for shorter, longer in pairwise(variables))]
    else:
        variables = loads = [model.add_float_var(0.0) for _ in range(machines)]

    factor = model.add_float_table([1.0, *factors])[left]
    updated = updated_prefix_sums if dominance else updated_loads
    for machine, load in enumerate(loads):
        grown = factor * (1 + load)
        effects = zip(variables[machine:], updated(variables[machine:], load, grown), strict=True)
        transition = dp.Transition(
            name=f"machine {machine}",
            cost=grown - load + dp.FloatExpr.state_cost(),
            effects=[(left, left - 1), *effects],
            # Of equal loads one is tried, and the last job goes to the least load.
            preconditions=[left > 1, load > loads[machine - 1]] if machine else [left > 0],
        )
        model.add_transition(transition)
    model.add_base_case([left == 0])
    add_dual_bounds(model, factors, left, loads)
    return model


def updated_loads(
    loads: Sequence[dp.FloatExpr], _load: dp.FloatExpr, grown: dp.FloatExpr
) -> list[dp.FloatExpr]:
    """The sorted loads once the first has become `grown`."""
    floors = [grown, *(dp.max(grown, load) for load in loads[1:])]
    return [*map(dp.min, floors, loads[1:]), floors[-1]]


def updated_prefix_sums(
    sums: Sequence[dp.FloatExpr], load: dp.FloatExpr, grown: dp.FloatExpr
) -> list[dp.FloatExpr]:
    """The prefix sums that include `load`, once it has become `grown` and is sorted in again."""
    kept_in = [total - load + grown for total in sums]
    moved_out = [total - load for total in sums[1:]]
    return [*map(dp.min, kept_in, moved_out), kept_in[-1]]


def add_dual_bounds(
    model: dp.Model, factors: Sequence[float], left: dp.ElementVar, loads: Sequence[dp.FloatExpr]
) -> None:
    """Add the level bound and the fluid bound on the cost still to come."""

    def by_jobs_left(values: Sequence[float]) -> dp.FloatExpr:
        return model.add_float_table([float(value) for value in values])[left]

    machines = len(loads)
    counts = range(len(factors) + 1)
    product = by_jobs_left([math.prod(factors[:count]) for count in counts])

    lower_levels = [level_bound(factors, count - machines, machines) + machines for count in counts]
    top_level = least_growth(model, [load + 1 for load in loads], product)
    model.add_dual_bound(top_level + by_jobs_left(lower_levels))

    weights = [1.0, *(factor / (factor - 1) for factor in factors)]
    excess = [sum(a - weights[count] * (a - 1) for a in factors[:count]) for count in counts]
    weight = by_jobs_left(weights)
    fluid = least_growth(model, [load + weight for load in loads], product)
    model.add_dual_bound(fluid + by_jobs_left(excess))


def level_bound(factors: Sequence[float], jobs: int, machines: int) -> float:
    """A bound on the total of the smallest jobs. A negative count stands for empty machines."""
    if jobs <= 0:
        return jobs
    if jobs <= machines:
        return sum(factors[:jobs])
    top_level = machines * math.pow(math.prod(factors[:jobs]), 1 / machines)
    return top_level + level_bound(factors, jobs - machines, machines)


def least_growth(
    model: dp.Model, weights: Sequence[dp.FloatExpr], product: dp.FloatExpr
) -> dp.FloatExpr:
    """The least Σ u_i·(P_i − 1) over real P_i ≥ 1 with the given product, for ascending u_i.

    By the AM–GM inequality, the smallest u_i rise to a common level and the others stay.
    """
    volume, before = product * weights[0], weights[0]
    growth = volume - before
    for count, weight in enumerate(weights[1:], start=2):
        volume, before = volume * weight, before + weight
        level = model.add_float_state_fun(volume ** (1 / count))
        growth = (level >= weight).if_then_else(count * level - before, growth)
    return growth
