from collections.abc import Mapping

from accounts.models import LogEntry, User

Action = LogEntry.Action


def record(action: Action, actor: User | None, text: str, about: User | None = None) -> None:
    """Log a deed. Name the producer it concerns in `about`, so that erasing them also clears the text."""
    LogEntry.objects.create(action=action, actor=actor, about=about, text=text)


def record_each(action: Action, actor: User | None, texts: Mapping[User, str]) -> None:
    LogEntry.objects.bulk_create(
        LogEntry(action=action, actor=actor, about=about, text=text) for about, text in texts.items()
    )
