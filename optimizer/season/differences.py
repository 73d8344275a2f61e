"""How two versions of a herd's plan differ, and why."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from declared.settings import settings_of
from herds.pedigree.ids import natural_key
from herds.tracking import Straw
from optimizer import inputs
from optimizer.models import Plan
from optimizer.planning import Scenario
from optimizer.planning.labels import products_by_type
from optimizer.planning.report import Mating, SireOrder
from optimizer.season.matings import matings_by_cow
from optimizer.season.straw_names import StrawNames, straw_of
from optimizer.season.tank import still_to_buy
from wording import Listing, Sentence, Severity, dollars, phrase, uncapitalised

NOTE = Severity.NOTE

INPUTS = Sentence("versions.inputs", NOTE, "Changed between the two: {changes}.")
RULES = Sentence("versions.rules", NOTE, "The rules differ in: {rules}.")
WEIGHTS = Sentence("versions.weights", NOTE, "The goals have other weights.")
STATUSES = Sentence("versions.statuses", NOTE, "Some cows have a new status, such as pregnant or gone.")
TANK = Sentence("versions.tank", NOTE, "The tank held other straws.")
EDITED = Sentence("versions.edited", NOTE, "The later one was edited by hand.")
UPDATED = Sentence(
    "versions.updated",
    NOTE,
    "The later one is an update, which keeps a cow's bull unless a change is worth it.",
)
AFRESH = Sentence(
    "versions.afresh", NOTE, "The later one was solved afresh, with no regard for the earlier matings."
)

NEW = Sentence("versions.new", NOTE, "She was not in the earlier plan.")
LEFT = Sentence("versions.left", NOTE, "She has left the herd, or was left out.")
LOCKED = Sentence("versions.locked", NOTE, "She is locked to this bull.")
BY_HAND = Sentence("versions.by_hand", NOTE, "Changed by hand.")
OTHER_TYPE = Sentence("versions.other_type", NOTE, "She gets another type of semen.")
BULL_GONE = Sentence("versions.bull_gone", NOTE, "Her earlier bull is no longer on offer.")
BARRED = Sentence("versions.barred", NOTE, "A rule now bars her earlier bull for her.")
BULL_FULL = Sentence(
    "versions.bull_full", NOTE, "Her earlier bull's straws, or his share of the herd, are used up."
)
FROM_TANK = Sentence("versions.from_tank", NOTE, "This bull's straws are in the tank.")
BALANCE = Sentence("versions.balance", NOTE, "This balances the herd's goals better.")
ANY_BALANCE = Sentence("versions.any_balance", NOTE, "The herd was paired anew.")

NOT_ON_OFFER = Sentence("versions.not_on_offer", NOTE, "No longer on offer.")
NOT_FOR_SALE = Sentence("versions.not_for_sale", NOTE, "No more of his semen can be bought.")
MERIT_MOVED = Sentence("versions.merit_moved", NOTE, "His net merit went from {before} to {after}.")
PRICE_MOVED = Sentence("versions.price_moved", NOTE, "His price went from {before} to {after}.")
IN_TANK = Sentence(
    "versions.in_tank", NOTE, "{count:,} straw comes from the tank.", "{count:,} straws come from the tank."
)


@dataclass(frozen=True)
class Side:
    mating: Mating
    product: SireOrder


@dataclass(frozen=True)
class CowChange:
    cow: str
    before: Side | None
    after: Side | None


@dataclass(frozen=True)
class BullChange:
    product: Mapping[str, Any]
    before: int
    after: int
    to_buy: int
    reasons: list[str]


class Differences:
    def __init__(self, one: Plan, other: Plan) -> None:
        self.earlier, self.later = sorted((one, other), key=lambda plan: plan.pk)
        self._names = StrawNames(self.later.herd, self.later.summary)
        before, after = _sides(self.earlier), _sides(self.later)
        pairs = [(before.get(cow), after.get(cow)) for cow in before | after]
        changes = [
            CowChange(side.mating["cow"], old, new)
            for old, new in pairs
            if (side := new or old)
            and not (old and new and self._straw(old.product) == self._straw(new.product))
        ]
        # Cows with another bull first, then new ones, then those who left.
        self.cows = sorted(changes, key=lambda row: (not row.after, not row.before, natural_key(row.cow)))
        self.added, self.left = len(after.keys() - before.keys()), len(before.keys() - after.keys())
        self.moved = len(changes) - self.added - self.left
        self.kept = len(pairs) - len(changes)

    def _straw(self, order: SireOrder) -> Straw:
        return self._names(straw_of(order))

    @cached_property
    def _scenario(self) -> Scenario:
        return inputs.scenario_of(self.later)

    def _offered(self, order: SireOrder) -> str | None:
        """His ID in the later plan's list."""
        data = inputs.data_of(self.later)
        place = data.find_sire(order["sire"])
        return (
            data.offered[place].id
            if place is not None and data.offered[place].id in self._scenario.sire_index
            else None
        )

    def causes(self) -> Iterator[str]:
        earlier, later = self.earlier, self.later
        if earlier.snapshot and later.snapshot:
            if changes := inputs.changes_between(earlier.snapshot.revisions, later.snapshot.revisions):
                yield INPUTS(changes=Listing(changes))
            if earlier.snapshot.standing != later.snapshot.standing:
                yield STATUSES()
        rules = replace(earlier.solved_rules, in_tank=later.solved_rules.in_tank)
        if labels := [
            uncapitalised(phrase(setting.label))
            for old, new in ((rules, later.solved_rules), (earlier.solved_options, later.solved_options))
            for setting in settings_of(old)
            if getattr(old, setting.name) != getattr(new, setting.name)
        ]:
            yield RULES(rules=Listing(labels))
        if rules != earlier.solved_rules:
            yield TANK()
        if earlier.weights != later.weights:
            yield WEIGHTS()
        yield (
            EDITED() if later.report["status"] == "edited" else UPDATED() if later.keeps_matings else AFRESH()
        )

    def reason(self, change: CowChange) -> str:
        if not change.before or not change.after:
            return NEW() if change.after else LEFT()
        (old, new), scenario = (change.before, change.after), self._scenario
        if self.later.report["status"] == "edited" and self.later.parent_id == self.earlier.pk:
            return BY_HAND()
        if new.mating["locked"]:
            return LOCKED()
        if old.mating["semen"] != new.mating["semen"]:
            return OTHER_TYPE()
        cow = scenario.cow_index[change.cow]
        if (column := scenario.product_for(cow, self._offered(old.product) or "")) is None:
            return BULL_GONE()
        if not scenario.permitted[cow, column]:
            return BARRED()
        now = products_by_type(self.later.report).get((scenario.sires[column].id, old.mating["semen"]))
        if (
            scenario.most_cows[column] < old.product["cows"]
            and (now["cows"] if now else 0) >= scenario.most_cows[column]
        ):
            return BULL_FULL()
        if not self.later.keeps_matings:
            return ANY_BALANCE()
        return FROM_TANK() if new.product["from_tank"] and not new.product["units"] else BALANCE()

    def bulls(self) -> list[BullChange]:
        before, after = (
            {self._straw(o): o for o in plan.report["portfolio"]} for plan in (self.earlier, self.later)
        )
        to_buy = {self._names(straw): units for straw, units in still_to_buy(self.later).items()}
        return [
            BullChange(
                product,
                before[straw]["cows"] if straw in before else 0,
                after[straw]["cows"] if straw in after else 0,
                to_buy.get(straw, 0),
                list(self._reasons(before.get(straw), after.get(straw))),
            )
            for straw, product in (after | {s: o for s, o in before.items() if s not in after}).items()
        ]

    def _reasons(self, old: SireOrder | None, new: SireOrder | None) -> Iterator[str]:
        if old and (bull := self._offered(old)) is None:
            yield NOT_ON_OFFER()
        elif old and bull:
            record = self._scenario.sires[self._scenario.sire_index[bull]]
            if not self._scenario.max_units[self._scenario.sire_index[bull]]:
                yield NOT_FOR_SALE()
            price = new["price"] if new else record.sexed_price if old["semen"] == "sexed" else record.price
            for sentence, was, now in (
                (MERIT_MOVED, old["net_merit"], record.net_merit),
                (PRICE_MOVED, old["price"], price),
            ):
                if was is not None and now is not None and was != now:
                    yield sentence(before=dollars(was, None), after=dollars(now, None))
        if new and new["from_tank"]:
            yield IN_TANK(new["from_tank"])


def _sides(plan: Plan) -> dict[int, Side]:
    products = products_by_type(plan.report)
    return {cow: Side(m, products[m["sire"], m["semen"]]) for cow, m in matings_by_cow(plan).items()}
