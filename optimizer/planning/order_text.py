"""What there is to say of an order beyond its rows: changes, discounts, calves and the team."""

from optimizer.planning.labels import stud_title
from optimizer.planning.report import DiscountResult, Report, has_types
from wording import Message, Sentence, Severity, figure, joined
from wording.nouns import UNITS

EARNED = Sentence("order.discount", Severity.NOTE, "{stud}: {units}, at {percent}% off the list price.")
NOT_EARNED = Sentence("order.no_discount", Severity.NOTE, "{stud}: {units}, at the list price.")
NEXT_TIER = Sentence(
    "order.next_tier",
    Severity.NOTE,
    "{count:,} more unit would reach {percent}% off.",
    "{count:,} more units would reach {percent}% off.",
)
TIER_HELD = Sentence("order.top_tier", Severity.NOTE, "That is its best tier.")
HEIFERS = Sentence(
    "order.heifers",
    Severity.NOTE,
    "Expect about {count:,} heifer calf, once every cow is in calf.",
    "Expect about {count:,} heifer calves, once every cow is in calf.",
)
BEEF_CALVES = Sentence(
    "order.beef_calves",
    Severity.NOTE,
    "{count:,} cow will have a beef calf.",
    "{count:,} cows will have a beef calf.",
)
NEED_MET = Sentence("order.need_met", Severity.NOTE, "That meets the {needed:,} needed.")
NEED_SHORT = Sentence(
    "order.need_short", Severity.WARNING, "That is {short:,} short of the {needed:,} needed."
)
CHANGED = Sentence(
    "order.changed",
    Severity.NOTE,
    "{count:,} cow has another bull than in the earlier plan.",
    "{count:,} cows have another bull than in the earlier plan.",
)
NONE_CHANGED = Sentence("order.none_changed", Severity.NOTE, "Every cow of the earlier plan keeps her bull.")
TEAM = Sentence(
    "order.team",
    Severity.NOTE,
    "The team's net merit is {percent:.0f}% reliable. That takes the bulls' errors as independent, so it "
    "flatters a team of close relatives.",
)


def discount_line(discount: DiscountResult) -> Message:
    units, following = discount["units"], discount["next_units"]
    now = (EARNED if discount["percent"] else NOT_EARNED)(
        stud=stud_title(discount["stud"]), units=UNITS(units), percent=figure(discount["percent"])
    )
    if following is None:
        return joined([now, TIER_HELD()])
    return joined([now, NEXT_TIER(following - units, percent=figure(discount["next_percent"] or 0))])


def calves_line(report: Report) -> str:
    """Empty for a plan that neither chooses types nor names a need."""
    expected, needed, beef = (
        report["expected_heifers"],
        report["heifers_needed"],
        report["expected_beef_calves"],
    )
    if needed is None and not has_types(report):
        return ""
    heifers = round(expected)
    against = ""
    if needed is not None:
        against = (
            NEED_MET(needed=needed)
            if heifers >= needed
            else NEED_SHORT(short=needed - heifers, needed=needed)
        )
    return joined([HEIFERS(heifers), against, BEEF_CALVES(beef) if beef else ""])


def team_line(report: Report) -> str:
    return "" if report["team_reliability"] is None else TEAM(percent=report["team_reliability"])


def changes_line(report: Report) -> str:
    changed = report["changed"]
    return "" if changed is None else CHANGED(changed) if changed else NONE_CHANGED()


def order_lines(report: Report) -> list[str]:
    lines = (
        changes_line(report),
        *map(discount_line, report["discounts"]),
        calves_line(report),
        team_line(report),
    )
    return [line for line in lines if line]
