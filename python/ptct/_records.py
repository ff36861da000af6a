"""What a study has saved: as a data frame, and as a report."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from . import _native
from ._common import FilePath, warn

if TYPE_CHECKING:
    import pandas

_EXACT = [
    f"{name}_exact" for name in ["epsilon", "total", "value", "optimum", "lower_bound", "ratio"]
]
_TEXT = ["family", "variant", "algorithm", "status", "limit", "reference", "instance", "reason"]


def records(folder: FilePath) -> "pandas.DataFrame":
    """A row for each run in `folder`, with its `seconds`. The `_exact` columns hold Fractions.

    This is the one function that needs pandas.
    """
    try:
        import pandas
    except ImportError as error:
        raise ImportError("records need pandas: pip install pandas") from error

    runs = pandas.read_csv(
        Path(folder, "runs.csv"),
        dtype=dict.fromkeys(_EXACT + _TEXT, str),
        keep_default_na=False,
        na_values=[""],
    )
    for column in runs.columns.intersection(_EXACT):
        cells = [_native.exact(cell) if isinstance(cell, str) else None for cell in runs[column]]
        runs[column] = pandas.Series(cells, dtype=object)
    times = Path(folder, "times.csv")
    return runs.merge(pandas.read_csv(times), on="run", how="left") if times.exists() else runs


@dataclass(frozen=True)
class Report:
    """A report on disk. `page` is its HTML page, which holds all figures and tables."""

    page: Path

    @property
    def figures(self) -> dict[str, Path]:
        """The SVG file of each figure, by a name such as "ratio-by-algorithm".

        A variant's figures have its name added, as in "ratio-by-algorithm--makespan".
        """
        return {path.stem: path for path in sorted(self.page.parent.glob("figures/*.svg"))}


def report(*folders: FilePath, out: FilePath | None = None) -> Report:
    """Turns studies, or a folder of shards, into a page, SVG figures, and CSV and LaTeX tables.

    They go to `out`: by default the folder itself if there is just one, and else ./report.
    """
    if not folders:
        raise TypeError("report needs the folder of at least one study")
    page, remarks = _native.report(folders, out)
    warn(remarks)
    return Report(page)
