"""A function of your own in a study, and in the search for its worst case."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Literal, TypeAlias

from . import _native
from ._common import Brief, FilePath, Lists, Number, warn
from ._native import Instance, Limits
from ._records import Report, records, report
from ._solving import Result

if TYPE_CHECKING:
    import pandas

Algorithm: TypeAlias = Callable[[Instance], Lists | Result]


@dataclass(frozen=True)
class Study:
    """A study's folder, and how many of its runs are saved, hit a limit, or gave no schedule.

    `refused` counts the runs that an algorithm turned down because jobs conflict.
    """

    folder: Path
    planned: int
    saved: int
    stopped: int
    failed: int
    refused: int = 0

    def records(self) -> "pandas.DataFrame":
        """The runs as a data frame; see `ptct.records`."""
        return records(self.folder)

    def report(self, out: FilePath | None = None) -> Report:
        """Writes figures and tables; see `ptct.report`."""
        return report(self.folder, out=out)


def study(
    plan: FilePath,
    out: FilePath,
    *,
    algorithms: Mapping[str, Algorithm] | None = None,
    shard: str = "1/1",
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
    threads: int | None = None,
) -> Study:
    """Makes the runs of the TOML file `plan` that the folder `out` does not hold yet.

    `algorithms` gives a function for each name of your own that the plan lists. It gets an
    Instance, with the run's `epsilon`, and returns each machine's jobs in running order. It is
    judged by the instance's `objective`, and list i runs from `start_times[i]`. What is no schedule
    costs a row with status "failed". An exception ends the study; the same call resumes. Saved
    runs are never made again, so use a new folder when a function's results change.

    The limits hold for the study as a whole; the plan limits each run.
    """
    if not isinstance(algorithms, Mapping | None):
        raise TypeError('algorithms must map names to functions, as in {"mine": my_function}')
    limits = Limits(time_limit, memory_limit, threads)
    counts, remarks = _native.study(plan, out, dict(algorithms or {}), shard, limits)
    warn(remarks)
    return Study(Path(out), **counts)


@dataclass(frozen=True, repr=False)
class WorstCase(Brief):
    """The worst instance found, and the exact ratio on it. Other instances may be worse."""

    ratio: Fraction
    instance: Instance
    stop_reason: Literal["time-limit", "memory-limit"] | None


class AlgorithmFailed(ValueError):
    """The search met an `instance` for which the function gives no schedule in time."""

    instance: Instance


def worst_case(
    algorithm: Algorithm | str,
    jobs: int = 6,
    machines: int = 2,
    *,
    epsilon: Number = 1,
    seed: int = 1,
    restarts: int = 32,
    steps: int = 1000,
    run_time_limit: float = 10,
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
    threads: int | None = None,
) -> WorstCase:
    """Searches for the instance on which `algorithm` is furthest from the optimum.

    The instances are all of the paper's problem.

    `algorithm` is a function as for `study`, or the name of one of ptct's own. Each of `restarts`
    climbs tries `steps` instances. The same seed gives the same result.
    """
    fields = _native.worst_case(
        algorithm,
        (jobs, machines),
        epsilon,
        (seed, restarts, steps),
        run_time_limit,
        Limits(time_limit, memory_limit, threads),
    )
    if "failure" in fields:
        error = AlgorithmFailed(f"the function fails on {fields['instance']}: {fields['failure']}")
        error.instance = fields["instance"]
        raise error
    return WorstCase(**fields)
