"""Solving an instance, and grading a schedule of it."""

import os
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal

from . import _native
from ._certificates import Certificate
from ._common import Brief, FilePath, Lists, Number, PerJob, Rates, Start, warn
from ._native import Instance, Limits


@dataclass(frozen=True, repr=False)
class _Scheduled(Brief):
    instance: Instance = field(repr=False)
    objective: str = field(kw_only=True)
    value: Fraction = field(kw_only=True)
    total: Fraction
    schedule: list[list[int]]
    epsilon: Fraction = field(repr=False)
    stop_reason: Literal["time-limit", "memory-limit"] | None
    certificate: Certificate | None = field(repr=False)

    def gantt(self, path: FilePath | None = None) -> str:
        """The Gantt chart of `schedule` as SVG, which is also written to `path` if one is given."""
        instance = self.instance
        if instance.names is None:
            instance = Instance(instance, names=range(instance.jobs))
        svg = _native.gantt(instance, self.schedule)
        if path is not None:
            _native.write_file(path, svg)
        return svg

    def _repr_svg_(self) -> str:
        return self.gantt()


@dataclass(frozen=True, repr=False)
class Result(_Scheduled):
    """A schedule, its exact `value`, and what is known of it. A notebook shows its Gantt chart.

    `value` is that of the `objective`, and `total` the plain sum of completion times; in the
    paper's problem they are the same. `schedule` lists each machine's jobs in running order.
    `lower_bound` is a proven bound on the least value, if the algorithm gives one.
    """

    status: Literal["optimal", "within-epsilon", "stopped", "no-guarantee"]
    lower_bound: Fraction | None
    algorithm: str = field(repr=False)


@dataclass(frozen=True, repr=False)
class Grade(_Scheduled):
    """How far `schedule`, with its exact `value` and `total`, is from the optimum.

    Its ratio to the optimum is proven to lie from `ratio_at_least`, which is `value / best_value`,
    to `ratio_at_most`, which is `value / lower_bound`. `best_schedule` is `schedule` itself unless
    a better one was found. `stated_total` and `stated_value` are what a schedule's file claims.

    If `conflict` names two jobs, nothing is known of the optimum, and the ratios, the bound and the
    best schedule are None. So is the ratio of a positive value to 0.
    """

    status: Literal["graded", "stopped"]
    ratio_at_least: Fraction | None
    ratio_at_most: Fraction | None
    best_value: Fraction | None = field(kw_only=True)
    best_total: Fraction | None
    best_schedule: list[list[int]] | None
    lower_bound: Fraction | None
    stated_total: Fraction | None
    stated_total_is: Literal["exact", "rounded", "wrong"] | None
    stated_value: Fraction | None = field(kw_only=True)
    stated_value_is: Literal["exact", "rounded", "wrong"] | None = field(kw_only=True)
    conflict: tuple[int, int] | None = field(kw_only=True)


def solve(
    rates: Rates,
    machines: int | None = None,
    *,
    epsilon: Number | None = None,
    t0: Start | None = None,
    objective: str | None = None,
    weights: PerJob | None = None,
    base_times: PerJob | None = None,
    algorithm: str = "certified",
    certificate: bool = False,
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
    threads: int | None = None,
) -> Result:
    """Finds a schedule whose value is within 1+ε of the optimum.

    `rates` is a list of numbers or an Instance. `epsilon` is by default the instance's, or 1/100,
    and 0 asks for the optimum. `algorithm` is any name that `ptct solve --algorithm` takes. A
    limit, in seconds or in bytes such as "2G", gives the schedule at hand, with status "stopped".

    `t0`, `objective`, `weights` and `base_times` are as for Instance. Where jobs conflict, an
    algorithm with a guarantee raises ValueError and names two of them.
    """
    instance = Instance(
        rates,
        machines,
        t0=t0,
        objective=objective,
        weights=weights,
        base_times=base_times,
        epsilon=epsilon,
    )
    limits = Limits(time_limit, memory_limit, threads)
    fields, remarks = _native.solve(instance, algorithm, certificate, limits)
    warn(remarks)
    return Result(instance, **_with_certificate(fields))


def grade(
    rates: Rates,
    schedule: Lists | Result | FilePath,
    machines: int | None = None,
    *,
    epsilon: Number = "1e-4",
    t0: Start | None = None,
    objective: str | None = None,
    weights: PerJob | None = None,
    base_times: PerJob | None = None,
    certificate: bool = False,
    time_limit: float | None = 10,
    memory_limit: int | str | None = None,
    threads: int | None = None,
) -> Grade:
    """Proves an interval for the ratio of `schedule` to the optimum.

    `schedule` lists each machine's jobs in running order, from 0 or by name. It may also be the
    path of a file, which is read as `ptct grade` reads it. The ends of the interval differ by a
    factor of at most 1+ε, unless the status is "stopped". `t0`, `objective`, `weights` and
    `base_times` are as for Instance.
    """
    instance = Instance(
        rates, machines, t0=t0, objective=objective, weights=weights, base_times=base_times
    )
    is_file = isinstance(schedule, str | os.PathLike)
    limits = Limits(time_limit, memory_limit, threads)
    fields, remarks = _native.grade(instance, schedule, is_file, epsilon, certificate, limits)
    warn(remarks)
    return Grade(instance, **_with_certificate(fields))


def _with_certificate(fields: dict[str, Any]) -> dict[str, Any]:
    if fields["certificate"] is not None:
        fields["certificate"] = Certificate(fields["certificate"])
    return fields
