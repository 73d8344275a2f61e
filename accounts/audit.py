from collections.abc import Mapping
from typing import Any

from accounts.models import LogEntry, User
from wording import Message, stored

Action = LogEntry.Action


def columns(text: str) -> dict[str, Any]:
    """A message is kept as data too, so that each admin reads it in their own language."""
    return {"text": text[:], "message": stored(text) if isinstance(text, Message) else None}


def record(action: Action, actor: User | None, text: str, about: User | None = None) -> None:
    """Log a deed. Name the producer it concerns in `about`, so that erasing them also clears the text."""
    LogEntry.objects.create(action=action, actor=actor, about=about, **columns(text))


def record_each(action: Action, actor: User | None, texts: Mapping[User, str]) -> None:
    LogEntry.objects.bulk_create(
        LogEntry(action=action, actor=actor, about=about, **columns(text)) for about, text in texts.items()
    )
