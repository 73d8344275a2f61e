"""What a plan is solved from: frozen on first use, then shared until an input changes."""

import hashlib
import json
from collections import Counter
from dataclasses import replace
from datetime import timedelta
from functools import lru_cache
from itertools import chain

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from declared.settings import changed as off_default
from herds import breeding, loading
from herds.breeding.data import BreedingData
from herds.breeding.snapshot import dump_apart
from herds.files.records import SireRecord
from herds.models import Herd, SireSummary
from herds.tracking import Straw
from jobs.sqlite import need_room
from optimizer.models import Kinship, Payoff, Plan, Snapshot
from optimizer.models.rules import rules_and_options
from optimizer.planning import Scenario, StoredPayoff, build_scenario, make_payoff
from optimizer.planning.limits.base import Tick
from optimizer.planning.options import Rules
from optimizer.planning.products import has_types
from optimizer.review.status import plan_in_force
from optimizer.season.standing import Standing, standing_of, with_standing
from optimizer.season.tank import Tank
from optimizer.versions import lock_versions
from wording import Sentence, Severity

CHANGES = {
    key: Sentence(f"changed.{key}", Severity.PHRASE, words)
    for key, words in {
        "herd": "the herd",
        "sires": "the sire summary",
        "prices": "the prices",
        "pedigree": "the pedigree",
        "settings": "the herd's settings",
        "matches": "the matched parents",
    }.items()
}
RULES_CHANGED = Sentence("changed.rules", Severity.PHRASE, "the farm's rules")
TANK_COUNTED = Sentence("changed.tank", Severity.PHRASE, "the count of the tank")
HELD = "held"  # among a snapshot's revisions, the bulls in the tank. They outdate no plan.
UNUSED_SNAPSHOT_AGE = timedelta(days=1)  # longer than any job that may still be about to use one


def take_current(plan: Plan) -> None:
    """Fills in what the plan was not given, from the herd, its rules and its tank as they are now."""
    if plan.snapshot is None:
        plan.snapshot = current_snapshot(plan.herd, plan.summary)
    if plan.rules is None:
        rules, plan.options = rules_and_options(plan.herd)
        plan.rules = rules | {"in_tank": _in_tank(plan, Rules(**rules))}


def _in_tank(plan: Plan, rules: Rules) -> dict[str, int]:
    """A bull with only sexed semen has one product, whichever kind of plan his straws were bought for."""
    straws = Counter[str]()
    if stocked := Tank(plan.herd, plan.summary).straws:
        data = data_of(plan)
        with_types = has_types(data, rules)
        for straw, left in stocked.items():
            place = data.find_sire(straw.bull)
            has_one = place is not None and place < len(data.sires) and data.sires[place].price_is_sexed
            straws[(Straw(straw.bull, with_types) if has_one else straw).key] += left
    return dict(straws)


def current_snapshot(herd: Herd, summary: SireSummary) -> Snapshot:
    while True:
        herd.refresh_from_db()
        summary.refresh_from_db()
        revisions, held = loading.revisions(herd, summary), _held_bulls(Tank(herd, summary))
        if known := _reused(herd, summary, revisions, {bull.id for bull in held}):
            return known
        data = loading.breeding_data(herd, summary, held)
        bulls, rest = dump_apart(with_standing(data, {}))
        # An import that landed meanwhile would leave a mixture of old and new.
        if (
            loading.revisions(herd, summary) == revisions
            and (standing := standing_of(herd, data)) is not None
        ):
            asked = {HELD: "\n".join(bull.id for bull in held)} if held else {}
            return _store(herd, summary, revisions | asked, standing, bulls, rest)


def _held_bulls(tank: Tank) -> list[SireRecord]:
    """Those with straws left, as the last plan that could use each one knew him."""
    wanted = sorted({straw.bull for straw, straws in tank.straws.items() if straws})
    found: dict[str, SireRecord] = {}
    bought = tank.herd.plans.exclude(purchases=None)
    for plan in filter(None, chain([plan_in_force(tank.herd)], bought) if wanted else ()):
        if len(found) < len(wanted):
            data = data_of(plan)
            places = {bull: data.find_sire(bull) for bull in wanted}
            found = {bull: data.offered[at] for bull, at in places.items() if at is not None} | found
    return [bull for text in wanted if (bull := found.get(text) or tank.names.bull(text))]


def _reused(herd: Herd, summary: SireSummary, revisions: dict[str, str], held: set[str]) -> Snapshot | None:
    """One that has these cows and bulls, with today's statuses. Its kinship is not worked out again."""
    stored = herd.snapshots.filter(summary=summary).order_by("-pk")
    alike = [known for known in stored if known.revisions | {HELD: ""} == revisions | {HELD: ""}]
    # Once its numbers have passed to other cows, a snapshot no longer says who was who.
    if not alike or herd.cow_rows.filter(left_at=None, listed_at__gt=alike[0].created_at).exists():
        return None
    data = _unpack(alike[0].pk, alike[0].checksum, alike[0].has_supplied_table)
    if any(data.find_sire(bull) is None for bull in held - set(alike[0].revisions.get(HELD, "").split("\n"))):
        return None
    if (standing := standing_of(herd, data)) is None:
        return None
    if same := next((s for s in alike if (s.checksum, s.standing) == (alike[0].checksum, standing)), None):
        return same
    with transaction.atomic():
        lock_versions(herd)
        if copy := herd.snapshots.defer(None).filter(pk=alike[0].pk).first():
            need_room(len(copy.data))
            copy.pk, copy.standing, copy.created_at = None, standing, timezone.now()
            copy.save(force_insert=True)
    return copy


@transaction.atomic
def _store(
    herd: Herd, summary: SireSummary, revisions: dict[str, str], standing: Standing, bulls: bytes, rest: bytes
) -> Snapshot:
    lock_versions(herd)
    need_room(len(bulls) + len(rest))
    shared = hashlib.sha256(rest).hexdigest()
    kinship, _ = Kinship.objects.only("pk").get_or_create(herd=herd, checksum=shared, defaults={"data": rest})
    checksum = hashlib.sha256(bulls + shared.encode()).hexdigest()
    snapshot = herd.snapshots.create(
        summary=summary,
        revisions=revisions,
        checksum=checksum,
        data=bulls,
        kinship=kinship,
        standing=standing,
    )
    _clear_unused(herd)
    return snapshot


def clear_unused_snapshots() -> None:
    unused = Snapshot.objects.filter(plans=None, created_at__lt=timezone.now() - UNUSED_SNAPSHOT_AGE)
    orphans = Kinship.objects.filter(snapshots=None)
    for herd in Herd.objects.filter(Q(pk__in=unused.values("herd")) | Q(pk__in=orphans.values("herd"))):
        with transaction.atomic():
            lock_versions(herd)
            _clear_unused(herd)


def _clear_unused(herd: Herd) -> None:
    herd.snapshots.filter(plans=None, created_at__lt=timezone.now() - UNUSED_SNAPSHOT_AGE).delete()
    herd.kinships.filter(snapshots=None).only("pk").delete()


@lru_cache(maxsize=3)
def _unpack(snapshot_id: int, checksum: str, has_table: bool) -> BreedingData:
    stored = Snapshot.objects.values_list("data", "kinship__data").get(pk=snapshot_id, checksum=checksum)
    data = breeding.load(*(bytes(part or b"") for part in stored))
    return replace(data, inbreeding_basis="supplied", inbreeding_is_floor=False) if has_table else data


def _snapshot_of(plan: Plan) -> Snapshot:
    if plan.snapshot is None:
        raise ValueError("This plan has not been solved yet.")
    return plan.snapshot


def data_of(plan: Plan) -> BreedingData:
    snapshot = _snapshot_of(plan)
    data = _unpack(snapshot.pk, snapshot.checksum, snapshot.has_supplied_table)
    return with_standing(data, snapshot.standing) if snapshot.standing else data


def scenario_of(plan: Plan) -> Scenario:
    return build_scenario(data_of(plan), plan.objective_specs, plan.solved_rules, plan.solved_options)


def payoff_of(plan: Plan, scenario: Scenario, on_tick: Tick | None = None) -> StoredPayoff:
    payoffs = _snapshot_of(plan).payoffs
    asked = [plan.objectives, off_default(plan.solved_rules), off_default(plan.solved_options)]
    key = hashlib.sha256(json.dumps(asked, sort_keys=True).encode())
    table: StoredPayoff | None = payoffs.filter(key=key.hexdigest()).values_list("table", flat=True).first()
    if table is None:
        table = make_payoff(scenario, on_tick)
        if table["status"] == "optimal":
            stored = Payoff(snapshot=_snapshot_of(plan), key=key.hexdigest(), table=table)
            Payoff.objects.bulk_create([stored], ignore_conflicts=True)
    return table


def changes_since(plan: Plan) -> list[str]:
    """Which of a solved plan's inputs are no longer as they were."""
    changed = changes_between(_snapshot_of(plan).revisions, loading.revisions(plan.herd, plan.summary))
    if not plan.has_todays_rules:
        changed.append(RULES_CHANGED())
    if plan.predates_a_count:
        changed.append(TANK_COUNTED())
    return changed


def changes_between(then: dict[str, str], now: dict[str, str]) -> list[str]:
    return [words() for key, words in CHANGES.items() if then.get(key, "") != now.get(key, "")]
