"""The limit that each cow gets her type of semen."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from optimizer.engine.problem import Ints
from optimizer.planning.limits.base import Limit, Remedy, Search, with_rules
from optimizer.planning.limits.usage import share_for
from optimizer.planning.semen_types import BEEF, CONVENTIONAL, SEXED
from wording import Sentence, Severity, figure

if TYPE_CHECKING:  # a scenario holds the rules, which are declared with these
    from optimizer.planning.scenario import Scenario

SHARES = Sentence("types.rule", Severity.PHRASE, "the shares of sexed and beef semen")
NO_PRODUCT = {
    CONVENTIONAL: Sentence(
        "types.no_conventional",
        Severity.ERROR,
        "No bull has a price for conventional semen, which {cows} would get. Add conventional prices.",
    ),
    SEXED: Sentence(
        "types.no_sexed",
        Severity.ERROR,
        'No bull has a price for sexed semen, which {cows} would get. Add a column "sexed price", or prices '
        "under sexed NAAB codes.",
    ),
    BEEF: Sentence(
        "types.no_beef",
        Severity.ERROR,
        'No beef bull is on offer for {cows}. Add one with a price, and with "beef" in a column "semen" or a '
        "beef breed code.",
    ),
}
TOO_FEW_SEXED = Sentence(
    "types.too_few_sexed",
    Severity.ERROR,
    "The share limit and the supply let the bulls with sexed semen serve {served:,} of the {count:,} cow "
    "that needs it.",
    "The share limit and the supply let the bulls with sexed semen serve {served:,} of the {count:,} cows"
    " that need it.",
)
CHANGE_SHARES = Sentence(
    "types.advice",
    Severity.NOTE,
    "Set the share for sexed semen to {sexed} ({sexed_percent}%) and that for beef to {beef} "
    "({beef_percent}%).",
)


class SemenShares(Limit):
    rank = 75

    @staticmethod
    def applies(scenario: Scenario) -> bool:
        rules = scenario.rules
        return bool(scenario.semen) and (rules.sexed, rules.beef, rules.heifers_needed) != (None, None, None)

    @property
    def name(self) -> str:
        return SHARES()

    def breach(self, assignment: Ints) -> str:
        return ""  # a plan names a cow's bull, and her type then picks his product

    def _at(self, scenario: Scenario, sexed: int, beef: int) -> Scenario:
        cows = len(scenario.cows)
        return with_rules(
            scenario, sexed=share_for(sexed, cows), beef=share_for(beef, cows), heifers_needed=None
        )

    def _plainest(self) -> int:
        """The cows for sexed semen when the shares ask for nothing."""
        return 0 if CONVENTIONAL in self.scenario.semen else len(self.scenario.cows)

    def lift(self, scenario: Scenario) -> Scenario:
        return self._at(scenario, self._plainest(), 0)

    def causes(self) -> list[str]:
        scenario = self.scenario
        causes: list[str] = [
            sentence(cows=self.name_cows(cows))
            for semen, sentence in NO_PRODUCT.items()
            if semen not in scenario.semen and len(cows := np.flatnonzero(scenario.cow_semen == semen))
        ]
        served = int(scenario.most_cows[scenario.column_semen == SEXED].sum())
        if SEXED in scenario.semen and served < (needing := int((scenario.cow_semen == SEXED).sum())):
            causes.append(TOO_FEW_SEXED(needing, served=served))
        return causes

    def nearest(self, lifted: Scenario, search: Search) -> Remedy:
        """Keeps as much of the beef share as it can, and then of the sexed share."""
        (sexed, beef), plainest = self.scenario.type_counts, self._plainest()
        cows = len(lifted.cows)

        def at(sexed: int, beef: int) -> Scenario:
            return self._at(lifted, min(sexed, cows - beef), beef)

        beef = search.first_that_works(range(beef, 0, -1), lambda n: at(plainest, n)) or 0
        fewer = () if plainest else range(sexed, 0, -1)
        remedied = at(search.first_that_works(fewer, lambda n: at(n, beef)) or plainest, beef)
        shares = {"sexed": remedied.rules.sexed or 0, "beef": remedied.rules.beef or 0}
        percents = {f"{name}_percent": figure(100 * share) for name, share in shares.items()}
        return Remedy(
            remedied, CHANGE_SHARES(**{name: figure(share) for name, share in shares.items()}, **percents)
        )
