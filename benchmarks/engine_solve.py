"""Solves a pickled problem and prints JSON: FILE [compact]. It runs against any release's engine."""

import json
import pickle
import sys
import time
from pathlib import Path
from typing import Any

from optimizer import engine


def main(path: str, model: str = "") -> None:
    with Path(path).open("rb") as file:
        problem, weights = pickle.load(file)
    options: dict[str, Any] = {}
    if model:
        from benchmarks.baseline import Compact

        options["search"] = Compact
    started = time.perf_counter()
    plan = engine.solve(problem, weights, **options)
    seconds = time.perf_counter() - started
    print(json.dumps({"seconds": seconds, "status": plan.status, "minimax": plan.score, "bound": plan.bound}))


if __name__ == "__main__":
    main(*sys.argv[1:])
