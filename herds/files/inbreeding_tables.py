"""Tables of expected progeny inbreeding or of relationships: a row for each pair, or cows by bulls."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from herds.files import limits
from herds.files.animal_ids import animal_id, required_ids
from herds.files.columns import INBREEDING, NOT_A_BULL
from herds.files.file_table import ANIMAL, FileTable
from herds.files.numbers import Quantity, numbers
from herds.files.reading import NO_CHOICES, Choices, Log, Reading, Source
from herds.files.records import InbreedingTable, Notice, reason_of
from herds.files.relationships import SELF, WrittenValues
from herds.files.table_loader import load_tables
from herds.files.words import plain
from wording import Sentence, Severity
from wording.nouns import BULLS, COWS

INBREEDING_NAME = Sentence("files.inbreeding_name", Severity.PHRASE, "Inbreeding")
TOO_MANY_PAIRS = Sentence(
    "files.too_many_pairs",
    Severity.ERROR,
    "The table has {cows} by {bulls}. The limit is {count:,} pair.",
    "The table has {cows} by {bulls}. The limit is {count:,} pairs.",
)
NO_VALUES = Sentence("files.no_values", Severity.ERROR, "The table has no values.")
USUAL_VALUE_HIGH = Sentence(
    "files.usual_value_high",
    Severity.WARNING,
    "The usual value is {usual:.0f}%, more than a bull gives with his own daughter. If these are "
    "relationships, or genomic figures on another scale, they are not inbreeding.",
)
WRONG_UNIT = Sentence(
    "files.wrong_unit",
    Severity.ERROR,
    "An animal's value with itself is about {own:.2g}, so the unit is not {unit}. Leave the unit to be "
    "told from the file.",
)
READ_AS_RELATIONSHIPS = Sentence(
    "files.read_as_relationships",
    Severity.NOTE,
    "These are read as relationships, and a calf's inbreeding as half that of its parents.",
)
COLUMN_WITHOUT_NUMBERS = Sentence(
    "files.column_without_numbers", Severity.WARNING, "This column holds no numbers, and is left out."
)
COLUMN_WITHOUT_ID = Sentence(
    "files.column_without_id", Severity.ERROR, "This column has values but no ID above them."
)
ABOVE_100 = Sentence("files.above_100", Severity.ERROR, "Inbreeding cannot be above 100.")
UNIT_UNCLEAR = Sentence(
    "files.unit_unclear",
    Severity.ERROR,
    "No value is larger than this, which could mean {percent:g}% or, as a fraction, {fraction:g}%, or as "
    'a relationship {relationship:g}%. Add "percent", "fraction" or "relationship" to the heading (in a '
    "cows-by-bulls table, to the corner cell). You can choose the unit on the upload page, or with "
    "--inbreeding-unit.",
)
FRACTION_ABOVE_1 = Sentence(
    "files.fraction_above_1", Severity.ERROR, "A fraction cannot be above 1. Are these percentages?"
)
SMALL_PERCENTAGES = Sentence(
    "files.small_percentages",
    Severity.SERIOUS,
    "The values are read as percent, though none is larger than this.",
)
PAIR_REPEATED = Sentence(
    "files.pair_repeated",
    Severity.ERROR,
    "Cow {cow} and bull {bull} already have {percent:g}%. Keep one value.",
)

# Genomic estimates can be negative.
VALUE = Quantity(INBREEDING_NAME(), least=-100, most=200, usual=200, percent=True)
LARGEST_FRACTION = 0.5  # no mating of cattle comes near it; a parent and its offspring give 0.25
PARENT_AND_OFFSPRING = 25.0  # percent
NOT_HALVED = re.compile(
    r"inbreeding|kinship|coancestry|consanguinidad|endogamia|coancestr[ií]a", re.IGNORECASE
)
RELATIONSHIP = re.compile(r"relationship|relatedness|parentesco|\b(grm|nrm|[ag][ -]matrix)\b", re.IGNORECASE)


@dataclass(frozen=True)
class _ValueColumn:
    """One column of values, with the cow and the bull of each."""

    table: FileTable
    position: int
    cows: NDArray[np.intp]
    sires: NDArray[np.intp]
    percent: NDArray[np.float64]
    mirrored: bool = False  # it only fills in pairs that the table does not give


def read_inbreeding(sources: Sequence[Source], choices: Choices = NO_CHOICES) -> Reading[InbreedingTable]:
    log = Log()
    cows: dict[str, int] = {}
    sires: dict[str, int] = {}
    columns = [
        column
        for table in load_tables(sources, INBREEDING, choices, log)
        for column in _columns(table, cows, sires)
    ]
    file = ", ".join(source.name for source in sources)
    if len(cows) * len(sires) > limits.INBREEDING_PAIRS:
        message = TOO_MANY_PAIRS(limits.INBREEDING_PAIRS, cows=COWS(len(cows)), bulls=BULLS(len(sires)))
        log.faults.add(Notice(message, file))
    log.stop_on_faults()
    percent = np.full((len(cows), len(sires)), np.nan)
    names = list(cows), list(sires)
    for column in sorted(columns, key=lambda column: column.mirrored):
        _enter(column, percent, *names)
    if np.isnan(percent).all():
        log.faults.add(Notice(NO_VALUES(), file))
    elif percent.size > 9 and (usual := np.nanmedian(percent)) > PARENT_AND_OFFSPRING:
        message = USUAL_VALUE_HIGH(usual=usual)
        log.warnings.add(Notice(message, file))
    return log.finish(InbreedingTable(file, list(cows), list(sires), percent))


def _columns(table: FileTable, cows: dict[str, int], sires: dict[str, int]) -> list[_ValueColumn]:
    down = required_ids(table, "cow")
    if not table.matrix:
        pairs = {
            table.positions["inbreeding"]: (
                _indexes(down, cows),
                _indexes(required_ids(table, "sire"), sires),
            )
        }
    else:
        turned = plain(table.heading("cow")) in (
            "sire",
            "sireid",
            "bull",
            "bullid",
            "naab",
            "sirecow",
            "bullcow",
            *("toro", "toros", "iddeltoro", "semental", "torovaca"),
        )
        side, top = (sires, cows) if turned else (cows, sires)
        rows = _indexes(down, side)
        pairs = {}
        for position, animal in _as_down_the_side(_across(table), down).items():
            across = np.broadcast_to(_indexes([animal], top), rows.shape)
            pairs[position] = (across, rows) if turned else (rows, across)
    values = {position: np.array(numbers(table, position, VALUE), dtype=np.float64) for position in pairs}
    columns = [_ValueColumn(table, position, *pair, values[position]) for position, pair in pairs.items()]
    if not columns or len(cows) * len(sires) > limits.INBREEDING_PAIRS:
        return []
    as_sire = np.array([sires.get(cow, -1) for cow in cows], dtype=np.intp)
    own = np.concatenate([as_sire[column.cows] == column.sires for column in columns])
    written = np.concatenate([column.percent for column in columns])
    found = WrittenValues(written[own & ~np.isnan(written)], written[~own & ~np.isnan(written)])
    unit = _unit(table, found)
    if unit is None:
        return []
    _to_percent(table, values, unit)
    # Such a table gives each pair once, in either order.
    one_set = unit.startswith("relationship") and not table.matrix and 2 * (as_sire >= 0).sum() >= len(cows)
    return columns + _mirrored(columns, cows, sires) if found.has_diagonal or one_set else columns


def _mirrored(columns: list[_ValueColumn], cows: dict[str, int], sires: dict[str, int]) -> list[_ValueColumn]:
    as_sire, as_cow = _indexes(list(cows), sires), _indexes(list(sires), cows)
    return [
        replace(column, cows=as_cow[column.sires], sires=as_sire[column.cows], mirrored=True)
        for column in columns
    ]


def _unit(table: FileTable, pairs: WrittenValues) -> str | None:
    """The unit if anything tells it, or None for a table that cannot be used."""
    chosen = table.choices.inbreeding_unit
    unit: str = chosen or _stated_unit(table)
    objection = ""
    if pairs.has_diagonal:
        unit = pairs.unit
        if chosen and not unit.startswith(chosen):
            objection = WRONG_UNIT(own=np.median(pairs.own), unit=chosen)
    elif chosen == "relationship" and _stated_unit(table) == "relationship_percent":
        unit = "relationship_percent"
    if pairs.has_diagonal or unit.startswith("relationship"):
        objection = objection or pairs.objection(unit)
    if objection:
        table.log.faults.add(Notice(objection, table.file))
        return None
    if unit.startswith("relationship") and not chosen:
        message = READ_AS_RELATIONSHIPS()
        table.log.warnings.add(Notice(message, table.file))
    return unit


def _across(table: FileTable) -> dict[int, str]:
    """The animals in the headings of a cows-by-bulls table."""
    found = {}
    for position, cells in table.cells.items():
        heading = re.sub(r" #\d+$", "", table.headings[position])
        if position == table.positions["cow"] or plain(heading) in NOT_A_BULL or not (heading or any(cells)):
            continue
        if position in table.told:
            continue
        if any(map(str.isalpha, cells)) and not any(re.search(r"\d", cell) for cell in [heading, *cells]):
            table.warn([0], position, COLUMN_WITHOUT_NUMBERS())
            continue
        try:
            found[position], table.uses[position] = animal_id(heading), ANIMAL
            if not found[position]:
                raise ValueError(COLUMN_WITHOUT_ID())
        except ValueError as error:
            table.log.faults.add(
                Notice(reason_of(error), table.file, table.rows[0] - 1, str(position + 1), heading)
            )
    return found


def _as_down_the_side(across: dict[int, str], down: list[str]) -> dict[int, str]:
    """If the top only repeats the side, its spelling does not count. R, for one, makes X101 of 101."""

    def folded(animal: str) -> str:
        return re.sub(r"^x(?=\d)0*|(?<!\d)0+", "", plain(animal))

    spelled = {folded(animal): animal for animal in down}
    same = {at: spelled.get(folded(animal), "") for at, animal in across.items()}
    distinct = len(spelled) == len(set(down)) and len(set(same.values())) == len(across) > 1
    return same if distinct and all(same.values()) else across


def _indexes(animals: list[str], known: dict[str, int]) -> NDArray[np.intp]:
    return np.array([known.setdefault(animal, len(known)) for animal in animals], dtype=np.intp)


def _to_percent(table: FileTable, values: dict[int, NDArray[np.float64]], unit: str) -> None:
    """Scale the values in place. One with a % sign is a percentage whatever the rest are."""
    if unit.startswith("relationship"):
        for column in values.values():
            column *= 50 / SELF[unit]
        return
    for at, column in values.items():  # only a relationship, in percent, can be larger
        for index in np.flatnonzero(column > 100).tolist():
            table.fault(index, at, ABOVE_100())
    bare = {at: np.array([not cell.endswith("%") for cell in table.column(at)]) for at in values}
    sizes = {at: np.where(bare[at], np.abs(np.nan_to_num(column)), 0) for at, column in values.items()}
    if not any(size.any() for size in sizes.values()):
        return
    position = max(sizes, key=lambda at: sizes[at].max())
    index = int(sizes[position].argmax())
    largest = sizes[position][index]
    if not unit and largest < 1:
        message = UNIT_UNCLEAR(percent=largest, fraction=100 * largest, relationship=50 * largest)
        table.fault(index, position, message)
    elif unit == "fraction" and largest > 1:
        table.fault(index, position, FRACTION_ABOVE_1())
    elif unit == "fraction":
        for at, column in values.items():
            column[bare[at]] *= 100
    elif largest <= LARGEST_FRACTION:
        table.warn([index], position, SMALL_PERCENTAGES())


def _stated_unit(table: FileTable) -> str:
    for text in (table.heading("cow" if table.matrix else "inbreeding"), table.titles):
        percent = re.search(r"%|percent|pct|porcentaje|por ciento", text, re.IGNORECASE)
        fraction = re.search(r"fraction|proportion|fracci[oó]n|proporci[oó]n", text, re.IGNORECASE)
        if RELATIONSHIP.search(text) and not NOT_HALVED.search(text):
            signed = any(cell.endswith("%") for row in table.first_rows for cell in row)
            return "relationship_percent" if percent or signed else "relationship"
        if bool(percent) != bool(fraction):
            return "percent" if percent else "fraction"
    return ""


def _enter(column: _ValueColumn, percent: NDArray[np.float64], cows: list[str], sires: list[str]) -> None:
    given = np.flatnonzero(~np.isnan(column.percent))
    pairs, values = (column.cows[given], column.sires[given]), column.percent[given]
    # Entered last to first, so that of two rows for one pair the later is the one reported.
    new = np.flatnonzero(np.isnan(percent[pairs]))[::-1]
    percent[pairs[0][new], pairs[1][new]] = values[new]
    if column.mirrored:
        return
    for index in given[~np.isclose(percent[pairs], values, rtol=0, atol=1e-9)]:
        cow, sire = column.cows[index], column.sires[index]
        message = PAIR_REPEATED(cow=cows[cow], bull=sires[sire], percent=percent[cow, sire])
        column.table.fault(int(index), column.position, message)
