"""Counts and lists for the sentences of warnings."""

from collections.abc import Sequence

MOST_NAMED = 10


def counted(count: int, noun: str) -> str:
    return (
        f"{count:,} {noun}{'' if count == 1 or noun.endswith('ss') else 'es' if noun.endswith('ch') else 's'}"
    )


def listed(names: Sequence[str], most: int = MOST_NAMED) -> str:
    shown = [*names[:most], f"{len(names) - most:,} more"] if len(names) > most else list(names)
    return f"{', '.join(shown[:-1])} and {shown[-1]}" if len(shown) > 1 else "".join(shown)


def abridged(sentences: Sequence[str], noun: str) -> list[str]:
    rest = len(sentences) - MOST_NAMED
    return [*sentences[:MOST_NAMED], *([f"Not listed: {counted(rest, f'more {noun}')}."] if rest > 0 else [])]
