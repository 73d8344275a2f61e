"""An earlier plan: its matings as a table, or its JSON."""

import json
from collections.abc import Sequence

from herds.files.columns import MATINGS
from herds.files.reading import NO_CHOICES, Choices, Log, Reading, Source
from herds.files.records import InputError, Notice
from herds.files.table_loader import load_tables
from wording import Sentence, Severity

NOT_A_PLAN = Sentence(
    "matings.not_a_plan",
    Severity.ERROR,
    'This JSON is not a plan: it needs "matings", each with a "cow" and a "sire".',
)
TWO_BULLS = Sentence("matings.two_bulls", Severity.ERROR, "An earlier row gives this cow another bull.")


def read_matings(sources: Sequence[Source], choices: Choices = NO_CHOICES) -> Reading[dict[str, str]]:
    """Each cow's bull. A cow without one is left out."""
    log, tables = Log(), [source for source in sources if not _is_json(source)]
    bulls = {cow: bull for source in sources if source not in tables for cow, bull in _from_json(source)}
    for table in load_tables(tables, MATINGS, choices, log) if tables else ():
        for index, (cow, bull) in enumerate(zip(table.column("cow"), table.column("sire"), strict=True)):
            if cow and bull and bulls.setdefault(cow, bull) != bull:
                table.fault(index, "sire", TWO_BULLS())
    return log.finish(bulls)


def _is_json(source: Source) -> bool:
    try:
        with source.path.open("rb") as file:
            # Past a byte-order mark and the zero bytes of UTF-16, which PowerShell's > writes.
            return file.read(64).lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"{")
    except OSError:
        return False  # the table loader says why


def _from_json(source: Source) -> list[tuple[str, str]]:
    try:
        return [
            (str(row["cow"]), str(row["sire"])) for row in json.loads(source.path.read_bytes())["matings"]
        ]
    except (ValueError, KeyError, TypeError, RecursionError):
        raise InputError([Notice(NOT_A_PLAN(), source.name)]) from None
