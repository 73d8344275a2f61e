"""Making, finding and revoking tokens."""

import hashlib
import secrets

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from accounts.audit import Action, record
from accounts.models import User
from sireweb.rest.models import Token
from wording import Sentence, Severity

MADE = Sentence("log.token_made", Severity.NOTE, "Made the token “{name}” for {farm}.")
REVOKED = Sentence("log.token_revoked", Severity.NOTE, "Revoked the token “{name}” of {farm}.")

PREFIX = "sireweb_"  # lets a person, or a scanner of source code, know a stray one


def live(producer: User) -> QuerySet[Token]:
    return producer.api_tokens.filter(revoked_at=None)


@transaction.atomic
def make(producer: User, name: str, by: User) -> str:
    """Gives the secret, which nothing can give again."""
    secret = PREFIX + secrets.token_hex(32)
    Token.objects.create(producer=producer, maker=by, name=name, digest=_digest(secret), ending=secret[-4:])
    record(Action.PEOPLE, by, MADE(name=name, farm=str(producer)), producer)
    return secret


def find(secret: str) -> Token | None:
    return Token.objects.select_related("producer", "maker").filter(digest=_digest(secret)).first()


@transaction.atomic
def revoke(token: Token, by: User) -> None:
    if live(token.producer).filter(pk=token.pk).update(revoked_at=timezone.now()):
        record(Action.PEOPLE, by, REVOKED(name=token.name, farm=str(token.producer)), token.producer)


def _digest(secret: str) -> str:
    """256 random bits cannot be guessed, so a slow hash would add nothing."""
    return hashlib.sha256(secret.encode()).hexdigest()
