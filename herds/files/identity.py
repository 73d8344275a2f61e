"""Who a row is about, and who the parents are."""

import re
from dataclasses import dataclass

from herds.files import limits
from herds.files.columns import IDENTIFIERS, plain
from herds.files.grids import SheetDate
from herds.files.numbers import NO_VALUE
from herds.files.table import Table

UNKNOWN = NO_VALUE | {"unk", "unkn", "*", "<na>", "missing", "not found", "-1", "0.0"}
# Zeros, perhaps behind a breed, a country and a sex; Interbull fills an unknown parent with U instead.
ALL_ZEROS = re.compile(
    r"([A-Z]{2,3}(?:[A-Z]{3}|\d{3})[MFU]? *|[A-Z]{3}|840|124)?0{12}|0+|U{7,}0*", re.IGNORECASE
)
ROUNDED = re.compile(r"\d([.,]\d+)?E\+\d+|\d[.,]\d+E\d\d|\d{6}0{9}", re.IGNORECASE)
WHOLE_FLOAT = re.compile(r"\d+\.0+")
SHORTEST_UNIQUE_TAG = 8
STACK_JOINT = re.compile(r"\s+x\s+|\s*×\s*", re.IGNORECASE)  # as in Birch x Cedar
SHEET_ERROR = re.compile(r"#(REF!|VALUE!|NAME\?|DIV/0!|NUM!|#+)")


@dataclass(frozen=True)
class Parents:
    sires: list[str]
    dams: list[str]
    mgs: list[str]
    mggs: list[str]
    aliases: dict[int, tuple[tuple[str, str], ...]]  # by row index


def animal_id(cell: str) -> str:
    """The ID as it is spelled, or "" for an unknown animal."""
    if cell.isalnum() and cell[-1] in "123456789" and len(cell) <= limits.ID_LENGTH:
        return str(cell)
    if cell.lower() in UNKNOWN or ALL_ZEROS.fullmatch(cell):
        return ""
    if ROUNDED.fullmatch(cell):
        raise ValueError(
            "A spreadsheet has rounded this ID, and its digits are lost. "
            "Export the file again, and import the column as text if you open it in Excel."
        )
    if isinstance(cell, SheetDate):
        raise ValueError(
            "The spreadsheet has turned this ID into a date. Format the column as text and retype it."
        )
    if SHEET_ERROR.fullmatch(cell):
        raise ValueError("This is a spreadsheet's error, not an ID.")
    if len(cell) > limits.ID_LENGTH or not cell.isprintable():
        raise ValueError(f"An ID is one line of at most {limits.ID_LENGTH} characters.")
    return cell.partition(".")[0] if WHOLE_FLOAT.fullmatch(cell) else str(cell)


def ids(table: Table, key: str | int, *, lenient: bool = False) -> list[str]:
    return table.parsed(key, animal_id, "", lenient=lenient)


def required_ids(table: Table, key: str | int) -> list[str]:
    found = ids(table, key)
    _require(table, key, found)
    return found


def identities(table: Table) -> tuple[list[str], dict[int, tuple[str, ...]]]:
    """Each row's ID, from the first column that has one, and by row index its other IDs."""
    main, *others = (key for key in IDENTIFIERS if key in table)
    found = ids(table, main)
    aliases: dict[int, tuple[str, ...]] = {}
    for key in others:
        for index, alias in enumerate(ids(table, key, lenient=True)):
            if not found[index]:
                found[index] = alias
            elif alias != found[index] and _is_distinctive(alias, key):
                aliases[index] = (*aliases.get(index, ()), alias)
    _require(table, main, found)
    return found, aliases


def parents(table: Table) -> Parents:
    aliases: dict[int, tuple[tuple[str, str], ...]] = {}

    def either(key: str, second_key: str, *, same_animal: bool = True) -> list[str]:
        found = ids(table, key)
        for index, second in enumerate(ids(table, second_key) if second_key in table else ()):
            if second and not re.search(r"\d", found[index]):  # blank, or only a name
                found[index] = second
            elif same_animal and second and second != found[index]:
                aliases[index] = (*aliases.get(index, ()), (found[index], second))
        return found

    # Farms reuse barn numbers, so a dam's is not taken for another spelling of her registration.
    dams = either("dam", "dam_number", same_animal=False)
    males = (either("sire", "sire_naab"), either("mgs", "mgs_naab"), ids(table, "mggs"))
    stacked = "sire_stack" in table or any(map(STACK_JOINT.search, set(males[0])))
    for index, stack in enumerate(_stacks(table) if stacked else ()):
        for found, name in zip(males, stack, strict=False):
            if not found[index] or STACK_JOINT.search(found[index]):
                found[index] = name
            elif name and name.casefold() != found[index].casefold() and re.search(r"\d", found[index]):
                aliases[index] = (*aliases.get(index, ()), (found[index], name))
    return Parents(males[0], dams, males[1], males[2], aliases)


def _stacks(table: Table) -> list[list[str]]:
    """Each row's sire, maternal grandsire and so on, from a column of its own or else the sire's."""

    def stack(cell: str) -> list[str]:
        if cell.lower() in UNKNOWN:
            return []
        parts = re.split(rf"{STACK_JOINT.pattern}|(?<!\bN)\s*/\s*", cell, flags=re.IGNORECASE)
        if len(parts) == 1 and plain(table.heading("sire_stack")) == "pedigree":
            raise ValueError("This is not of the form Sire x MGS, so no parents are taken from it.")
        return [animal_id(part.strip()) for part in parts]

    none: list[str] = []
    own = table.parsed("sire_stack", stack, none, lenient=True)
    in_sire = table.parsed("sire", lambda cell: stack(cell) if STACK_JOINT.search(cell) else [], none)
    return [first or second for first, second in zip(own, in_sire, strict=True)]


def names(table: Table) -> list[str]:
    def name(cell: str) -> str:
        words = re.sub(r"[\x00-\x1f]", " ", cell).split()
        return "" if cell in ("-", ".", "NA", "N/A") else " ".join(words)[: limits.NAME_LENGTH]

    return table.parsed("name", name, "")


def _is_distinctive(alias: str, key: str) -> bool:
    """Not a word such as "grade", which many share, nor a short tag that may be another cow's barn number."""
    return bool(re.search(r"\d", alias)) and (key != "ear_tag" or len(alias) >= SHORTEST_UNIQUE_TAG)


def _require(table: Table, key: str | int, found: list[str]) -> None:
    cells = table.column(key)
    for index, animal in enumerate(found):
        if not animal and (cells[index].lower() in UNKNOWN or ALL_ZEROS.fullmatch(cells[index])):
            meaning = "This stands for an unknown animal." if cells[index] else "The ID is missing."
            table.fault(index, key, f"{meaning} Give the animal an ID, or remove the row.")
