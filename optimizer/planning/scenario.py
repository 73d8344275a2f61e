"""One herd, its bulls and its rules, and the engine's problem that follows from them."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from declared.settings import settings_of
from herds.breeding.data import KINSHIP_SCALE, Basis
from herds.files.records import CowRecord, SireRecord
from optimizer.engine.orders import units_needed
from optimizer.engine.problem import Floats, Ints, Mask, Objective, Problem
from optimizer.planning.discounts import stud_discounts
from optimizer.planning.limits.base import NO_LIMIT
from optimizer.planning.limits.pairs import PairRule
from optimizer.planning.options import Options, Rules
from optimizer.planning.ordering import Ordering
from optimizer.planning.programme import programme
from optimizer.planning.semen_types import BEEF, CONVENTIONAL, SEXED, Ranking, Types


@dataclass(frozen=True, eq=False)
class Scenario:
    """`dataclasses.replace` with other limits or options gives the same animals under those."""

    cows: tuple[CowRecord, ...]
    sires: tuple[SireRecord, ...]
    objectives: tuple[Objective, ...]
    rules: Rules
    options: Options
    cow_net_merit: Floats
    estimated: Mask
    inbreeding: Floats  # (cows, sires), percent
    recessive_risk: NDArray[np.float32] | None  # (cows, sires), percent; None where no pair has any
    columns: Mapping[str, Floats]  # net_merit, price and every sire trait that is weighed or limited
    in_tank: Ints
    max_units: Ints  # that can be bought, on top of the tank
    locks: Mapping[int, int]
    warnings: tuple[str, ...]
    inbreeding_basis: Basis = "pedigree"
    inbreeding_is_floor: bool = False
    before_estimate: NDArray[np.int32] | None = None  # (cows, sires), in units of 1 / KINSHIP_SCALE
    cow_breeds: tuple[str, ...] = ()  # as in BreedingData
    sire_breeds: tuple[str, ...] = ()
    assumed_prices: frozenset[str] = frozenset()
    # Where cows get several types of semen, `sires` has a record for each product, and this gives its type.
    semen: tuple[str, ...] = ()
    fixed_semen: Mapping[int, str] = field(default_factory=dict)  # by cow, whatever the shares
    previous: Mapping[int, str] | None = None  # by cow, her bull in a plan that is to be kept
    targets: Mapping[str, float] = field(default_factory=dict)  # by the key of an objective that has one

    def known_inbreeding(self, pairs: Any = slice(None)) -> Floats:
        """`inbreeding[pairs]` without the estimate of what the pedigree hides."""
        known = (
            self.inbreeding[pairs]
            if self.before_estimate is None
            else self.before_estimate[pairs] / (KINSHIP_SCALE / 100)
        )
        return np.asarray(known)

    @cached_property
    def cow_index(self) -> dict[str, int]:
        return {cow.id: index for index, cow in enumerate(self.cows)}

    @cached_property
    def sire_index(self) -> dict[str, int]:
        """Of a bull with two products, the first."""
        return {sire.id: index for index, sire in reversed(list(enumerate(self.sires)))}

    @cached_property
    def _products(self) -> dict[tuple[str, str], int]:
        return {
            (sire.id, semen): at
            for at, (sire, semen) in enumerate(zip(self.sires, self.column_semen.tolist(), strict=True))
        }

    def product_for(self, cow: int, bull: str) -> int | None:
        """The bull's semen of her type."""
        return self._products.get((bull, self.cow_semen[cow]))

    @cached_property
    def bull_of(self) -> Ints:
        """Each product's bull, numbered from 0. The beef bulls share a number."""
        bulls = [sire.id if dairy else "" for sire, dairy in zip(self.sires, self.dairy_columns, strict=True)]
        numbers = {bull: number for number, bull in enumerate(dict.fromkeys(bulls))}
        return np.array([numbers[bull] for bull in bulls])

    @cached_property
    def first_products(self) -> Ints:
        """For each number in `bull_of`."""
        return np.unique(self.bull_of, return_index=True)[1]

    @cached_property
    def column_semen(self) -> Types:
        return np.array(self.semen or [CONVENTIONAL] * len(self.sires))

    @cached_property
    def ranking(self) -> Ranking:
        return Ranking(self.cow_net_merit, self.heifers, self.fixed_semen, self.options.heifer_chances)

    @cached_property
    def type_counts(self) -> tuple[int, int]:
        rules = self.rules
        return self.ranking.counts(rules.sexed, rules.beef, rules.heifers_needed, has_beef=BEEF in self.semen)

    @cached_property
    def cow_semen(self) -> Types:
        return self.ranking.types(*self.type_counts) if self.semen else np.full(len(self.cows), CONVENTIONAL)

    @cached_property
    def dairy_cows(self) -> Mask:
        dairy: Mask = self.cow_semen != BEEF
        return dairy

    @cached_property
    def dairy_columns(self) -> Mask:
        dairy: Mask = self.column_semen != BEEF
        return dairy

    def over_dairy(self, values: Floats) -> Floats:
        """Values by product, whose mean over all matings is that of `values` over the dairy ones."""
        if self.dairy_cows.all() and self.dairy_columns.all():
            return values
        return np.where(self.dairy_columns, values * (len(self.cows) / max(1, self.dairy_cows.sum())), 0.0)

    @cached_property
    def heifers(self) -> Mask:
        return np.array([cow.lactation == 0 for cow in self.cows])

    @cached_property
    def calving_ease(self) -> Floats:
        return np.array([sire.calving_ease for sire in self.sires], dtype=np.float64)

    @property
    def is_priced(self) -> bool:
        return self.sires[0].price is not None

    @property
    def share_cap(self) -> int:
        """For a bull who may go on any cow. Shares are of the dairy matings."""
        return self.options.cap_among(int(self.dairy_cows.sum()))

    @cached_property
    def cows_open_to(self) -> dict[str, int]:
        """By the breed of bull, where breeds are kept apart."""
        needs = Counter(compress(self.cow_breeds, self.dairy_cows))
        return {breed: needs[breed] + needs[""] for breed in sorted({*needs, *self.sire_breeds} - {""})}

    @cached_property
    def share_caps(self) -> Ints:
        """Each bull's share is of the cows of his breed."""
        caps = np.full(len(self.sires), self.share_cap)
        if self.sire_breeds:
            caps = np.array(
                [self.options.cap_among(self.cows_open_to.get(breed, 0)) for breed in self.sire_breeds]
            )
        return np.where(self.dairy_columns, caps, len(self.cows))

    @cached_property
    def ordering(self) -> Ordering:
        options = self.options
        return Ordering(
            price=self.columns["price"],
            services=np.where(self.column_semen == SEXED, options.services_of(sexed=True), options.services),
            in_tank=self.in_tank,
            max_units=self.max_units,
            pack=self.rules.pack,
            discounts=stud_discounts(self.rules.discounts, self.sires),
        )

    @cached_property
    def straws_for(self) -> Ints:
        """The conventional straws that one bull needs, indexed by his number of cows."""
        return np.array([units_needed(cows, self.options.services) for cows in range(len(self.cows) + 1)])

    @cached_property
    def supply_cap(self) -> Ints:
        """The cows that each product's straws can serve."""
        cows: Ints = self.ordering.cows_within(self.ordering.most_units + self.in_tank).clip(
            max=len(self.cows)
        )
        return cows

    @cached_property
    def most_cows(self) -> Ints:
        most: Ints = np.minimum(self.share_caps, self.supply_cap)
        return most

    @cached_property
    def tank_cows(self) -> Ints:
        """The cows that use up each product's straws, short of an odd one that cannot be topped up."""
        using_all = self.ordering.cows_within(self.in_tank - 1).clip(-1, len(self.cows)) + 1
        on_offer = np.where(self.supply_cap < len(self.cows), self.supply_cap, NO_LIMIT)
        cows: Ints = np.minimum(using_all, on_offer)
        return cows

    def cows_per_sire(self, assignment: Ints) -> Ints:
        """By product."""
        return np.bincount(assignment, minlength=len(self.sires))

    def cows_per_bull(self, assignment: Ints) -> Ints:
        """Under each dairy bull's first product, the cows of all of his; 0 elsewhere."""
        first = np.array([self.sire_index[sire.id] for sire in self.sires])
        return self.cows_per_sire(first[assignment]) * self.dairy_columns

    def units_to_order(self, counts: Ints) -> Ints:
        return self.ordering.purchase(counts).units

    def order_cost(self, assignment: Ints) -> float:
        return float(self.ordering.purchase(self.cows_per_sire(assignment)).cost.sum())

    @cached_property
    def bars(self) -> dict[str, Mask]:
        """The (cows, sires) pairs that each rule on single matings forbids."""
        bars = {
            setting.effect.key: setting.effect.barred(self, getattr(self.rules, setting.name))
            for setting in settings_of(self.rules)
            if isinstance(setting.effect, PairRule)
        }
        if self.cow_breeds:
            needs = np.array(self.cow_breeds)[:, None]
            bars["breed"] = (needs != np.array(self.sire_breeds)) & (needs != "") & self.dairy_columns
        if self.semen:  # a rule has nothing to say of another type of semen than hers
            bars = {
                name: barred if barred is None else barred & self.own_type for name, barred in bars.items()
            }
        return {name: barred for name, barred in bars.items() if barred is not None and barred.any()}

    @cached_property
    def own_type(self) -> Mask:
        own: Mask = self.cow_semen[:, None] == self.column_semen
        return own

    @cached_property
    def permitted(self) -> Mask:
        """The pairs that no rule bars, locks aside."""
        permitted = self.own_type.copy() if self.semen else np.ones(self.inbreeding.shape, dtype=np.bool_)
        for barred in self.bars.values():
            permitted &= ~barred
        return permitted

    @cached_property
    def problem(self) -> Problem:
        return programme(self)
