"""One timed plan, in a process of its own: CASE SEED WEIGHTING [SOLVER]. It prints JSON."""

import json
import sys
import time

from benchmarks.engine_cases import CASES, named
from optimizer import engine
from optimizer.planning import make_payoff
from optimizer.planning.solving import solve_scenario

NO_HURRY = 1e6


def main(name: str, seed: str, weighting: str, solver: str = "") -> None:
    case = CASES[name]
    herd, weights = case.records(int(seed)), named(case.weightings[int(weighting)])
    before_kinship = time.perf_counter()
    data = case.data(herd)
    scenario = case.scenario(data)
    problem = scenario.problem
    if solver:
        from benchmarks.baseline import SOLVERS

        started = time.perf_counter()
        plan = engine.solve(problem, weights, time_limit=NO_HURRY, search=SOLVERS[solver])
    elif case.timed == "new weights":
        payoff = make_payoff(scenario)
        started = time.perf_counter()
        plan = solve_scenario(case.scenario(data), weights, payoff=payoff)
    else:
        started = before_kinship if case.timed == "kinship and plan" else time.perf_counter()
        plan = engine.solve(problem, weights)
    seconds = time.perf_counter() - started
    print(json.dumps({"seconds": seconds, "status": plan.status, "minimax": plan.score, "bound": plan.bound}))


if __name__ == "__main__":
    main(*sys.argv[1:])
