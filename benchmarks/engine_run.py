"""One timed plan, in a process of its own: CASE SEED WEIGHTING. It prints JSON."""

import json
import sys
import time

from benchmarks.engine_cases import CASES, named
from optimizer import engine


def main(name: str, seed: str, weighting: str) -> None:
    case = CASES[name]
    herd, weights = case.records(int(seed)), named(case.weightings[int(weighting)])
    before_kinship = time.perf_counter()
    problem = case.problem(herd)
    payoff = engine.payoff_table(problem) if case.timed == "new weights" else None
    started = before_kinship if case.timed == "kinship and plan" else time.perf_counter()
    plan = engine.solve(problem, weights, payoff=payoff)
    seconds = time.perf_counter() - started
    print(json.dumps({"seconds": seconds, "status": plan.status, "minimax": plan.score, "bound": plan.bound}))


if __name__ == "__main__":
    main(*sys.argv[1:])
