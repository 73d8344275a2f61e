"""A stored report, arranged for a plan's pages."""

from dataclasses import dataclass
from statistics import fmean
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from herds.files.records import SEXED_SUFFIX
from optimizer.goals import goal_name
from optimizer.models import Plan
from optimizer.planning.labels import AT_LEAST, count_bulls, products_by_type, qualifier
from optimizer.planning.options import Options
from optimizer.planning.order_text import calves_line, changes_line, team_line
from optimizer.planning.report import Mating, ObjectiveResult, Report, SireOrder, is_close, total_cost
from optimizer.planning.short_names import short_names

PRODUCTS_IN_SUMMARY = 6
CAPTIONS = {
    ("net_merit", ""): gettext_lazy("Calves' net merit"),
    ("inbreeding", ""): gettext_lazy("Calves' inbreeding"),
    ("inbreeding", "at least"): gettext_lazy("Calves' inbreeding"),
    ("inbreeding", "estimated"): gettext_lazy("Calves' inbreeding, estimated"),
    ("semen_cost", ""): gettext_lazy("Cost per conception"),
    ("semen_cost", "assumed"): gettext_lazy("Cost per conception, assumed"),
    ("team_risk", ""): gettext_lazy("Team risk"),
}
BEST = {
    "net_merit": gettext_lazy("Top merit"),
    "inbreeding": gettext_lazy("Least inbred"),
    "semen_cost": gettext_lazy("Lowest cost"),
    "team_risk": gettext_lazy("Least risk"),
}


class NamedOrder(SireOrder):
    short: str  # what the barn calls him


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
    def is_floor(self) -> bool:
        return self.qualifier == AT_LEAST()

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
    sire: NamedOrder
    backups: list[NamedOrder]

    @property
    def flagged(self) -> bool:
        return is_close(self.mating)


class Portfolio:
    def __init__(self, report: Report, options: Options) -> None:
        self.report, self._chances = report, options.heifer_chances
        names = short_names(report["portfolio"])
        self.orders = {
            key: NamedOrder(**order, short=names[key]) for key, order in products_by_type(report).items()
        }
        self.bulls = count_bulls(report["portfolio"])
        self.cows = len(report["matings"])
        self.units = sum(order["units"] for order in report["portfolio"])
        self.cost = total_cost(report["portfolio"])
        self.flagged = sum(map(is_close, report["matings"]))

    def most_used(self) -> list[NamedOrder]:
        orders = list(self.orders.values())
        return orders if len(orders) <= PRODUCTS_IN_SUMMARY + 1 else orders[:PRODUCTS_IN_SUMMARY]

    def less_used(self) -> int:
        return len(self.report["portfolio"]) - len(self.most_used())

    def outcome_lines(self) -> list[str]:
        return list(filter(None, (changes_line(self.report), calves_line(self.report))))

    def order_notes(self) -> list[str]:
        return list(filter(None, (calves_line(self.report), team_line(self.report))))

    def known_inbreeding(self) -> float:
        """Weighed as the plan's mean is."""
        weights = [self._chances[mating["semen"]] for mating in self.report["matings"]]
        return fmean([mating["known_inbreeding"] for mating in self.report["matings"]], weights)

    def gauges(self) -> list[Gauge]:
        return [
            Gauge(
                key=key,
                label=goal_name(key, result["label"]),
                caption=self._caption(key, result),
                value=result["value"],
                ideal=result["ideal"],
                anti_ideal=result["anti_ideal"],
                qualifier=qualifier(self.report, key),
            )
            for key, result in self._objectives().items()
        ]

    def _caption(self, key: str, result: ObjectiveResult) -> str:
        if caption := CAPTIONS.get((key, qualifier(self.report, key))):
            return str(caption)
        if "target" in result:
            return _("%(trait)s, mean of the calves") % {"trait": str(goal_name(key, result["label"]))}
        return _("%(trait)s, mean of the bulls used") % {"trait": str(goal_name(key, result["label"]))}

    def _objectives(self) -> dict[str, ObjectiveResult]:
        objectives = self.report["objectives"]
        return {key: objectives[key] for key in objectives if key != "semen_cost" or self.cost is not None}

    def side_by_side(self) -> list[PlanRow]:
        """This plan, then each single-objective plan."""
        objectives = self._objectives()
        rows = [PlanRow(_("This plan"), [(key, objectives[key]["value"]) for key in objectives], self.bulls)]
        for goal, plan in self.report["single_objective"].items():
            if goal not in objectives:
                continue
            name = goal_name(goal, objectives[goal]["label"])
            title = str(BEST.get(goal) or _("Best for %(goal)s") % {"goal": str(name)})
            bulls = len({product.removesuffix(SEXED_SUFFIX) for product in plan["sires"]})
            rows.append(PlanRow(title, [(key, plan["values"][key]) for key in objectives], bulls))
        return rows

    def weights(self) -> list[tuple[str, float]]:
        objectives = self.report["objectives"]
        weights = [
            (goal_name(key, objectives[key]["label"]), weight)
            for key, weight in self.report["weights"].items()
        ]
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


def plan_context(plan: Plan) -> dict[str, Any]:
    return {"plan": plan, "report": plan.report, "portfolio": Portfolio(plan.report, plan.solved_options)}
