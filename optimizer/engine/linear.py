"""A linear programme gathered from arrays, for HiGHS to take in one call."""

import highspy
import numpy as np

from optimizer.engine.clock import Clock
from optimizer.engine.problem import Floats, Ints

COST_SCALE = 100.0  # lifts the finest step of a criterion well clear of the solver's tolerance


class LinearProgramme:
    def __init__(self) -> None:
        self.rows = self.columns = 0
        self._row_bounds: list[Floats] = []
        self._column_data: list[Floats] = []
        self._sizes: list[Ints] = []
        self._indices: list[Ints] = []
        self._values: list[Floats] = []

    def add_rows(self, high: Floats | Ints, low: Floats | float = -np.inf) -> Ints:
        self._row_bounds.append(np.stack([np.full(len(high), low), high]))
        self.rows += len(high)
        return np.arange(self.rows - len(high), self.rows)

    def add_columns(
        self, costs: Floats, high: Ints | float, *entries: tuple[Ints | int, Floats | float], low: float = 0.0
    ) -> None:
        """An entry gives each column's row and its coefficient there; row -1 is none."""
        indices = np.empty((len(costs), len(entries)), dtype=np.int64)
        values = np.empty(indices.shape)
        for place, (row, value) in enumerate(entries):
            indices[:, place], values[:, place] = row, value
        present = (indices >= 0) & (np.abs(values) > 1e-9)
        self._sizes.append(present.sum(axis=1))
        self._indices.append(indices[present])
        self._values.append(values[present])
        self._column_data.append(np.stack(np.broadcast_arrays(costs * COST_SCALE, low, high)))
        self.columns += len(costs)

    def solve(self, clock: Clock) -> tuple[Floats, Floats, float] | None:
        """The columns' values, the rows' prices and the least cost."""
        if not self.columns:
            return np.zeros(0), np.zeros(self.rows), 0.0
        highs = highspy.Highs()
        for option, value in {"output_flag": False, "presolve": "off", "time_limit": clock.left()}.items():
            highs.setOptionValue(option, value)
        sizes = np.concatenate(self._sizes)
        low, high = np.hstack(self._row_bounds)
        highs.addRows(self.rows, low, high, 0, np.zeros(0, np.int32), np.zeros(0, np.int32), np.zeros(0))
        highs.addCols(
            self.columns,
            *np.hstack(self._column_data),
            sizes.sum(),
            (sizes.cumsum() - sizes).astype(np.int32),
            np.concatenate(self._indices).astype(np.int32),
            np.concatenate(self._values),
        )
        highs.run()
        clock.tick()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        solution = highs.getSolution()
        duals = -np.array(solution.row_dual) / COST_SCALE
        return np.array(solution.col_value), duals, highs.getObjectiveValue() / COST_SCALE
