"""Which IDs and names on file resemble a loose one. Whether they are one animal is judged elsewhere."""

import difflib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Literal

from herds.pedigree.ids import Id, ParsedIds
from herds.pedigree.lookalikes import PAIRED_STUDS, is_name, number_of, stud_and_bull, words
from herds.pedigree.parentage import Lookup, ParentageRow

Likeness = Literal["number", "company", "name", "short name", "code", "similar name", "confirmed"]
# A loose ID, the ID that resembles it, and how.
Resemblance = tuple[str, str, Likeness]
# Gives the name and the ID of each animal that has a name.
Names = Callable[[], Iterable[tuple[str, str]]]

REGISTRATION_DIGITS = 7  # a shorter number may be a barn number
MOST_SUGGESTIONS = 4
_COUNTRIES = ("USA", "CAN")
_SHORTEST_CODE = len("HO100")  # every stud has a bull 1
_SIMILAR = 0.8
_MOST_SPELLCHECKED = 200  # comparing a name with every name on file is slow


def by_id(
    subjects: Mapping[str, str], rows: Sequence[ParentageRow], pedigrees: Sequence[Lookup], ids: ParsedIds
) -> Iterator[Resemblance]:
    """`subjects` maps a stem to its spelling. A bare number always comes first in its pair."""
    by_part: dict[str, list[str]] = {}
    for text in subjects.values():
        if part := _part(ids[text]):
            by_part.setdefault(part, []).append(text)
    if not by_part:
        return
    probes = {stem for text in subjects.values() for stem in _other_stems(ids[text])}
    probed = [row for lookup in pedigrees for row in lookup(probes)]
    texts = {text for row in chain(rows, probed) for text in row[:5]}
    texts.update(text for row in rows if row.record for text in row.own_ids)
    for other in sorted(text for text in texts if _part(ids[text]) in by_part):
        for text in by_part[part := _part(ids[other])]:
            kinds = (ids[text].kind, ids[other].kind)
            if kinds == ("barn", "registration"):
                yield text, other, "number"
            elif kinds == ("registration", "barn") and len(part) >= REGISTRATION_DIGITS:
                yield other, text, "number"
            elif kinds == ("naab", "naab") and ids[other].stem in _other_stems(ids[text]):
                yield text, other, "company"
            elif kinds == ("naab", "naab") and len(part) >= _SHORTEST_CODE:
                yield text, other, "code"


def _part(parsed: Id) -> str:
    """What two spellings of one animal would have in common."""
    return stud_and_bull(parsed)[1] if parsed.kind == "naab" else number_of(parsed)


def _other_stems(parsed: Id) -> list[str]:
    if parsed.kind == "naab":
        stud, bull = stud_and_bull(parsed)
        return [PAIRED_STUDS[stud] + bull] if stud in PAIRED_STUDS else []
    number = number_of(parsed)
    if parsed.kind == "barn":
        return [f"{country}:{number}" for country in _COUNTRIES if number]
    return [f"#{number}"] if len(number) >= REGISTRATION_DIGITS else []


def by_name(
    texts: Iterable[str], listed: Sequence[ParentageRow], pedigrees: Sequence[Names]
) -> Iterator[Resemblance]:
    """A registered name ends with the short one, after the breeder's prefix and often the sire's name."""
    wanted = {text: words(text) for text in sorted(texts) if is_name(text)}
    if not wanted:
        return
    named = [(row.name, row.id) for row in listed if row.name]
    whole: dict[str, set[str]] = {}
    endings: dict[str, set[str]] = {}
    for name, animal in chain(named, *(names() for names in pedigrees)):
        parts = words(name)
        whole.setdefault("".join(parts), set()).add(animal)
        for start in range(max(1, len(parts) - 2), len(parts)):
            endings.setdefault("".join(parts[start:]), set()).add(animal)
    short = sorted({parts[-1] for name, _ in named if (parts := words(name))})
    for place, (text, parts) in enumerate(wanted.items()):
        key = "".join(parts)
        yield from ((text, animal, "name") for animal in whole.get(key, ()))
        yield from ((text, animal, "short name") for animal in endings.get(key, ()))
        if key not in whole and key not in endings and place < _MOST_SPELLCHECKED:
            for near in difflib.get_close_matches(parts[-1], short, MOST_SUGGESTIONS, _SIMILAR):
                animals = whole.get(near, set()) | endings.get(near, set())
                yield from ((text, animal, "similar name") for animal in animals)
