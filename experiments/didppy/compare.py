"""Time ptct and didppy proving the same optima, and print a Markdown table."""

import argparse
import json
import math
import resource
import statistics
import subprocess
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import count, product
from pathlib import Path

from model import SETUPS, Search, Setup, search

FAMILIES = ["int", "unit", "small"]
FIRST_JOBS = 10
RELATIVE_TOLERANCE = 1e-12
# Below this, a ratio would say more about starting a process than about either solver.
THRESHOLD_SECONDS = 0.1
# A setup may run this many times as long as the fastest one before it.
HEADROOM = 1.2
PTCT_STOPPED = 3


class ComparisonError(Exception):
    """ptct failed, or the solvers disagree."""


@dataclass(frozen=True)
class Row:
    """One instance. The time of a solver that was stopped is a lower bound."""

    family: str
    machines: int
    jobs: int
    didppy_seconds: float
    fastest_setup: Setup | None
    ptct_seconds: float
    ptct_proved: bool

    @property
    def ratio(self) -> float:
        return self.didppy_seconds / self.ptct_seconds

    def markdown(self) -> str:
        didppy_mark = "" if self.fastest_setup else "> "
        ptct_mark = "" if self.ptct_proved else "> "
        if self.ptct_proved:
            ratio = f"{didppy_mark}{self.ratio:.1f}"
        else:
            ratio = f"< {self.ratio:.1f}" if self.fastest_setup else "unknown"
        return (
            f"| `{self.family}` | {self.machines} | {self.jobs} "
            f"| {didppy_mark}{self.didppy_seconds:.2f} "
            f"| {self.fastest_setup.name if self.fastest_setup else 'timed out'} "
            f"| {ptct_mark}{self.ptct_seconds:.4f} | {ratio} |"
        )


def children_cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run_ptct(binary: Path, arguments: str, stdin: str = "") -> tuple[str, float]:
    """The output and the CPU time of the whole process."""
    command = [str(binary.absolute()), *arguments.split()]
    start = children_cpu_seconds()
    try:
        process = subprocess.run(command, input=stdin, capture_output=True, text=True, check=False)
    except OSError as error:
        raise ComparisonError(
            f"cannot run {binary}: {error.strerror}; run `cargo build --release` or pass --ptct"
        ) from error
    if process.returncode not in (0, PTCT_STOPPED) or not process.stdout:
        raise ComparisonError(
            f"`ptct {arguments}` gave no answer (status {process.returncode}): {process.stderr}"
        )
    return process.stdout, children_cpu_seconds() - start


def race_setups(
    factors: Sequence[float], machines: int, favourite: Setup | None, time_limit: float
) -> list[Search]:
    """Run every setup, the favourite first, and cut short those that have already lost."""
    searches: list[Search] = []
    for setup in sorted(SETUPS, key=lambda setup: setup != favourite):
        best = fastest_proof(searches)
        limit = HEADROOM * best.wall_seconds if best else time_limit
        found = search(factors, machines, setup, min(limit, time_limit))
        # didppy's limit is wall time, so a busy machine can stop a setup that might still win.
        while best and not found.proved and found.cpu_seconds < best.cpu_seconds:
            if limit >= time_limit:
                break
            limit *= 2
            found = search(factors, machines, setup, min(limit, time_limit))
        searches.append(found)
    return searches


def fastest_proof(searches: Sequence[Search]) -> Search | None:
    proofs = (found for found in searches if found.proved)
    return min(proofs, key=lambda found: found.cpu_seconds, default=None)


def check_agreement(instance: str, lower: float, upper: float, searches: Sequence[Search]) -> None:
    """Each solver's range holds the optimum, so they must meet. A proved range is one point."""
    for found in searches:
        if max(lower, found.lower) > min(upper, found.upper) * (1 + RELATIVE_TOLERANCE):
            raise ComparisonError(
                f"on `ptct {instance}`, ptct puts the optimum in [{lower}, {upper}] and "
                f"didppy ({found.setup.name}) in [{found.lower}, {found.upper}]"
            )


def growing_instances(options: argparse.Namespace, family: str, machines: int) -> Iterator[Row]:
    """Compare on ever more jobs, up to the first instance on which didppy times out."""
    favourite = None
    for jobs in count(FIRST_JOBS, options.step or (4 if machines == 2 else 2)):
        if jobs > options.max_jobs:
            return
        generate = f"generate --family {family} -n {jobs} -m {machines} --seed {options.seed}"
        instance, _ = run_ptct(options.ptct, generate)
        solve = f"solve - --epsilon 0 --json --threads 1 --time-limit {options.time_limit:f}"
        output, ptct_seconds = run_ptct(options.ptct, solve, instance)
        answer = json.loads(output)
        lower = float(Fraction(answer["lower_bound"] or 0))
        upper = float(Fraction(answer["total"])) if answer["total"] else math.inf

        factors = [float(1 + Fraction(rate)) for rate in json.loads(instance)["rates"]]
        searches = race_setups(factors, machines, favourite, options.time_limit)
        check_agreement(generate, lower, upper, searches)
        best = fastest_proof(searches)
        favourite = best.setup if best else None
        seconds = best.cpu_seconds if best else min(found.cpu_seconds for found in searches)
        proved = answer["status"] == "optimal"
        yield Row(family, machines, jobs, seconds, favourite, ptct_seconds, proved)
        if not best:
            return


def summary(rows: Sequence[Row]) -> str:
    both = sum(row.ptct_proved and row.fastest_setup is not None for row in rows)
    lines = [
        "Times are CPU time: ptct's whole process, start-up included, and didppy's search only.",
        f"Both proved {both} of {len(rows)} optima, equal to a relative {RELATIVE_TOLERANCE:g}.",
    ]
    slow = [row for row in rows if row.didppy_seconds > THRESHOLD_SECONDS]
    lines.append(f"didppy needs over {THRESHOLD_SECONDS} s on {len(slow)} of the instances.")
    if rated := [row for row in slow if row.ptct_proved]:
        least = min(rated, key=lambda row: row.ratio)
        median = statistics.median(row.ratio for row in rated)
        lines.append(
            f"Smallest ratio: {least.ratio:.1f} (`{least.family}`, m = {least.machines}, "
            f"n = {least.jobs}). Median ratio: {median:.1f}."
        )
    if timeouts := sum(row.fastest_setup is None for row in rated):
        lines.append(f"didppy timed out on {timeouts}, whose ratios enter as lower bounds.")
    if stopped := len(slow) - len(rated):
        lines.append(f"ptct was stopped on {stopped}, which the ratios above leave out.")
    return "\n".join(lines)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter
    )
    add = parser.add_argument
    add("--ptct", type=Path, default=Path("target/release/ptct"), help="the binary")
    add("--families", nargs="+", choices=FAMILIES, default=FAMILIES, help="the rates")
    add("--machines", nargs="+", type=int, default=[2, 3, 5], metavar="M", help="the values of m")
    add("--seed", type=int, default=1, help="the seed of every instance")
    add("--time-limit", type=float, default=3, metavar="SECONDS", help="for each search")
    add("--max-jobs", type=int, default=150, metavar="N", help="the largest n")
    add("--step", type=int, default=0, help="the step in n; 0 is 4 for m = 2, and 2 otherwise")
    add("--all", action="store_true", help="also list the instances that didppy finds easy")
    options = parser.parse_args()
    if not 0 < options.time_limit < 1e9:
        parser.error("--time-limit must be positive and below 1e9")
    if options.step < 0:
        parser.error("--step cannot be negative")
    if not FIRST_JOBS <= options.max_jobs <= 150:
        parser.error(f"--max-jobs must be from {FIRST_JOBS} to 150, past which floats overflow")
    return options


def main() -> None:
    options = parse_options()
    print("| Family | m | n | didppy (s) | Its fastest setup | ptct (s) | Ratio |")
    print("|---|--:|--:|--:|---|--:|--:|", flush=True)
    rows = []
    for family, machines in product(options.families, options.machines):
        for row in growing_instances(options, family, machines):
            rows.append(row)
            if options.all or row.didppy_seconds > THRESHOLD_SECONDS or not row.ptct_proved:
                print(row.markdown(), flush=True)
    print(f"\n{summary(rows)}")


if __name__ == "__main__":
    try:
        main()
    except ComparisonError as error:
        sys.exit(f"error: {error}")
