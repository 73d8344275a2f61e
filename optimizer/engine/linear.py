"""A linear programme gathered from arrays, for HiGHS to take in one call and to solve for many limits."""

from typing import Any

import numpy as np

from optimizer.engine.clock import Clock
from optimizer.engine.problem import Floats, Ints

COST_SCALE = 100.0  # lifts the finest step of a criterion well clear of the solver's tolerance


class LinearProgramme:
    def __init__(self) -> None:
        self.rows = self.columns = 0
        self._row_bounds: list[tuple[Floats, Floats]] = []
        self._column_data: list[Floats] = []
        self._sizes: list[Ints] = []
        self._indices: list[Ints] = []
        self._values: list[Floats] = []
        self._highs: Any = None

    def add_rows(self, high: Floats | Ints, *, equal: bool = False) -> Ints:
        top = high.astype(np.float64)
        self._row_bounds.append((top if equal else np.full(len(top), -np.inf), top))
        self.rows += len(high)
        return np.arange(self.rows - len(high), self.rows)

    def add_columns(
        self,
        costs: Floats,
        high: Floats | Ints | float,
        *entries: tuple[Ints | int, Floats | float],
        low: float = 0.0,
    ) -> slice:
        """An entry gives each column's row and its coefficient there; row -1 is none."""
        if count := len(costs):
            indices, values = np.empty((count, len(entries)), dtype=np.int64), np.empty((count, len(entries)))
            for place, (row, value) in enumerate(entries):
                indices[:, place], values[:, place] = row, value
            present = (indices >= 0) & (np.abs(values) > 1e-9)
            self._sizes.append(present.sum(axis=1))
            self._indices.append(indices[present])
            self._values.append(values[present])
            data = np.empty((3, count))
            data[0], data[1], data[2] = costs * COST_SCALE, low, high
            self._column_data.append(data)
            self.columns += count
        return slice(self.columns - count, self.columns)

    def solve(self, clock: Clock, row_bounds: tuple[Floats, Floats] | None = None) -> Floats | None:
        """The rows' prices, or None where the solver fails. Nothing may be added after the first call."""
        highs = self._highs = self._highs or self._loaded(clock)
        if row_bounds:
            highs.changeRowsBounds(self.rows, np.arange(self.rows, dtype=np.int32), *row_bounds)
        highs.run()
        clock.tick()
        if highs.getModelStatus().name != "kOptimal":
            return None
        return np.array(highs.getSolution().row_dual, dtype=np.float64) / -COST_SCALE

    def values(self) -> Floats:
        return np.array(self._highs.getSolution().col_value)

    def least_cost(self) -> float:
        return float(self._highs.getObjectiveValue() / COST_SCALE)

    def _loaded(self, clock: Clock) -> Any:
        import highspy

        highs = highspy.Highs()
        options = {"output_flag": False, "presolve": "off", "time_limit": clock.left()}
        for option, value in options.items():
            highs.setOptionValue(option, value)
        sizes = np.concatenate(self._sizes)
        low, high = (np.concatenate(side) for side in zip(*self._row_bounds, strict=True))
        highs.addRows(self.rows, low, high, 0, np.zeros(0, np.int32), np.zeros(0, np.int32), np.zeros(0))
        highs.addCols(
            self.columns,
            *np.hstack(self._column_data),
            sizes.sum(),
            (sizes.cumsum() - sizes).astype(np.int32),
            np.concatenate(self._indices).astype(np.int32),
            np.concatenate(self._values),
        )
        return highs
