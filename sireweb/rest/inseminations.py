"""ICAR's insemination events, taken into the cows' records. One may be repeated, corrected or deleted."""

import hashlib
import json
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time, timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone

from accounts.audit import Action, record
from herds.models import Cow, Herd, Insemination
from herds.tracking import Roster, Straw, cancel_breeding, record_breeding
from herds.tracking.events import lock, moment_of
from optimizer.review.status import plan_in_force
from optimizer.season.straw_names import StrawNames, straw_of
from sireweb.rest.errors import Refusal, problem
from sireweb.rest.icar_schemas import HERD_SCHEME, SentInsemination, SentMeta, Sire
from sireweb.rest.models import Receipt, Token
from wording import Message, Sentence, Severity

NO_COW = Sentence(
    "rest.no_cow", Severity.ERROR, "The herd has no cow {cow}. If she is new, send the herd file first."
)
OTHER_LOCATION = Sentence(
    "rest.other_location", Severity.ERROR, "The event names another herd than the address does."
)
BAD_DATE = Sentence(
    "rest.bad_date", Severity.ERROR, "The date lies in the future, or before 2000. Check the program’s clock."
)
ID_TAKEN = Sentence(
    "rest.id_taken",
    Severity.ERROR,
    "An insemination of cow {cow} has this ID already. Delete that one first, or give each event its own ID.",
)
UNKNOWN_BULL = Sentence(
    "rest.unknown_bull",
    Severity.WARNING,
    "She is recorded as bred to {bull}, who is not in the plan’s sire summary.",
)
NO_BULL = Sentence(
    "rest.no_straw", Severity.WARNING, "She is recorded as bred, with no bull and no straw from the tank."
)
REPEAT = Sentence("rest.repeat", Severity.NOTE, "This insemination is on record already, and counts once.")
UNDONE = Sentence("rest.undone", Severity.WARNING, "This insemination was undone, and stays so.")
NOTHING_TO_DELETE = Sentence(
    "rest.nothing_to_delete", Severity.WARNING, "No such insemination is on record, so none was deleted."
)
LOGGED = Sentence(
    "log.inseminations_by_token",
    Severity.NOTE,
    "“{sender}” recorded, corrected or deleted {count:,} insemination in {herd}.",
    "“{sender}” recorded, corrected or deleted {count:,} inseminations in {herd}.",
)

EARLIEST = datetime(2000, 1, 1, tzinfo=UTC)
CLOCK_SLACK = timedelta(days=1)


@dataclass
class Taken:
    stored: Insemination | None
    messages: list[dict[str, Any]] = field(default_factory=list)

    def noting(self, message: Message | None) -> "Taken":
        if message:
            severity = "Warning" if message.severity == Severity.WARNING else "Information"
            self.messages.append(problem(200, message, severity=severity))
        return self


class Intake:
    """One request's events, for one herd."""

    def __init__(self, herd: Herd, token: Token) -> None:
        self._herd, self._token, self._roster = herd, token, Roster(herd)
        plan = plan_in_force(herd)
        self._names = StrawNames(herd, plan.summary if plan else None)
        self._planned = [straw_of(line) for line in plan.outline["portfolio"]] if plan else []
        self._changed = 0

    def take(self, event: SentInsemination) -> Taken:
        if (place := event.location) and place.scheme == HERD_SCHEME and place.id != str(self._herd.pk):
            raise Refusal(422, OTHER_LOCATION(), "location")
        key, content = _hashes(event)
        with transaction.atomic():
            lock(self._herd.pk)
            receipt = Receipt.objects.filter(herd=self._herd, key=key).first()
            if event.meta and event.meta.is_deleted:
                return self._withdraw(receipt) if receipt else Taken(None).noting(NOTHING_TO_DELETE())
            if receipt and receipt.content == content:
                return _repeated(receipt.insemination)
            taken = self._record(event, receipt)
            fields = {"insemination": taken.stored, "content": content, "withdrawn": False}
            Receipt.objects.update_or_create(fields, herd=self._herd, key=key)
        return taken

    def log(self) -> None:
        if self._changed:
            farm, text = (
                self._token.producer,
                LOGGED(self._changed, sender=self._token.name, herd=self._herd.name),
            )
            record(Action.DATA, farm, text, farm)

    def _record(self, event: SentInsemination, corrects: Receipt | None) -> Taken:
        when, cow = _when(event.event_date_time), self._cow(event.animal.id)
        straw, doubt = self._straw(event)
        if corrects:
            old = corrects.insemination
            if (old.cow, (old.bull, old.sexed), old.day) == (cow, straw, moment_of(when)[1]):
                return _repeated(old)
            if old.cow != cow and not corrects.withdrawn:
                raise Refusal(409, ID_TAKEN(cow=old.cow.number), "meta.sourceId")
            self._withdraw(corrects)
        stored, is_new = record_breeding(
            cow, straw, when, signed=self._token.name, origin=Insemination.Origin.API
        )
        self._changed += is_new and not corrects
        return Taken(stored).noting(doubt).noting(None if is_new else REPEAT())

    def _withdraw(self, receipt: Receipt) -> Taken:
        """Deleting an entry that was made twice must leave the breeding itself."""
        standing = (stored := receipt.insemination).receipts.filter(withdrawn=False)
        self._changed += standing.filter(pk=receipt.pk).update(withdrawn=True)
        if not standing.exists():
            cancel_breeding(stored)
        return Taken(stored)

    def _cow(self, text: str) -> Cow:
        """A cow may be bred, and off the list before the event is sent."""
        if (
            cow := self._roster.find(text)
            or self._herd.cow_rows.filter(number=text).order_by("left_at").last()
        ):
            return cow
        raise Refusal(422, NO_COW(cow=text), "animal.id")

    def _straw(self, event: SentInsemination) -> tuple[Straw, Message | None]:
        """Under the ID that the plan and the barn have for the bull, so that their records agree."""
        told: list[Sire] = [*([event.straw] if event.straw else []), event]
        ids = [text for sire in told for known in sire.sire_identifiers or () if (text := known.id.strip())]
        names = [text for sire in told if (text := (sire.sire_official_name or "").strip())]
        if event.insemination_type != "Insemination" or not (ids or names):
            return Straw(""), NO_BULL()
        if not ids:
            named = [bull.id for bull in self._names.listed if bull.name.casefold() == names[0].casefold()]
            ids = named if len(named) == 1 else names
        is_sexed = bool(event.straw and event.straw.is_sexed_semen)
        straws = [self._names(Straw(text, is_sexed)) for text in ids if self._names.bull(text)]
        if not straws:
            return Straw(ids[0], is_sexed), UNKNOWN_BULL(bull=ids[0])
        straw = max(straws, key=lambda straw: straw.sexed)  # one of his IDs may be the sexed code
        if self._names.has_one_product(straw.bull):
            straw = next((own for own in self._planned if own.bull == straw.bull), straw)
        return straw, None


def _when(moment: datetime) -> datetime | date:
    """In ICAR's UTC, an evening's breeding may fall on the next day. Midnight stands for a bare date."""
    if not EARLIEST <= moment <= timezone.now() + CLOCK_SLACK:
        raise Refusal(422, BAD_DATE(), "eventDateTime")
    if moment.utcoffset():
        return moment
    return moment.date() if moment.time() == time() else timezone.localtime(moment)


def _repeated(stored: Insemination) -> Taken:
    return Taken(stored).noting(UNDONE() if stored.cancelled else REPEAT())


def _hashes(event: SentInsemination) -> tuple[str, str]:
    """Of its ID, and of what it says. An event without an ID is known by what it says."""
    said = event.model_dump(mode="json", exclude={"id", "meta", "location"}, exclude_defaults=True)
    meta = event.meta or SentMeta()
    own_id = meta.source_id or event.id
    return _hash([meta.source or "", own_id] if own_id else said), _hash(said)


def _hash(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()
