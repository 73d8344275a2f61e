"""What a plan is solved from: frozen on first use, then shared until an input changes."""

import hashlib
import json
from dataclasses import replace
from datetime import timedelta
from functools import lru_cache

from django.db import transaction
from django.utils import timezone

from herds import breeding, loading
from herds.breeding.data import BreedingData
from herds.breeding.snapshot import dump_apart
from herds.models import Herd, SireSummary
from optimizer.models import Kinship, Payoff, Plan, Snapshot
from optimizer.models.rules import rules_and_options
from optimizer.planning import Scenario, StoredPayoff, build_scenario, make_payoff
from optimizer.planning.limits.base import Tick

CHANGES = {
    "herd": "the herd",
    "sires": "the sire summary",
    "prices": "the prices",
    "pedigree": "the pedigree",
    "breeds": "the choice of breeds",
    "estimate": "how unknown parents are treated",
    "matches": "the matched parents",
}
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
    Herd.objects.select_for_update(no_key=True).values_list("pk").get(pk=herd.pk)
    shared = hashlib.sha256(rest).hexdigest()
    kinship, _ = Kinship.objects.only("pk").get_or_create(herd=herd, checksum=shared, defaults={"data": rest})
    checksum = hashlib.sha256(bulls + shared.encode()).hexdigest()
    snapshot = herd.snapshots.create(
        summary=summary, revisions=revisions, checksum=checksum, data=bulls, kinship=kinship
    )
    herd.snapshots.filter(plans=None, created_at__lt=timezone.now() - UNUSED_SNAPSHOT_AGE).delete()
    herd.kinships.filter(snapshots=None).only("pk").delete()
    return snapshot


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
    key = hashlib.sha256(json.dumps([plan.objectives, plan.rules, plan.options], sort_keys=True).encode())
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
    changed = [words for key, words in CHANGES.items() if then.get(key, "") != now[key]]
    if rules_and_options(plan.herd) != (plan.rules, plan.options):
        changed.append("the farm's rules")
    return changed
