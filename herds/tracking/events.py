"""What is recorded of one cow. Records can arrive late and twice, so each carries its own time."""

from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from django.db import transaction
from django.db.models import F
from django.utils import timezone

from accounts.models import User
from herds.files.records import SEXED_SUFFIX
from herds.models import BreedingStatus, Cow, Herd, Insemination
from herds.models.cow import NOT_TO_BREED

GRACE = timedelta(
    days=7
)  # for a record to reach the herd software; no breeding is known to have failed sooner
DOUBLE_TAP = timedelta(minutes=10)  # across midnight too


class Straw(NamedTuple):
    bull: str
    sexed: bool = False

    @property
    def key(self) -> str:
        """As the rules on the tank and the supply name it."""
        return self.bull + SEXED_SUFFIX * self.sexed

    @classmethod
    def from_key(cls, key: str) -> "Straw":
        return cls(key.removesuffix(SEXED_SUFFIX), key.endswith(SEXED_SUFFIX))


def lock(herd_id: int) -> None:
    """Holds back the herd's other records and uploads until the transaction ends."""
    Herd.objects.select_for_update(no_key=True).values_list("pk").get(pk=herd_id)


def moment_of(when: datetime | date | None) -> tuple[datetime, date]:
    """Never later than now, so that a wrong clock outranks nothing. A time's own zone decides its day."""
    now = timezone.now()
    if when is None or when == timezone.localdate(now):
        return now, timezone.localdate(now)
    if not isinstance(when, datetime):
        return min(timezone.make_aware(datetime.combine(when, time(12))), now), when
    when = when if timezone.is_aware(when) else timezone.make_aware(when)
    when = min(when, now.astimezone(when.tzinfo))
    return when, when.date()


@transaction.atomic
def record_breeding(
    cow: Cow,
    straw: Straw,
    when: datetime | date | None = None,
    *,
    key: str = "",
    by: User | None = None,
    signed: str = "",
    origin: str = Insemination.Origin.PAGE,
) -> tuple[Insemination, bool]:
    """The insemination, and whether it is new. The same key, or the same cow, straw and day, is a repeat."""
    _take(cow)
    if key and (sent := Insemination.objects.filter(herd=cow.herd_id, key=key).first()):
        return sent, False
    at, day = moment_of(when)
    for earlier in cow.inseminations.filter(cancelled=False):
        if earlier.day == day and earlier.origin == Insemination.Origin.FILE:
            # The file's own spelling of the bull, or its lack of one, gives way.
            if straw.bull:
                earlier.bull, earlier.sexed = straw
            earlier.key, earlier.origin = key, origin
            earlier.save()
            return earlier, False
        if (earlier.bull, earlier.sexed) == straw and (
            earlier.day == day or abs(earlier.at - at) < DOUBLE_TAP
        ):
            return earlier, False
    insemination = cow.inseminations.create(
        herd_id=cow.herd_id,
        bull=straw.bull,
        sexed=straw.sexed,
        at=at,
        day=day,
        key=key,
        origin=origin,
        recorded_by=by,
        signed=signed[:150],
        status_before=cow.status,
    )
    # A file's "open" is dated by its upload, which a record from the barn may not have reached yet.
    if _is_newer(at + GRACE * (cow.status in ("", BreedingStatus.OPEN)), cow.status_at):
        _store_status(cow, BreedingStatus.BRED, at)
    return insemination, True


@transaction.atomic
def cancel_breeding(insemination: Insemination) -> None:
    """Her status goes back too, unless something newer is known."""
    _take(cow := insemination.cow)
    insemination.cancelled = True
    if not cow.inseminations.filter(pk=insemination.pk, cancelled=False).update(cancelled=True):
        return
    later = cow.inseminations.filter(cancelled=False, at__gte=insemination.at).first()
    if later and later.status_before == BreedingStatus.BRED:
        later.status_before = insemination.status_before
        later.save(update_fields=["status_before"])
    elif not later and cow.status == BreedingStatus.BRED:
        _store_status(cow, insemination.status_before, min(cow.status_at or insemination.at, insemination.at))


@transaction.atomic
def set_status(cow: Cow, status: str, when: datetime | date | None = None) -> bool:
    """False where something newer is known."""
    _take(cow)
    if is_news := _is_newer(at := moment_of(when)[0], cow.status_at):
        _store_status(cow, status and BreedingStatus(status), at)
    return is_news


@transaction.atomic
def set_pen(cow: Cow, pen: str, when: datetime | date | None = None) -> bool:
    _take(cow)
    if is_news := _is_newer(at := moment_of(when)[0], cow.pen_at):
        cow.pen, cow.pen_at = pen, at
        cow.save(update_fields=["pen", "pen_at"])
    return is_news


def _take(cow: Cow) -> None:
    lock(cow.herd_id)
    cow.refresh_from_db()


def _is_newer(at: datetime, known: datetime | None) -> bool:
    return known is None or at >= known


def _store_status(cow: Cow, status: str, at: datetime) -> None:
    if not cow.left_at and (change := (cow.status in NOT_TO_BREED) - (status in NOT_TO_BREED)):
        Herd.objects.filter(pk=cow.herd_id).update(cow_count=F("cow_count") + change)
    cow.status, cow.status_at = status, at
    cow.save(update_fields=["status", "status_at"])
