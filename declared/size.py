"""How large a plan may be. It is checked before kinship is worked out, and again by the engine."""

from wording import Message, Sentence, Severity

MAX_PAIRS = 30_000_000  # cows x bulls

TOO_LARGE = Sentence(
    "size.too_many_pairs",
    Severity.ERROR,
    "{cows:,} cows and {bulls:,} bulls make {pairs:,} possible matings, and the limit is {limit:,}. "
    "Narrow the list to at most {most:,} bulls, by breed, stud, status or top net merit.",
)


def size_fault(cows: int, bulls: int) -> Message | None:
    if cows * bulls <= MAX_PAIRS:
        return None
    return TOO_LARGE(cows=cows, bulls=bulls, pairs=cows * bulls, limit=MAX_PAIRS, most=MAX_PAIRS // cows)
