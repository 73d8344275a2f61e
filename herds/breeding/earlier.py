"""Bulls of earlier lists, who are the sires and grandsires of today's animals."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from herds.breeding.tracing import PedigreeSource
from herds.files.records import SireRecord
from herds.pedigree.ids import ParsedIds
from herds.pedigree.likenesses import REGISTRATION_DIGITS
from herds.pedigree.parentage import EARLIER_LIST, in_memory, listed_rows, spellings
from wording import phrase


def newest_rows(bulls: Iterable[SireRecord], ids: ParsedIds) -> list[SireRecord]:
    """One row for each bull, with no more than an ancestor needs. The newest list comes first."""
    kept: dict[tuple[str, str], SireRecord] = {}
    firsts: dict[tuple[str, str], tuple[str, str]] = {}
    for bull in (bull for bull in bulls if not _is_local(bull.id)):
        keys = [(ids[text].stem, ids[text].herd_book) for text in spellings(bull) if not _is_local(text)]
        key = next((firsts[key] for key in keys if key in firsts), keys[0])
        firsts.update(dict.fromkeys(keys, key))
        kept[key] = _filled(kept[key], bull) if key in kept else _filled(_bare(bull), bull)
    return list(kept.values())


def earlier_source(bulls: Sequence[SireRecord], ids: ParsedIds) -> PedigreeSource:
    """`bulls` are the `newest_rows`. Any other file is believed before them."""
    rows = [row._replace(rank=EARLIER_LIST) for row in listed_rows(bulls, ids)]
    return PedigreeSource(phrase("Earlier bull lists"), in_memory(rows, ids), (), listed=rows)


def _is_local(text: str) -> bool:
    """A short number means one animal in one file, and another in the next."""
    return text.isdigit() and len(text.lstrip("0")) < REGISTRATION_DIGITS


def _bare(bull: SireRecord) -> SireRecord:
    return SireRecord(id=bull.id, naab=bull.naab, file=bull.file)


def _filled(newer: SireRecord, older: SireRecord) -> SireRecord:
    facts = ("name", "breed", "birth_date", "net_merit", "efi", "genomic_efi", "own_inbreeding")
    blanks = {name: getattr(older, name) for name in facts if getattr(newer, name) in (None, "")}
    parents = {name: getattr(older, name) for name in ("sire", "dam", "mgs", "mggs")}
    blanks |= {
        name: text for name, text in parents.items() if not getattr(newer, name) and not _is_local(text)
    }
    others = (text for text in (*newer.aliases, *spellings(older)) if not _is_local(text))
    return replace(
        newer,
        **blanks,
        aliases=tuple(text for text in dict.fromkeys(others) if text not in (newer.id, newer.naab)),
        parent_aliases=newer.parent_aliases or older.parent_aliases,
        traits=newer.traits or older.traits,
        recessives={**older.recessives, **newer.recessives},
    )
