"""A plan as text: the order first, then the reasons, the matings and the solver's details."""

import re
from collections.abc import Sequence

from optimizer.planning import Report
from optimizer.planning.exports import PRICE_ASSUMED, mating_note
from optimizer.planning.labels import (
    OBJECTIVE_UNITS,
    count_bulls,
    inbreeding_qualifier,
    objective_label,
    semen_name,
    stud_title,
)
from optimizer.planning.order_text import order_lines
from optimizer.planning.proof import what_is_proven
from optimizer.planning.report import ObjectiveResult, has_terms, has_types, is_assumed, total_cost
from optimizer.planning.simpler import SimplerOrder
from sireweb.commands.flags import gettext
from wording import Sentence, Severity, dollars, figure, joined, phrase
from wording.nouns import BULLS, COWS, UNITS

CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f]+")  # a terminal would obey them

UNPRICED = Sentence("text.order_unpriced", Severity.NOTE, "{cows}, {bulls}: order {units}")
PRICED = Sentence("text.order", Severity.NOTE, "{cows}, {bulls}: order {units} for {cost}")
ASSUMED = Sentence(
    "text.order_assumed", Severity.NOTE, "{cows}, {bulls}: order {units} for {cost}, at assumed prices"
)
ALREADY_SIMPLE = Sentence(
    "text.already_simple",
    Severity.NOTE,
    "The order has few bulls already, so there is no simpler one to show.",
)
SIRE = phrase("Sire", "the bull chosen for a cow")
SCORE = Sentence("text.score", Severity.NOTE, "Its {method} score is {score}.")


def table(headings: Sequence[str], rows: Sequence[Sequence[str]], numbers: range) -> str:
    """Columns at the positions in `numbers` align right. A column with nothing in it is dropped."""
    lines = [[CONTROLS.sub(" ", cell) for cell in row] for row in (headings, *rows)]
    widths = {
        index: max(map(len, column))
        for index, column in enumerate(zip(*lines, strict=True))
        if any(column[1:])
    }
    return "\n".join(
        "  ".join(
            line[index].rjust(width) if index in numbers else line[index].ljust(width)
            for index, width in widths.items()
        ).rstrip()
        for line in lines
    )


def plan_text(report: Report, simpler: list[SimplerOrder] | None = None) -> str:
    portfolio = report["portfolio"]
    cost = total_cost(portfolio)
    headline = (UNPRICED if cost is None else ASSUMED if is_assumed(portfolio) else PRICED)(
        cows=COWS(len(report["matings"])),
        bulls=BULLS(count_bulls(portfolio)),
        units=UNITS(sum(order["units"] for order in portfolio)),
        cost=dollars(cost or 0),
    )
    remarks = "\n".join(CONTROLS.sub(" ", str(line)) for line in order_lines(report))
    parts = [str(headline), _order(report), remarks, "" if simpler is None else _simpler(simpler)]
    return "\n\n".join([*filter(None, parts), _objectives(report), _matings(report), _proof(report)])


def _order(report: Report) -> str:
    with_type, with_terms = has_types(report), has_terms(report)
    rows = [
        (
            order["sire"],
            order["name"],
            str(semen_name(order["semen"])) * with_type,
            str(stud_title(order["company"])) * with_terms,
            f"{order['cows']:,}",
            str(order["from_tank"] or ""),
            f"{order['units']:,}",
            str(order["spare"] or ""),
            _number(order["price"], ",.2f"),
            _number(order["discount"] or None, "g"),
            _number(order["cost"], ",.2f"),
            str(PRICE_ASSUMED()) if order["price_assumed"] else "",
        )
        for order in report["portfolio"]
    ]
    figures = (
        gettext("Cows"),
        gettext("From tank"),
        gettext("Units"),
        gettext("Spare"),
        gettext("Price $"),
        gettext("Discount %"),
        gettext("Cost $"),
    )
    return table(
        (str(SIRE), gettext("Name"), gettext("Semen"), gettext("Company"), *figures, gettext("Note")),
        rows,
        range(4, 11),
    )


def _number(value: float | None, form: str) -> str:
    return "" if value is None else format(value, form)


def _simpler(orders: list[SimplerOrder]) -> str:
    rows = [
        (
            str(order["max_sires"]),
            *(_number(value, "+,.2f") for value in (order["net_merit"], order["inbreeding"], order["bill"])),
            str(order["impossible"]),
        )
        for order in orders
    ]
    headings = (
        gettext("With --max-sires"),
        gettext("Net merit $ a calf"),
        gettext("Inbreeding points"),
        gettext("Bill $"),
        gettext("Not possible"),
    )
    return table(headings, rows, range(4)) if rows else str(ALREADY_SIMPLE())


def _mean_of(result: ObjectiveResult) -> str:
    return gettext("mean of calves") if "target" in result else gettext("mean of sires")


def _objectives(report: Report) -> str:
    rows = [
        (
            f"{objective_label(report, key)} ({OBJECTIVE_UNITS.get(key) or _mean_of(result)})",
            f"{report['weights'][key]:.3f}",
            *(f"{value:,.2f}" for value in (result["value"], result["ideal"], result["anti_ideal"])),
        )
        for key, result in report["objectives"].items()
        if key != "semen_cost" or total_cost(report["portfolio"]) is not None
    ]
    ends = (
        (gettext("Ideal"), gettext("Anti-ideal"))
        if report["ideals_proven"]
        else (gettext("Best found"), gettext("Worst found"))
    )
    return table((gettext("Objective"), gettext("Weight"), gettext("This plan"), *ends), rows, range(1, 5))


def _matings(report: Report) -> str:
    qualifier, with_type = inbreeding_qualifier(report), has_types(report)
    rows = [
        (
            mating["cow"],
            mating["name"],
            mating["sire"],
            str(semen_name(mating["semen"])) if with_type else "",
            _number(mating["net_merit"], ",.1f"),
            f"{mating['inbreeding']:.2f}",
            f"{mating['known_inbreeding']:.2f}" if qualifier == "estimated" else "",
            ", ".join(mating["backups"]),
            mating_note(mating),
        )
        for mating in report["matings"]
    ]
    inbreeding = str(joined([phrase("Inbreeding %"), qualifier], ", "))
    headings = (
        gettext("Cow"),
        gettext("Name"),
        str(SIRE),
        gettext("Semen"),
        gettext("Net merit $"),
        inbreeding,
        gettext("Known %"),
        gettext("Next choices"),
        gettext("Note"),
    )
    return table(headings, rows, range(4, 7))


def _proof(report: Report) -> str:
    return str(
        joined(
            [what_is_proven(report), SCORE(method=report["method"].upper(), score=figure(report["score"]))]
        )
    )
