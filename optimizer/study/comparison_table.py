"""A finished comparison as a table: bulls down the side, producers along the top, and means beneath."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from django.db.models import Q, QuerySet

from accounts.models import User
from herds.files.records import SEXED_SUFFIX
from herds.files.writing import Cell, Sheet
from optimizer import inputs
from optimizer.models import Comparison, ComparisonEntry, Plan
from optimizer.planning.labels import inbreeding_qualifier, product_key, with_type
from surveys.ahp.objectives import STANDARD

UNITS = {"net_merit": " ($)", "inbreeding": " (%)", "semen_cost": " ($ per conception)"}


@dataclass(frozen=True)
class PortfolioColumn:
    title: str
    cows: Mapping[str, int]  # by `product_key`
    means: Mapping[str, float]
    weights: Mapping[str, float]
    remark: str = ""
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
    def __init__(self, comparison: Comparison, visible: QuerySet[User]) -> None:
        self.survey = comparison.survey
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
        self._types = {product_key(order): order.get("semen", "conventional") for order in orders}
        group_means = {entry.herd_id: plan.outline["means"] for entry, plan in solved if not entry.response}
        self.producers = [
            _column(entry, plan, group_means.get(entry.herd_id, {}))
            for entry, plan in solved
            if entry.response
        ]
        self.references: list[PortfolioColumn] = []
        if self.one_herd and solved:
            self.references = [_column(entry, plan, {}) for entry, plan in solved if not entry.response]
            self.references += self._single_objective(solved[0][1])

    def sire_rows(self, columns: Sequence[PortfolioColumn]) -> list[SireRow]:
        """The bulls that these columns use: the producers' favourites first."""
        weighed = Counter[str]()
        for column in self.producers:
            weighed.update(column.cows)
        used = {sire for column in columns for sire in column.cows}
        return [
            SireRow(*self._called(product), [column.cows.get(product) for column in columns])
            for product in sorted(used, key=lambda product: (-weighed[product], product))
        ]

    def _called(self, product: str) -> tuple[str, str]:
        sire = product.removesuffix(SEXED_SUFFIX)
        semen = self._types.get(product, "conventional" if sire == product else "sexed")
        name = self.names.get(sire, "")
        return sire, name if semen == "conventional" else str(with_type(name or sire, semen))

    def figure_rows(self, columns: Sequence[PortfolioColumn]) -> Iterator[FigureRow]:
        weighed = self.survey.labels
        measured = {spec.key: spec.label for spec in STANDARD} | weighed
        for key, label in measured.items():
            yield FigureRow(f"{label}, mean", key, [column.means.get(key) for column in columns])
        if not self.one_herd:
            for key, label in weighed.items():
                yield FigureRow(f"{label}, if it alone counted", key, [c.ideals.get(key) for c in columns])
            for key, label in measured.items():
                yield FigureRow(f"{label}, by group weights", key, [c.group_means.get(key) for c in columns])
        for key, label in weighed.items():
            yield FigureRow(f"{label}, weight", "weight", [column.weights.get(key) for column in columns])

    def sheet(self) -> Sheet:
        columns = self.producers + self.references
        rows: list[list[Cell]] = [[row.sire, row.name, *row.cows] for row in self.sire_rows(columns)]
        rows += [[row.label + UNITS.get(row.key, ""), "", *row.values] for row in self.figure_rows(columns)]
        rows.append(["Remark", "", *(column.remark for column in columns)])
        return Sheet("Comparison", ["Bull", "Name", *(column.title for column in columns)], rows)

    def _single_objective(self, plan: Plan) -> list[PortfolioColumn]:
        data = inputs.data_of(plan)
        self.names |= {sire.id: sire.name for sire in data.offered}
        self._types |= {sire.id: "beef" for sire in data.beef_sires}
        alone = plan.report["single_objective"]
        return [
            PortfolioColumn(f"{label} alone", alone[key]["sires"], alone[key]["values"], {key: 1.0})
            for key, label in self.survey.labels.items()
        ]


def _column(entry: ComparisonEntry, plan: Plan, group_means: Mapping[str, float]) -> PortfolioColumn:
    remarks = {
        "inconsistent": entry.response and not entry.response.consistent,
        "not proven best": plan.outline["status"] != "optimal",
        "prices assumed": plan.cost_is_assumed,
        "no prices": plan.order_cost is None,
        "inbreeding estimated": inbreeding_qualifier(plan.outline) == "estimated",
        "inbreeding at least": inbreeding_qualifier(plan.outline) == "at least",
    }
    return PortfolioColumn(
        title=str(entry),
        cows={product_key(order): order["cows"] for order in plan.outline["portfolio"]},
        means=plan.outline["means"],
        weights=entry.weights,
        remark=", ".join(remark for remark, applies in remarks.items() if applies),
        plan=plan,
        ideals=entry.ideals,
        group_means=group_means,
    )
