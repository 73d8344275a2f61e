"""A plan as text: the order first, then the reasons, the matings and the solver's details."""

import re
from collections.abc import Sequence

from herds.pedigree.wording import counted
from optimizer.planning import Report
from optimizer.planning.exports import STATUS, mating_note
from optimizer.planning.report import is_assumed, total_cost
from optimizer.planning.wording import UNITS, dollars, figure, inbreeding_qualifier, objective_label

CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f]+")  # a terminal would obey them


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
    headline = (
        f"{counted(len(report['matings']), 'cow')}, {counted(len(portfolio), 'bull')}: "
        f"order {counted(sum(order['units'] for order in portfolio), 'unit')}"
    )
    if (cost := total_cost(portfolio)) is not None:
        headline += f" for {dollars(cost)}{', at assumed prices' if is_assumed(portfolio) else ''}"
    return "\n\n".join([headline, _order(report), _objectives(report), _matings(report), _proof(report)])


def _order(report: Report) -> str:
    rows = [
        (
            order["sire"],
            order["name"],
            f"{order['cows']:,}",
            str(order["from_tank"] or ""),
            f"{order['units']:,}",
            *("" if amount is None else f"{amount:,.2f}" for amount in (order["price"], order["cost"])),
            "price assumed" if order["price_assumed"] else "",
        )
        for order in report["portfolio"]
    ]
    return table(
        ("Sire", "Name", "Cows", "From tank", "Units", "Price $", "Cost $", "Note"), rows, range(2, 7)
    )


def _objectives(report: Report) -> str:
    rows = [
        (
            f"{objective_label(report, key)} ({UNITS.get(key, 'mean of sires')})",
            f"{report['weights'][key]:.3f}",
            *(f"{value:,.2f}" for value in (result["value"], result["ideal"], result["anti_ideal"])),
        )
        for key, result in report["objectives"].items()
        if key != "semen_cost" or total_cost(report["portfolio"]) is not None
    ]
    return table(("Objective", "Weight", "This plan", "Ideal", "Anti-ideal"), rows, range(1, 5))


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
    return (
        f"{STATUS[report['status']]}: {report['method'].upper()} score {figure(report['score'])}, "
        f"proven lower bound {figure(report['bound'])}"
    )
