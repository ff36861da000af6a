"""Types and habits that the whole package shares."""

import dataclasses
import os
import reprlib
import warnings
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any, ClassVar, TypeAlias

from . import _native

Number: TypeAlias = int | Fraction | Decimal | float | str
PerJob: TypeAlias = Iterable[Number] | Mapping[Any, Number]
Rates: TypeAlias = _native.Instance | PerJob
Start: TypeAlias = Number | Iterable[Number]
Lists: TypeAlias = Iterable[Iterable[int | str]]
FilePath: TypeAlias = str | os.PathLike[str]


def warn(sentences: Iterable[str]) -> None:
    """Warns in the name of whoever called the public function that calls this."""
    for sentence in sentences:
        warnings.warn(sentence, stacklevel=3)


class Brief:
    """Gives a dataclass a short repr. Python refuses to print the longest exact totals at all."""

    __dataclass_fields__: ClassVar[dict[str, dataclasses.Field[Any]]]

    def __repr__(self) -> str:
        values = {f.name: getattr(self, f.name) for f in dataclasses.fields(self) if f.repr}
        if values.get("objective") == "total-completion":
            # The values then only repeat the totals.
            values.update(objective=None, value=None, best_value=None)
        shown = (f"{name}={_show(value)}" for name, value in values.items() if value is not None)
        return f"{type(self).__name__}({', '.join(shown)})"


def _show(value: object) -> str:
    if isinstance(value, Fraction):
        return _native.brief(value)
    if isinstance(value, list):
        abridger = reprlib.Repr()
        abridger.maxlist = 12
        return abridger.repr(value)
    return repr(value)
