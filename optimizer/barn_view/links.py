"""Making and revoking the links that barn staff use."""

from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from accounts.audit import Action, record
from accounts.models import User
from herds.models import Herd
from optimizer.models import BarnLink
from optimizer.versions import lock_versions
from wording import Sentence, Severity

MADE = Sentence("log.barn_link_made", Severity.NOTE, "Made a barn link to {herd} for {name}.")
REVOKED = Sentence("log.barn_link_revoked", Severity.NOTE, "Revoked the barn link to {herd} for {name}.")

USE_NOTED_EVERY = timedelta(minutes=10)  # phones call each minute, which need not be a write


@transaction.atomic
def make(herd: Herd, name: str, by: User) -> BarnLink:
    """A name has one working link, so a double click finds the first."""
    lock_versions(herd)
    for link in herd.barn_links.filter(revoked_at=None):
        if link.name.casefold() == name.casefold():
            return link
    record(Action.PEOPLE, by, MADE(herd=herd.full_name, name=name), about=herd.producer)
    return BarnLink.objects.create(herd=herd, name=name, created_by=by)


@transaction.atomic
def revoke(link: BarnLink, by: User) -> None:
    if BarnLink.objects.filter(pk=link.pk, revoked_at=None).update(revoked_at=timezone.now()):
        record(Action.PEOPLE, by, REVOKED(herd=link.herd.full_name, name=link.name), about=link.herd.producer)


def note_use(link: BarnLink) -> None:
    now = timezone.now()
    if link.used_at is None or now - link.used_at > USE_NOTED_EVERY:
        BarnLink.objects.filter(pk=link.pk).update(used_at=now)
