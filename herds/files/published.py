"""Layouts that are known by position: NAAB's bull list and the fixed-width pedigrees."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from herds.files import formats
from herds.files.body import SUMMARY, fill
from herds.files.columns import HERD, PEDIGREE
from herds.files.file_table import FileTable
from herds.files.grids import Grid, Line
from herds.files.layouts import Layout
from herds.files.mapping import map_columns
from herds.files.reading import TOTAL_SKIPPED, Choices, Log, refusal
from herds.files.records import Notice
from herds.files.text import DecodedText
from herds.files.words import plain
from wording import Sentence, Severity

BULLS_NOT_HERD = Sentence("files.bulls_not_herd", Severity.ERROR, "This is NAAB's list of bulls, not a herd.")
OTHER_FIELDS = Sentence("files.other_fields", Severity.PHRASE, "the other {unread} of its {fields} fields")
PEDIGREE_ONLY = Sentence(
    "files.pedigree_only", Severity.ERROR, "This file ({format}) can be used only as a pedigree."
)
REST_OF_LINE = Sentence("files.rest_of_line", Severity.PHRASE, "the rest of each line")
FIELD_COUNT = Sentence(
    "files.field_count",
    Severity.ERROR,
    "This row has {count} field, where the first has {first}. Download the file again.",
    "This row has {count} fields, where the first has {first}. Download the file again.",
)
OTHER_AISS_LAYOUT = Sentence(
    "files.other_aiss_layout",
    Severity.ERROR,
    "Fields 90 and 95 are not a birth date and a status, so this is not the AISS layout that Sireweb "
    "knows. Save the bulls as a table with headings.",
)
ROW_OFF_LAYOUT = Sentence(
    "files.row_off_layout", Severity.ERROR, "This row does not fit the layout ({format})."
)
TITLE_SKIPPED = Sentence("files.title_skipped", Severity.NOTE, "Skipped as a title or a note.")

GENOMIC_HEADINGS = ("sireofrecord", "genomicsire", "suggestedsire", "futinbrd")
# Heading -> field, counted from 1. Releases add fields at the end.
AISS_FIELDS = {
    "NAAB code": 8,
    "Registration": 3,
    "Short name": 91,
    "Breed": 1,
    "NM$": 45,
    "Price": 89,
    "Sire": 92,
    "Maternal grandsire": 93,
    "Birth date": 90,
    "Status": 95,
    "Recessive codes": 94,
    "Sire calving ease": 48,
    "NM$ reliability": 46,
    "Expected future inbreeding": 133,
    "Genomic future inbreeding": 134,
}
AISS_LEAST_FIELDS = 95
AISS_START = re.compile(r"[A-Z]{2},[A-Z0-9]{3},[A-Z0-9.+]{1,12},([^,]*,){4}\d{1,3}[A-Z]{1,2}\d{1,5}", re.I)
AISS_MIDDLE = re.compile(
    r"(\d{8}|0*)(\.0)?,.*,[A-Z]?", re.I
)  # fields 90 to 95: a birth date first, a status last
CDCB_ID = r"[A-Z]{2}[A-Z0-9]{3}[A-Z0-9]{12}"
CDCB_PARENTS = r"[A-Z0-9 ]{34}"


@dataclass(frozen=True)
class FixedWidth:
    name: str
    shape: str
    fields: dict[str, tuple[int, int]]  # heading -> first and last character, counted from 1


FIXED_WIDTHS = (
    FixedWidth(
        formats.INTERBULL,
        r"200 [A-Z]{3}[A-Z0-9]{3}[MF][A-Z0-9 ]{12}( .{0,19}){0,2}( .*)?$",
        {"ID": (5, 23), "Sire": (25, 43), "Dam": (45, 63), "Birth date": (65, 72)},
    ),
    FixedWidth(
        formats.CDCB_1,
        rf"[^,;|\t][MF]{CDCB_ID}{CDCB_PARENTS}[A-Z0-9 ]{{17}}[\d ]{{8}}",
        {"ID": (3, 19), "Sire": (20, 36), "Dam": (37, 53), "Birth date": (71, 78)},
    ),
    FixedWidth(
        formats.CDCB_38,
        rf"[^,;|\t]{{3}}{CDCB_ID}{CDCB_PARENTS}[A-Z0-9 ]{{34}}[\d ]{{8}}",
        {
            "ID": (4, 20),
            "Sire": (21, 37),
            "Dam": (38, 54),
            "MGS": (55, 71),
            "Birth date": (89, 96),
            "Name": (99, 128),
        },
    ),
)


def fixed_table(
    file: str, form: str, headings: list[str], layout: Layout, choices: Choices, log: Log
) -> FileTable:
    columns = map_columns(headings, headings, layout, choices.columns)
    return FileTable(
        file=file,
        format=form,
        headings=headings,
        layout=layout,
        candidates=columns.candidates,
        told=columns.told,
        log=log,
        choices=choices,
        fixed=True,
    )


def aiss(grid: Grid, layout: Layout, choices: Choices, log: Log) -> FileTable | None:
    start = next((row for row, cells in grid.top[:10] if _is_aiss(cells)), None)
    if start is None or any(len(layout.match(cells)) > 2 for row, cells in grid.top if row < start):
        return None
    if layout is HERD:
        raise refusal(BULLS_NOT_HERD(), grid.file)
    table = fixed_table(grid.file, formats.AISS, list(AISS_FIELDS), layout, choices, log)
    table.delimiter = grid.delimiter
    read = {*AISS_FIELDS.values(), 2, 9}  # with the registration's country and the long name
    width = len(dict(grid.top)[start])
    table.unread = [OTHER_FIELDS(unread=sum(at not in read for at in range(1, width + 1)), fields=width)]
    fill(table, layout, _aiss_lines(grid, start, log))
    return table


def fixed_width(text: DecodedText, layout: Layout, choices: Choices, log: Log) -> FileTable | None:
    top = [_padded(line) for line in islice(filter(str.strip, text.lines()), 20)]
    for form in FIXED_WIDTHS:
        if sum(bool(re.match(form.shape, line, re.IGNORECASE)) for line in top) > len(top) / 3:
            if layout is not PEDIGREE:
                raise refusal(PEDIGREE_ONLY(format=form.name), text.name)
            table = fixed_table(text.name, form.name, list(form.fields), layout, choices, log)
            table.unread = [REST_OF_LINE()]
            fill(table, layout, _fixed_lines(text, form, log))
            return table
    return None


def name_export(table: FileTable, grid: Grid) -> None:
    """Say whose export a table with headings is, where the headings tell."""
    headings = set(map(plain, table.headings))
    if len(headings & {"bdat", "cbrd", "sid", "mgsid", "did", "rpro", "lact", "bname"}) > 1:
        table.format = formats.saved_as(formats.DAIRYCOMP, grid.format)
    elif "dhiid" in headings:
        table.format = formats.saved_as(formats.PCDART, grid.format)
    elif any(heading.startswith(GENOMIC_HEADINGS) for heading in headings):
        table.format = formats.saved_as(formats.GENOMIC_REPORT, grid.format)


def _is_aiss(cells: list[str]) -> bool:
    return len(cells) >= AISS_LEAST_FIELDS and bool(AISS_START.fullmatch(",".join(cells[:8])))


def _aiss_lines(grid: Grid, start: int, log: Log) -> Iterator[Line]:
    width = 0
    for row, cells in grid.lines():
        if row < start:
            continue
        width = width or len(cells)
        if SUMMARY.fullmatch(cells[0]) or (sum(map(bool, cells)) < 4 and len(cells[0]) != 2):
            log.warnings.add(Notice(TOTAL_SKIPPED(), grid.file, row, value=cells[0][:80]))
        elif len(cells) < AISS_LEAST_FIELDS or any(cells[width:]):
            message = FIELD_COUNT(len(cells), first=width)
            log.faults.add(Notice(message, grid.file, row))
        elif not AISS_MIDDLE.fullmatch(",".join(cells[89:95])):
            message = OTHER_AISS_LAYOUT()
            log.faults.add(Notice(message, grid.file, row, "90", cells[89]))
        else:
            cells += [""] * (max(AISS_FIELDS.values()) - len(cells))
            # A spreadsheet drops the number's leading zeros.
            number = cells[2].removesuffix(".0")
            cells[2] = (
                (cells[0] + cells[1].zfill(3) + number.zfill(12)).upper() if number.isalnum() else number
            )
            cells[90] = cells[90] or cells[8]
            cells[88] = cells[88] if cells[88].strip("0.") else ""
            yield row, [cells[field - 1] for field in AISS_FIELDS.values()]


def _fixed_lines(text: DecodedText, form: FixedWidth, log: Log) -> Iterator[Line]:
    shape = re.compile(form.shape, re.IGNORECASE)
    spans = [slice(first - 1, last) for first, last in form.fields.values()]
    for row, line in enumerate(text.lines(), start=1):
        if shape.match(_padded(line)):
            yield row, [line[span].strip() for span in spans]
        elif re.search(r"\d{9}", line):
            log.faults.add(Notice(ROW_OFF_LAYOUT(format=form.name), text.name, row, "", line[:60].strip()))
        elif line.strip():
            log.warnings.add(Notice(TITLE_SKIPPED(), text.name, row, "", line[:60].strip()))


def _padded(line: str) -> str:
    """Editors trim the blanks that stand for unknown parents at the end of a line."""
    return line.rstrip("\n").ljust(96)
