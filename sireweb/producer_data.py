"""Everything that the site holds about one producer."""

from axes.utils import reset
from django.db import transaction

from accounts.audit import Action, record
from accounts.models import User


def export(owner: User) -> bytes:
    raise NotImplementedError


@transaction.atomic
def erase(owner: User, by: User | None) -> None:
    owner.log_entries.update(text="This entry concerned a producer who has been erased.")
    reset(username=owner.username.lower())
    owner.delete()
    record(Action.DATA, by, "Erased a producer and all their data.")
