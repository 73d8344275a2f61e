"""Settings for sexed and beef semen that cannot be met, whichever bulls are chosen."""

import math

import numpy as np

from optimizer.planning.errors import ImpossiblePlan
from optimizer.planning.labels import named_cows
from optimizer.planning.limits.base import ROUNDING
from optimizer.planning.limits.types import NO_PRODUCT
from optimizer.planning.scenario import Scenario
from wording import Sentence, Severity, figure

OVER_ALL = Sentence(
    "types.over_all", Severity.ERROR, "The shares for sexed and beef semen add up to more than the herd."
)
LOWER_BEEF = Sentence(
    "types.lower_beef",
    Severity.NOTE,
    "Lower the share for beef to {share} ({percent}%), or that for sexed semen.",
)
ALL_BEEF = Sentence(
    "types.all_beef",
    Severity.ERROR,
    "Every cow is to get beef semen, so there is no dairy mating to plan. Lower the share for beef.",
)
TOO_FEW_HEIFERS = Sentence(
    "types.too_few_heifers",
    Severity.ERROR,
    "{count:,} heifer calf is needed, but these cows can be expected to give at most {most:,}.",
    "{count:,} heifer calves are needed, but these cows can be expected to give at most {most:,}.",
)
LOWER_NEED = Sentence(
    "types.lower_need", Severity.NOTE, "Lower the heifers needed to {most:,}, or breed more cows."
)
LOWER_NEED_OR_SHARES = Sentence(
    "types.lower_need_or_shares",
    Severity.NOTE,
    "Lower the heifers needed to {most:,}, or leave the shares empty so that they follow from the need.",
)


def check_types(scenario: Scenario) -> None:
    rules = scenario.rules
    if not scenario.semen:
        return
    if (rules.sexed or 0) + (rules.beef or 0) > 1 + ROUNDING:
        rest = 1 - (rules.sexed or 0)
        raise ImpossiblePlan(OVER_ALL(), LOWER_BEEF(share=figure(rest), percent=figure(100 * rest)))
    shares_apply = (rules.sexed, rules.beef, rules.heifers_needed) != (None, None, None)
    for semen in NO_PRODUCT.keys() - set(scenario.semen):
        needing = np.flatnonzero(scenario.cow_semen == semen).tolist()
        # Where only the shares ask for it, the diagnosis finds others that work.
        if cows := [cow for cow in needing if cow in scenario.fixed_semen or not shares_apply]:
            raise ImpossiblePlan(NO_PRODUCT[semen](cows=named_cows(scenario.cows[cow].id for cow in cows)))
    if not scenario.dairy_cows.any():
        raise ImpossiblePlan(ALL_BEEF())
    expected = scenario.ranking.heifer_calves(*scenario.type_counts)
    # With both shares given, the need is only shown beside what they give.
    if expected < (rules.heifers_needed or 0) - ROUNDING and None in (rules.sexed, rules.beef):
        most = math.floor(expected + ROUNDING)
        advice = LOWER_NEED if rules.sexed is None and not rules.beef else LOWER_NEED_OR_SHARES
        raise ImpossiblePlan(TOO_FEW_HEIFERS(rules.heifers_needed, most=most), advice(most=most))
