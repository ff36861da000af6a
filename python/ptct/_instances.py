"""Instances from files and from families."""

from collections.abc import Sequence

from . import _native
from ._common import FilePath, Number, warn
from ._native import Instance


def read_instance(
    path: FilePath,
    machines: int | None = None,
    *,
    t0: Number | None = None,
    **options: str | int | bool | Sequence[str | int],
) -> Instance:
    """Reads JSON, a table with a `rate` column, or a list of rates.

    `machines` and `t0` override the file's. The `options` settle an ambiguous file, as a plan's
    keys do: `rate_column="speed"`, `decimal_mark="comma"` and so on. Whatever the reader skips,
    assumes or doubts becomes a warning.
    """
    texts = {
        key: ",".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
        for key, value in options.items()
    }
    instance, remarks = _native.read_instance(path, machines, t0, texts)
    warn(remarks)
    return instance


def generate(
    family: str, jobs: int, machines: int, *, seed: int = 1, epsilon: Number | None = None
) -> Instance:
    """The instance that a study makes from a family, such as "int" or "uniform:0:2", and a seed."""
    return _native.generate(family, jobs, machines, seed, epsilon)
