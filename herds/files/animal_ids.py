"""Who a row is about."""

import re

from herds.files import limits
from herds.files.columns import PEDIGREE
from herds.files.file_table import FileTable
from herds.files.grids import SheetDate
from herds.files.layouts import IDENTIFIERS
from herds.files.numbers import NO_VALUE
from wording import Sentence, Severity

ID_ROUNDED = Sentence(
    "files.id_rounded",
    Severity.ERROR,
    "A spreadsheet has rounded this ID, and its digits are lost. Export the file again, and import the "
    "column as text if you open it in Excel.",
)
ID_AS_DATE = Sentence(
    "files.id_as_date",
    Severity.ERROR,
    "The spreadsheet has turned this ID into a date. Format the column as text and retype it.",
)
ID_IS_ERROR = Sentence("files.id_is_error", Severity.ERROR, "This is a spreadsheet's error, not an ID.")
ID_TOO_LONG = Sentence(
    "files.id_too_long",
    Severity.ERROR,
    "An ID is one line of at most {count} character.",
    "An ID is one line of at most {count} characters.",
)
ID_UNKNOWN = Sentence(
    "files.id_unknown",
    Severity.ERROR,
    "This stands for an unknown animal. Give the animal an ID, or remove the row.",
)
ID_MISSING = Sentence(
    "files.id_missing", Severity.ERROR, "The ID is missing. Give the animal an ID, or remove the row."
)

UNKNOWN = NO_VALUE | {"unk", "unkn", "*", "<na>", "missing", "not found", "-1", "0.0"}
UNKNOWN |= {"desc", "desc.", "s/n", "s/r", "sin registro", "sin padre", "sin madre", "no se sabe"}
# Zeros, perhaps behind a breed, a country and a sex; Interbull fills an unknown parent with U instead.
ALL_ZEROS = re.compile(
    r"([A-Z]{2,3}(?:[A-Z]{3}|\d{3})[MFU]? *|[A-Z]{3}|840|124)?0{12}|0+|U{7,}0*", re.IGNORECASE
)
ROUNDED = re.compile(r"\d([.,]\d+)?E\+\d+|\d[.,]\d+E\d\d|\d{6}0{9}", re.IGNORECASE)
WHOLE_FLOAT = re.compile(r"\d+\.0+")
SHORTEST_UNIQUE_TAG = 8
STACK_JOINT = re.compile(r"\s+x\s+|\s*×\s*", re.IGNORECASE)  # as in Birch x Cedar
NAAB_CODE = re.compile(r"0*(\d{1,3})[A-Z]{1,2}\d{1,5}", re.IGNORECASE)
# A NAAB code, a registration behind its breed or country, an 840 tag, or a metal tag such as 35ABC1234.
OFFICIAL_ID = re.compile(
    r"\d{1,3}(HO|JE|BS|GU|AY|MS|WW|XD|AN|[HJBGA])\d{3,5}|[A-Z]{2,7} ?(\d{3}[MF])?\d[\d ]{6,16}|\d{12,15}"
    r"|([A-Z]{5})?0*\d\d[A-Z]{3}\d{4}",
    re.IGNORECASE,
)
SHEET_ERROR = re.compile(r"#(REF!|VALUE!|NAME\?|DIV/0!|NUM!|#+|¡(REF|VALOR|DIV/0|NUM)!|¿NOMBRE\?)")


def animal_id(cell: str) -> str:
    """The ID as it is spelled, or "" for an unknown animal."""
    if cell.isalnum() and cell[-1] in "123456789" and len(cell) <= limits.ID_LENGTH:
        return str(cell)
    if cell.lower() in UNKNOWN or ALL_ZEROS.fullmatch(cell):
        return ""
    if ROUNDED.fullmatch(cell):
        raise ValueError(ID_ROUNDED())
    if isinstance(cell, SheetDate):
        raise ValueError(ID_AS_DATE())
    if SHEET_ERROR.fullmatch(cell):
        raise ValueError(ID_IS_ERROR())
    if len(cell) > limits.ID_LENGTH or not cell.isprintable():
        raise ValueError(ID_TOO_LONG(limits.ID_LENGTH))
    return cell.partition(".")[0] if WHOLE_FLOAT.fullmatch(cell) else str(cell)


def ids(table: FileTable, key: str | int, *, lenient: bool = False) -> list[str]:
    return table.parsed(key, animal_id, "", lenient=lenient)


def required_ids(table: FileTable, key: str | int) -> list[str]:
    found = ids(table, key)
    _require(table, key, found)
    return found


def identities(table: FileTable) -> tuple[list[str], dict[int, tuple[str, ...]]]:
    """Each row's ID, from the first column that has one, and by row index its other IDs."""
    (_, main), *others = ((key, at) for key in IDENTIFIERS for at in table.all_positions(key))
    found = ids(table, main)
    aliases: dict[int, tuple[str, ...]] = {}
    for key, position in others:
        for index, alias in enumerate(ids(table, position, lenient=True)):
            if not found[index]:
                found[index] = alias
            elif alias not in (found[index], *aliases.get(index, ())) and _is_distinctive(alias, key):
                aliases[index] = (*aliases.get(index, ()), alias)
    _require(table, main, found)
    return found, aliases


def names(table: FileTable) -> list[str]:
    def name(cell: str) -> str:
        words = re.sub(r"[\x00-\x1f]", " ", cell).split()
        return "" if cell in ("-", ".", "NA", "N/A") else " ".join(words)[: limits.NAME_LENGTH]

    columns = [table.parsed(position, name, "") for position in table.all_positions("name")]
    if len(columns) < 2:
        return columns[0] if columns else [""] * len(table.rows)
    return [next(filter(None, row), "") for row in zip(*columns, strict=True)]


def _is_distinctive(alias: str, key: str) -> bool:
    """Not a word such as "grade", which many share, nor a short tag that may be another cow's barn number."""
    return bool(re.search(r"\d", alias)) and (key != "ear_tag" or len(alias) >= SHORTEST_UNIQUE_TAG)


def _require(table: FileTable, key: str | int, found: list[str]) -> None:
    cells = table.column(key)
    for index, animal in enumerate(found):
        if not animal and cells[index] == "-1" and table.layout is PEDIGREE:
            found[index] = "-1"  # a group of unknown parents, which is left out with the others
        elif not animal and (cells[index].lower() in UNKNOWN or ALL_ZEROS.fullmatch(cells[index])):
            table.fault(index, key, ID_UNKNOWN() if cells[index] else ID_MISSING())
