"""What a plan gains and gives up, in words."""

from collections.abc import Mapping

from herds.pedigree.wording import listed
from optimizer.planning import Report
from optimizer.planning.wording import inbreeding_qualifier

UNNOTICEABLE = 0.005  # shows as 0.00


def _amount(key: str, label: str, change: float) -> str:
    size, more = f"{abs(change):,.2f}", "more" if change > 0 else "less"
    return {
        "net_merit": f"${size} {more} net merit per calf",
        "inbreeding": f"{size} points {more} inbreeding",
        "semen_cost": f"${size} {more} semen cost per conception",
    }.get(key, f"{size} {'higher' if change > 0 else 'lower'} {label}")


def gains_and_losses(report: Report, other: Mapping[str, float]) -> str:
    """A predicate, as in "gives $3.00 less semen cost per conception, in exchange for ..."."""
    gains: list[str] = []
    losses: list[str] = []
    for key, result in report["objectives"].items():
        change = result["value"] - other[key]
        if abs(change) >= UNNOTICEABLE:
            better = (change > 0) == (result["direction"] == "max")
            (gains if better else losses).append(_amount(key, result["label"], change))
    if gains and losses:
        return f"gives {listed(gains)}, in exchange for {listed(losses)}"
    if gains:
        return f"gives {listed(gains)}, and gives nothing up"
    return f"gains nothing, and gives {listed(losses)}" if losses else "does equally well on every goal"


def against_best_merit(report: Report) -> str:
    best = report["single_objective"]["net_merit"]["values"]
    return f"Against the plan with the top net merit, this one {gains_and_losses(report, best)}."


def against_random_pairing(report: Report) -> str:
    random, planned = report["random_pairing_inbreeding"], report["means"]["inbreeding"]
    if report["inbreeding_is_floor"] and abs(random - planned) < UNNOTICEABLE:
        return "The pedigrees are too thin to show whether the list beats giving these bulls out at random."
    if abs(random - planned) < UNNOTICEABLE:
        return "Giving the same bulls to the cows at random would make no difference to mean inbreeding."
    verb = "lowers" if planned < random else "raises"
    about = {"estimated": "an estimated ", "at least": "at least ", "": ""}[inbreeding_qualifier(report)]
    return (
        f"The same bulls given to the cows at random would mean {about}{random:.2f}% inbreeding. "
        f"Following the list {verb} that to {planned:.2f}%, with the same net merit and the same bill."
    )
