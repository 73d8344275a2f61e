"""What a plan gains and gives up, in words."""

from collections.abc import Mapping

from optimizer.goals import goal_name
from optimizer.planning import Report
from wording import Listing, Message, Sentence, Severity, joined, phrase, uncapitalised

UNNOTICEABLE = 0.005  # shows as 0.00
UNDER_A_DOLLAR = {
    ("net_merit", False): phrase("slightly less net merit per calf"),
    ("net_merit", True): phrase("slightly more net merit per calf"),
    ("semen_cost", False): phrase("slightly less semen cost per conception"),
    ("semen_cost", True): phrase("slightly more semen cost per conception"),
}

AMOUNTS = {
    key: (Sentence(f"less.{name}", Severity.PHRASE, less), Sentence(f"more.{name}", Severity.PHRASE, more))
    for key, name, less, more in (
        (
            "net_merit",
            "merit",
            "${size:,.0f} less net merit per calf",
            "${size:,.0f} more net merit per calf",
        ),
        (
            "inbreeding",
            "inbreeding",
            "{size:,.2f} points less inbreeding",
            "{size:,.2f} points more inbreeding",
        ),
        (
            "semen_cost",
            "cost",
            "${size:,.0f} less semen cost per conception",
            "${size:,.0f} more semen cost per conception",
        ),
        ("team_risk", "risk", "{size:,.2f} points less team risk", "{size:,.2f} points more team risk"),
        ("", "trait", "{size:,.2f} lower {trait}", "{size:,.2f} higher {trait}"),
    )
}
# Each of these four says what a plan does, and follows "this one" or "The new plan".
EXCHANGE = Sentence("tradeoff.exchange", Severity.PHRASE, "gives {gains}, in exchange for {losses}")
ONLY_GAINS = Sentence("tradeoff.only_gains", Severity.PHRASE, "gives {gains}, and gives nothing up")
ONLY_LOSSES = Sentence("tradeoff.only_losses", Severity.PHRASE, "gains nothing, and gives {losses}")
EQUAL = Sentence("tradeoff.equal", Severity.PHRASE, "does equally well on every goal")
AGAINST_BEST = Sentence(
    "tradeoff.against_best", Severity.NOTE, "Against the plan with the top net merit, this one {outcome}."
)
AGAINST_CURRENT = Sentence("tradeoff.against_current", Severity.NOTE, "The new plan {outcome}.")
TOO_THIN = Sentence(
    "tradeoff.too_thin",
    Severity.NOTE,
    "The pedigrees are too thin to show whether the list beats giving these bulls out at random.",
)
NO_DIFFERENCE = Sentence(
    "tradeoff.no_difference",
    Severity.NOTE,
    "Giving the same bulls to the cows at random would make no difference to mean inbreeding.",
)
RANDOM = Sentence(
    "tradeoff.random",
    Severity.NOTE,
    "The same bulls given to the cows at random would mean {percent:.2f}% inbreeding.",
)
RANDOM_ESTIMATED = Sentence(
    "tradeoff.random_estimated",
    Severity.NOTE,
    "The same bulls given to the cows at random would mean an estimated {percent:.2f}% inbreeding.",
)
RANDOM_AT_LEAST = Sentence(
    "tradeoff.random_at_least",
    Severity.NOTE,
    "The same bulls given to the cows at random would mean at least {percent:.2f}% inbreeding.",
)
LOWERS = Sentence(
    "tradeoff.lowers",
    Severity.NOTE,
    "Following the list lowers that to {percent:.2f}%, with the same net merit and the same bill.",
)
RAISES = Sentence(
    "tradeoff.raises",
    Severity.NOTE,
    "Following the list raises that to {percent:.2f}%, with the same net merit and the same bill.",
)


def _amount(key: str, label: str, change: float) -> Message:
    if not round(change) and (slight := UNDER_A_DOLLAR.get((key, change > 0))):
        return slight
    less, more = AMOUNTS.get(key, AMOUNTS[""])
    return (more if change > 0 else less)(size=abs(change), trait=uncapitalised(goal_name(key, label)))


def gains_and_losses(report: Report, other: Mapping[str, float]) -> Message:
    gains: list[str] = []
    losses: list[str] = []
    for key, result in report["objectives"].items():
        change = result["value"] - other[key]
        if abs(change) >= UNNOTICEABLE:
            better = (change > 0) == (result["direction"] == "max")
            (gains if better else losses).append(_amount(key, result["label"], change))
    outcome = (EXCHANGE if losses else ONLY_GAINS) if gains else ONLY_LOSSES if losses else EQUAL
    return outcome(gains=Listing(gains), losses=Listing(losses))


def against_best_merit(report: Report) -> Message:
    return AGAINST_BEST(outcome=gains_and_losses(report, report["single_objective"]["net_merit"]["values"]))


def against_current(new: Report, current: Report) -> Message:
    return AGAINST_CURRENT(outcome=gains_and_losses(new, current["means"]))


def against_random_pairing(report: Report) -> Message:
    random, planned = report["random_pairing_inbreeding"], report["means"]["inbreeding"]
    if abs(random - planned) < UNNOTICEABLE:
        return TOO_THIN() if report["inbreeding_is_floor"] else NO_DIFFERENCE()
    is_estimated, is_floor = report["inbreeding_basis"] == "estimated", report["inbreeding_is_floor"]
    at_random = RANDOM_ESTIMATED if is_estimated else RANDOM_AT_LEAST if is_floor else RANDOM
    return joined([at_random(percent=random), (LOWERS if planned < random else RAISES)(percent=planned)])
