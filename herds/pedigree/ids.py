"""The many spellings of an animal's ID, reduced to parts that can be compared."""

import re
from collections.abc import Callable, Iterable
from functools import partial
from typing import Literal, NamedTuple

Kind = Literal["registration", "naab", "barn"]

BREEDS = {
    "AY": "Ayrshire",
    "BS": "Brown Swiss",
    "GU": "Guernsey",
    "HO": "Holstein",
    "JE": "Jersey",
    "MS": "Milking Shorthorn",
}
BEEF_BREEDS = frozenset(
    re.findall("[A-Z]+", "AN AR BB BD BM BN BR CA CH GV HH HP KB LM MA PI SA SG SM SP SS XB")
)  # fmt: skip
# The stud code under which sexed semen is sold -> the stud's own code.
SEXED_STUDS = {"501": "1", "507": "7", "509": "9", "511": "11", "614": "14", "629": "29", "777": "200"}

_BREED_SPELLINGS = {code[0]: code for code in BREEDS} | {
    "AYS": "AY", "RDC": "AY", "BSW": "BS", "GUE": "GU", "HOL": "HO", "JER": "JE", "MSH": "MS",
}  # fmt: skip
# ISO 3166 numbers, which ear tags carry in place of the letters.
_COUNTRIES = {
    "036": "AUS", "040": "AUT", "056": "BEL", "124": "CAN", "203": "CZE", "208": "DNK", "246": "FIN",
    "250": "FRA", "276": "DEU", "372": "IRL", "380": "ITA", "484": "MEX", "528": "NLD", "554": "NZL",
    "578": "NOR", "724": "ESP", "752": "SWE", "756": "CHE", "826": "GBR", "840": "USA",
}  # fmt: skip
_PADDED = re.compile(r"([A-Z]{2,3})??([A-Z]{3}|\d{3})([MF])?(\d[A-Z\d]{11})")
_UNPADDED = re.compile(
    rf"([A-Z]{{2,3}})??({'|'.join(_COUNTRIES.values())}|(?<=[A-Z])(?:840|124)(?=[MF]|\d{{7}}))"
    r"([MF])?(?=\d|.*\d{5})([A-Z\d]{1,12})"  # the digits keep out a name such as BELLA12
)
_NAAB = re.compile(r"0*(\d{1,3})([A-Z]{2}|[ABGHJM])0*(\d{1,5})")
_DIGITS = re.compile(r"(\d+)")
_TAG_DIGITS = 10  # 840 tags start at 840 003 000 000 000, above every herd-book number


class Id(NamedTuple):
    """Spellings of one animal share a stem. The other parts may still show them to be two animals."""

    stem: str
    kind: Kind
    breed: str = ""
    sex: str = ""
    form: str = ""  # a sexed stud code, or a barn number's leading zeros

    @property
    def herd_book(self) -> str:
        """The breed within which the number is unique; an 840 tag is unique across breeds."""
        is_tag = self.stem.startswith("USA:") and len(self.stem) >= len("USA:") + _TAG_DIGITS
        return self.breed if self.kind == "registration" and not is_tag else ""

    def may_be(self, other: "Id") -> bool:
        parts = ((self.herd_book, other.herd_book), (self.sex, other.sex))
        return self.stem == other.stem and all(a == b or not a or not b for a, b in parts)


_id: Callable[[tuple[str, ...]], Id] = partial(tuple.__new__, Id)  # twice as quick as Id(...)


def parse(text: str) -> Id:
    """Stems are stored with pedigrees, so a change to them needs a data migration."""
    text = text.strip().upper()
    packed = text.replace(" ", "").replace("-", "")
    if match := (len(packed) >= 15 and _PADDED.fullmatch(packed)) or _UNPADDED.fullmatch(packed):
        breed, country, sex, number = match.groups("")
        stem = f"{_COUNTRIES.get(country, country)}:{number.lstrip('0')}"
        return _id((stem, "registration", _BREED_SPELLINGS.get(breed, breed), sex, ""))
    if not packed[:1].isdigit():
        return _id((f"#{text}", "barn", "", "", ""))
    if match := _NAAB.fullmatch(packed):
        stud, breed, number = match.groups()
        breed = _BREED_SPELLINGS.get(breed, breed)
        own_stud = SEXED_STUDS.get(stud, stud)
        return _id((f"{own_stud}{breed}{number}", "naab", breed, "", "" if stud == own_stud else stud))
    number = (text.lstrip("0") or "0") if text.isdigit() else text
    return _id((f"#{number}", "barn", "", "", text[: len(text) - len(number)]))


class ParsedIds(dict[str, Id]):
    """Parses each spelling once."""

    def __missing__(self, text: str) -> Id:
        self[text] = parsed = parse(text)
        return parsed


def natural_key(text: str) -> tuple[list[str | tuple[int, str]], str]:
    """Sorts cow 9 before cow 10."""
    if text.isdecimal():  # as most barn numbers are
        return ["", (len(digits := text.lstrip("0")), digits), ""], text
    key = _DIGITS.split(text.casefold())
    for place in range(1, len(key), 2):
        digits = key[place].lstrip("0")
        key[place] = (len(digits), digits)  # int() refuses very long numbers
    return key, text


class IdIndex:
    """Finds an animal's place in a list by any spelling of any of its IDs, its main ID being the first."""

    def __init__(self, animals: Iterable[Iterable[str]]) -> None:
        self._main: dict[str, int] = {}
        self._by_stem: dict[str, list[tuple[Id, int]]] = {}
        for place, spellings in enumerate(animals):
            for order, text in enumerate(filter(None, spellings)):
                if order == 0:
                    self._main[text] = place
                known = parse(text)
                self._by_stem.setdefault(known.stem, []).append((known, place))

    def matches(self, text: str) -> tuple[set[int], bool]:
        """The animals that the text may mean, and whether they matched without a sexed-code alias."""
        if text in self._main:
            return {self._main[text]}, True
        wanted = parse(text)
        near = [(known, place) for known, place in self._by_stem.get(wanted.stem, ()) if known.may_be(wanted)]
        exact = {place for known, place in near if known.form == wanted.form}
        return exact or {place for _, place in near}, bool(exact)

    def find(self, text: str) -> int | None:
        """None if the text means no animal, or could mean several."""
        places, _ = self.matches(text)
        return min(places) if len(places) == 1 else None
