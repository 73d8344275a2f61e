"""What the tank holds: each product's last count, plus what was bought and less what was used since.

Nothing is stored as a running total, so a late, repeated or undone record cannot put it wrong.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from datetime import datetime
from functools import cached_property
from typing import Literal, NamedTuple

from django.db import transaction
from django.db.models import Case, Count, Min, When

from accounts.models import User
from herds.models import Herd, SireSummary
from herds.tracking import Straw
from herds.tracking.events import lock
from optimizer.models import HerdRules, Plan, Purchase
from optimizer.season.straw_names import StrawNames, straw_of


class _Entry(NamedTuple):
    at: datetime
    kind: Literal["count", "bought", "used"]
    straws: int
    since: datetime | None = None  # of a purchase, its `planned_at`


class Tank:
    def __init__(self, herd: Herd, summary: SireSummary | None) -> None:
        self.herd, self.summary, self.names = herd, summary, StrawNames(herd, summary)

    @cached_property
    def straws(self) -> dict[Straw, int]:
        """Of every product that was ever counted or bought."""
        entries: dict[Straw, list[_Entry]] = defaultdict(list)
        for straw, entry in self._stock():
            entries[straw].append(entry)
        times = {
            time for own in entries.values() for entry in own for time in (entry.at, entry.since) if time
        }
        for bull, sexed, at, straws in self._used(times) if entries else ():
            straw = self.names(Straw(bull, sexed))
            # A herd file may name only the bull, of whom the farm keeps only sexed semen.
            other = Straw(straw.bull, not (straw.sexed and self.names.has_one_product(straw.bull)))
            if found := entries.get(straw) or entries.get(other):
                found.append(_Entry(at, "used", straws))
        return {straw: _left(own) for straw, own in entries.items()}

    def _used(self, times: set[datetime]) -> Iterable[tuple[str, bool, datetime, int]]:
        """Each product's straws from one of these times to the next, with the time of the first."""
        period = Case(*(When(at__gte=time, then=place) for place, time in enumerate(sorted(times)[::-1])))
        used = self.herd.inseminations.filter(cancelled=False).exclude(bull="").order_by()
        groups = used.values("bull", "sexed", period=period).annotate(first=Min("at"), straws=Count("pk"))
        return groups.values_list("bull", "sexed", "first", "straws")

    def _stock(self) -> Iterator[tuple[Straw, _Entry]]:
        rules, counted = HerdRules.of(self.herd), set()
        for key, straws in rules.in_tank.items():
            counted.add(straw := self.names(Straw.from_key(key)))
            yield straw, _Entry(datetime.fromisoformat(rules.counted[key]), "count", straws)
        for bull in self.names.listed:
            for straw, straws in ((Straw(bull.id), bull.in_tank), (Straw(bull.id, True), bull.sexed_in_tank)):
                if straws and straw not in counted and self.summary:
                    yield straw, _Entry(self.summary.updated_at, "count", straws)
        for purchase in self.herd.purchases.all():
            for key, straws in purchase.straws.items():
                yield (
                    self.names(Straw.from_key(key)),
                    _Entry(purchase.at, "bought", straws, purchase.planned_at),
                )

    @transaction.atomic
    def count(self, straws: Mapping[Straw, int]) -> None:
        """These products hold so many now. The others go on as they were."""
        rules = HerdRules.for_update(self.herd)
        counts = {self.names(straw): number for straw, number in straws.items()}
        kept = {
            key: old for key, old in rules.in_tank.items() if self.names(Straw.from_key(key)) not in counts
        }
        rules.in_tank = kept | {straw.key: number for straw, number in counts.items()}
        rules.counted = {key: at for key, at in rules.counted.items() if key in kept}
        rules.save()
        vars(self).pop("straws", None)


def _left(entries: list[_Entry]) -> int:
    left, owed = 0, list[datetime]()
    for entry in sorted(entries, key=lambda entry: entry.at):
        if entry.kind == "count":
            left, owed = entry.straws, []
        elif entry.kind == "bought":
            left, owed = max(0, left + entry.straws - sum(at >= (entry.since or entry.at) for at in owed)), []
        else:
            owed += [entry.at] * (entry.straws - left)
            left = max(0, left - entry.straws)
    return left


def still_to_buy(plan: Plan) -> dict[Straw, int]:
    """The plan's order, less what was bought after it read the tank, as for another version of it."""
    names, bought = StrawNames(plan.herd, plan.summary), Counter[Straw]()
    for purchase in plan.herd.purchases.filter(at__gt=plan.tank_read_at):
        for key, straws in purchase.straws.items():
            bought[names(Straw.from_key(key))] += straws
    wanted = {straw_of(order): order["units"] for order in plan.outline["portfolio"] if order["units"]}
    left = {straw: units - (bought[names(straw)] if bought else 0) for straw, units in wanted.items()}
    return {straw: units for straw, units in left.items() if units > 0}


@transaction.atomic
def buy(plan: Plan, by: User | None) -> Purchase | None:
    """None where it has all been bought, as after a double tap."""
    lock(plan.herd_id)
    if not (straws := {straw.key: units for straw, units in still_to_buy(plan).items()}):
        return None
    return plan.herd.purchases.create(plan=plan, straws=straws, planned_at=plan.tank_read_at, recorded_by=by)


def tank_of(herd: Herd, plan: Plan | None) -> Tank:
    """By the plan's bull list, or the newest before there is a plan."""
    return Tank(herd, plan.summary if plan else SireSummary.objects.usable_by(herd.producer_id).first())
