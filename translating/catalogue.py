"""One language's catalogue: bringing it up to date, compiling it, and finding its faults."""

import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from babel.messages.catalog import Catalog, Message
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

from translating.sources import Marked
from wording.language import CATALOGUES, DOMAIN

# What a translation must carry over: {places}, %(places)s, the doubled percent sign, and markup.
_FIXED = re.compile(r"\{[^{}]*\}|%\(\w+\)[\d.]*[sdf]|%[sd%]|</?[a-z][^<>]*>")
_COUNT = re.compile(r"\{count\b|%\((count|counter|n)\)")


def path_of(code: str) -> Path:
    return CATALOGUES / code / "LC_MESSAGES" / f"{DOMAIN}.po"


def read(path: Path) -> Catalog:
    with path.open("rb") as file:
        return read_po(file, abort_invalid=True)


def write(catalogue: Catalog, path: Path) -> None:
    with path.open("wb") as file:
        write_po(file, catalogue, width=0, include_lineno=False, ignore_obsolete=True)
    path.with_suffix(".mo").write_bytes(compiled(read(path)))


def compiled(catalogue: Catalog) -> bytes:
    # Django takes an empty plural form for a translation, so what is unfinished stays out.
    finished = _like(catalogue)
    for message in catalogue:
        if message.id and all(forms(message.string)):
            finished[message.id] = message
    buffer = io.BytesIO()
    write_mo(buffer, finished)
    return buffer.getvalue()


def updated(catalogue: Catalog, marked: Iterable[Marked]) -> Catalog:
    """With exactly the marked texts, and the translations that it had for them."""
    fresh = _like(catalogue)
    for place, text, plural, context in marked:
        fresh.add((text, plural) if plural else text, locations=[(place, 0)], context=context)
    for message in list(fresh)[1:]:
        message.flags.clear()  # Babel's guess at the format takes "5% of" for a placeholder
        message.string = ("", "") if message.pluralizable else ""
        if (old := catalogue.get(forms(message.id)[0], message.context)) and forms(old.id) == forms(
            message.id
        ):
            message.string, message.user_comments = old.string, old.user_comments
            message.flags |= old.flags & {"fuzzy"}
    return fresh


def faults(catalogue: Catalog, marked: Iterable[Marked]) -> Iterator[str]:
    wanted = list(updated(catalogue, marked))[1:]
    for message in wanted:
        if fault := fault_of(message):
            yield f"{message.locations[0][0]}: {fault}: {forms(message.id)[0]}"
    used = {(message.context, forms(message.id)) for message in wanted}
    for message in list(catalogue)[1:]:
        if (message.context, forms(message.id)) not in used:
            yield f"no longer used: {forms(message.id)[0]}"


def fault_of(message: Message) -> str:
    english, translated = forms(message.id), forms(message.string)
    if len(english) != len(translated) or not all(translated):
        return "untranslated"
    if message.fuzzy:
        return "fuzzy"
    for original, own in zip(english, translated, strict=True):
        # One language may say "1 cow" where another says "a cow".
        free = {part for part in _FIXED.findall(english[-1]) if _COUNT.match(part) and len(english) > 1}
        expected, found = (
            Counter(part for part in _FIXED.findall(text) if part not in free) for text in (original, own)
        )
        strays = [sum(map(_FIXED.sub("", text).count, "{}%")) for text in (original, own)]
        if expected.keys() != found.keys() or strays[1] > strays[0]:
            return "placeholders or markup differ"
    return ""


def forms(text: str | Iterable[str] | None) -> tuple[str, ...]:
    return (text or "",) if isinstance(text, str | None) else tuple(text)


def _like(catalogue: Catalog) -> Catalog:
    empty = Catalog(catalogue.locale, header_comment=catalogue.header_comment, fuzzy=False)
    empty.mime_headers = catalogue.mime_headers
    return empty
