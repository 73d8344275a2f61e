from accounts.models import LogEntry, User

Action = LogEntry.Action


def record(action: Action, actor: User | None, text: str, about: User | None = None) -> None:
    """Log a deed. Name the producer it concerns in `about`, so that erasing them also clears the text."""
    LogEntry.objects.create(action=action, actor=actor, about=about, text=text)
