"""Large herds and special cases, each in a process of its own, and beside another release if asked."""

import json
import os
import pickle
import sys
import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from benchmarks.engine_cases import CASES, named
from benchmarks.measure import measure, print_table

HERE = Path(__file__).resolve().parents[1]


@dataclass(frozen=True)
class Timing:
    seconds: float
    peak_mb: float
    proven: bool = False
    score: float = float("inf")
    bound: float = 0.0


def timed(arguments: Sequence[str], checkout: Path = HERE, cut_off: float | None = None) -> Timing:
    """Runs Python on the code of a checkout. A run that prints no time of its own is timed as a whole."""
    env = os.environ | {"PYTHONPATH": str(checkout)}
    measured = measure([sys.executable, "-P", *arguments], env=env, cut_off=cut_off, quiet=True)
    if measured.cut_off:
        return Timing(measured.seconds, measured.peak_mb)
    plan = json.loads(measured.stdout)
    seconds, proven = plan.get("seconds", measured.seconds), plan["status"] == "optimal"
    return Timing(seconds, measured.peak_mb, proven, plan["minimax"], plan["bound"])


def solving(problem_and_weights: object, folder: str) -> list[str]:
    """The arguments that solve this problem."""
    with Path(folder, "problem.pickle").open("wb") as file:
        pickle.dump(problem_and_weights, file)
    return [str(HERE / "benchmarks" / "engine_solve.py"), file.name]


def _solving_case(name: str, seed: int, weights: dict[str, float], folder: str) -> list[str]:
    return solving((CASES[name].problem(CASES[name].records(seed)), weights), folder)


def print_cases(names: Sequence[str], seed: int, runs: int, against: Path | None) -> None:
    headings = ["case", "cows × bulls", "timed", "proven", "median", "worst", "peak"]
    headings += ["other release", "its peak", "speed-up"] if against else []
    print_table(headings, (row for name in names for row in _rows(name, seed, runs, against)))


def _rows(name: str, first_seed: int, count: int, against: Path | None) -> Iterator[list[str]]:
    case = CASES[name]
    checkouts = [HERE, against] if against else [HERE]
    timings: dict[str, list[list[Timing]]] = {}
    for run in range(count):
        seed, weighting = first_seed + run, run % len(case.weightings)
        weights = named(case.weightings[weighting])
        with tempfile.TemporaryDirectory() as folder:
            commands: dict[str, list[str]] = {
                case.timed: ["-m", "benchmarks.engine_run", name, str(seed), str(weighting)]
            }
            if case.timed == "command":
                case.records(seed).write(folder)
                files = [f"--{kind}={folder}/{kind}.csv" for kind in ("herd", "sires", "pedigree")]
                listed = ",".join(f"{key}={weight}" for key, weight in weights.items())
                commands["command"] = ["-m", "sireweb", "plan", *files, f"--weights={listed}", "--json"]
            elif case.timed == "kinship and plan":
                # Built elsewhere, since a process's peak memory counts that of the one that started it.
                with ProcessPoolExecutor(1) as builder:
                    commands["plan"] = builder.submit(_solving_case, name, seed, weights, folder).result()
            for kind, command in commands.items():
                timings.setdefault(kind, []).append([timed(command, checkout) for checkout in checkouts])
    for kind, pairs in timings.items():
        ours = [pair[0] for pair in pairs]
        row = [name, f"{case.cows:,} × {case.sires:,}", kind, f"{sum(t.proven for t in ours)} of {count}"]
        row += [f"{pick(t.seconds for t in ours):.2f} s" for pick in (median, max)]
        row += [f"{max(t.peak_mb for t in ours):.0f} MB"]
        if against:
            row += [f"{median(other.seconds for _, other in pairs):.2f} s"]
            row += [f"{max(other.peak_mb for _, other in pairs):.0f} MB"]
            row += [f"{median(other.seconds / own.seconds for own, other in pairs):.1f}×"]
        yield row
