"""Opens a file, or the files in a zip, and tells by content what each one is."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from herds.files import limits
from herds.files.reading import Source, refusal
from wording import Sentence, Severity

CANNOT_OPEN = Sentence("files.cannot_open", Severity.ERROR, "The file cannot be opened: {reason}.")
TOO_LARGE = Sentence(
    "files.too_large",
    Severity.ERROR,
    "The file is larger than the limit of {most} MB. Split it into several.",
)
DAMAGED_FILE = Sentence(
    "files.damaged_file", Severity.ERROR, "The file is damaged or incomplete. Save or download it again."
)
TOO_LARGE_UNPACKED = Sentence(
    "files.too_large_unpacked",
    Severity.ERROR,
    "Unpacked, the file is larger than the limit of {most} MB. Split it into several.",
)
EMPTY_ZIP = Sentence("files.empty_zip", Severity.ERROR, "The zip holds no files.")
TOO_MANY_FILES = Sentence(
    "files.too_many_files",
    Severity.ERROR,
    "The zip holds more than the limit of {count} file.",
    "The zip holds more than the limit of {count} files.",
)
ZIP_PASSWORD = Sentence(
    "files.zip_password", Severity.ERROR, "The zip has a password. Unpack it and use the files inside."
)

ZIP = (b"PK\x03\x04", b"PK\x05\x06")
OLD_EXCEL = b"\xd0\xcf\x11\xe0"
GZIP = b"\x1f\x8b"
MOST_COMPRESSION = 1000
WORKBOOK_PARTS = {"xl/workbook.xml": "xlsx", "xl/workbook.bin": "xlsb", "content.xml": "ods"}
DAMAGED_ZIP = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, OSError, ValueError)


@dataclass(frozen=True)
class Document:
    name: str
    data: bytes
    workbook: str = ""  # xlsx, xls, xlsb or ods; "" for text
    zipped: bool = False


def documents(source: Source) -> Iterator[Document]:
    path = Path(source.path)
    try:
        check_size(source.name, path.stat().st_size)
        with path.open("rb") as file:
            data = _read_to_limit(file)  # a pipe has no size
    except OSError as error:
        raise refusal(CANNOT_OPEN(reason=str(error.strerror)), source.name) from error
    check_size(source.name, len(data))
    yield from _unpack(source.name, data, zipped=False)


def _read_to_limit(file: io.BufferedIOBase) -> bytes:
    """In pieces, since asking for the limit at once sets that much memory aside."""
    content = io.BytesIO()
    while content.tell() <= limits.FILE_BYTES and (piece := file.read(limits.MEGABYTE)):
        content.write(piece)
    return content.getvalue()


def check_size(name: str, size: int) -> None:
    if size > limits.FILE_BYTES:
        most = limits.FILE_BYTES // limits.MEGABYTE
        raise refusal(TOO_LARGE(most=most), name)


def unpacked_size(path: Path) -> int:
    """About how much there is to read, without reading it."""
    size = path.stat().st_size
    with path.open("rb") as file:
        if file.read(2) == GZIP:
            return size * MOST_COMPRESSION
        with suppress(*DAMAGED_ZIP), zipfile.ZipFile(file) as archive:
            return sum(member.file_size for member in archive.infolist())
    return size


def _unpack(name: str, data: bytes, *, zipped: bool) -> Iterator[Document]:
    if data.startswith(OLD_EXCEL):
        yield Document(name, data, "xls", zipped)
    elif data.startswith(GZIP):
        yield Document(name, _gunzip(name, data), "", zipped)
    elif not data.startswith(ZIP):
        yield Document(name, data, "", zipped)
    else:
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                yield from _unzip(name, data, archive, zipped=zipped)
        except DAMAGED_ZIP as error:
            raise refusal(DAMAGED_FILE(), name) from error


def _unzip(name: str, data: bytes, archive: zipfile.ZipFile, *, zipped: bool) -> Iterator[Document]:
    if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_BYTES:
        most = limits.UNPACKED_BYTES // limits.MEGABYTE
        raise refusal(TOO_LARGE_UNPACKED(most=most), name)
    parts = set(archive.namelist())
    if workbook := next((kind for part, kind in WORKBOOK_PARTS.items() if part in parts), ""):
        yield Document(name, data, workbook, zipped)
        return
    if zipped or "[Content_Types].xml" in parts:
        yield Document(name, data, "", zipped)  # a zip in a zip, or a Word file: refused as not being text
        return
    members = [member for member in archive.infolist() if not member.is_dir() and not _is_litter(member)]
    if not members:
        raise refusal(EMPTY_ZIP(), name)
    if len(members) > limits.ZIP_MEMBERS:
        raise refusal(TOO_MANY_FILES(limits.ZIP_MEMBERS), name)
    for member in members:
        label = f"{name}/{member.filename}"
        if member.flag_bits & 1:
            raise refusal(ZIP_PASSWORD(), name)
        check_size(label, member.file_size)
        with archive.open(member) as file:
            content = file.read(member.file_size)  # never more than the size that was checked
        yield from _unpack(label, content, zipped=True)


def _is_litter(member: zipfile.ZipInfo) -> bool:
    path = PurePosixPath(member.filename)
    return "__MACOSX" in path.parts or path.name.startswith((".", "~$")) or path.name == "Thumbs.db"


def _gunzip(name: str, data: bytes) -> bytes:
    import gzip

    try:
        with gzip.open(io.BytesIO(data)) as file:
            content = _read_to_limit(file)
    except DAMAGED_ZIP as error:
        raise refusal(DAMAGED_FILE(), name) from error
    check_size(name, len(content))
    return content
