"""What Python adds to a call of `solve`, and what a study with a Python function takes.

Run it with a release build of the package installed: python experiments/benchmarks/python.py
"""

import csv
import statistics
import tempfile
import time
from collections.abc import Callable, Sequence
from fractions import Fraction
from pathlib import Path

import ptct

JOBS = 10
INSTANCES = 20
REPEATS = 100
STUDIED = 1000


def write_plan(folder: Path, **keys: object) -> Path:
    path = folder / "plan.toml"
    path.write_text("".join(f"{key} = {value!r}\n" for key, value in {"n": JOBS, **keys}.items()))
    return path


def rust_seconds(family: str, machines: int, algorithm: str) -> list[float]:
    """The least time of the Rust call on each instance, from a study's own clock around it."""
    with tempfile.TemporaryDirectory() as name:
        plan = write_plan(
            Path(name),
            families=family,
            m=machines,
            seeds=INSTANCES,
            algorithms=algorithm,
            reference="none",
        )
        # Each grid repeats the same runs.
        plan.write_text(plan.read_text() + "[[grid]]\n" * REPEATS)
        ptct.study(plan, name, threads=1)
        with Path(name, "times.csv").open() as file:
            times = [float(row["seconds"]) for row in csv.DictReader(file)]
    return [min(times[first::INSTANCES]) for first in range(INSTANCES)]


def python_seconds(
    family: str, machines: int, algorithm: str, kind: Callable[[Fraction], int | float | Fraction]
) -> list[float]:
    """The least time of the Python call on each of the same instances, taken in the same order."""

    def once(rates: Sequence[int | float | Fraction]) -> float:
        started = time.perf_counter()
        ptct.solve(rates, machines=machines, algorithm=algorithm)
        return time.perf_counter() - started

    seeds = range(1, INSTANCES + 1)
    lists = [[*map(kind, ptct.generate(family, JOBS, machines, seed=s).rates)] for s in seeds]
    times = [once(rates) for _ in range(REPEATS) for rates in lists]
    return [min(times[first::INSTANCES]) for first in range(INSTANCES)]


def greedy(instance: ptct.Instance) -> list[list[int]]:
    lists: list[list[int]] = [[] for _ in range(instance.machines)]
    clocks = [instance.t0] * instance.machines
    for job in sorted(range(instance.jobs), key=lambda job: instance.rates[job], reverse=True):
        machine = clocks.index(min(clocks))
        lists[machine].insert(0, job)
        clocks[machine] *= 1 + instance.rates[job]
    return lists


def study_seconds(family: str, machines: int) -> str:
    """The wall-clock time, and in brackets the processor time of all threads."""
    with tempfile.TemporaryDirectory() as name:
        plan = write_plan(Path(name), families=family, m=machines, seeds=STUDIED, algorithms="mine")
        started, used = time.perf_counter(), time.process_time()
        study = ptct.study(plan, name, algorithms={"mine": greedy})
        assert (study.saved, study.stopped, study.failed) == (STUDIED, 0, 0)
        return f"{time.perf_counter() - started:.2f} ({time.process_time() - used:.2f})"


def main() -> None:
    print(f"solve on {JOBS} jobs and 2 machines: the median of {INSTANCES} instances, in µs")
    print(f"{'algorithm':12}{'rates':10}{'Rust':>8}{'Python':>8}{'added':>8}")
    for algorithm in ["certified", "round-robin"]:
        for family, kind in [("int", int), ("unit", float), ("unit", Fraction)]:
            rust = rust_seconds(family, 2, algorithm)
            python = python_seconds(family, 2, algorithm, kind)
            added = [whole - part for whole, part in zip(python, rust, strict=True)]
            cells = (f"{statistics.median(times) * 1e6:8.0f}" for times in (rust, python, added))
            print(f"{algorithm:12}{kind.__name__:10}{''.join(cells)}")
    print(f"\nA study of {STUDIED} instances with a Python function, optima included, in seconds")
    for family in ["int", "unit", "uniform:0:0.000001", "uniform:1:1.000001"]:
        times = (f"m = {m}: {study_seconds(family, m)}" for m in (2, 3, 4, 8))
        print(f"{family:20}{'   '.join(times)}")


if __name__ == "__main__":
    main()
