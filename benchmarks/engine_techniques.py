"""What each of the engine's techniques is worth, by switching it off."""

import math
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, suppress
from unittest.mock import patch

import numpy as np

from benchmarks.measure import print_table
from optimizer import engine

LIMIT = 10.0
SWITCHES: dict[str, dict[str, object]] = {
    "nothing": {},
    "rounding": {"closing.rounded_plan": lambda relaxed, gap: None},
    "enumeration": {"counts.MOST_OPTIONS": 0},
    "beam-search": {"counts.BEAMS": 0},
    "multiplier-pool": {"enumeration.PROBES": 0},
    "list-of-ties": {"counts.MOST_TIES": -1},
    "lagrangian-branching": {"decomposition.FEW_COWS": 1, "decomposition.WORK_BEFORE_BRANCHING": 10**12},
    "linear-branching": {"linear_branching.MOST_BRANCHINGS": 0},
    "core-of-bulls": {"subgradient.CORE": 10**6},
    "symmetry": {"branching.first_equals": lambda sub: np.arange(len(sub.region.low[sub.region.bulls]))},
    "samples-of-cows": {"relaxation.SAMPLE_ABOVE": math.inf},
    "inherited-duals": {"relaxation._hinted": lambda sub: None},
    "knapsack-bound": {"knapsack.Knapsacks.bound": lambda self: -math.inf},
    "exchange": {"closing.EXCHANGES": 0},
}

Task = tuple[engine.Problem, Mapping[str, float]]


def print_techniques(tasks: Mapping[str, Task], names: Sequence[str]) -> None:
    headings = ["switched off", f"proven in {LIMIT:g} s", "time for all", "most slowed"]
    print_table(headings, _rows(tasks, ["nothing", *(name for name in names if name != "nothing")]))


def _rows(tasks: Mapping[str, Task], names: Sequence[str]) -> Iterator[list[str]]:
    usual: list[float] = []
    for name in names:
        with ExitStack() as switches:
            for target, value in SWITCHES[name].items():
                switches.enter_context(patch(f"optimizer.engine.{target}", value))
            seconds = [_seconds(*task) for task in tasks.values()]
        usual = usual or seconds
        task, before, after = max(zip(tasks, usual, seconds, strict=True), key=lambda row: row[2] - row[1])
        proven = f"{sum(own < LIMIT for own in seconds)} of {len(tasks)}"
        yield [
            name,
            proven,
            f"{sum(seconds):.1f} s",
            f"{task}: {before:.1f} to {after:.1f} s" if after > before else "",
        ]


def _seconds(problem: engine.Problem, weights: Mapping[str, float]) -> float:
    """The limit, if it was not proven by then."""
    started = time.perf_counter()

    def stop() -> None:
        if time.perf_counter() - started > LIMIT:
            raise TimeoutError

    with suppress(engine.Infeasible):
        try:
            if engine.solve(problem, weights, on_tick=stop).status != "optimal":
                return LIMIT
        except TimeoutError:
            return LIMIT
    return min(LIMIT, time.perf_counter() - started)
