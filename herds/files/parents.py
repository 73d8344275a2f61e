"""Each row's parents, from all the columns that name them."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from herds.files.animal_ids import NAAB_CODE, STACK_JOINT, UNKNOWN, animal_id
from herds.files.bare import UNKNOWN_GROUP
from herds.files.file_table import FileTable
from herds.files.words import plain
from wording import Sentence, Severity

SIRE_IDS_UNLINKED = Sentence(
    "files.sire_ids_unlinked",
    Severity.WARNING,
    "This bull is used. The one on record goes by another kind of ID, and is not taken to be the same.",
)
UNKNOWN_PARENT_GROUP = Sentence(
    "files.unknown_parent_group",
    Severity.NOTE,
    "This is taken as a group of unknown parents, not as an animal.",
)
PARENT_CORRECTED = Sentence(
    "files.parent_corrected",
    Severity.NOTE,
    "The DNA test found another parent than the one on record, and is believed.",
)
NOT_A_STACK = Sentence(
    "files.not_a_stack",
    Severity.SERIOUS,
    "This is not of the form Sire x MGS, so no parents are taken from it.",
)

# What a laboratory writes where it has no parent to name.
VERDICT = re.compile(
    r"(not?|un|non)[ -]?(match|test|genotyp|found|avail|result|sire|dam|mgs|record|submit|confirm|determ|"
    r"identif|verif|qualif|resolv|known|in ).*|(sire|dam|mgs|parent(age)?) (not|un|ok|confirm|conflict).*"
    r"|yes|no|true|false|ok|same|match(ed|es)?|(in)?correct(ed)?|confirmed|verified|qualifie[sd]|excluded"
    r"|conflict|pending|multiple( sires)?"
    r"|(no|sin) (coincid|prueba|probad|encontr|confirm|determ|identif|verif|resultado).*"
    r"|s[ií]|coincide|(in)?correct[oa]|(confirm|verific)ad[oa]|excluid[oa]|conflicto|pendiente|varios",
    re.IGNORECASE,
)
DIGIT = re.compile(r"\d")

Aliases = dict[int, tuple[tuple[str, str], ...]]  # by row index


@dataclass(frozen=True)
class Parents:
    sires: list[str]
    dams: list[str]
    mgs: list[str]
    mggs: list[str]
    aliases: Aliases


def parents(table: FileTable) -> Parents:
    aliases: Aliases = {}
    males = (_male(table, "sire", aliases), _male(table, "mgs", aliases), _merged(table, "mggs", aliases))
    # Farms reuse barn numbers, so a dam's is not taken for another spelling of her registration.
    dams = _first([_merged(table, key, {}) for key in ("dam", "dam_number") if key in table], len(table.rows))
    if "genomic_dam" in table:
        tested = _merged(table, "genomic_dam", {})
        _report_corrections(table, "genomic_dam", tested, dams)
        dams = _first([tested, dams], len(dams))
    stacked = "sire_stack" in table or any(map(STACK_JOINT.search, set(males[0])))
    for index, stack in enumerate(_stacks(table) if stacked else ()):
        for found, name in zip(males, stack, strict=False):
            if not found[index] or STACK_JOINT.search(found[index]):
                found[index] = name
            elif name and name.casefold() != found[index].casefold() and DIGIT.search(found[index]):
                _alias(aliases, index, found[index], name)
    return Parents(males[0], dams, males[1], males[2], aliases)


def _male(table: FileTable, key: str, aliases: Aliases) -> list[str]:
    """The one that a DNA test found, else the one on record, by an ID if there is one and else by name."""
    recorded = _merged(table, key, aliases)
    coded = _merged(table, f"{key}_naab", aliases) if f"{key}_naab" in table else []
    tested = _merged(table, f"genomic_{key}", aliases) if f"genomic_{key}" in table else []
    named = _merged(table, f"{key}_name", {}) if f"{key}_name" in table else []
    found = _first([tested, recorded, coded, named], len(recorded))
    if not tested:
        for index, code in enumerate(coded):
            _alias(aliases, index, found[index], code)
        return found
    if "submitted" in table.layout.words(table.heading(f"{key}_naab")):
        recorded = _first([recorded, coded], len(recorded))
    _report_corrections(table, f"genomic_{key}", tested, recorded)
    unsure = {}
    for index, (test, record) in enumerate(zip(tested, recorded, strict=True)):
        code = coded[index] if coded else ""
        if test and _differ(test, record):
            found[index] = test  # and the row does not say whose the code is
        elif not test or _same(test, record):
            _alias(aliases, index, found[index], code)
        elif _differ(code, record):
            _alias(aliases, index, test, code)
        elif not record and not _differ(test, code):
            _alias(aliases, index, found[index], code)
        elif other := next((other for other in (code, record) if _spelled_otherwise(test, other)), ""):
            unsure[index] = (test, other)
    _alias_where_rows_agree(table, f"genomic_{key}", unsure, aliases)
    return found


def _alias_where_rows_agree(
    table: FileTable, key: str, pairs: dict[int, tuple[str, str]], aliases: Aliases
) -> None:
    """A registration by DNA and a code on record are one bull, unless the record is wrong."""
    together = Counter(pairs.values())
    apart = Counter(name for pair in pairs.values() for name in pair)
    agreed = {
        pair for pair, rows in together.items() if rows > 1 and all(2 * rows > apart[name] for name in pair)
    }
    for index, pair in pairs.items():
        if pair in agreed:
            _alias(aliases, index, *pair)
    known = {name for pair in agreed for name in pair}
    table.warn(
        [index for index, pair in pairs.items() if pair[0] not in known],
        key,
        SIRE_IDS_UNLINKED(),
    )


def _merged(table: FileTable, key: str, aliases: Aliases) -> list[str]:
    """One ID from all the columns of a key. A NAAB code beside a registration is the same bull's."""
    columns = [_parent_ids(table, position, key) for position in table.all_positions(key)]
    found = _first(columns, len(table.rows))
    for column in columns if len(columns) > 1 else ():
        for index, other in enumerate(column):
            if _spelled_otherwise(found[index], other):
                _alias(aliases, index, found[index], other)
    return found


def _first(columns: Sequence[list[str]], rows: int) -> list[str]:
    """In each row, the first ID; failing that, the first name."""
    columns = [column for column in columns if column]
    if len(columns) < 2:
        return columns[0] if columns else [""] * rows
    return [
        next(filter(DIGIT.search, row), "") or next(filter(None, row), "")
        for row in zip(*columns, strict=True)
    ]


def _parent_ids(table: FileTable, position: int, key: str) -> list[str]:
    genomic = key.startswith("genomic_")
    groups: set[str] = set()

    def parent(cell: str) -> str:
        if cell[0] in "-Uu" and cell != "-1" and UNKNOWN_GROUP.fullmatch(cell):
            groups.add(cell)
            return ""
        if not cell[-1].isdigit() and (VERDICT.fullmatch(cell) or (genomic and len(cell) == 1)):
            return ""
        return animal_id(cell)

    # A second column or a name is a help, and no reason to refuse a file.
    spare = position != table.positions[key] or key.endswith("_name")
    found = table.parsed(position, parent, "", lenient=spare)
    if groups:
        indexes = [index for index, cell in enumerate(table.column(position)) if cell in groups]
        table.warn(indexes, position, UNKNOWN_PARENT_GROUP())
    return found


def _report_corrections(table: FileTable, key: str, tested: list[str], recorded: list[str]) -> None:
    indexes = [index for index, pair in enumerate(zip(tested, recorded, strict=True)) if _differ(*pair)]
    table.warn(indexes, key, PARENT_CORRECTED())


def _alias(aliases: Aliases, index: int, animal: str, other: str) -> None:
    if other and other != animal and DIGIT.search(animal) and (animal, other) not in aliases.get(index, ()):
        aliases[index] = (*aliases.get(index, ()), (animal, other))


def _kind(animal: str) -> str:
    if NAAB_CODE.fullmatch(animal):
        return "code"
    if not DIGIT.search(animal):
        return "name" if animal else ""
    return "registration" if len(animal) > 6 else "number"


def _same(one: str, other: str) -> bool:
    """Whatever the padding, the country's spelling or the stud's code for sexed semen."""

    def core(animal: str) -> str:
        digits = re.search(r"\d+$", animal)
        return digits[0][-12:].lstrip("0") if digits and _kind(animal) != "number" else plain(animal)

    return _kind(one) == _kind(other) and core(one) == core(other)


def _differ(one: str, other: str) -> bool:
    return bool(one) and _kind(one) == _kind(other) and not _same(one, other)


def _spelled_otherwise(one: str, other: str) -> bool:
    return {_kind(one), _kind(other)} == {"code", "registration"}


def _stacks(table: FileTable) -> list[list[str]]:
    """Each row's sire, maternal grandsire and so on, from a column of its own or else the sire's."""

    def stack(cell: str) -> list[str]:
        if cell.lower() in UNKNOWN:
            return []
        parts = re.split(rf"{STACK_JOINT.pattern}|(?<!\bN)\s*/\s*", cell, flags=re.IGNORECASE)
        if len(parts) == 1 and table.layout.words(table.heading("sire_stack")) == {"pedigree"}:
            raise ValueError(NOT_A_STACK())
        return [animal_id(part.strip()) for part in parts]

    none: list[str] = []
    own = table.parsed("sire_stack", stack, none, lenient=True)
    in_sire = table.parsed("sire", lambda cell: stack(cell) if STACK_JOINT.search(cell) else [], none)
    return [first or second for first, second in zip(own, in_sire, strict=True)]
