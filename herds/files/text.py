"""Decodes text files and splits them into cells."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from functools import partial
from itertools import islice

from herds.files.documents import Document
from herds.files.formats import DELIMITERS, separated_by
from herds.files.grids import TOP_COMMENTS, Grid, Line
from herds.files.reading import EMPTY_FILE, refusal
from herds.files.records import Notice
from wording import Sentence, Severity, joined

WESTERN = Sentence("files.western", Severity.PHRASE, "Western European (Windows-1252)")
CENTRAL = Sentence("files.central", Severity.PHRASE, "Central European (Windows-1250)")
CYRILLIC = Sentence("files.cyrillic", Severity.PHRASE, "Cyrillic (Windows-1251)")
GREEK = Sentence("files.greek", Severity.PHRASE, "Greek (Windows-1253)")
TURKISH = Sentence("files.turkish", Severity.PHRASE, "Turkish (Windows-1254)")
JAPANESE = Sentence("files.japanese", Severity.PHRASE, "Japanese (Windows-932)")
CHINESE = Sentence("files.chinese", Severity.PHRASE, "Chinese (Windows-936)")
MIXED_ENCODING = Sentence("files.mixed_encoding", Severity.PHRASE, "UTF-8, with stray bytes as Windows-1252")
NOT_A_TABLE = Sentence(
    "files.not_a_table",
    Severity.ERROR,
    "This is not a table. Use CSV or other text, an Excel workbook, or a zip.",
)
WEB_PAGE = Sentence(
    "files.web_page",
    Severity.ERROR,
    "This is a web page or XML. Open it in Excel and save it as xlsx or CSV.",
)
ENCODING_GUESSED = Sentence(
    "files.encoding_guessed",
    Severity.WARNING,
    "Read as {encoding}. Is this right? You can choose the encoding on the upload page, or with --encoding.",
)
QUOTE_UNCLOSED = Sentence(
    "files.quote_unclosed",
    Severity.ERROR,
    'A quotation mark (") opens here and is not closed. Close or remove it.',
)
CELL_TOO_LONG = Sentence("files.cell_too_long", Severity.ERROR, "A cell is too long to be part of a table.")

CODE_PAGES = {
    "cp1252": WESTERN(),
    "cp1250": CENTRAL(),
    "cp1251": CYRILLIC(),
    "cp1253": GREEK(),
    "cp1254": TURKISH(),
    "cp932": JAPANESE(),
    "gbk": CHINESE(),
    "cp850": "DOS (850)",
    "mac_roman": "Mac Roman",
}
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
INVISIBLE = dict.fromkeys(map(ord, "\0\x1a\ufeff\u200b\u200e\u200f\u2060\u00ad"))
FULL_WIDTH = {code + 0xFEE0: code for code in range(ord("!"), ord("~") + 1) if chr(code) not in '",;|'}
LOOKALIKES = INVISIBLE | FULL_WIDTH | {0xA0: ord(" ")}
UTF8_LETTER = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}")
DECLARED_DELIMITER = re.compile(r'"?sep=(.)"?[,;\t ]*$', re.IGNORECASE)
GUARDED = re.compile(r"""'(?='*\s*[=+\-@]|\d[\dA-Za-z]*$)(.*)|="(.*)"$""", re.DOTALL)
TRAILING_COMMENT = re.compile(r'^([^#"\d]*\d[^#"]*)\s#(?!\d|N/[AD]).*')
CHUNK = 1 << 20


def _as_windows_letter(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("windows_letter", _as_windows_letter)


class DecodedText:
    def __init__(self, document: Document, encoding: str = "") -> None:
        self.name = document.name
        self._data = document.data
        unicode = _unicode_encoding(self._data)
        self.encoding = unicode or encoding or _code_page(self._data)
        self._guessed = not unicode and not encoding
        self.start = self._data[:8192].decode(self.encoding, "ignore").lstrip("\0\ufeff \t\r\n")
        if not self.start:
            raise refusal(EMPTY_FILE(), self.name)
        binary = len(re.findall(r"[\x01-\x08\x0e-\x19]", self.start)) > 2
        if binary or self.start.startswith(("%PDF", "{\\rtf")):
            raise refusal(NOT_A_TABLE(), self.name)
        if re.match(r"<(!doctype|html|\?xml|table)", self.start, re.IGNORECASE):
            raise refusal(WEB_PAGE(), self.name)

    def lines(self) -> Iterator[str]:
        errors = "windows_letter" if self.encoding == "utf-8" else "replace"
        for line in io.TextIOWrapper(io.BytesIO(self._data), self.encoding, errors):
            yield line if line.isascii() and "\0" not in line and "\x1a" not in line else tidy(line)

    def is_longer_than(self, rows: int) -> bool:
        if max(self._data.count(b"\n"), self._data.count(b"\r")) <= rows:
            return False
        filled = (line for line in self.lines() if line.strip(' ,;|"\t\n'))
        return next(islice(filled, rows, None), None) is not None

    def doubt(self) -> Notice | None:
        """A code page cannot be known for certain, so show a word that depends on the guess."""
        if self._guessed:
            for row, line in enumerate(self.lines(), start=1):
                if not line.isascii() and (word := re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", line)):
                    name = CODE_PAGES.get(self.encoding, MIXED_ENCODING())
                    message = ENCODING_GUESSED(encoding=name)
                    return Notice(message, self.name, row, value=word[0])
        return None

    def grids(self) -> list[Grid]:
        declared = DECLARED_DELIMITER.match(self.start.splitlines()[0])
        lines = list(islice(self.lines(), 200 + TOP_COMMENTS))
        head = "".join([line for line in lines if not line.startswith("#")][:200] or lines)
        delimiters = (
            [declared[1]] if declared else [mark for mark in DELIMITERS if mark in head or mark == ","]
        )
        quoted = all(line[0] in '"#' for line in head.splitlines() if line)
        return [
            Grid(
                self.name,
                separated_by(mark),
                partial(self._split, mark),
                mark,
                quoted=quoted,
            )
            for mark in delimiters
        ]

    def _split(self, delimiter: str) -> Iterator[Line]:
        lines = self.lines()
        if b"#" in self._data:
            lines = (_tame_comment(line, delimiter) if "#" in line else line for line in lines)
        if delimiter == " ":
            lines = (line.strip().replace("\t", " ") for line in lines)
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        row, width = 1, 0
        try:
            for cells in reader:
                text = "".join(cells)
                if "\n" in text and any(_swallows_rows(cell, delimiter, width) for cell in cells):
                    raise refusal(QUOTE_UNCLOSED(), self.name, row)
                if text.strip() and not (row == 1 and text[:4].lower() == "sep="):
                    width = len(cells)
                    trim = _unguard if "'" in text or "=" in text else str.strip
                    yield row, list(map(trim, cells))
                row = reader.line_num + 1
        except csv.Error as error:
            message = joined([CELL_TOO_LONG(), QUOTE_UNCLOSED()])
            raise refusal(message, self.name, row) from error


def tidy(text: str) -> str:
    """Make text that looks the same compare the same."""
    return unicodedata.normalize("NFC", text.translate(LOOKALIKES))


def _tame_comment(line: str, delimiter: str) -> str:
    """A quotation mark in a comment opens no cell. Among spaces, a comment may also follow a row."""
    if line.startswith(("# ", "##")) and line.count('"') % 2:
        return line.replace('"', "")
    return TRAILING_COMMENT.sub(r"\1", line) if delimiter == " " else line


def _unguard(cell: str) -> str:
    """Trim a cell, and take off what kept a spreadsheet from treating it as a formula or a number."""
    cell = cell.strip()
    guarded = GUARDED.match(cell)
    return (guarded[1] or guarded[2]).strip() if guarded else cell


def _swallows_rows(cell: str, delimiter: str, width: int) -> bool:
    """A note may run over several lines, but those lines do not look like rows of the table."""
    later_lines = cell.split("\n")[1:]
    if width == 1:
        return any(later_lines) and cell.endswith("\n")
    return width > 1 and any(line.count(delimiter) >= width - 1 for line in later_lines)


def _unicode_encoding(data: bytes) -> str:
    for mark, encoding in MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:2000]
    for half, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if half.count(0) > len(half) / 2 and start.count(0) < 1.2 * half.count(0):
            return encoding
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for offset in range(0, len(data), CHUNK):
            decoder.decode(data[offset : offset + CHUNK], final=offset + CHUNK >= len(data))
    except UnicodeDecodeError:
        return ""
    return "utf-8"


def _code_page(data: bytes) -> str:
    """Detection is unreliable on a few accented names, so it is kept for what is plainly not Western."""
    high = len(re.findall(rb"[\x80-\xff]", data := data[: 8 * CHUNK]))
    if 1.5 * sum(map(len, UTF8_LETTER.findall(data))) >= high:
        return "utf-8"  # pasted together from two programs
    odd = re.search(rb"[\x81\x8d\x8f\x90\x9d]|[\xa1-\xff]{4}|(?:[\x81-\x9f].){3}", data)
    if not odd:
        return "cp1252"
    from charset_normalizer import from_bytes

    sample = b"\n".join(line for line in data[odd.start() :][:CHUNK].splitlines() if not line.isascii())
    best = from_bytes(sample, cp_isolation=list(CODE_PAGES)).best()
    return best.encoding if best and best.encoding in CODE_PAGES else "cp1252"
