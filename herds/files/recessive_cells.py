"""What one cell says about recessives. A cell that can be read two ways is left in doubt."""

import re
from dataclasses import dataclass, field

from herds.files.defects import (
    BROWN_SWISS,
    HARMLESS,
    NAMES,
    RECESSIVES,
    TESTED_FREE,
    code_of,
    joined_names,
)
from herds.files.numbers import NO_VALUE
from herds.files.words import plain

Copies = int | None  # None: untested

RESULT_WORDS: dict[str, Copies] = {
    **dict.fromkeys(("FREE", "CLEAR", "NEGATIVE", "NEG", "NORMAL", "TF", "F", "T", "N", "0"), 0),
    **dict.fromkeys(("CARRIER", "CARRIES", "POSITIVE", "POS", "HETEROZYGOUS", "HET", "C", "1"), 1),
    **dict.fromkeys(("AFFECTED", "HOMOZYGOUS", "S", "2"), 2),
    "3": 1,  # CDCB: probably a carrier
    "4": 2,  # CDCB: probably homozygous
    **dict.fromkeys(
        ("UNTESTED", "NT", "UNKNOWN", "PENDING", "INCONCLUSIVE", "INDETERMINATE", "FAILED"), None
    ),
}
YES_OR_NO = {**dict.fromkeys(("YES", "Y", "TRUE"), 1), **dict.fromkeys(("NO", "FALSE"), 0)}
SAYINGS = {
    r"NOT (YET )?(TESTED|GENOTYPED|AVAILABLE|REPORTED)|NO[ _-]?(RESULTS?|CALL|TEST|DATA)|\bN/A\b": "UNTESTED",
    r"NON[ _-]?CARRIER|NOT (A )?CARRIER|(HOMOZYGOUS|TESTED)[ _-]*(FREE|NORMAL|CLEAR)|NOT DETECTED": "FREE",
    r"HOMOZYGOUS (AFFECTED|RECESSIVE|CARRIER)|DOUBLE CARRIER|\b(TWO|2) COPIES": "AFFECTED",
    r"HETEROZYGOUS CARRIER|\b(ONE|1) COPY": "CARRIER",
    r"[–−]": "-",
    r"\bB/R\b": "BR",
    r"\bBBR ?\d+": "",  # the share of Jersey genes
    r"\b(RED|POLLED) (CARRIER|FREE|FACTOR)|(RECESSIVE|DOMINANT|VARIANT) RED": "RED",
    r"(HOMOZYGOUS|HETEROZYGOUS) POLLED": "POLLED",
    r"(KAPPA|BETA)[ -]CASEIN": "CASEIN",
}
SPANISH = {
    r"SIN (PRUEBA|PROBAR|RESULTADOS?|ANALIZAR)|NO (PROBAD|ANALIZAD|EVALUAD)[OA]|PENDIENTE": "UNTESTED",
    r"DESCONOCID[OA]": "UNTESTED",
    r"NO (ES )?PORTADORA?|LIBRES?( SEGUN PRUEBA)?|NEGATIV[OA]": "FREE",
    r"AFECTAD[OA]|DOS COPIAS": "AFFECTED",
    r"HOMOCIGOT[OA]": "HOMOZYGOUS",
    r"PORTADORA?|POSITIV[OA]|HETEROCIGOT[OA]|UNA COPIA": "CARRIER",
    r"POSIBLE|SOSPECHOS[OA]|TAL VEZ|QUIZAS?|TOD[OA]S|RESTO|PADRE|MADRE": "MAYBE",
    r"NINGUN[OA]": "NONE",
    r"SI|VERDADERO": "YES",
    r"FALSO": "FALSE",
}
# Only beside those, since Y is also a yes.
SPANISH_JOINTS = {"DE|PARA": "OF", "Y|E": "AND", "O|NI": "OR", "ES": "IS"}
FILLERS = {"AND", "A", "IS", "TESTED", "HAPLOTYPE", "HAPLOTYPES", "STATUS", "BOTH"}
LEADS_ON = {"OF", "FOR", "FROM"}
HEDGES = {
    "NOT",
    "NON",
    "MAYBE",
    "SUSPECT",
    "POSSIBLE",
    "PROBABLE",
    "LIKELY",
    "ALL",
    "REST",
    "SIRE",
    "DAM",
    "OR",
}
NOTHING_SAID = NO_VALUE | {"0", "no", "n", "false", "nil"}
ANY_DEFECT = "(KNOWN|TESTED|GENETIC)*(HAPLOTYPES?|RECESSIVES?|DEFECTS?|CONDITIONS?)?"
NONE_NAMED = re.compile(rf"NO(NE)?{ANY_DEFECT}(KNOWN|REPORTED|FOUND|DETECTED|LISTED)?")
FREE_OF_ALL = re.compile(rf"(ALL)?{ANY_DEFECT}(FREE|CLEAR|NEGATIVE|NORMAL)((OF|FOR)(ALL)?{ANY_DEFECT})?")
# A result may be joined to a code, but a digit not to a digit: HH10 is not HH1 with 0 copies.
JOINED = re.compile(
    rf"({'|'.join(sorted(NAMES, key=len, reverse=True))}|[A-Z]H\d+)_?"
    rf"(?!(?<=\d)\d)({'|'.join([*RESULT_WORDS, *YES_OR_NO])})"
)
TOKEN = re.compile(r"\w+|(?<=\w)-(?!\w)|(?<=\()-(?=\))|(?<= )-(?= *(?:[,;]|$))|[,;|/\n=:?]")
MINUS = re.compile(r"\w+ ?\(?[-–−]\)?")


@dataclass
class Said:
    results: dict[str, int] = field(default_factory=dict)
    unlisted: list[str] = field(default_factory=list)  # words that name no known defect
    doubt: str = ""  # the part of the cell that is unclear
    subjects: list[str] = field(default_factory=list)  # the defects that the doubt is about

    def add(self, code: str, copies: Copies) -> None:
        if copies is not None:
            self.results[code] = max(copies, self.results.get(code, 0))


def standard(cell: str) -> str:
    text = joined_names(cell.removesuffix(".0"))
    if (english := _replaced(text, SPANISH)) != text:
        text = _replaced(english, SPANISH_JOINTS)
    for saying, word in SAYINGS.items():
        text = re.sub(saying, word, text)
    return text


def _replaced(text: str, words: dict[str, str]) -> str:
    for spanish, english in words.items():
        text = re.sub(rf"\b({spanish})\b", english, text)
    return text


def read_list(cell: str, *, swiss: bool = False, takes_unlisted: bool = True) -> Said:
    """A cell that names the defects, such as "HH1C TV" or "Free of JH1; JNS carrier"."""
    text = standard(cell)
    word = plain(text).upper()
    if cell.lower() in NOTHING_SAID or NONE_NAMED.fullmatch(word) or RESULT_WORDS.get(word, 0) is None:
        return Said()
    if FREE_OF_ALL.fullmatch(word):
        return Said(dict.fromkeys(RECESSIVES, 0))
    return _List(cell, swiss, takes_unlisted).read(TOKEN.findall(text))


def read_result(cell: str, code: str) -> Said:
    """A cell of a column that is about one defect."""
    said, text = Said(), standard(cell)
    word = plain(text).upper()
    if cell.lower() in NO_VALUE:
        return said
    if (word in RESULT_WORDS or word in YES_OR_NO) and not re.search(r"[-?.%]|\d\W", text.rstrip(".")):
        said.add(code, (RESULT_WORDS | YES_OR_NO)[word])
        return said
    words = set(re.findall(r"[^\s()*/,]+", text)) - FILLERS  # as "C (carrier)"
    if words <= RESULT_WORDS.keys() and any(len(word) > 2 for word in words):
        first, *others = {RESULT_WORDS[word] for word in words}
        if not others:
            said.add(code, first)
            return said
    if cell == "+":
        return Said({code: 1})
    said = read_list(cell, swiss=code in ("BHD", "BHM", "BHW", "SAA"))
    if not said.unlisted and {*said.results, *said.subjects} == {code}:
        return said
    return Said(doubt=cell, subjects=[code])


class _List:
    """A result stands after one defect, or before several. A defect without one is carried."""

    def __init__(self, cell: str, swiss: bool, takes_unlisted: bool) -> None:
        self._cell, self._swiss, self._takes_unlisted = cell, swiss, takes_unlisted
        self._said = Said()
        self._waiting: list[str] = []  # defects that a result may yet follow
        self._named: list[str] = []  # all that have no result joined to them
        self._leading = ""  # the result that stands before the defects
        self._awaits_defect = self._follows_defect = False
        self._unclear = takes_unlisted and bool(re.search(r"(^|[,;] *)-\w", cell))
        self._led_earlier = False

    def read(self, tokens: list[str]) -> Said:
        words = [token for token in tokens if token[0].isalnum() and token not in FILLERS]
        alone = sum(word not in RESULT_WORDS for word in words) == 1
        for token, following in zip(tokens, [*tokens[1:], ""], strict=False):
            self._take(token, following, alone)
        self._end_clause()
        if self._unclear or (self._said.doubt and not self._said.subjects):
            joined = {code: copies for code, copies in self._said.results.items() if code not in self._named}
            return Said(joined, doubt=self._cell, subjects=list(dict.fromkeys(self._named)))
        return self._said

    def _take(self, token: str, following: str, alone: bool) -> None:
        if token in ";|\n":
            self._end_clause()
        elif token in ",/":
            self._follows_defect = False
        elif token == "-":
            self._minus()
        elif token in "=:" or token in LEADS_ON:
            return
        elif found := self._with_result(token):
            self._said.add(*found)
            self._follows_defect = False
            self._unclear |= bool(self._awaits_defect and RESULT_WORDS[self._leading] != found[1])
            self._awaits_defect = False
        elif code := code_of(token):
            self._defect(code)
        elif token in RESULT_WORDS or (token in YES_OR_NO and self._follows_defect):
            self._result(token, leads=following in LEADS_ON or following == ":")
        elif HARMLESS.fullmatch(token):
            self._follows_defect = self._awaits_defect = False
        elif token not in FILLERS:
            self._unlisted(token, alone)

    def _with_result(self, token: str) -> tuple[str, Copies] | None:
        if token in BROWN_SWISS and (self._swiss or token == "TW"):
            return BROWN_SWISS[token]
        if token in TESTED_FREE:
            return TESTED_FREE[token], 0
        joined = None if token in NAMES else JOINED.fullmatch(token)
        if not joined:
            return None
        if joined[1] not in NAMES:
            self._said.unlisted.append(token)
        return NAMES.get(joined[1], joined[1]), (RESULT_WORDS | YES_OR_NO)[joined[2]]

    def _defect(self, code: str) -> None:
        if self._follows_defect and self._waiting[-1] == code:  # its name, and then its code
            return
        self._named.append(code)
        if code not in NAMES:
            self._said.unlisted.append(code)
            # As HH10 or HH1P: a known defect with a result that is not known, or else a new defect.
            if code[:-1] in NAMES and code[-2].isdigit():
                self._named[-1], self._unclear = code[:-1], True
                code = code[:-1]
        if self._leading:
            self._said.add(code, RESULT_WORDS[self._leading])
        else:
            self._waiting.append(code)
        self._awaits_defect, self._follows_defect = False, not self._leading

    def _result(self, word: str, *, leads: bool) -> None:
        if self._follows_defect and not leads:
            copies = (RESULT_WORDS | YES_OR_NO)[word]
            self._said.add(self._waiting.pop(), copies)
            self._follows_defect = False
            if copies != 1 and self._waiting:  # it may be meant for those before as well
                self._said.doubt = self._cell
                self._said.subjects += self._waiting
                self._waiting.clear()
            self._carry()
        elif word in RESULT_WORDS and len(word) > 1:
            self._unclear |= self._awaits_defect or self._follows_defect
            self._carry()
            self._leading, self._awaits_defect = word, True
        else:
            self._unclear |= self._takes_unlisted

    def _minus(self) -> None:
        """Laboratories mean a negative test by it, and others no result or nothing at all."""
        if self._follows_defect:
            signed = MINUS.search(self._cell)
            self._said.doubt = self._said.doubt or (signed[0] if signed else self._cell)
            self._said.subjects.append(self._waiting.pop())
            self._follows_defect = False

    def _unlisted(self, token: str, alone: bool) -> None:
        """New defects are found every year, so a person may name one that is not listed here."""
        is_code = token in self._cell and (len(token) < 6 or not token.isalpha())
        is_name = re.fullmatch(r"[A-Z][A-Z\d]{1,11}", token) and (alone or is_code)
        if not self._takes_unlisted:
            self._said.unlisted.append(token)
        elif is_name and token not in HEDGES and token not in YES_OR_NO:
            self._defect(token)
        else:
            self._unclear = True

    def _end_clause(self) -> None:
        self._unclear |= self._awaits_defect
        self._carry()
        self._led_earlier |= bool(self._leading) and RESULT_WORDS[self._leading] != 1
        self._leading, self._awaits_defect, self._follows_defect = "", False, False

    def _carry(self) -> None:
        self._unclear |= self._led_earlier and bool(self._waiting)
        for code in self._waiting:
            self._said.add(code, 1)
        self._waiting.clear()
