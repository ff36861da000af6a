from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from os import PathLike
from pathlib import Path
from typing import Any, Final, TypeAlias, final

from typing_extensions import Self

_Number: TypeAlias = int | Fraction | Decimal | float | str
_PerJob: TypeAlias = Iterable[_Number] | Mapping[Any, _Number]
# machines, t0, objective, weights and base_times.
_Arguments: TypeAlias = tuple[object, object, object, object, object]
_Path: TypeAlias = str | PathLike[str]
# The fields of a result, and sentences to warn the user with.
_Answer: TypeAlias = tuple[dict[str, Any], list[str]]

__all__ = [
    "VERSION",
    "Instance",
    "Limits",
    "brief",
    "check",
    "command_line",
    "exact",
    "gantt",
    "generate",
    "grade",
    "read_certificate",
    "read_instance",
    "report",
    "solve",
    "study",
    "worst_case",
    "write_file",
]

VERSION: Final[str]

@final
class Instance:
    def __new__(
        cls,
        rates: Instance | _PerJob,
        machines: int | None = None,
        *,
        t0: _Number | Iterable[_Number] | None = None,
        objective: str | None = None,
        weights: _PerJob | None = None,
        base_times: _PerJob | None = None,
        names: Iterable[object] | None = None,
        epsilon: _Number | None = None,
    ) -> Self: ...
    @property
    def rates(self) -> tuple[Fraction, ...]: ...
    @property
    def objective(self) -> str: ...
    @property
    def weights(self) -> tuple[Fraction, ...]: ...
    @property
    def base_times(self) -> tuple[Fraction, ...]: ...
    @property
    def start_times(self) -> tuple[Fraction, ...]: ...
    @property
    def conflict(self) -> tuple[int, int] | None: ...
    @property
    def jobs(self) -> int: ...
    @property
    def machines(self) -> int: ...
    @property
    def t0(self) -> Fraction: ...
    @property
    def names(self) -> tuple[str, ...] | None: ...
    @property
    def epsilon(self) -> Fraction | None: ...
    def save(self, path: _Path) -> None: ...
    def __getnewargs_ex__(self) -> tuple[tuple[Any, ...], dict[str, Any]]: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...

@final
class Limits:
    def __new__(
        cls, time_limit: float | None, memory_limit: int | str | None, threads: int | None
    ) -> Self: ...

def brief(value: Fraction) -> str: ...
def check(instance: Instance, text: str) -> tuple[list[Fraction], str | None]: ...
def command_line(arguments: Sequence[str]) -> int: ...
def exact(text: str) -> Fraction: ...
def gantt(instance: Instance, lists: object) -> str: ...
def generate(
    family: str, jobs: int, arguments: _Arguments, seed: int, epsilon: _Number | None
) -> tuple[Instance, list[str]]: ...
def grade(
    instance: Instance,
    given: object,
    is_file: bool,
    epsilon: _Number,
    certify: bool,
    limits: Limits,
) -> _Answer: ...
def read_certificate(path: _Path) -> str: ...
def read_instance(
    path: _Path, arguments: _Arguments, options: dict[str, str]
) -> tuple[Instance, list[str]]: ...
def report(folders: Sequence[_Path], out: _Path | None) -> tuple[Path, list[str]]: ...
def solve(instance: Instance, algorithm: str, certify: bool, limits: Limits) -> _Answer: ...
def study(
    plan: _Path, out: _Path, algorithms: dict[str, Any], shard: str, limits: Limits
) -> tuple[dict[str, int], list[str]]: ...
def worst_case(
    algorithm: object,
    size: tuple[int, int],
    epsilon: _Number,
    effort: tuple[int, int, int],
    run_time_limit: float,
    limits: Limits,
) -> dict[str, Any]: ...
def write_file(path: _Path, text: str) -> None: ...
