"""Time ptct and a model in HiGHS finding the same optima, and print a Markdown table."""

import argparse
import json
import math
import resource
import subprocess
import tempfile
import time
from fractions import Fraction
from itertools import product
from pathlib import Path
from statistics import median

from configurations import Model

SIZES = [(20, 50), (20, 60), (40, 100)]
RELATIVE_TOLERANCE = 1e-8


def children_cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def race(ptct: Path, generate: str, time_limit: float) -> tuple[float, float, float]:
    """The CPU seconds of ptct, of building the model and of solving it."""
    instance = subprocess.check_output([ptct, *generate.split()])
    with tempfile.TemporaryDirectory() as folder:
        solve = ["solve", "-", "-e", "0", "--json", "--threads", "1", "--certificate"]
        start = children_cpu_seconds()
        answer = subprocess.check_output([ptct, *solve, Path(folder, "proof")], input=instance)
        own_seconds = children_cpu_seconds() - start

    given, start = json.loads(instance), time.process_time()
    model = Model([float(1 + Fraction(rate)) for rate in given["rates"]], given["machines"])
    built = time.process_time()
    found, exact = model.optimum(time_limit), Fraction(json.loads(answer)["total"])
    if found is None:
        print(f"HiGHS timed out on `ptct {generate}`")
    elif not math.isclose(found, exact, rel_tol=RELATIVE_TOLERANCE):
        # The model leaves out long columns, so its optimum may be higher, but never lower.
        if found < exact:
            raise SystemExit(f"HiGHS finds {found} on `ptct {generate}`, and ptct {float(exact)}")
        print(f"HiGHS misses the optimum of `ptct {generate}` by {found / exact - 1:.0e}")
    return own_seconds, built - start, time.process_time() - built


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ptct", type=Path, default=Path("target/release/ptct"))
    parser.add_argument("--seeds", type=int, default=5, help="how many, from 1")
    parser.add_argument("--time-limit", type=float, default=20, help="seconds for each MIP")
    options = parser.parse_args()
    print("| Rates | m | n | ptct | listing columns | HiGHS | Ratio | Least ratio |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    for family, (machines, jobs) in product(["int", "unit"], SIZES):
        generate = f"generate --family {family} -m {machines} -n {jobs} --seed"
        seeds = range(1, options.seeds + 1)
        races = [race(options.ptct, f"{generate} {seed}", options.time_limit) for seed in seeds]
        own, listing, other = (median(times) for times in zip(*races, strict=True))
        least = min(other / own for own, _, other in races)
        print(
            f"| `{family}` | {machines} | {jobs} | {own:.3f} | {listing:.2f} | {other:.2f} "
            f"| {other / own:.0f} | {least:.1f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
