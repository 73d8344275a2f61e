"""Recessive defects, under CDCB's haplotype names whatever code the file uses."""

import re

from herds.files.columns import plain
from herds.files.numbers import NO_VALUE
from herds.files.published import AISS
from herds.files.table import Table

RECESSIVES = (
    *("HH0", "HH1", "HH2", "HH3", "HH4", "HH5", "HH6", "HH7", "HHB", "HHC", "HHD", "HHM", "HCD", "HMW"),
    *("JH1", "JH2", "JNS", "BH1", "BH2", "BH6", "BH14", "BHD", "BHM", "BHW", "AH1", "AH2", "AHC"),
)
# The breed associations' codes for conditions that CDCB names as haplotypes.
OTHER_NAMES = {
    **{"BY": "HH0", "BRACHYSPINA": "HH0", "BL": "HHB", "BLAD": "HHB", "CV": "HHC", "CVM": "HHC"},
    **{"DP": "HHD", "DUMPS": "HHD", "MF": "HHM", "MULEFOOT": "HHM", "CD": "HCD", "MW": "HMW"},
    **{"SDM": "BHD", "SMA": "BHM", "WEAVER": "BHW", "CN": "CN", "XI": "XI", "LL": "LL", "RVC": "RVC"},
}
TESTED_FREE = {"TY": "HH0", "TL": "HHB", "TV": "HHC", "TD": "HHD", "TM": "HHM", "TC": "HCD", "TE": "HMW"}
# Brown Swiss gives two of the Holstein codes another meaning.
BROWN_SWISS = {
    **{"D": ("BHD", 1), "M": ("BHM", 1), "W": ("BHW", 1), "A": ("SAA", 1)},
    **{"TD": ("BHD", 0), "TM": ("BHM", 0), "TW": ("BHW", 0), "TA": ("SAA", 0)},
}
# Horns, coat colour and milk proteins are reported in the same field, and harm no calf.
HARMLESS = re.compile(
    r"P|PP|PO[CFRS]?|PC|TP|POLLED|HORNED|RC|TR|RED|RD[CF]|RW|B/?R[CF]?|DR[12]?|VR[CFRS]|BK[CF]|SL|SLICK"
    r"|([HJB]HP|HHR|HBR|HDR)[CFT0-4]?|(A[12]){1,2}|AA|AB|BB|ET"
)
RESULTS = {
    **dict.fromkeys(
        ("0", "F", "T", "TF", "N", "NO", "FREE", "CLEAR", "TESTEDFREE", "NONCARRIER", "FALSE"), 0
    ),
    **dict.fromkeys(("1", "C", "Y", "YES", "CARRIER", "TRUE"), 1),
    **dict.fromkeys(("2", "S", "H", "AFFECTED", "HOMOZYGOUS"), 2),
    "3": 1,  # CDCB: probably a carrier
    "4": 2,  # CDCB: probably homozygous
}
UNTESTED = NO_VALUE | {"untested", "not tested", "nt"}
FREE_OF_ALL = {"free", "clear", "testedfree", "allfree", "noncarrier"}
NAME = "|".join(sorted((*RECESSIVES, *OTHER_NAMES), key=len, reverse=True))
CODE = re.compile(rf"({NAME})[-=:_]?({'|'.join(RESULTS)})?")
OTHER_CODE = re.compile(r"([A-Z]H\d+)[-=:_]?([CFT])|([A-Z][A-Z\d]{1,11}?)(?:[-=:_](\w+))?")
RESULT_WORD = re.compile(
    r"\s*[ (]\s*(?:TESTED )?(FREE|CLEAR|CARRIER|NONCARRIER|AFFECTED|HOMOZYGOUS|[CFT])\b\)?"
)


def recessives(table: Table, breeds: list[str]) -> list[dict[str, int]]:
    """Each row's results, from a column of codes and from any column that is headed with a code."""
    results: list[dict[str, int]] = [{} for _ in table.rows]
    if "carrier" in table:
        _add_codes(table, breeds, results)
    for position, code in result_columns(table).items():
        for result, copies in zip(results, table.parsed(position, _result, None), strict=True):
            if copies is not None:
                result[code] = max(copies, result.get(code, 0))
    return results


def result_columns(table: Table) -> dict[int, str]:
    headings = {position: plain(table.headings[position]).upper() for position in table.other_positions()}
    # Two letters alone, such as MF or CD, more often head a trait.
    return {
        position: OTHER_NAMES.get(heading, heading)
        for position, heading in headings.items()
        if heading in RECESSIVES or (heading in OTHER_NAMES and len(heading) > 2)
    }


def _result(cell: str) -> int | None:
    if cell.lower() in UNTESTED:
        return None
    word = plain(cell.removesuffix(".0")).upper()
    if code := CODE.fullmatch(word):
        word = code[2] or "C"
    if word in TESTED_FREE:
        return 0
    if word not in RESULTS:
        raise ValueError(
            "Write 0 for tested free, 1 for a carrier, 2 for two copies, or nothing if untested."
        )
    return RESULTS[word]


def _add_codes(table: Table, breeds: list[str], results: list[dict[str, int]]) -> None:
    unknown: dict[str, list[int]] = {}
    typed = table.format != AISS
    for index, cell in enumerate(table.column("carrier")):
        if cell.lower() in UNTESTED or plain(cell) in ("0", "no", "n", "false"):
            continue
        if plain(cell) in FREE_OF_ALL:
            results[index].update(dict.fromkeys(RECESSIVES, 0))
            continue
        words = re.sub(
            r"\s*([=:])\s*", r"\1", cell.upper().replace("NON-CARRIER", "FREE").replace("B/R", "BR")
        )
        for word in re.findall(r"[^\s,;|/+*&]+", RESULT_WORD.sub(r"=\1", words)):
            if HARMLESS.fullmatch(word) or word == "AND":
                continue
            found = _known(word, breeds[index])
            if not found and typed and not (found := _unlisted(word)):
                message = "Name each recessive, as in JH1 for a carrier and JH1F for an animal tested free."
                table.fault(index, "carrier", message)
                break
            if not _known(word, breeds[index]):
                unknown.setdefault(word, []).append(index)
            if found:
                results[index][found[0]] = max(found[1], results[index].get(found[0], 0))
    outcome = "It is taken as a recessive of that name." if typed else "It is ignored."
    for word, indexes in unknown.items():
        table.warn(indexes, "carrier", f"{word} is not a code that Sireweb knows. {outcome}")


def _known(word: str, breed: str) -> tuple[str, int] | None:
    if word in BROWN_SWISS and (breed == "BS" or word == "TW"):
        return BROWN_SWISS[word]
    if word in TESTED_FREE:
        return TESTED_FREE[word], 0
    code = CODE.fullmatch(word)
    return (OTHER_NAMES.get(code[1], code[1]), RESULTS[code[2] or "C"]) if code else None


def _unlisted(word: str) -> tuple[str, int] | None:
    """New defects are found every year, so a person may name one that is not listed here."""
    code = OTHER_CODE.fullmatch(word)
    if not code or word in RESULTS or word in ("NOT", "OF", "TESTED"):
        return None
    copies = RESULTS.get(code[2] or code[4] or "C")
    return None if copies is None else (code[1] or code[3], copies)
