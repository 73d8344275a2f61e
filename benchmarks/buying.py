"""Sexed and beef semen, packs and discounts: `python -m benchmarks.buying [savings] [speed] [mixes]`."""

import argparse
import math
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress
from statistics import mean, median

import numpy as np

from benchmarks.engine_cases import USUAL, all_rules, named
from benchmarks.measure import print_table
from herds.breeding import BreedingData, assemble
from herds.breeding.simulation import simulate, tariff, with_products
from optimizer.planning import Options, Rules, Scenario, assess, build_scenario, make_report
from surveys.ahp.objectives import STANDARD, TEAM_RISK, ObjectiveSpec

# Simulated: units and percent off, the same at every stud.
TARIFFS = {
    "mild": ((50, 5), (100, 10), (250, 15)),
    "steep": ((50, 10), (100, 20), (250, 30)),
}
PACK, HERDS, MIXES = 5, 3, 8
PROOFS = ("ideals proven", "optimal", "no waste proven", "widest gap")
OPTIONS = Options(time_limit=20)
FURTHER = (TEAM_RISK, ObjectiveSpec("STA", "Stature", "min", target=0.0))


def farm(cows: int, sires: int, seed: int) -> BreedingData:
    animals = with_products(simulate(cows=cows, sires=sires, seed=seed, extras=True), seed)
    return assemble(animals.cows, animals.sires, pedigrees=[animals.pedigree])


def with_terms(rules: Rules, name: str) -> Rules:
    return replace(rules, pack=PACK, discounts=[list(tier) for tier in tariff(TARIFFS[name])])


def saving(data: BreedingData, name: str) -> tuple[float, float, bool]:
    """Percent off the bill, without and with the tiers that the rounded-up order reaches by chance."""
    usual = make_report(build_scenario(data, STANDARD, Rules(), OPTIONS), named(USUAL[0]))
    merit = sum((order["net_merit"] or 0) * order["cows"] for order in usual["portfolio"]) / len(data.cows)
    floor, cheapest = Rules(min_average={"net_merit": round(merit)}), {"semen_cost": 1.0}
    at_list = make_report(build_scenario(data, STANDARD, floor, OPTIONS), cheapest)
    terms = build_scenario(data, STANDARD, with_terms(floor, name), OPTIONS)
    ours = make_report(terms, cheapest)
    rounded = assess(build_scenario(data, STANDARD, replace(floor, pack=PACK), OPTIONS), at_list, {})
    by_chance = assess(terms, at_list, {})
    first, second = (100 * (1 - (ours["bill"] or 0) / (other["bill"] or 1)) for other in (rounded, by_chance))
    return first, second, ours["status"] == "optimal"


def savings(seed: int) -> Iterator[list[str]]:
    for cows, sires in ((76, 49), (300, 100)):
        herds = [farm(cows, sires, seed + number) for number in range(HERDS)]
        for name in TARIFFS:
            *percents, proven = zip(*(saving(data, name) for data in herds), strict=True)
            cells = [f"{mean(own):.1f}% ({min(own):.1f} to {max(own):.1f})" for own in percents]
            yield [f"{cows} × {sires}", name, *cells, f"{sum(proven)} of {HERDS}"]


def all_on(data: BreedingData, further: Sequence[ObjectiveSpec]) -> Scenario:
    rules = with_terms(Rules(sexed=0.4, beef=0.3), "mild")
    return build_scenario(data, (*STANDARD, *further), rules, OPTIONS)


def weights_for(scenario: Scenario) -> dict[str, float]:
    return {objective.key: 0.1 for objective in scenario.objectives} | named(USUAL[0])


def timed(scenarios: Sequence[Scenario]) -> tuple[list[float], list[str]]:
    """The seconds, and cells for what was proven."""
    seconds, reports = [], []
    for scenario in scenarios:
        started = time.perf_counter()
        reports.append(make_report(scenario, weights_for(scenario)))
        seconds.append(time.perf_counter() - started)
    gaps = [report["score"] - report["bound"] for report in reports if report["ideals_proven"]]
    proven = [
        sum(own["status"] == "optimal" for own in reports),
        sum(own["no_waste_proven"] for own in reports),
    ]
    cells = [f"{count} of {len(reports)}" for count in (len(gaps), *proven)]
    return seconds, [*cells, f"{max(gaps, default=math.inf):.4f}"]


def speed(seed: int) -> Iterator[list[str]]:
    herds = [farm(2000, 200, seed + number) for number in range(HERDS)]
    cases = {
        "every other rule, and none of these": [
            build_scenario(d, STANDARD, all_rules(d), OPTIONS) for d in herds
        ],
        "all of these": [all_on(data, FURTHER) for data in herds],
        "all but the target for stature": [all_on(data, FURTHER[:1]) for data in herds],
    }
    for title, scenarios in cases.items():
        seconds, cells = timed(scenarios)
        yield [title, ", ".join(f"{own:.1f}" for own in seconds), *cells]


def mixed(cows: int, sires: int, seed: int) -> Scenario:
    """Each of sexed and beef semen, packs, discounts, team risk, a target and a limit on bulls, by chance."""
    types, packs, discounts, *further, few = np.random.default_rng(seed).random(6) < (
        0.6,
        0.7,
        0.5,
        0.35,
        0.35,
        0.3,
    )
    rules = Rules(sexed=0.4, beef=0.3) if types else Rules()
    rules = with_terms(rules, "mild") if discounts else rules
    rules = replace(rules, pack=PACK if packs else 1, max_sires=8 if few else None)
    return build_scenario(farm(cows, sires, seed), (*STANDARD, *compress(FURTHER, further)), rules, OPTIONS)


def mixes(seed: int) -> Iterator[list[str]]:
    for size, (cows, sires) in enumerate(((76, 49), (200, 80), (600, 120))):
        seconds, cells = timed([mixed(cows, sires, seed + MIXES * size + number) for number in range(MIXES)])
        yield [f"{cows} × {sires}", f"{median(seconds):.1f}", *cells]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help="savings, speed, mixes (default: all)")
    parser.add_argument("--seed", type=int, default=100, help="of the first herd")
    arguments = parser.parse_args()
    parts = arguments.parts or ("savings", "speed", "mixes")
    if "savings" in parts:
        headings = ["cows × bulls", "tariff", "saved on list prices", "saved on chance discounts", "proven"]
        print_table(headings, savings(arguments.seed))
    if "speed" in parts:
        print_table(["2,000 × 200", "seconds", *PROOFS], speed(arguments.seed))
    if "mixes" in parts:
        print_table(["cows × bulls", "median seconds", *PROOFS], mixes(arguments.seed))


if __name__ == "__main__":
    main()
