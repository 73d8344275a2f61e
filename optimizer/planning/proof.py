"""What was proven of a plan, in a farmer's terms."""

import math

from optimizer.planning.report import Report
from wording import Message, Sentence, Severity, figure, joined

EXACT = Sentence(
    "proof.exact", Severity.NOTE, "Proven optimal: no plan within the rules balances these goals better."
)
NEARLY_EXACT = Sentence(
    "proof.nearly_exact",
    Severity.NOTE,
    "Proven optimal: no plan within the rules balances these goals better by more than {percent}% of the "
    "way from worst to best.",
)
STOPPED = Sentence(
    "proof.stopped",
    Severity.WARNING,
    "Stopped at the time limit, not proven optimal. The plan keeps every rule, and a better one could "
    "gain at most {percent}% of the way from worst to best.",
)
IDEALS_UNPROVEN = Sentence(
    "proof.ideals_unproven",
    Severity.WARNING,
    "Stopped at the time limit, not proven optimal. The plan keeps every rule, but the best and worst "
    "figures for each goal are only those found so far, so how far it is from the best plan is not known.",
)
KEPT = Sentence(
    "proof.kept",
    Severity.NOTE,
    "Of the plans that give up little, this one changes the fewest cows. It gives up at most {percent}% "
    "of the way from worst to best, against the proven best plan.",
)
SOME_WASTE = Sentence(
    "proof.some_waste",
    Severity.NOTE,
    "Packs and discounts allow too many orders to rule out one that is as well balanced and does better "
    "on a single goal.",
)
EDITED = Sentence("proof.edited", Severity.NOTE, "Edited by hand after solving.")


def what_is_proven(report: Report) -> Message:
    if report["status"] == "edited":
        return EDITED()
    if not report["ideals_proven"]:
        return IDEALS_UNPROVEN()
    # The score is a weighted share of the goals' ranges, so the gap to its bound is one too.
    percent = figure(math.ceil((report["score"] - report["bound"]) * 10_000 - 1e-6) / 100)
    if report["status"] == "time_limit":
        return STOPPED(percent=percent)
    if report["optimum"] is not None and report["score"] > report["optimum"] + 1e-9:
        return KEPT(percent=percent)
    proven = EXACT() if percent == "0" else NEARLY_EXACT(percent=percent)
    return proven if report["no_waste_proven"] else joined([proven, SOME_WASTE()])
