"""The engine's benchmarks: `python -m benchmarks.engine [PART ...]`. See docs/performance.md."""

import argparse
import math
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from benchmarks import buying
from benchmarks.engine_cases import CASES, USUAL, Case, named
from benchmarks.engine_requests import FarmRequest, farm_request
from benchmarks.engine_sizes import print_cases, solving, timed
from benchmarks.engine_techniques import SWITCHES, Task, print_techniques
from benchmarks.measure import print_table
from optimizer import engine

PARTS = ("requests", "rules", "baseline", "cases", "keeping", "techniques")
PATIENCE, SOON, STOPPED, CLOSE = 15.0, 10.0, 2.0, 0.005  # three times in seconds, and a score
BASELINE_TIMES, BASELINE_SECONDS, START_UP = 20, 20.0, 0.5


@dataclass(frozen=True)
class Solved:
    seconds: float  # infinite if it was not proven
    shortfall: float  # in true score, of the plan given when stopped early; infinite if there was none


def solved(request: FarmRequest) -> Solved | None:
    """None if it is proven that no plan keeps the rules."""
    problem, started = request.problem(), time.perf_counter()
    try:
        best = engine.solve(problem, request.weights, time_limit=PATIENCE)
    except engine.Infeasible:
        return None
    except engine.NoPlanInTime:
        return Solved(math.inf, math.inf)
    seconds = time.perf_counter() - started if best.status == "optimal" else math.inf
    try:
        early = best if seconds < STOPPED / 2 else engine.solve(problem, request.weights, time_limit=STOPPED)
    except engine.NoPlanInTime:
        return Solved(seconds, math.inf)
    distances = engine.distances(early.values, best.payoff)
    return Solved(
        seconds, max(best.weights[key] * distance for key, distance in distances.items()) - best.score
    )


def request_rows(seed: int, count: int) -> Iterator[list[str]]:
    results = {number: own for number in range(count) if (own := solved(farm_request(seed, number)))}
    seconds, shortfalls = np.array([(own.seconds, own.shortfall) for own in results.values()]).T
    yield ["requests that have a plan", f"{len(results)} of {count}"]
    yield [f"proven within {SOON:g} s", str(np.count_nonzero(seconds <= SOON))]
    yield ["median, 90th percentile and worst", _quantiles(seconds, [0.5, 0.9, 1], " s")]
    yield [f"stopped at {STOPPED:g} s: gave a plan", str(np.count_nonzero(shortfalls < math.inf))]
    yield [
        f"and its true score was within {CLOSE} of the optimum",
        str(np.count_nonzero(shortfalls <= CLOSE)),
    ]
    slowest = sorted(results, key=lambda number: -results[number].seconds)[:5]
    yield ["the slowest, by number", ", ".join(f"{n} ({results[n].seconds:.1f} s)" for n in slowest)]


def possible_requests(seed: int, count: int) -> Iterator[FarmRequest]:
    for number in range(count):
        request = farm_request(seed, number)
        with suppress(engine.Infeasible):
            engine.find_plan(request.problem())
            yield request


def rules_rows(seed: int, count: int) -> Iterator[list[str]]:
    pairs = []
    for request in possible_requests(seed, count):
        with tempfile.TemporaryDirectory() as folder:
            plain, rules = request.arguments(Path(folder))
            command = ["-m", "sireweb", "plan", "--json", *plain]
            pairs.append([timed(own, cut_off=PATIENCE).seconds for own in (command, command + rules)])
    without, with_rules = np.array(pairs).T
    yield [
        "median with no rule, and with the rules",
        f"{np.median(without):.2f} s, {np.median(with_rules):.2f} s",
    ]
    yield ["ratio: median and 90th percentile", _quantiles(with_rules / without, [0.5, 0.9], "×")]


def baseline_rows(seed: int, count: int) -> Iterator[list[str]]:
    ratios, finished = [], 0
    for number, request in enumerate(possible_requests(seed, count)):
        with tempfile.TemporaryDirectory() as folder:
            command = solving((request.problem(), request.weights), folder)
            ours = timed(command, cut_off=PATIENCE)
            cut_off = min(BASELINE_TIMES * ours.seconds, BASELINE_SECONDS)
            theirs = timed([*command, "compact"], cut_off=cut_off + START_UP)
        if ours.proven and theirs.proven and max(ours.bound - theirs.score, theirs.bound - ours.score) > 1e-6:
            raise SystemExit(
                f"Request {number}: the compact model gives {theirs}, but the engine gives {ours}."
            )
        finished += theirs.proven
        ratios.append((theirs.seconds if theirs.proven else cut_off) / ours.seconds)
    yield ["requests that the compact model proved before its cut-off", f"{finished} of {len(ratios)}"]
    yield ["speed-up is at least: lowest and median", _quantiles(np.array(ratios), [0, 0.5], "×")]


def keeping_rows(seed: int) -> Iterator[list[str]]:
    """The earlier plan was made for other weights, so many cows must change."""
    for name in ("2000x200", "all-rules", "10000x300"):
        problem = CASES[name].problem(CASES[name].records(seed))
        earlier, cells = engine.solve(problem, named(USUAL[0])).assignment, []
        for previous in (None, earlier):
            started = time.perf_counter()
            plan = engine.solve(problem, named(USUAL[3]), previous=previous, time_limit=2 * PATIENCE)
            cells.append(f"{time.perf_counter() - started:.1f} s" + ", unproven" * (plan.status != "optimal"))
        yield [name, *cells, f"{np.mean(plan.assignment != earlier):.0%}"]


def technique_tasks(seed: int, count: int) -> dict[str, Task]:
    """Requests, and the special herds that some techniques are for."""
    requests = {f"request {number}": farm_request(seed, number) for number in range(count)}
    tasks: dict[str, Task] = {name: (own.problem(), own.weights) for name, own in requests.items()}
    for name in ("50000x500", "1000x5000", "all-rules"):
        tasks[name] = CASES[name].problem(CASES[name].records(seed)), named(USUAL[0])
    brothers = Case(120, 40, "brothers")
    tasks["brothers, 8 bulls"] = (
        replace(brothers.problem(brothers.records(seed)), max_sires=8),
        named(USUAL[0]),
    )
    everything = buying.all_on(buying.farm(2000, 200, seed + 100), buying.FURTHER)
    return tasks | {"all of buying": (everything.problem, buying.weights_for(everything))}


def _quantiles(values: np.ndarray, shares: list[float], unit: str) -> str:
    return ", ".join(f"{value:.2f}{unit}" for value in np.quantile(values, shares, method="higher"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    known = [*PARTS, *CASES, *SWITCHES]
    parser.add_argument(
        "parts", nargs="*", metavar="PART", help=f"{', '.join(known)} (default: the first five)"
    )
    parser.add_argument("--seed", type=int, default=6, help="the engine was tuned on 0 to 5")
    parser.add_argument("--requests", type=int, default=200)
    parser.add_argument("--sample", type=int, default=30, help="requests for rules, baseline and techniques")
    parser.add_argument("--runs", type=int, default=3, help="of each case")
    parser.add_argument(
        "--against", type=Path, metavar="CHECKOUT", help="run the cases on another release too"
    )
    arguments = parser.parse_args()
    parts, seed = arguments.parts or PARTS[:5], arguments.seed
    if unknown := set(parts) - set(known):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    # First, while this process is small: its size would count in their peak memory.
    if cases := [name for name in CASES if name in parts or "cases" in parts]:
        print_cases(cases, seed, arguments.runs, arguments.against and arguments.against.resolve())
    if "keeping" in parts:
        print_table(["keeping an earlier plan", "afresh", "keeping", "changed"], keeping_rows(seed))
    if "requests" in parts:
        print_table(["requests", ""], request_rows(seed, arguments.requests))
    if "rules" in parts:
        print_table(["the whole command", ""], rules_rows(seed, arguments.sample))
    if "baseline" in parts:
        print_table(["against the compact model", ""], baseline_rows(seed, arguments.sample))
    if switches := [name for name in SWITCHES if name in parts or "techniques" in parts]:
        print_techniques(technique_tasks(seed, arguments.sample), switches)


if __name__ == "__main__":
    main()
