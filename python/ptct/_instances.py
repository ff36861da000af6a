"""Instances from files and from families."""

from collections.abc import Iterable, Sequence

from . import _native
from ._common import FilePath, Number, PerJob, Start, warn
from ._native import Instance


def read_instance(
    path: FilePath,
    machines: int | None = None,
    *,
    t0: Start | None = None,
    objective: str | None = None,
    weights: PerJob | None = None,
    base_times: PerJob | None = None,
    **options: str | int | bool | Sequence[str | int],
) -> Instance:
    """Reads JSON, a table with a `rate` column, or a list of rates.

    `machines`, `t0`, `objective`, `weights` and `base_times` override the file's. The `options`
    say how to read it, as a plan's keys do: `rate_column="speed"`, `weight_column="cost"`,
    `decimal_mark="comma"` and so on. Whatever the reader skips, assumes or doubts becomes a
    warning.
    """
    texts = {
        key: ",".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
        for key, value in options.items()
    }
    arguments = machines, t0, objective, weights, base_times
    instance, remarks = _native.read_instance(path, arguments, texts)
    warn(remarks)
    return instance


def generate(
    family: str,
    jobs: int,
    machines: int,
    *,
    seed: int = 1,
    epsilon: Number | None = None,
    t0: Start | None = None,
    objective: str | None = None,
    weights: str | Iterable[Number] | None = None,
    base_times: str | Iterable[Number] | None = None,
) -> Instance:
    """The instance that a study makes from a family, such as "int" or "uniform:0:2", and a seed.

    `t0`, `weights` and `base_times` are numbers, or a family to draw them from. "proportional:2"
    is twice each job's rate. It is a warning if the jobs conflict.
    """
    arguments = machines, t0, objective, weights, base_times
    instance, remarks = _native.generate(family, jobs, arguments, seed, epsilon)
    warn(remarks)
    return instance
