"""Every farm rule and option of a plan, each declared once. docs/contributing.md says how to add one.

The values are plain JSON throughout, so `Rules(**stored)` reads what `asdict` wrote.
"""

# ruff: noqa: RUF009  (`declare` gives a dataclass field)
import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from declared.settings import declare
from declared.values import Choice, Number, Pairs, Switch, Text, Texts
from optimizer.engine.problem import Method
from optimizer.planning.discounts import Tiers
from optimizer.planning.limits.base import ROUNDING
from optimizer.planning.limits.cows import LeavesOut
from optimizer.planning.limits.matings import Locks
from optimizer.planning.limits.order import BudgetLimit, MaxSires, MinCows, TraitAverage
from optimizer.planning.limits.pairs import PairRule
from optimizer.planning.limits.types import SemenShares
from optimizer.planning.limits.usage import OnHand, Share, Supply
from optimizer.planning.semen_types import BEEF, CONVENTIONAL, SEMEN_TYPES, SEXED
from wording import Sentence, Severity

MATING, ORDER, TYPES, SOLVING = "Each mating", "The order", "Sexed and beef semen", "How the plan is solved"
PHRASE, NOTE = Severity.PHRASE, Severity.NOTE


@dataclass(frozen=True)
class Options:
    max_share: float = declare(
        0.2,
        Number(0, 1, above=True, unit="share"),
        "Largest share of the herd for one bull",
        "Spreads the risk of a poor bull.",
        section=MATING,
        effect=Share,
    )
    services: float = declare(
        2.0,
        Number(1, 20),
        "Straws for each cow",
        "The services that it takes, on average, to get her in calf.",
        section=ORDER,
    )
    method: Method = declare(
        "minimax",
        Choice(
            {"minimax": "MINIMAX: no goal falls far behind", "minisum": "MINISUM: the best weighted total"}
        ),
        "Method",
        section=SOLVING,
    )
    gap: float | None = declare(
        None,
        Number(0),
        "Gap",
        "How near its proven bound a plan must be: 0 for exact. Without a number, the usual.",
        section=SOLVING,
    )
    time_limit: float = declare(
        300.0,
        Number(0, above=True, unit="seconds"),
        "Time limit",
        "After this, the best plan so far is shown.",
        section=SOLVING,
        most_on_site=900,
    )
    keep_within: float = declare(
        0.01,
        Number(0, 1, unit="share"),
        "What an update may give up to keep the matings",
        "As a share of the way from worst to best.",
        section=SOLVING,
    )
    sexed_services: float | None = declare(
        None,
        Number(1, 40),
        "Sexed straws for each cow",
        "Without a number, it follows from the conception of sexed semen.",
        section=SOLVING,
    )
    sexed_conception: float = declare(
        0.85,
        Number(0.1, 1, unit="share"),
        "Conception of sexed semen",
        "As a share of conventional semen's.",
        section=SOLVING,
    )
    conventional_heifers: float = declare(
        0.47, Number(0, 1, above=True, unit="share"), "Heifer calves from conventional semen", section=SOLVING
    )
    sexed_heifers: float = declare(
        0.9, Number(0, 1, above=True, unit="share"), "Heifer calves from sexed semen", section=SOLVING
    )

    def services_of(self, sexed: bool) -> float:
        return (self.sexed_services or self.services / self.sexed_conception) if sexed else self.services

    def cap_among(self, cows: int) -> int:
        """The most of so many cows that the share limit gives one bull."""
        return max(1, math.floor(self.max_share * cows + ROUNDING))

    @property
    def heifer_chances(self) -> dict[str, float]:
        return {CONVENTIONAL: self.conventional_heifers, SEXED: self.sexed_heifers, BEEF: 0.0}


@dataclass(frozen=True)
class Rules:
    max_inbreeding: float | None = declare(
        None,
        Number(0, 100, unit="percent"),
        "Highest inbreeding of any calf",
        "From known common ancestors, without the breed's background. A half brother and sister give 12.5.",
        section=MATING,
        effect=PairRule(
            key="inbreeding",
            figures=lambda scenario: scenario.known_inbreeding(),
            name=Sentence("max_inbreeding.rule", PHRASE, "the inbreeding limit of {value}%"),
            why=Sentence("max_inbreeding.why", PHRASE, "known inbreeding is over the limit of {value}%"),
            advice=Sentence("max_inbreeding.advice", NOTE, "Raise the inbreeding limit to {value}%."),
            rank=40,
        ),
    )
    heifer_calving_ease: float | None = declare(
        None,
        Number(0),
        "Highest calving-ease figure for heifers",
        "Heifers are the cows in lactation 0. A bull with no figure is kept off them.",
        section=MATING,
        effect=PairRule(
            key="calving_ease",
            figures=lambda scenario: scenario.calving_ease,
            cows=lambda scenario: scenario.heifers,
            name=Sentence("calving_ease.rule", PHRASE, "the calving-ease limit of {value} for heifers"),
            why=Sentence("calving_ease.why", PHRASE, "she is a heifer, and his calving ease is {figure}"),
            why_unknown=Sentence(
                "calving_ease.why_unknown", PHRASE, "she is a heifer, and his calving ease is not known"
            ),
            advice=Sentence("calving_ease.advice", NOTE, "Raise the calving-ease limit to {value}."),
            in_hundredths=False,
            rank=20,
        ),
    )
    recessive_risk: float | None = declare(
        6.25,
        Number(0, 100, above=True, unit="percent", off="off"),
        "Bar a mating at this chance of a defect",
        "Two carriers give 25. A carrier bull on the untested granddaughter of a carrier gives 6.25.",
        section=MATING,
        effect=PairRule(
            key="recessive",
            figures=lambda scenario: scenario.recessive_risk,
            at_the_value=True,
            name=Sentence(
                "recessive_risk.rule",
                PHRASE,
                "the bar on a {value}% chance of a calf with a recessive defect",
            ),
            why=Sentence("recessive_risk.why", PHRASE, "{figure}% risk of a defect"),
            advice=Sentence(
                "recessive_risk.advice",
                NOTE,
                "Add bulls that are free of the defect, or raise the recessive threshold to {value}%.",
            ),
            rank=10,
        ),
    )
    use_tank: bool = declare(False, Switch(), "Use up the straws in the tank", section=ORDER, effect=OnHand)
    budget: float | None = declare(
        None,
        Number(0, unit="dollars"),
        "Semen budget",
        "For the whole order. Straws in the tank cost nothing.",
        section=ORDER,
        effect=BudgetLimit,
    )
    # A column that is given twice keeps its tighter limit, which meets both.
    min_average: Mapping[str, float] = declare(
        {},
        Pairs(Number(), "COLUMN=VALUE", keep=max),
        "A floor on a sire trait's average",
        effect=TraitAverage,
    )
    max_average: Mapping[str, float] = declare(
        {},
        Pairs(Number(), "COLUMN=VALUE", keep=min),
        "A ceiling on a sire trait's average",
        effect=TraitAverage,
    )
    max_sires: int | None = declare(
        None, Number(1, whole=True), "Most bulls in the order", section=ORDER, effect=MaxSires
    )
    min_cows: int | None = declare(
        None,
        Number(1, whole=True),
        "Fewest cows for any bull used",
        "Avoids ordering a straw or two of a bull.",
        section=ORDER,
        effect=MinCows,
    )
    # These name animals, and override the columns of the herd and sire files.
    in_tank: Mapping[str, int] = declare(
        {},
        Pairs(Number(0, whole=True), "BULL=STRAWS"),
        "Straws in the tank",
        "They come off the order.",
        has_flag=False,
    )
    max_units: Mapping[str, int] = declare(
        {},
        Pairs(Number(0, whole=True), "BULL=UNITS"),
        "Most units that can be bought",
        "0 if he is no longer sold.",
        has_flag=False,
        effect=Supply,
    )
    locks: Mapping[str, str] = declare(
        {}, Pairs(Text(), "COW=BULL"), "Locked matings", has_flag=False, effect=Locks
    )
    excluded_sires: list[str] = declare([], Texts(), "Bulls never to use", has_flag=False)
    left_out_cows: list[str] = declare(
        [],
        Texts(),
        "Cows to leave out",
        has_flag=False,
        effect=LeavesOut(
            lambda cows, ids: np.isin([cow.id for cow in cows], ids),
            Sentence("cows.left_out_on_request", NOTE, "Left out on request: {cows}."),
        ),
    )
    only_open: bool = declare(
        False,
        Switch(),
        "Leave out pregnant and dry cows",
        "The plan and its order are then for the cows to breed now, and not for the whole year.",
        section=ORDER,
        effect=LeavesOut(
            lambda cows, _: [cow.is_pregnant for cow in cows],
            Sentence("only_open.left_out", NOTE, "Left out as pregnant or dry: {cows}."),
        ),
    )
    sexed: float | None = declare(
        None,
        Number(0, 1, unit="share"),
        "Cows to get sexed semen",
        "Those with the highest net merit.",
        section=TYPES,
        effect=SemenShares,
    )
    beef: float | None = declare(
        None,
        Number(0, 1, unit="share"),
        "Cows to get beef semen",
        "Those with the lowest net merit.",
        section=TYPES,
    )
    heifers_needed: int | None = declare(
        None,
        Number(0, whole=True),
        "Heifer calves needed",
        "A share that is not given follows from this: as little sexed and as much beef as still meets it.",
        section=TYPES,
    )
    semen: Mapping[str, str] = declare(
        {},
        Pairs(Choice({name: name for name in SEMEN_TYPES}), "COW=TYPE"),
        "A cow's type of semen",
        has_flag=False,
    )
    pack: int = declare(
        1,
        Number(1, 1000, whole=True),
        "Straws in a pack",
        "Each bull is bought in whole packs.",
        section=ORDER,
    )
    discounts: list[list[Any]] = declare(
        [], Tiers(), "Volume discounts", keyword="discount_tiers", has_flag=False
    )
