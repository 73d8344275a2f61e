"""A finished comparison's figures, and its download: bulls down the side and producers along the top."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from django.db.models import Q, QuerySet

from accounts.models import User
from herds.files.records import SEXED_SUFFIX
from herds.files.writing import Cell, Sheet
from optimizer import inputs
from optimizer.goals import goal_name
from optimizer.models import Comparison, ComparisonEntry, Plan
from optimizer.planning.labels import inbreeding_qualifier, product_key, with_type
from optimizer.site_words import rebuilt
from surveys.ahp.objectives import STANDARD
from surveys.models import Response
from wording import Sentence, Severity, joined, phrase

UNITS = {"net_merit": "($)", "inbreeding": "(%)", "semen_cost": phrase("($ per conception)")}
MEAN = Sentence("comparison.mean", Severity.PHRASE, "{goal}, mean")
IDEAL = Sentence("comparison.ideal", Severity.PHRASE, "{goal}, if it alone counted")
BY_GROUP = Sentence("comparison.by_group", Severity.PHRASE, "{goal}, by group weights")
WEIGHT = Sentence("comparison.weight", Severity.PHRASE, "{goal}, weight")
ALONE = Sentence("comparison.alone", Severity.PHRASE, "{goal} alone")
NO_PRICES = phrase("no prices")


@dataclass(frozen=True)
class PortfolioColumn:
    title: str
    cows: Mapping[str, int]  # by `product_key`
    means: Mapping[str, float]
    weights: Mapping[str, float]
    remarks: tuple[str, ...] = ()
    ranking: str = ""  # of a producer's goals
    plan: Plan | None = None
    # Where every column is on a herd of its own, what else that herd could have had.
    ideals: Mapping[str, float] = field(default_factory=dict)
    group_means: Mapping[str, float] = field(default_factory=dict)


class SireRow(NamedTuple):
    sire: str
    name: str
    cows: list[int | None]


class FigureRow(NamedTuple):
    label: str
    key: str  # of the objective whose unit the values have; "weight" for a share of 1
    values: list[float | None]


class ComparisonTable:
    def __init__(self, comparison: Comparison, visible: QuerySet[User], *, by_name: bool = False) -> None:
        """With `by_name`, a trait that the survey knows only by its column gets its name."""
        self.survey = comparison.survey
        self.labels = {
            key: goal_name(key, label) if by_name else label for key, label in self.survey.labels.items()
        }
        self.one_herd = comparison.herd_id is not None
        entries = list(
            comparison.entries.filter(
                Q(response=None) | Q(response__producer__in=visible),
                Q(herd=None) | Q(herd__producer__in=visible),
            )
            .select_related("plan", "response__producer")
            .defer("plan__packed_report")
        )
        self.left_out = [entry for entry in entries if entry.response and entry.error]
        solved = [(entry, entry.plan) for entry in entries if entry.plan]
        orders = [order for _, plan in solved for order in plan.outline["portfolio"]]
        self.names = {order["sire"]: order["name"] for order in orders}
        self._codes = {product_key(order): order["naab"] for order in orders}
        self._types = {product_key(order): order.get("semen", "conventional") for order in orders}
        group_means = {entry.herd_id: plan.outline["means"] for entry, plan in solved if not entry.response}
        self.producers = [
            replace(
                _column(entry, plan, group_means.get(entry.herd_id, {})),
                ranking=self._ranking(entry.response),
            )
            for entry, plan in solved
            if entry.response
        ]
        self.references: list[PortfolioColumn] = []
        if self.one_herd and solved:
            self.references = [_column(entry, plan, {}) for entry, plan in solved if not entry.response]
            self.references += self._single_objective(solved[0][1])

    def _ranking(self, response: Response) -> str:
        response.survey = self.survey  # spares a query for each
        names = {label: self.labels[key] for key, label in self.survey.labels.items()}
        ranking: str = rebuilt(response.rank_order, lambda part: names.get(part, part))
        return ranking

    def used_by(self, columns: Sequence[PortfolioColumn]) -> list[str]:
        """The bulls that these columns use: the producers' favourites first."""
        weighed = Counter[str]()
        for column in self.producers:
            weighed.update(column.cows)
        used = {sire for column in columns for sire in column.cows}
        return sorted(used, key=lambda product: (-weighed[product], product))

    def sire_rows(self, columns: Sequence[PortfolioColumn]) -> list[SireRow]:
        return [
            SireRow(*self._called(product), [column.cows.get(product) for column in columns])
            for product in self.used_by(columns)
        ]

    def product(self, key: str) -> dict[str, str]:
        """As `short_names` takes it."""
        sire = key.removesuffix(SEXED_SUFFIX)
        return {
            "sire": sire,
            "name": self.names.get(sire, ""),
            "naab": self._codes.get(key) or self._codes.get(sire, ""),
            "semen": self._types.get(key, "conventional" if sire == key else "sexed"),
        }

    def _called(self, key: str) -> tuple[str, str]:
        sire, name, _, semen = self.product(key).values()
        return sire, name if semen == "conventional" else with_type(name or sire, semen)

    def figure_rows(self, columns: Sequence[PortfolioColumn]) -> Iterator[FigureRow]:
        weighed = self.labels
        measured = {spec.key: spec.label for spec in STANDARD} | weighed
        for key, label in measured.items():
            yield FigureRow(MEAN(goal=label), key, [column.means.get(key) for column in columns])
        if not self.one_herd:
            for key, label in weighed.items():
                yield FigureRow(IDEAL(goal=label), key, [c.ideals.get(key) for c in columns])
            for key, label in measured.items():
                yield FigureRow(BY_GROUP(goal=label), key, [c.group_means.get(key) for c in columns])
        for key, label in weighed.items():
            yield FigureRow(WEIGHT(goal=label), "weight", [column.weights.get(key) for column in columns])

    def sheet(self) -> Sheet:
        columns = self.producers + self.references
        rows: list[list[Cell]] = [[row.sire, row.name, *row.cows] for row in self.sire_rows(columns)]
        rows += [
            [joined([row.label, UNITS.get(row.key, "")]), "", *row.values]
            for row in self.figure_rows(columns)
        ]
        rows.append([phrase("Remark"), "", *(joined(column.remarks, ", ") for column in columns)])
        return Sheet(
            phrase("Comparison"),
            [phrase("Bull"), phrase("Name"), *(column.title for column in columns)],
            rows,
        )

    def _single_objective(self, plan: Plan) -> list[PortfolioColumn]:
        data = inputs.data_of(plan)
        self.names |= {sire.id: sire.name for sire in data.offered}
        self._codes = {sire.id: sire.naab for sire in data.offered} | self._codes
        self._types |= {sire.id: "beef" for sire in data.beef_sires}
        alone = plan.report["single_objective"]
        return [
            PortfolioColumn(ALONE(goal=label), alone[key]["sires"], alone[key]["values"], {key: 1.0})
            for key, label in self.labels.items()
        ]


def _column(entry: ComparisonEntry, plan: Plan, group_means: Mapping[str, float]) -> PortfolioColumn:
    remarks = {
        phrase("inconsistent"): entry.response and not entry.response.consistent,
        phrase("not proven best"): plan.outline["status"] != "optimal",
        phrase("prices assumed"): plan.cost_is_assumed,
        NO_PRICES: plan.order_cost is None,
        phrase("inbreeding estimated"): inbreeding_qualifier(plan.outline) == "estimated",
        phrase("inbreeding at least"): inbreeding_qualifier(plan.outline) == "at least",
    }
    return PortfolioColumn(
        title=str(entry) if entry.response else phrase("The group"),
        cows={product_key(order): order["cows"] for order in plan.outline["portfolio"]},
        means=plan.outline["means"],
        weights=entry.weights,
        remarks=tuple(remark for remark, applies in remarks.items() if applies),
        plan=plan,
        ideals=entry.ideals,
        group_means=group_means,
    )
