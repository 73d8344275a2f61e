"""What a plan is solved from: frozen on first use, then shared until an input changes."""

import hashlib
import json
from dataclasses import replace
from datetime import timedelta
from functools import lru_cache

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from declared.settings import changed as off_default
from herds import breeding, loading
from herds.breeding.data import BreedingData
from herds.breeding.snapshot import dump_apart
from herds.models import Herd, SireSummary
from jobs.sqlite import need_room
from optimizer.models import Kinship, Payoff, Plan, Snapshot
from optimizer.planning import Scenario, StoredPayoff, build_scenario, make_payoff
from optimizer.planning.limits.base import Tick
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
UNUSED_SNAPSHOT_AGE = timedelta(days=1)  # longer than any job that may still be about to use one


def current_snapshot(herd: Herd, summary: SireSummary) -> Snapshot:
    while True:
        herd.refresh_from_db()
        summary.refresh_from_db()
        revisions = loading.revisions(herd, summary)
        if known := herd.snapshots.filter(summary=summary, revisions=revisions).first():
            return known
        bulls, rest = dump_apart(loading.breeding_data(herd, summary))
        # An import that landed meanwhile would leave a mixture of old and new.
        if loading.revisions(herd, summary) == revisions:
            return _store(herd, summary, revisions, bulls, rest)


@transaction.atomic
def _store(
    herd: Herd, summary: SireSummary, revisions: dict[str, str], bulls: bytes, rest: bytes
) -> Snapshot:
    lock_versions(herd)
    need_room(len(bulls) + len(rest))
    shared = hashlib.sha256(rest).hexdigest()
    kinship, _ = Kinship.objects.only("pk").get_or_create(herd=herd, checksum=shared, defaults={"data": rest})
    checksum = hashlib.sha256(bulls + shared.encode()).hexdigest()
    snapshot = herd.snapshots.create(
        summary=summary, revisions=revisions, checksum=checksum, data=bulls, kinship=kinship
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
    return _unpack(snapshot.pk, snapshot.checksum, snapshot.has_supplied_table)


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
    then, now = _snapshot_of(plan).revisions, loading.revisions(plan.herd, plan.summary)
    changed: list[str] = [words() for key, words in CHANGES.items() if then.get(key, "") != now[key]]
    if not plan.has_todays_rules:
        changed.append(RULES_CHANGED())
    return changed
