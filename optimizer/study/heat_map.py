"""A comparison for the page: a row for each producer, grouped by ranking, and a shaded cell for each bull."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from statistics import fmean
from typing import NamedTuple

from optimizer.planning.short_names import short_names
from optimizer.study.comparison_table import NO_PRICES, ComparisonTable, FigureRow, PortfolioColumn
from surveys.ahp.objectives import STANDARD
from wording import phrase
from wording.figures import whole_percents

SHADES = 5
MEANS = [spec.key for spec in STANDARD]


class HeatBull(NamedTuple):
    short: str
    name: str
    code: str
    semen: str


@dataclass(frozen=True)
class HeatRow:
    portfolio: PortfolioColumn
    remarks: list[str]
    weights: list[int]  # percent, in the survey's order
    means: list[tuple[str, float | None]]
    cells: list[tuple[int, int]]  # cows and shade, which is 0 for none


@dataclass(frozen=True)
class RankingGroup:
    ranking: str
    size: int  # on every page together
    average: HeatRow | None
    rows: list[HeatRow]


def in_groups(producers: Sequence[PortfolioColumn]) -> list[PortfolioColumn]:
    """The commonest ranking first, and within it by the weight on its first goal, so that like is by like."""
    sizes = Counter(column.ranking for column in producers)
    return sorted(
        producers,
        key=lambda column: (
            -sizes[column.ranking],
            column.ranking,
            sorted(-round(weight, 9) for weight in column.weights.values()),
        ),
    )


class HeatMap:
    def __init__(self, table: ComparisonTable, shown: Sequence[PortfolioColumn]) -> None:
        """`shown` are some of the table's producers, as `in_groups` orders them."""
        self._table, self._shown = table, shown
        self._products = table.used_by([*shown, *table.references])
        everyone = [*table.producers, *table.references]
        # Herds differ in size, so a shade is a share of the cows.
        self.largest_share = max(max(column.cows.values()) / sum(column.cows.values()) for column in everyone)
        self.common_remarks = [
            remark
            for remark in table.producers[0].remarks
            if all(remark in column.remarks for column in table.producers)
        ]

    def bulls(self) -> list[HeatBull]:
        products = list(map(self._table.product, self._products))
        short = short_names(products)
        return [
            HeatBull(short[one["sire"], one["semen"]], one["name"], one["naab"] or one["sire"], one["semen"])
            for one in products
        ]

    def references(self) -> list[HeatRow]:
        return list(map(self._row, self._table.references))

    def groups(self) -> list[RankingGroup]:
        groups = []
        for ranking, columns in groupby(self._shown, key=lambda column: column.ranking):
            members = [column for column in self._table.producers if column.ranking == ranking]
            average = self._row(_average(members)) if len(members) > 1 else None
            groups.append(RankingGroup(ranking, len(members), average, list(map(self._row, columns))))
        return groups

    def further_figures(self) -> list[FigureRow]:
        """The means of a survey's own traits, and what else each herd of its own could have had."""
        rows = list(self._table.figure_rows([*self._table.references, *self._shown]))[len(MEANS) :]
        return [row for row in rows if row.key != "weight"]

    def further_rows(self) -> list[tuple[str, list[tuple[str, float | None]]]]:
        figures = self.further_figures()
        return [
            (column.title, [(row.key, self._known(column, row.key, row.values[at])) for row in figures])
            for at, column in enumerate([*self._table.references, *self._shown])
        ]

    def _known(self, column: PortfolioColumn, key: str, value: float | None) -> float | None:
        return None if key == "semen_cost" and NO_PRICES in (*column.remarks, *self.common_remarks) else value

    def _row(self, column: PortfolioColumn) -> HeatRow:
        darkest = self.largest_share * sum(column.cows.values())
        counts = (column.cows.get(product, 0) for product in self._products)
        return HeatRow(
            column,
            [remark for remark in column.remarks if remark not in self.common_remarks],
            whole_percents(column.weights.get(key, 0) for key in self._table.labels),
            [(key, self._known(column, key, column.means.get(key))) for key in MEANS],
            [(cows, cows and min(SHADES, math.ceil(SHADES * cows / darkest - 1e-9))) for cows in counts],
        )


def _average(members: Sequence[PortfolioColumn]) -> PortfolioColumn:
    cows = sum((Counter(column.cows) for column in members), Counter[str]())
    priced = [column for column in members if NO_PRICES not in column.remarks]
    return PortfolioColumn(
        phrase("Their average"),
        {product: round(total / len(members)) for product, total in cows.items()},
        {
            key: fmean(column.means[key] for column in known)
            for key in MEANS
            if (known := priced if key == "semen_cost" else members)
        },
        {key: fmean(column.weights[key] for column in members) for key in members[0].weights},
    )
