"""Reads the XML inside a workbook piece by piece, so that only what is kept takes memory."""

import posixpath
import zipfile
from collections.abc import Iterator
from functools import lru_cache
from typing import Generic, TypeVar, cast
from xml.parsers import expat

from herds.files.workbooks.cells import PasswordError

T = TypeVar("T")
CHUNK = 1 << 16


class Markup(Generic[T]):
    """A subclass is told of each tag, and adds to `found`. Text gathers in `text` while `listening`."""

    def __init__(self) -> None:
        self.found: list[T] = []
        self.text: list[str] = []
        self.listening = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        raise NotImplementedError

    def end(self, tag: str) -> None:
        """Most subclasses have something to finish."""

    def read(self, archive: zipfile.ZipFile, part: str) -> Iterator[T]:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self.start, self.end
        parser.CharacterDataHandler = self._characters
        parser.EntityDeclHandler = _refuse_entity
        with open_part(archive, part) as file:
            more = True
            while more:
                more = bool(chunk := file.read(CHUNK))
                parser.Parse(chunk, not more)
                yield from self.found
                self.found.clear()

    def take_text(self) -> str:
        text = "".join(self.text)
        self.text.clear()
        return text

    def _characters(self, text: str) -> None:
        if self.listening:
            self.text.append(text)


class Tags(Markup[tuple[str, dict[str, str]]]):
    """Every opening tag with its attributes, all without their prefixes."""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.found.append((local(tag), {local(name): value for name, value in attributes.items()}))


@lru_cache(maxsize=512)
def local(name: str) -> str:
    return name.rpartition(":")[2]


def open_part(archive: zipfile.ZipFile, part: str) -> zipfile.ZipExtFile:
    if archive.getinfo(part).flag_bits & 1:
        raise PasswordError
    return cast(zipfile.ZipExtFile, archive.open(part))


def related_parts(archive: zipfile.ZipFile, workbook: str) -> dict[str, str]:
    """Excel's parts by their link's ID if they are worksheets, and else by their kind, as "styles"."""
    names = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
    usual = {kind: f"xl/{kind}{posixpath.splitext(workbook)[1]}" for kind in ("styles", "sharedStrings")}
    targets = dict(usual)
    for tag, link in Tags().read(archive, f"xl/_rels/{workbook}.rels"):
        if tag == "Relationship":
            kind = link.get("Type", "worksheet").rpartition("/")[2]
            target = posixpath.normpath(posixpath.join("xl", link["Target"])).lstrip("/")
            targets[link["Id"] if kind == "worksheet" else kind] = target
    return {key: names.get(target.lower(), "") for key, target in targets.items()}


def _refuse_entity(*_: object) -> None:
    raise ValueError("No spreadsheet program declares entities, which can expand without end.")
