"""The fast path beside the model as printed: `python -m benchmarks.engine [CASE ...] [--no-baseline]`."""

import argparse
import json
import math
import sys
import tempfile
from dataclasses import dataclass
from statistics import median

from benchmarks.engine_cases import CASES, Case, named
from benchmarks.measure import Measurement, measure, print_table

HEADINGS = ["case", "cows × bulls", "timed", "runs", "median", "worst", "peak", "worst gap"]
HEADINGS += ["baseline", "its peak", "speed-up", "target", "met"]
START_UP_MARGIN = 2.0


@dataclass(frozen=True)
class Run:
    seconds: float
    set_up: float
    peak_mb: float
    optimal: bool
    score: float = math.inf
    bound: float = -math.inf

    @classmethod
    def read(cls, measured: Measurement) -> "Run":
        plan = json.loads(measured.stdout)
        seconds = plan.get("seconds", measured.seconds)
        optimal = plan["status"] == "optimal"
        return cls(
            seconds, measured.seconds - seconds, measured.peak_mb, optimal, plan["minimax"], plan["bound"]
        )


def child(name: str, seed: int, weighting: int, *solver: str) -> list[str]:
    return [sys.executable, "-m", "benchmarks.engine_run", name, str(seed), str(weighting), *solver]


def run_fast(name: str, seed: int, weighting: int) -> Run:
    case = CASES[name]
    if case.timed != "command":
        return Run.read(measure(child(name, seed, weighting)))
    weights = ",".join(f"{key}={weight}" for key, weight in named(case.weightings[weighting]).items())
    with tempfile.TemporaryDirectory() as folder:
        case.records(seed).write(folder)
        files = [f"--{kind}={folder}/{kind}.csv" for kind in ("herd", "sires", "pedigree")]
        return Run.read(
            measure([sys.executable, "-m", "sireweb", "plan", *files, f"--weights={weights}", "--json"])
        )


def run_baseline(name: str, seed: int, weighting: int, fast: Run, cut_off: float) -> Run:
    """The faster solver's run; one that is cut off counts as taking just the cut-off."""
    from benchmarks.baseline import SOLVERS

    runs = []
    for solver in SOLVERS:
        measured = measure(
            child(name, seed, weighting, solver), cut_off=cut_off + fast.set_up + START_UP_MARGIN
        )
        run = Run(cut_off, 0, measured.peak_mb, optimal=False) if measured.cut_off else Run.read(measured)
        if run.optimal and max(run.bound - fast.score, fast.bound - run.score) > 1e-6:
            raise SystemExit(f"{name}, seed {seed}: {solver} gives {run}, but the fast path gives {fast}")
        runs.append(run)
    return min(runs, key=lambda run: run.seconds)


def row(name: str, least_cut_off: float | None) -> list[str]:
    case = CASES[name]
    # Seeds and weightings both vary from one run to the next, since the baseline gets only the first few.
    trials = [((turn + w) % case.seeds, w) for turn in range(case.seeds) for w in range(len(case.weightings))]
    runs = [run_fast(name, *trial) for trial in trials]
    worst, peak = max(run.seconds for run in runs), max(run.peak_mb for run in runs)
    met = all(run.optimal for run in runs) and worst <= (case.seconds or math.inf)
    met = met and peak <= (case.megabytes or math.inf)
    verdict, compared = "yes" if met else "NO", ["not run", "", ""]
    if least_cut_off is not None and case.baseline_runs:
        cut_off = max(least_cut_off, math.ceil((case.times_faster or 0) * worst))
        pairs = [
            (run, run_baseline(name, *trial, run, cut_off))
            for trial, run in zip(trials[: case.baseline_runs], runs, strict=False)
        ]
        over = "" if all(baseline.optimal for _, baseline in pairs) else "over "
        ratio = min(baseline.seconds / run.seconds for run, baseline in pairs)
        compared = [
            f"{over}{median(baseline.seconds for _, baseline in pairs):.1f} s",
            f"{max(baseline.peak_mb for _, baseline in pairs):.0f} MB",
            f"{over}{math.floor(ratio)}×",
        ]
        verdict = verdict if ratio >= (case.times_faster or 0) else "NO"
    elif case.times_faster and met:
        verdict = "unknown"
    return [
        *(name, f"{case.cows:,} × {case.sires:,}", case.timed, str(len(runs))),
        *(f"{median(run.seconds for run in runs):.2f} s", f"{worst:.2f} s", f"{peak:.0f} MB"),
        f"{max(run.score - run.bound for run in runs):.1e}",
        *(*compared, target(case), verdict),
    ]


def target(case: Case) -> str:
    parts = {"×": case.times_faster, " s": case.seconds, " MB": case.megabytes}
    return ", ".join(f"{value:g}{unit}" for unit, value in parts.items() if value) or "optimal"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=", ".join(CASES))
    parser.add_argument("--no-baseline", action="store_true")
    parser.add_argument(
        "--cut-off",
        type=float,
        default=10.0,
        metavar="SECONDS",
        help="stop the baseline after this long, or later if that is needed to prove the target",
    )
    arguments = parser.parse_args()
    if unknown := set(arguments.cases) - set(CASES):
        parser.error(f"no such case: {', '.join(sorted(unknown))}")
    cut_off = None if arguments.no_baseline else arguments.cut_off
    print_table(HEADINGS, (row(name, cut_off) for name in arguments.cases or CASES))


if __name__ == "__main__":
    main()
