"""A table's columns in a few words: which were used as what, and which were not."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from herds.files.file_table import ANIMAL, BLANK, RECESSIVE, TRAIT
from herds.files.mapping import IGNORE
from wording import Sentence, Severity

UNHEADED = Sentence("files.unheaded", Severity.PHRASE, "column {column}")


@dataclass
class ColumnSummary:
    used: list[tuple[str, str]] = field(default_factory=list)  # the heading, and a column key or a recessive
    traits: list[str] = field(default_factory=list)
    animals: list[str] = field(default_factory=list)  # across the top of a matrix
    ignored: list[str] = field(default_factory=list)  # as a person asked
    unused: list[str] = field(default_factory=list)


def summarise(headings: Sequence[str], uses: Sequence[str], unread: Sequence[str] = ()) -> ColumnSummary:
    """From the fields of a TableFound."""
    summary = ColumnSummary()
    groups = {TRAIT: summary.traits, ANIMAL: summary.animals, IGNORE: summary.ignored, "": summary.unused}
    names = (heading or UNHEADED(column=number) for number, heading in enumerate(headings, 1))
    for heading, use in zip(names, uses, strict=True):
        if use in groups:
            groups[use].append(heading)
        elif use != BLANK:
            summary.used.append((heading, use.removeprefix(RECESSIVE)))
    summary.unused += unread
    return summary
