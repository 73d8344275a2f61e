"""Sexed and beef semen, packs and discounts: `python -m benchmarks.buying [savings] [speed]`."""

import argparse
import math
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import mean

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
PACK, HERDS = 5, 3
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


def speed(seed: int) -> Iterator[list[str]]:
    herds = [farm(2000, 200, seed + number) for number in range(HERDS)]
    cases = {
        "every other rule, and none of these": [
            build_scenario(d, STANDARD, all_rules(d), OPTIONS) for d in herds
        ],
        "sexed, beef, packs, discounts and team risk": [all_on(data, FURTHER[:1]) for data in herds],
        "those and a target for stature": [all_on(data, FURTHER) for data in herds],
    }
    for title, scenarios in cases.items():
        seconds, reports = [], []
        for scenario in scenarios:
            weights = {objective.key: 0.1 for objective in scenario.objectives} | named(USUAL[0])
            started = time.perf_counter()
            reports.append(make_report(scenario, weights))
            seconds.append(time.perf_counter() - started)
        gaps = [
            report["score"] - report["bound"] if report["ideals_proven"] else math.inf for report in reports
        ]
        proven = sum(report["status"] == "optimal" for report in reports)
        yield [title, ", ".join(f"{own:.1f}" for own in seconds), f"{proven} of {HERDS}", f"{max(gaps):.4f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help="savings, speed (default: both)")
    parser.add_argument("--seed", type=int, default=100, help="of the first herd")
    arguments = parser.parse_args()
    parts = arguments.parts or ("savings", "speed")
    if "savings" in parts:
        headings = ["cows × bulls", "tariff", "saved on list prices", "saved on chance discounts", "proven"]
        print_table(headings, savings(arguments.seed))
    if "speed" in parts:
        print_table(["2,000 × 200", "seconds", "proven", "widest gap"], speed(arguments.seed))


if __name__ == "__main__":
    main()
