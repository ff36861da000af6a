"""The configuration model in HiGHS, in floating point."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import combinations_with_replacement

import highspy
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]

FIRST_POOL = 500
COLUMNS_PER_ROUND = 200
TOLERANCE = 1e-9


class Model:
    """Choose m columns that use every job. A column is one machine's jobs, by kind."""

    def __init__(self, factors: Sequence[float], machines: int) -> None:
        kinds = sorted(Counter(factors).items())
        # Kind 0 pads the columns of fewer jobs, and its row counts the machines.
        self.demands = np.array([machines] + [count for _, count in kinds], dtype=float)
        length = math.ceil(len(factors) / machines) + 1
        choices = combinations_with_replacement(range(len(kinds) + 1), length)
        columns: Indices = np.fromiter(choices, dtype=np.dtype((np.int64, length))).view(np.int64)
        for place in range(length):
            kind = columns[:, place]
            copies = (columns == kind[:, None]).sum(axis=1)
            columns = columns[(kind == 0) | (copies <= self.demands[kind])]
        factor = np.array([0.0] + [value for value, _ in kinds])
        costs = np.zeros(len(columns))
        for kind in columns.T[::-1]:
            costs = np.where(kind > 0, factor[kind] * (1 + costs), costs)
        self.unit = math.exp(sum(map(math.log, factors)) / machines)
        self.columns: Indices = columns
        self.costs: Floats = costs / self.unit

    def optimum(self, time_limit: float) -> float | None:
        """The least total, or None if an integer program passes the limit."""
        bound, reduced = self.relaxation()
        order, size = np.argsort(reduced), FIRST_POOL
        while True:
            highs = self.program(time_limit)
            self.add(highs, order[:size], integer=True)
            highs.run()
            if highs.getModelStatus() == highspy.HighsModelStatus.kTimeLimit:
                return None
            is_solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
            total: float = highs.getObjectiveValue() if is_solved else math.inf
            # Only a column whose reduced cost is within the gap can be in a better solution.
            needed = int((reduced < total - bound - TOLERANCE).sum())
            if needed <= size:
                return total * self.unit
            size = min(needed, 4 * size)

    def relaxation(self) -> tuple[float, Floats]:
        """The linear program's value and each column's reduced cost, by column generation."""
        highs = self.program(math.inf)
        for row in range(len(self.demands)):
            highs.addCol(1e4, 0, math.inf, 1, np.array([row]), np.ones(1))
        while True:
            highs.run()
            duals = np.array(highs.getSolution().row_dual)
            prices = np.concatenate(([0.0], duals[1:]))
            reduced = self.costs - prices[self.columns].sum(axis=1) - duals[0]
            best = np.argpartition(reduced, COLUMNS_PER_ROUND)[:COLUMNS_PER_ROUND]
            gaining = best[reduced[best] < -TOLERANCE]
            if len(gaining) == 0:
                return highs.getObjectiveValue(), reduced
            self.add(highs, gaining, integer=False)

    def program(self, time_limit: float) -> highspy.Highs:
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("threads", 1)
        highs.setOptionValue("time_limit", time_limit)
        highs.setOptionValue("mip_rel_gap", 0.0)
        highs.setOptionValue("mip_abs_gap", TOLERANCE)
        highs.setOptionValue("dual_feasibility_tolerance", TOLERANCE / 10)
        for demand in self.demands:
            highs.addRow(demand, demand, 0, np.array([]), np.array([]))
        return highs

    def add(self, highs: highspy.Highs, chosen: Indices, *, integer: bool) -> None:
        for column in chosen:
            rows = Counter([0, *filter(None, self.columns[column])])
            indices, counts = np.array(list(rows)), np.array(list(rows.values()), dtype=float)
            highs.addCol(self.costs[column], 0, math.inf, len(rows), indices, counts)
            if integer:
                highs.changeColIntegrality(highs.getNumCol() - 1, highspy.HighsVarType.kInteger)
