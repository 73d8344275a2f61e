"""How many cows an update moves, and how long a large herd takes to upload again.

Run with `python -m benchmarks.season [--against CHECKOUT]`. All herds are simulated.
"""

import argparse
import os
import random
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from statistics import median

import numpy as np

from benchmarks.breed import Breed, Knowledge
from benchmarks.measure import measure, print_table
from herds.breeding import assemble
from optimizer.planning import Options, Rules, build_scenario, make_report
from optimizer.planning.keeping import with_previous
from surveys.ahp.objectives import STANDARD

HERE = Path(__file__).resolve().parents[1]
REPLACED = 0.07
THIN = Knowledge("Sire and grandsire")
COWS = 10_000


def moved(seed: int, cows: int, rules: Rules) -> list[float]:
    """The percent of the staying cows with another bull: after a fresh start, and after an update."""
    rng, new = np.random.default_rng(seed), round(REPLACED * cows)
    files = Breed(seed).files(THIN, cows=cows + new)
    herd = [files.cows[place] for place in rng.permutation(cows + new)]
    sires = [replace(bull, price=float(rng.integers(15, 50))) for bull in files.sires]
    weights = dict(zip((spec.key for spec in STANDARD), rng.dirichlet([3, 2, 1]).tolist(), strict=True))
    first = make_report(build_scenario(assemble(herd[:cows], sires), STANDARD, rules, Options()), weights)
    before = {mating["cow"]: mating["sire"] for mating in first["matings"]}
    scenario = build_scenario(data := assemble(herd[new:], sires), STANDARD, rules, Options())
    return [
        100 * sum(before.get(m["cow"], m["sire"]) != m["sire"] for m in report["matings"]) / (cows - new)
        for report in (make_report(own, weights) for own in (scenario, with_previous(scenario, data, before)))
    ]


def _moves(seeds: range) -> Iterator[list[str]]:
    for cows in (58, 300, 1000):
        for title, rules in (("none", Rules()), ("at most 6 bulls", Rules(max_sires=6))):
            afresh, updated = np.array([moved(seed, cows, rules) for seed in seeds]).T
            shares = (afresh.mean(), updated.mean(), updated.max())
            yield [f"{cows:,}", title, *(f"{share:.1f}%" for share in shares)]


def _write_herds(folder: Path) -> None:
    """A month apart: 3% of the cows are replaced, and a third of the others have a new status and pen."""
    rng = random.Random(1)

    def season() -> str:
        return f"{rng.choice(('open', 'bred', 'pregnant', 'dry'))},{rng.randrange(1, 30)}"

    def facts(cow: int) -> str:
        parents = (f"7HO{rng.randrange(14_000, 14_200)}" for _ in range(2))
        return ",".join([str(cow), *parents, str(rng.randrange(900)), str(rng.randrange(5))])

    first = [(facts(cow), season()) for cow in range(1, COWS + 1)]
    second = [(cow, season() if rng.random() < 1 / 3 else state) for cow, state in first[COWS * 3 // 100 :]]
    second += [(facts(cow), season()) for cow in range(COWS + 1, 2 * COWS - len(second) + 1)]
    for name, rows in (("first", first), ("second", second)):
        lines = ["id,sire,mgs,net_merit,lactation,status,pen", *map(",".join, rows)]
        (folder / f"{name}.csv").write_text("\n".join(lines))


def _uploads(against: Path | None, runs: int) -> Iterator[list[str]]:
    checkouts = {"this release": HERE} | ({"the other": against} if against else {})
    seconds: dict[str, list[list[float]]] = {name: [] for name in checkouts}
    with tempfile.TemporaryDirectory() as folder:
        _write_herds(Path(folder))
        for _ in range(runs):
            for name, checkout in checkouts.items():
                command = [sys.executable, str(HERE / "benchmarks" / "season_upload.py"), folder]
                run = measure(command, env=os.environ | {"PYTHONPATH": str(checkout)})
                seconds[name].append(list(map(float, run.stdout.split())))
    for name, own in seconds.items():
        yield [name, *(f"{median(step):.2f} s" for step in zip(*own, strict=True))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=["moves", "uploads"])
    parser.add_argument("--against", type=Path, metavar="CHECKOUT", help="upload to another release too")
    parser.add_argument("--first-seed", type=int, default=500)
    parser.add_argument("--runs", type=int, default=5)
    args = parser.parse_args()
    if args.part != "uploads":
        seeds = range(args.first_seed, args.first_seed + args.runs)
        print_table(["cows", "rules", "start afresh", "update", "worst update"], _moves(seeds))
    if args.part != "moves":
        headings = [f"{COWS:,} cows, preview and import", "first upload", "a month on", "the same again"]
        print_table(headings, _uploads(args.against, args.runs))


if __name__ == "__main__":
    main()
