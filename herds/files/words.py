"""The words of a heading, however they are abbreviated, ordered, joined or punctuated."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from itertools import chain

from herds.files import spanish_headings

Meanings = dict[str, tuple[str, ...]]

# In brackets: a unit or a date format, but not what makes another figure of it, as in "NM$ (% rank)".
UNIT = re.compile(
    r"[(\[](?![^)\]]*(rank|ile|rel|sex|sort|rango|percentil\b|conf))"
    r"\s*(dolares|porcentaje|por |aa|"
    r"us|\$|€|£|usd|cad|eur|dollars?|%|percent|fraction|per |/|yy|mm|dd)[^)\]]*[)\]]"
)
MONTH = (
    "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|ene|abr|ago|dic)"
    "(uary|ruary|ch|il|e|y|ust|t|tember|ober|ember|ro|rero|zo|o|io|sto|tiembre|ubre|iembre)?"
)
DATED = re.compile(rf"{MONTH}(20)?(\d\d)?|(0?\d|1[0-2])?20\d\d(0\d|1[0-2])?|(0?[48]|12)[12]\d")
OF = re.compile(r"[\s_]del?[\s_]", re.IGNORECASE)
NUMERO = re.compile(r"\bN\.?°", re.IGNORECASE)  # a degree sign, typed for the º of Nº
LONGEST_HEADING = 80

# A word, and the other ways to write it. Those are without spaces, which headings often lack.
SYNONYMS = {
    "id": "ident identification identifier identity",
    "number": "no num nr nbr",
    "count": "noof numberof",
    "animal": "anim animals",
    "cow": "cows",
    "bull": "bulls",
    "farm": "onfarm",
    "management": "mgmt mgt herdmanagement herdmgmt herdmgt",
    "registration": "reg regn regis registry herdbook",
    "international": "intl",
    "sire": "sires father",
    "dam": "dams mother",
    "mgs": "maternalgrandsire maternalgrandsires matgrandsire mgsire mgrandsire maternalgs "
    "maternalgrandfather damsire damssire sireofdam sireofthedam",
    "mggs": "mmgs maternalgreatgrandsire matgreatgrandsire mggsire",
    "stack": "sirexmgs sirexmgsxmggs siremgs siremgsmggs sirexmgsxmmgs siremgsmmgs sirexdamsire "
    "sirexmaternalgrandsire sirematernalgrandsire",
    "genomic": "gen geno genotyped dna",
    "submitted": "reported recorded record listed supplied provided",
    "correct": "corrected verified confirmed discovered suggested",
    "nm": "netmerit lnm gnm",
    "dollars": "dollar usd us",
    "unit": "units straw straws dose doses",
    "conventional": "conv",
    "percent": "pct perc percentage",
    "birth": "born",
    "date": "dt",
    "evaluation": "eval",
    "expected": "exp",
    "future": "fut",
    "pedigree": "ped",
    "inbreeding": "inb inbr inbrd inbreed",
    "coefficient": "coef coeff",
    "relationship": "relationships relatedness",
    "lactation": "lact lac",
    "carrier": "carriers carried carries",
    "recessive": "recessives",
    "haplotype": "haplotypes haplo haplos hap haps",
    "defect": "defects condition conditions disorder disorders abnormalities",
    "code": "codes",
    "result": "results",
    "test": "tests",
}
FILLERS = ("of", "the", "and", "or")
RELATIVES = ("sire", "dam")  # twice over, they mean a grandparent


@lru_cache(maxsize=4096)
def plain(heading: str) -> str:
    """A heading or a word without its case, accents, punctuation and unit."""
    text = unaccented(NUMERO.sub("No", heading)).casefold()
    return re.sub(r"[\W_]", "", UNIT.sub("", text).replace("%", "percent"))


def unaccented(text: str) -> str:
    if text.isascii():
        return text
    return "".join(
        letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter)
    )


class Vocabulary:
    """Splits headings into the words of some phrases, the synonyms of those, and the Spanish for them."""

    def __init__(self, phrases: Iterable[str]) -> None:
        own = [*SYNONYMS, *(plain(word) for phrase in phrases for word in phrase.split())]
        self._english: Meanings = {word: (word,) for word in own if word}
        self._english |= dict.fromkeys(FILLERS, ())
        self._english |= {other: (word,) for word, others in SYNONYMS.items() for other in others.split()}
        self._spanish: Meanings = {
            word: meaning
            for english, words in spanish_headings.MEANINGS.items()
            if (meaning := _split(plain(english), self._english))
            for word in words.split()
        }
        self._either = self._english | self._spanish | dict.fromkeys(spanish_headings.FILLERS, ())

    def words(self, heading: str) -> frozenset[str]:
        """None at all if any is unknown, since it may change the meaning, as "sexed" does to "price"."""
        text = plain(heading)
        if len(text) > LONGEST_HEADING:
            return frozenset()
        found = _split(text, self._english)
        # Little words count only beside a Spanish one, or between two others: "Sire LA" is no sire.
        if not found and (any(word in text for word in self._spanish) or OF.search(heading)):
            found = _split(text, self._either)
        return frozenset(() if any(found.count(word) > 1 for word in RELATIVES) else found)


def _split(text: str, meanings: Meanings) -> tuple[str, ...]:
    """The English for the fewest known words that make up the text."""
    splits: dict[int, tuple[tuple[str, ...], ...]] = {0: ()}  # by where they end
    for start in range(len(text)):
        for end in range(start + 1, len(text) + 1) if start in splits else ():
            word = meanings.get(text[start:end])
            if word is None and DATED.fullmatch(text, start, end):
                word = ("dated",)
            if word is not None and (end not in splits or len(splits[start]) < len(splits[end])):
                splits[end] = (*splits[start], word)
    return tuple(chain.from_iterable(splits.get(len(text), ())))
