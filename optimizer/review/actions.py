"""What a reviewer does to a plan. A stored plan never changes, so an edit makes a new version."""

from collections.abc import Mapping

from django.db import transaction

from accounts import audit
from accounts.models import User
from herds.breeding import BreedingData
from optimizer import inputs, versions
from optimizer.models import HerdRules, Plan, Purpose, Remark
from optimizer.planning import assess
from optimizer.planning.labels import with_type
from optimizer.review.status import newest_version
from wording import Message, Sentence, Severity, joined, phrase

NO_COMMENT = Sentence("review.no_comment", Severity.ERROR, "Write the comment first.")
NO_REQUEST = Sentence(
    "review.no_request", Severity.ERROR, "Say what should change, so that the producer knows what to do."
)
APPROVED = Sentence(
    "review.approved",
    Severity.ERROR,
    "This version is approved, and that cannot be undone. Make a new version instead.",
)
APPROVED_BEFORE = Sentence(
    "review.approved_before",
    Severity.ERROR,
    "This version is already approved. Your words can still be added as a comment.",
)
BREAKS_A_RULE = Sentence(
    "review.breaks_a_rule",
    Severity.ERROR,
    "This version breaks a rule. Mend that, or tick the box to approve it as it is.",
)
STRANGER = Sentence("review.stranger", Severity.ERROR, "That cow or that bull is not part of this plan.")
NO_CHANGE = Sentence(
    "review.no_change", Severity.ERROR, "That is how the mating already stands, so nothing was changed."
)
REPLACED = Sentence(
    "review.replaced",
    Severity.ERROR,
    "Version {version} has replaced this one, so nothing was changed. Review that one.",
)
LOGGED = Sentence("log.approved", Severity.NOTE, "Approved version {version} of the plan for {herd}")
LOGGED_BROKEN = Sentence(
    "log.approved_broken",
    Severity.NOTE,
    "Approved version {version} of the plan for {herd}, which breaks a rule",
)
EDIT = Sentence("review.edit", Severity.NOTE, "Cow {cow}: {change}.")
SWAP = Sentence("review.swap", Severity.PHRASE, "{bull} in place of {before}")


class Refused(Exception):
    """The message tells the reviewer why nothing was done."""


def _add_remark(plan: Plan, kind: Remark.Kind, by: User, text: str) -> None:
    last = plan.remarks.last()
    if last is None or (last.kind, last.author_id, last.text) != (kind, by.pk, text):  # else a double click
        message = text if isinstance(text, Message) else None
        plan.remarks.create(kind=kind, author=by, signed=str(by), text=text[:], message=message)


def _hold_newest(plan: Plan) -> None:
    versions.lock_versions(plan.herd)
    if (newest := newest_version(plan)) != plan:
        raise Refused(REPLACED(version=newest.version or 0))


@transaction.atomic
def comment(plan: Plan, by: User, text: str) -> None:
    if not text:
        raise Refused(NO_COMMENT())
    versions.lock_versions(plan.herd)
    _add_remark(plan, Remark.Kind.COMMENT, by, text)


@transaction.atomic
def ask_for_changes(plan: Plan, by: User, text: str) -> None:
    if not text:
        raise Refused(NO_REQUEST())
    _hold_newest(plan)
    if plan.remarks.filter(kind=Remark.Kind.APPROVAL).exists():
        raise Refused(APPROVED())
    _add_remark(plan, Remark.Kind.CHANGES, by, text)


@transaction.atomic
def approve(plan: Plan, by: User, text: str, *, despite_broken_rules: bool) -> None:
    _hold_newest(plan)
    if plan.remarks.filter(kind=Remark.Kind.APPROVAL).exists():
        if text:
            raise Refused(APPROVED_BEFORE())
        return
    broken = plan.report["broken_rules"]
    if broken and not despite_broken_rules:
        raise Refused(BREAKS_A_RULE())
    _add_remark(plan, Remark.Kind.APPROVAL, by, text)
    deed = (LOGGED_BROKEN if broken else LOGGED)(version=plan.version or 0, herd=str(plan.herd))
    audit.record(audit.Action.APPROVAL, by, deed, plan.herd.producer)


@transaction.atomic
def edit_mating(plan: Plan, by: User, cow: str, sire: str, *, lock: bool) -> Plan:
    """A lock also goes into the herd's rules, so that it holds when the plan is solved again."""
    _hold_newest(plan)
    before = next((mating for mating in plan.report["matings"] if mating["cow"] == cow), None)
    data = inputs.data_of(plan)
    scenario = inputs.scenario_of(plan)
    if before is None or scenario.product_for(scenario.cow_index[cow], sire) is None:
        raise Refused(STRANGER())
    if (before["sire"], before["locked"]) == (sire, lock):
        raise Refused(NO_CHANGE())
    draft = versions.draft_from(plan, Purpose.PORTFOLIO, by, pinned=True)
    if lock or before["locked"]:
        locked_to = sire if lock else ""
        draft.rules = (plan.rules or {}) | {"locks": _relocked(plan.solved_rules.locks, data, cow, locked_to)}
        stored = HerdRules.for_update(plan.herd)
        stored.locks = _relocked(stored.locks, data, cow, locked_to)
        stored.save(update_fields=["locks"])
    versions.store(draft, assess(inputs.scenario_of(draft), plan.report, {cow: sire}))
    names = {bull.id: bull.name or bull.id for bull in data.offered}
    bull = with_type(names[sire], before["semen"])
    if before["sire"] != sire:
        bull = SWAP(bull=bull, before=names[before["sire"]])
    state = phrase("locked") if lock else phrase("no longer locked") if before["locked"] else ""
    _add_remark(draft, Remark.Kind.EDIT, by, EDIT(cow=cow, change=joined([bull, state], ", ")))
    return draft


def _relocked(locks: Mapping[str, str], data: BreedingData, cow: str, sire: str) -> dict[str, str]:
    her = data.find_cow(cow)
    others = {spelling: bull for spelling, bull in locks.items() if data.find_cow(spelling) != her}
    # Only a lock from the herd file needs an empty entry to release it.
    return others | {cow: sire} if sire or her in data.locked else others
