"""What a plan is solved from: frozen on first use, then shared until an input changes."""

import hashlib
import json
from datetime import timedelta
from functools import lru_cache

from django.utils import timezone

from herds import breeding, loading
from herds.breeding.data import BreedingData
from herds.models import Herd, SireSummary
from optimizer.models import Payoff, Plan, Snapshot
from optimizer.models.rules import rules_and_options
from optimizer.planning import Scenario, StoredPayoff, build_scenario, make_payoff
from optimizer.planning.limits.base import Tick

CHANGES = {
    "herd": "the herd",
    "sires": "the sire summary",
    "prices": "the prices",
    "pedigree": "the pedigree",
}
UNUSED_SNAPSHOT_AGE = timedelta(days=1)  # longer than any job that may still be about to use one


def current_snapshot(herd: Herd, summary: SireSummary) -> Snapshot:
    while True:
        herd.refresh_from_db()
        summary.refresh_from_db()
        revisions = loading.revisions(herd, summary)
        if known := herd.snapshots.filter(summary=summary, revisions=revisions).first():
            return known
        data = breeding.dump(loading.breeding_data(herd, summary))
        # An import that landed meanwhile would leave a mixture of old and new.
        if loading.revisions(herd, summary) == revisions:
            herd.snapshots.filter(plans=None, created_at__lt=timezone.now() - UNUSED_SNAPSHOT_AGE).delete()
            checksum = hashlib.sha256(data).hexdigest()
            return herd.snapshots.create(summary=summary, revisions=revisions, checksum=checksum, data=data)


@lru_cache(maxsize=3)
def _unpack(snapshot_id: int, checksum: str) -> BreedingData:
    data = Snapshot.objects.values_list("data", flat=True).get(pk=snapshot_id, checksum=checksum)
    return breeding.load(bytes(data))


def _snapshot_of(plan: Plan) -> Snapshot:
    if plan.snapshot is None:
        raise ValueError("This plan has not been solved yet.")
    return plan.snapshot


def data_of(plan: Plan) -> BreedingData:
    snapshot = _snapshot_of(plan)
    return _unpack(snapshot.pk, snapshot.checksum)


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
    changed = [words for key, words in CHANGES.items() if then[key] != now[key]]
    if rules_and_options(plan.herd) != (plan.rules, plan.options):
        changed.append("the farm's rules")
    return changed
