"""Finds the row of headings, or supposes the columns of a file that has none."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from herds.files import bare
from herds.files.bare import NUMBER_LIKE, VALUE
from herds.files.columns import INBREEDING, PEDIGREE, PRICES, signature
from herds.files.formats import PLINK
from herds.files.grids import Grid, usual_width
from herds.files.header import Header
from herds.files.layouts import IDENTIFIERS, Layout
from herds.files.mapping import labels, map_columns
from herds.files.matrices import as_matrix, lists_pairs
from herds.files.reading import Choices
from herds.files.words import plain
from wording import Sentence, Severity, joined

ROW_NAMES = Sentence(
    "files.row_names", Severity.NOTE, "The first column has no heading, and is taken as row names."
)
ROW_NAMES_AS_IDS = Sentence(
    "files.row_names_as_ids",
    Severity.NOTE,
    "The first column has no heading, and is taken as the animals' IDs.",
)
COLUMN_AS = Sentence("files.column_as", Severity.PHRASE, "column {number} as {key}")
NO_HEADINGS = Sentence(
    "files.no_headings", Severity.WARNING, "The file has no headings, so Sireweb takes {columns}."
)


def find_header(grid: Grid, layout: Layout, choices: Choices) -> Header:
    """The row that names the most columns; failing that, the likeliest row, for a person to map."""
    return _HeaderSearch(grid, layout, choices).header()


class _HeaderSearch:
    def __init__(self, grid: Grid, layout: Layout, choices: Choices) -> None:
        self.grid, self.layout, self.choices = grid, layout, choices
        self.width = usual_width(grid.rows)

    def header(self) -> Header:
        headers = [self._at(row, cells) for row, cells in self.grid.rows] + self._commented()
        headers.sort(key=lambda header: header.row)
        if not headers:
            return self._without_headings(self.grid.top[-1][0] + 1)
        first = next((header for header in headers if self._is_wide(header)), headers[0])
        best = max(
            (header for header in headers if not self._is_data(header, header.row <= first.row)),
            key=lambda header: (
                *(header.chosen, header.complete, len(header.positions)),
                *(not self.grid.is_comment(dict(self.grid.top)[header.row]), self._is_wide(header)),
                -header.row,
            ),
            default=None,
        )
        # A title such as "Cow" names a column too, but is not as wide as the table.
        if best and (best.chosen or (best.complete and (len(best.positions) > 1 or self._is_wide(best)))):
            return self._aligned(best)
        if self.layout is INBREEDING:
            across = (header for header in headers if _filled(header.cells) >= max(self.width - 1, 2))
            if matrix := as_matrix(next(across, headers[0])):
                return matrix
        if best and len(best.positions) > 1:
            return self._aligned(best)
        named = [plain(cell) for cell in first.cells if cell]
        if any(named == [f"{letter}{at + 1}" for at in range(len(named))] for letter in "vx"):
            return self._without_headings(first.row + 1)  # R's stand-ins for headings
        if bare.looks_like_data(first.cells, first.below) or self._opens_a_bare_list(first):
            full = (row for row, cells in self.grid.rows if row < first.row and VALUE.fullmatch(cells[0]))
            return self._without_headings(next(full, first.row))
        if self._is_title_of_a_bare_list(first):
            return self._without_headings(first.row + 1)
        return self._aligned(first)

    def _at(self, row: int, cells: list[str], *, unheaded: bool = False) -> Header:
        """A person may name a column that has no heading, but that says nothing of where the headings are."""
        headings = _distinct(cells)
        code = signature(headings)
        stored = self.choices.mappings.get(code)
        named = labels(headings) if unheaded else headings
        columns = map_columns(named, cells, self.layout, self.choices.columns, stored)
        complete = not self.layout.missing(columns.candidates)
        return Header(self.grid, row, cells, headings, columns, code, complete, chosen=stored is not None)

    def _commented(self) -> list[Header]:
        """Headings behind a #, told from other comments by standing over the columns."""
        found = []
        lengths = {len(cells) for _, cells in self.grid.rows}
        for row, cells in self.grid.top:
            if not self.grid.is_comment(cells):
                continue
            if self.grid.delimiter == " ":
                cells = [word for cell in cells if (word := cell.strip("#,;"))]
            header = self._at(row, cells)
            if self.grid.delimiter == " ":
                opens = 0 in map(header.positions.get, (*IDENTIFIERS, "cow")) or cells[:1] == ["FID"]
                fits = opens and 2 * len(header.positions) >= len(cells) <= max(lengths, default=len(cells))
                fits = fits and header.complete
            else:
                spans = not lengths or bool({len(cells), len(cells) + 1} & lengths)
                fits = (header.complete and spans) or (
                    cells[0] == "#" and _filled(cells) >= max(self.width, 2)
                )
                fits = fits or (header.complete and len(header.positions) > 1 and max(lengths) > 1)
            if fits or header.chosen:
                found.append(header)
        return found

    def _is_wide(self, header: Header) -> bool:
        return _filled(header.cells) > self.width / 2

    def _is_data(self, header: Header, on_top: bool) -> bool:
        """Values such as "cow" and "active" are headings elsewhere. They come with numbers, or recur."""
        if header.chosen or not header.positions:
            return not (header.chosen or on_top)
        own = header.cells
        others = header.below if on_top else [cells for _, cells in self.grid.top]
        recurs = all(
            any(cells != own and cells[at : at + 1] == [own[at]] and _filled(cells) > 1 for cells in others)
            for at in header.positions.values()
        )
        if on_top and not VALUE.fullmatch(own[0]):
            return recurs and bare.looks_like_data(own, others)
        return recurs or 2 * sum(bool(NUMBER_LIKE.fullmatch(cell)) for cell in own) >= len(header.positions)

    def _opens_a_bare_list(self, first: Header) -> bool:
        return (
            self.layout in (PEDIGREE, PRICES)
            and bool(re.search(r"\d", first.cells[0]))
            and not first.positions
        )

    def _is_title_of_a_bare_list(self, first: Header) -> bool:
        """Split at its spaces, a title has cells, but seldom as many as the rows."""
        lengths = {len(cells) for cells in first.below}
        unlike = len(lengths) == 1 and len(first.cells) not in lengths
        return self.grid.delimiter == " " and self.layout is PEDIGREE and unlike and not first.positions

    def _aligned(self, header: Header) -> Header:
        """R gives its row names no heading, and pedigrees may have further columns that have none."""
        cells, below, remark = header.cells, header.below, ""
        longer = [row for row in below if any(row[len(cells) :])]
        if self.grid.delimiter and 2 * len(longer) > len(below):
            if all(len(row) == len(cells) + 1 for row in below) and self._has_row_names(header):
                cells, remark = ["", *cells], ROW_NAMES()
            elif self.layout is PEDIGREE and header.complete:
                cells = cells + [""] * (max(map(len, below)) - len(cells))
        header = replace(self._at(header.row, cells, unheaded=True), remark=remark)
        return self._identified_by_row_names(header)

    def _has_row_names(self, header: Header) -> bool:
        below, positions = header.below, header.positions
        if len({row[0] for row in below}) < len(below):
            return False
        if (
            self.layout is PEDIGREE
            and {positions.get("sire"), positions.get("dam")} == {1, 2}
            and positions.get("id") == 0
        ):
            years = all(re.fullmatch(r"(19|20)\d\d", row[-1]) for row in below) and len(header.cells) == 3
            likely = self.grid.quoted or (bare.are_row_numbers(below) and not years)
            return bare.pedigree_start(bare.sample(self.grid, header.row), likely=int(likely)) == 1
        # With commas, a number such as 1,250 may have been split in two.
        numbered = bare.are_row_numbers(below) and self.grid.delimiter != ","
        unnamed = self.layout is PEDIGREE and positions.keys().isdisjoint(IDENTIFIERS)
        return self.grid.quoted or numbered or unnamed

    def _identified_by_row_names(self, header: Header) -> Header:
        """As in a data frame whose index is the ID. Mere row numbers do only if no other column could be."""
        below, columns = header.below, header.columns
        if (
            header.cells[0]
            or header.chosen
            or 0 in columns.told
            or self.layout.missing(header.positions) != ["id"]
        ):
            return header
        others = _filled(header.cells) > len(header.positions)
        if len({row[0] for row in below} - {""}) < len(below) or not header.positions:
            return header
        if others and (bare.are_row_numbers(below) or bare.are_row_numbers(below[1:])):
            return header
        return replace(
            header,
            columns=replace(columns, candidates={"id": [0]} | columns.candidates),
            complete=True,
            remark=ROW_NAMES_AS_IDS(),
        )

    def _without_headings(self, start: int) -> Header:
        """Pedigrees, price lists and lists of pairs often come bare, in their customary order."""
        rows = [cells for row, cells in self.grid.rows if row >= start]
        usual, form = self._customary(start, rows) if rows else ([], "")
        width = max(map(len, rows), default=0)
        headings = labels([""] * width)
        # Files without headings have nothing in common, so a mapping is remembered by the first row.
        code = signature([*headings, ",".join(rows[0] if rows else ())])
        stored = self.choices.mappings.get(code)
        columns = map_columns(headings, usual, self.layout, self.choices.columns, stored)
        complete = not self.layout.missing(columns.candidates)
        taken = joined((COLUMN_AS(number=at + 1, key=key) for key, at in columns.positions.items()), by=", ")
        remark = NO_HEADINGS(columns=taken)
        header = Header(self.grid, start - 1, [], headings, columns, code, complete, stored is not None)
        return replace(header, assumed=True, form=form, remark=remark)

    def _customary(self, start: int, rows: list[list[str]]) -> tuple[list[str], str]:
        cells = rows[0]
        width = len(cells) if not self.grid.sheet else self.width
        if self.layout is PEDIGREE and len(cells) >= 3:
            rows = bare.sample(self.grid, start - 1)
            if bare.is_plink(rows, self.grid.file):
                return ["", "id", "sire", "dam"], PLINK
            offset = 0 if len(cells) == 3 else bare.pedigree_start(rows)
            return ([] if offset is None else [*[""] * offset, "id", "sire", "dam"]), ""
        if self.layout is PRICES and width == 2 and NUMBER_LIKE.fullmatch(cells[1]):
            return ["id", "price"], ""
        if self.layout is INBREEDING and width == 3 and lists_pairs(rows):
            return ["cow", "sire", "inbreeding"], ""
        return [], ""


def _distinct(headings: Sequence[str]) -> list[str]:
    """Headings on one line each, with repeats numbered so that a mapping can tell them apart."""
    seen: Counter[str] = Counter()
    result = []
    for heading in (" ".join(heading.split()) for heading in headings):
        seen[key := heading.casefold()] += 1
        result.append(f"{heading} #{seen[key]}" if heading and seen[key] > 1 else heading)
    return result


def _filled(cells: Sequence[str]) -> int:
    return sum(map(bool, cells))
