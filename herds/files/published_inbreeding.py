"""The inbreeding figures that evaluations publish for an animal, from a fuller pedigree than a farm's."""

from collections.abc import Iterable

from herds.files.file_table import FileTable
from herds.files.numbers import optional_numbers
from wording import Sentence, Severity

NO_PERCENTAGES = Sentence(
    "files.no_percentages", Severity.WARNING, "This column holds no percentages, so it is not used."
)
READ_AS_FRACTION = Sentence(
    "files.read_as_fraction", Severity.NOTE, "Read as a fraction, so that 0.08 is 8%."
)
PERCENTAGE_OUT_OF_RANGE = Sentence(
    "files.percentage_out_of_range",
    Severity.WARNING,
    "This is not a percentage up to {most:g}, so it is not used.",
)

MOST = 50.0  # percent; an animal's kinship with itself


def percentages(table: FileTable, key: str) -> list[float | None]:
    """These figures only refine an estimate, so a cell that cannot be used is no reason to refuse a file."""
    blank: list[float | None] = [None] * len(table.rows)
    if key not in table:
        return blank
    values = optional_numbers(table, table.positions[key])
    if values is None:
        filled = [index for index, cell in enumerate(table.column(key)) if any(map(str.isalnum, cell))]
        table.warn(filled, key, NO_PERCENTAGES())
        return blank
    if are_fractions(values) and not any(cell.endswith("%") for cell in table.column(key)):
        read = [index for index, value in enumerate(values) if value]
        table.warn(read, key, READ_AS_FRACTION())
        values = [None if value is None else round(100 * value, 6) for value in values]
    # A genomic figure may be a little below 0, for an animal from outside the breed.
    wrong = {index for index, value in enumerate(values) if value is not None and not -MOST < value <= MOST}
    table.warn(sorted(wrong), key, PERCENTAGE_OUT_OF_RANGE(most=MOST))
    return [
        None if value is None or index in wrong else max(value, 0.0) for index, value in enumerate(values)
    ]


def are_fractions(values: Iterable[float | None]) -> bool:
    """Percentages are published to one decimal, and no dairy breed is under half a percent."""
    given = [abs(value) for value in values if value]
    return bool(given) and max(given) < MOST / 100 and any(round(value, 1) != value for value in given)
