"""A stored report, arranged for the portfolio page."""

from dataclasses import dataclass
from statistics import fmean

from herds.files.records import SEXED_SUFFIX
from optimizer.planning.labels import count_bulls, objective_label, products_by_type, qualifier
from optimizer.planning.options import Options
from optimizer.planning.report import Mating, ObjectiveResult, Report, SireOrder, is_close, total_cost

CAPTIONS = {
    "net_merit": "Calves' net merit",
    "inbreeding": "Calves' inbreeding",
    "semen_cost": "Cost per conception",
    "team_risk": "Team risk",
}
BEST = {
    "net_merit": "Top merit",
    "inbreeding": "Least inbred",
    "semen_cost": "Lowest cost",
    "team_risk": "Least risk",
}


@dataclass(frozen=True)
class Gauge:
    key: str
    label: str
    caption: str
    value: float
    ideal: float
    anti_ideal: float
    qualifier: str = ""  # such as "estimated" or "at least"

    @property
    def is_settled(self) -> bool:
        """No goal pulls this one from its ideal, so there is no scale to draw."""
        return abs(self.ideal - self.anti_ideal) < 1e-9

    @property
    def attained(self) -> float:
        """1 at the ideal and 0 at the anti-ideal, or beyond it."""
        if self.is_settled:
            return 1.0
        return min(1.0, max(0.0, (self.value - self.anti_ideal) / (self.ideal - self.anti_ideal)))


@dataclass(frozen=True)
class PlanRow:
    title: str
    values: list[tuple[str, float]]
    bulls: int


@dataclass(frozen=True)
class MatingRow:
    mating: Mating
    sire: SireOrder
    backups: list[SireOrder]

    @property
    def flagged(self) -> bool:
        return is_close(self.mating)


class Portfolio:
    def __init__(self, report: Report, options: Options) -> None:
        self.report, self._chances = report, options.heifer_chances
        self.orders = products_by_type(report)
        self.bulls = count_bulls(report["portfolio"])
        self.cows = len(report["matings"])
        self.units = sum(order["units"] for order in report["portfolio"])
        self.cost = total_cost(report["portfolio"])
        self.flagged = sum(map(is_close, report["matings"]))

    def known_inbreeding(self) -> float:
        """Weighed as the plan's mean is."""
        weights = [self._chances[mating["semen"]] for mating in self.report["matings"]]
        return fmean([mating["known_inbreeding"] for mating in self.report["matings"]], weights)

    def gauges(self) -> list[Gauge]:
        return [
            Gauge(
                key=key,
                label=objective_label(self.report, key),
                caption=CAPTIONS.get(key)
                or f"{result['label']}, mean of the {'calves' if 'target' in result else 'bulls used'}",
                value=result["value"],
                ideal=result["ideal"],
                anti_ideal=result["anti_ideal"],
                qualifier=qualifier(self.report, key),
            )
            for key, result in self._objectives().items()
        ]

    def _objectives(self) -> dict[str, ObjectiveResult]:
        objectives = self.report["objectives"]
        return {key: objectives[key] for key in objectives if key != "semen_cost" or self.cost is not None}

    def side_by_side(self) -> list[PlanRow]:
        """This plan, then each single-objective plan."""
        objectives = self._objectives()
        rows = [PlanRow("This plan", [(key, objectives[key]["value"]) for key in objectives], self.bulls)]
        for goal, plan in self.report["single_objective"].items():
            if goal not in objectives:
                continue
            title = BEST.get(goal, f"Best {objectives[goal]['label']}")
            bulls = len({product.removesuffix(SEXED_SUFFIX) for product in plan["sires"]})
            rows.append(PlanRow(title, [(key, plan["values"][key]) for key in objectives], bulls))
        return rows

    def weights(self) -> list[tuple[str, float]]:
        objectives = self.report["objectives"]
        weights = [(objectives[key]["label"], weight) for key, weight in self.report["weights"].items()]
        return sorted(weights, key=lambda row: -row[1])

    def matings(self, search: str, *, flagged_only: bool) -> list[Mating]:
        matings = [mating for mating in self.report["matings"] if not flagged_only or is_close(mating)]
        if not (text := search.strip().casefold()):
            return matings
        products = {
            key
            for key, order in self.orders.items()
            if text == order["semen"]
            or any(text in known.casefold() for known in (order["sire"], order["name"], order["naab"]))
        }
        found = [
            mating
            for mating in matings
            if (mating["sire"], mating["semen"]) in products
            or text in mating["cow"].casefold()
            or text in mating["name"].casefold()
        ]
        # Cow 12 comes before the cows of a bull with 12 somewhere in his number.
        return sorted(found, key=lambda mating: mating["cow"].casefold() != text)

    def row(self, mating: Mating) -> MatingRow:
        first, *backups = (
            self.orders[sire, mating["semen"]] for sire in (mating["sire"], *mating["backups"])
        )
        return MatingRow(mating, first, backups)
