"""Numbers as people and spreadsheets write them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from herds.files.file_table import FileTable
from herds.files.grids import SheetDate, SheetNumber
from wording import Sentence, Severity

TRAIT_NAME = Sentence("files.trait_name", Severity.PHRASE, "A trait")
TRAIT_NOT_A_NUMBER = Sentence(
    "files.trait_not_a_number", Severity.WARNING, "This is not a number, so the trait is left blank."
)
NOT_A_NUMBER = Sentence("files.not_a_number", Severity.ERROR, "This is not a number.")
NOT_A_PERCENTAGE = Sentence("files.not_a_percentage", Severity.ERROR, "{quantity} is not a percentage.")
NUMBER_AS_DATE = Sentence(
    "files.number_as_date",
    Severity.ERROR,
    "The spreadsheet has turned this number into a date. Type it again as a number.",
)
DECIMAL_MARK_UNCLEAR = Sentence(
    "files.decimal_mark_unclear",
    Severity.ERROR,
    "This could be {whole} or a number with three decimals. Write it without a thousands separator or "
    "with two decimals. You can choose the decimal mark on the upload page, or with --decimal-mark.",
)
TOO_LOW = Sentence("files.too_low", Severity.ERROR, "{quantity} cannot be below {least:,.0f}.")
TOO_HIGH = Sentence("files.too_high", Severity.ERROR, "{quantity} cannot be above {most:,.0f}.")
NOT_WHOLE = Sentence("files.not_whole", Severity.ERROR, "{quantity} must be a whole number.")
READ_AS_THOUSANDS = Sentence(
    "files.read_as_thousands",
    Severity.WARNING,
    "Read as thousands. You can choose the decimal mark on the upload page, or with --decimal-mark.",
)

NO_VALUE = frozenset(
    {
        *("", "-", "--", "---", "–", "—", ".", "?", "\\n"),
        *("na", "n/a", "n.a.", "#n/a", "nan", "null", "none", "unknown"),
        *("n/d", "n.d.", "#n/d", "s/d", "sin dato", "sin datos", "no aplica", "no disponible"),
        *("ninguno", "ninguna", "desconocido", "desconocida"),
    }
)
NO_PRICE = frozenset(
    {
        *("call", "tbd", "tba", "poa", "ask", "inquire", "on request", "sold out", "$-", "$ -"),
        *("llamar", "llame", "consultar", "a consultar", "preguntar", "agotado", "sin precio"),
    }
)
DRESSING = re.compile(r"us\$|usd|cad|eur|dll?s\.?|[$€£]|%$", re.IGNORECASE)
SPACED_THOUSANDS = re.compile(r"(?<=\d)[ \u202f\u2009'’](?=\d{3}(\D|$))")
SIMPLE = re.compile(r"(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d{1,3})?", re.IGNORECASE)
GROUPED = {
    ".": re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?"),
    ",": re.compile(r"[1-9]\d{0,2}(\.\d{3})+(,\d*)?"),
}
EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
OTHER_MARK = {".": ",", ",": "."}
LARGEST = 1e9


@dataclass(frozen=True)
class Quantity:
    name: str  # a noun phrase that can open a sentence
    least: float = -LARGEST
    most: float = LARGEST
    usual: float = 10_000  # 12,345 above this size can only be 12.345
    whole: bool = False
    blanks: frozenset[str] = NO_VALUE
    percent: bool = False


TRAIT = Quantity(TRAIT_NAME(), usual=100_000)


def parse_number(text: str, decimal_mark: str = ".") -> float:
    """The mark matters only for a number like 1,234, which can be read either way."""
    sign, digits = _undress(text)
    mark = decimal_mark if EITHER_WAY.fullmatch(digits) else _decimal_mark(digits)
    if GROUPED[mark or "."].fullmatch(digits):
        digits = digits.replace(OTHER_MARK[mark or "."], "")
    if not SIMPLE.fullmatch(digits):
        raise ValueError(NOT_A_NUMBER())
    return sign * float(digits.replace(",", ".")) + 0.0


def numbers(table: FileTable, key: str | int, quantity: Quantity) -> list[float | None]:
    mark = _column_mark(table, key, quantity)

    def parse(cell: str) -> float | None:
        if cell.lower() in quantity.blanks:
            return None
        if cell.endswith("%") and not quantity.percent:
            raise ValueError(NOT_A_PERCENTAGE(quantity=quantity.name))
        if isinstance(cell, SheetDate):
            raise ValueError(NUMBER_AS_DATE())
        if not mark and _is_ambiguous(cell):
            whole = re.sub("[.,]", "", cell)
            raise ValueError(DECIMAL_MARK_UNCLEAR(whole=whole))
        number = parse_number(cell, "." if isinstance(cell, SheetNumber) else mark)
        if number < quantity.least:
            raise ValueError(TOO_LOW(quantity=quantity.name, least=quantity.least))
        if number > quantity.most:
            raise ValueError(TOO_HIGH(quantity=quantity.name, most=quantity.most))
        if quantity.whole and not number.is_integer():
            raise ValueError(NOT_WHOLE(quantity=quantity.name))
        return number

    return table.parsed(key, parse, None)


def optional_numbers(table: FileTable, position: int, *, quiet: bool = False) -> list[float | None] | None:
    """A column that nobody asked for, if it holds numbers."""
    cells = table.column(position)
    filled = {cell for cell in set(cells) if cell.lower() not in NO_VALUE}
    mark = _column_mark(table, position, TRAIT) or ("," if table.delimiter == ";" else ".")
    values = {}
    for cell in filled:
        try:
            values[cell] = parse_number(cell, "." if isinstance(cell, SheetNumber) else mark)
        except ValueError:
            continue
    values = {cell: value for cell, value in values.items() if abs(value) < LARGEST}
    unread = [index for index, cell in enumerate(cells) if cell in filled and cell not in values]
    if len(unread) * 4 >= sum(cell in values for cell in cells):
        return None
    table.warn([] if quiet else unread, position, TRAIT_NOT_A_NUMBER())
    return [values.get(cell) for cell in cells]


def _undress(text: str) -> tuple[int, str]:
    """The sign, and the digits with their marks."""
    if text.replace(".", "", 1).isdigit():
        return 1, text
    text = SPACED_THOUSANDS.sub("", DRESSING.sub("", text)).strip().replace("−", "-").replace("–", "-")
    if text.startswith("(") and text.endswith(")"):  # as accountants write a loss
        return -1, text[1:-1].strip()
    if text.endswith("-") and text[:1].isdigit() and not text.endswith((",-", ".-")):
        return -1, text[:-1].strip()
    if text.startswith(("-", "+")):
        return (-1 if text[0] == "-" else 1), text[1:].strip()
    return 1, text.removesuffix("-")


def _decimal_mark(digits: str) -> str:
    """The mark that a number's own shape implies, if any."""
    marks = re.findall("[.,]", digits)
    if not marks:
        return ""
    last: str = marks[-1]
    return OTHER_MARK[last] if marks.count(last) > 1 else last


def _is_ambiguous(cell: str) -> bool:
    return not isinstance(cell, SheetNumber) and bool(EITHER_WAY.fullmatch(_undress(cell)[1]))


def _evident_mark(cells: Iterable[str], usual: float = LARGEST) -> str:
    marks = set()
    for cell in cells:
        if ("." in cell or "," in cell) and not isinstance(cell, SheetNumber):
            digits = _undress(cell)[1]
            if EITHER_WAY.fullmatch(digits):
                if int(re.sub("[.,]", "", digits)) > usual:
                    marks.add(digits[-4])
            elif SIMPLE.fullmatch(digits) or any(shape.fullmatch(digits) for shape in GROUPED.values()):
                marks.add(_decimal_mark(digits))
    return marks.pop() if len(marks) == 1 else ""


def _column_mark(table: FileTable, key: str | int, quantity: Quantity) -> str:
    """The decimal mark of a column: as chosen, else as its other cells or the other columns show it."""
    if table.choices.decimal_mark:
        return table.choices.decimal_mark
    cells = set(table.column(key))
    doubtful = {cell for cell in cells if _is_ambiguous(cell)}
    if not doubtful:
        return "."
    if mark := _evident_mark(cells, quantity.usual):
        return mark
    if mark := _evident_mark(cell for column in table.cells.values() for cell in column[:1000]):
        return mark
    if table.delimiter == ",":
        return "."
    separators = {_undress(cell)[1][-4] for cell in doubtful}
    others = [cell for cell in cells - doubtful if cell.lower() not in quantity.blanks]
    whole = all(
        isinstance(cell, SheetNumber) or re.fullmatch(r"\d{1,3}", _undress(cell)[1]) for cell in others
    )
    if len(separators) == 1 and others and whole:
        indexes = [index for index, cell in enumerate(table.column(key)) if cell in doubtful]
        table.warn(indexes, key, READ_AS_THOUSANDS())
        return OTHER_MARK[separators.pop()]
    return ""
