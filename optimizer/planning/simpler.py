"""A simpler order: what a plan gives up with fewer bulls."""

import math
from collections import Counter
from typing import TypedDict

from optimizer.planning.errors import ImpossiblePlan
from optimizer.planning.limits.base import with_rules
from optimizer.planning.options import Options
from optimizer.planning.report import Report
from optimizer.planning.scenario import Scenario
from optimizer.planning.solving import make_report

SIZES = (5, 8, 12)
_FEW_COWS, _SMALL_SHARE = 3, 0.03


class SimplerOrder(TypedDict):
    max_sires: int
    bulls: int | None  # None, as are the figures, where there is no such plan
    # Each is the simpler plan's figure less the plan's own.
    net_merit: float | None
    inbreeding: float | None
    bill: float | None
    impossible: str  # why there is none


def cows_by_bull(report: Report) -> Counter[str]:
    cows: Counter[str] = Counter()
    for order in report["portfolio"]:
        if order["semen"] != "beef":
            cows[order["sire"]] += order["cows"]
    return cows


def sizes_to_try(report: Report, options: Options) -> list[int]:
    """A size that the share limit rules out gives way to the smallest that it allows."""
    cows = cows_by_bull(report)
    fewest = math.ceil(cows.total() / options.cap_among(cows.total()))
    return [size for size in sorted({max(size, fewest) for size in SIZES}) if size < len(cows)]


def thinly_used(report: Report) -> int:
    """The bulls that are on only a few cows."""
    cows = cows_by_bull(report)
    return sum(count <= max(_FEW_COWS, _SMALL_SHARE * cows.total()) for count in cows.values())


def compared(report: Report, simpler: Report, max_sires: int) -> SimplerOrder:
    bills = (report["bill"], simpler["bill"])
    return SimplerOrder(
        max_sires=max_sires,
        bulls=len(cows_by_bull(simpler)),
        net_merit=simpler["means"]["net_merit"] - report["means"]["net_merit"],
        inbreeding=simpler["means"]["inbreeding"] - report["means"]["inbreeding"],
        bill=None if bills[0] is None or bills[1] is None else round(bills[1] - bills[0], 6),
        impossible="",
    )


def simpler_orders(scenario: Scenario, report: Report) -> list[SimplerOrder]:
    orders = []
    for size in sizes_to_try(report, scenario.options):
        try:
            orders.append(
                compared(report, make_report(with_rules(scenario, max_sires=size), report["weights"]), size)
            )
        except ImpossiblePlan as error:
            orders.append(
                SimplerOrder(
                    max_sires=size,
                    bulls=None,
                    net_merit=None,
                    inbreeding=None,
                    bill=None,
                    impossible=error.message,
                )
            )
    return orders
