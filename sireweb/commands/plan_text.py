"""A plan as text: the order first, then the reasons, the matings and the solver's details."""

import re
from collections.abc import Sequence

from optimizer.planning import Report
from optimizer.planning.exports import PRICE_ASSUMED, mating_note
from optimizer.planning.labels import OBJECTIVE_UNITS, inbreeding_qualifier, objective_label
from optimizer.planning.proof import what_is_proven
from optimizer.planning.report import is_assumed, total_cost
from wording import Sentence, Severity, dollars, figure, joined
from wording.nouns import BULLS, COWS, UNITS

CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f]+")  # a terminal would obey them

UNPRICED = Sentence("text.order_unpriced", Severity.NOTE, "{cows}, {bulls}: order {units}")
PRICED = Sentence("text.order", Severity.NOTE, "{cows}, {bulls}: order {units} for {cost}")
ASSUMED = Sentence(
    "text.order_assumed", Severity.NOTE, "{cows}, {bulls}: order {units} for {cost}, at assumed prices"
)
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


def plan_text(report: Report) -> str:
    portfolio = report["portfolio"]
    cost = total_cost(portfolio)
    headline = (UNPRICED if cost is None else ASSUMED if is_assumed(portfolio) else PRICED)(
        cows=COWS(len(report["matings"])),
        bulls=BULLS(len(portfolio)),
        units=UNITS(sum(order["units"] for order in portfolio)),
        cost=dollars(cost or 0),
    )
    return "\n\n".join([str(headline), _order(report), _objectives(report), _matings(report), _proof(report)])


def _order(report: Report) -> str:
    rows = [
        (
            order["sire"],
            order["name"],
            f"{order['cows']:,}",
            str(order["from_tank"] or ""),
            f"{order['units']:,}",
            *("" if amount is None else f"{amount:,.2f}" for amount in (order["price"], order["cost"])),
            str(PRICE_ASSUMED()) if order["price_assumed"] else "",
        )
        for order in report["portfolio"]
    ]
    return table(
        ("Sire", "Name", "Cows", "From tank", "Units", "Price $", "Cost $", "Note"), rows, range(2, 7)
    )


def _objectives(report: Report) -> str:
    rows = [
        (
            f"{objective_label(report, key)} ({OBJECTIVE_UNITS.get(key, 'mean of sires')})",
            f"{report['weights'][key]:.3f}",
            *(f"{value:,.2f}" for value in (result["value"], result["ideal"], result["anti_ideal"])),
        )
        for key, result in report["objectives"].items()
        if key != "semen_cost" or total_cost(report["portfolio"]) is not None
    ]
    ends = ("Ideal", "Anti-ideal") if report["ideals_proven"] else ("Best found", "Worst found")
    return table(("Objective", "Weight", "This plan", *ends), rows, range(1, 5))


def _matings(report: Report) -> str:
    qualifier = inbreeding_qualifier(report)
    rows = [
        (
            mating["cow"],
            mating["name"],
            mating["sire"],
            f"{mating['net_merit']:,.1f}",
            f"{mating['inbreeding']:.2f}",
            f"{mating['known_inbreeding']:.2f}" if qualifier == "estimated" else "",
            ", ".join(mating["backups"]),
            mating_note(mating),
        )
        for mating in report["matings"]
    ]
    inbreeding = f"Inbreeding %, {qualifier}" if qualifier else "Inbreeding %"
    headings = ("Cow", "Name", "Sire", "Net merit $", inbreeding, "Known %", "Next choices", "Note")
    return table(headings, rows, range(3, 6))


def _proof(report: Report) -> str:
    return str(
        joined(
            [what_is_proven(report), SCORE(method=report["method"].upper(), score=figure(report["score"]))]
        )
    )
