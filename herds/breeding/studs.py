"""NAAB's stud codes: whose they are, and which sell sexed semen."""

from collections.abc import Iterable

from herds.files.records import SireRecord
from herds.pedigree.ids import Id, ParsedIds, parse
from herds.pedigree.lookalikes import stud_and_bull
from herds.pedigree.parentage import spellings

# The codes from 500 up are from NAAB's list of marketing codes.
COMPANIES = {
    code: company
    for company, codes in {
        "GENEX": "1 521 541 547 548 549 590 601 621 751 752",
        "Select Sires": "7 9 250 527 550 557 559 579 585 689 814",
        "Alta Genetics": "11 581 584 593 611 681 684 699",
        "Accelerated Genetics": "14 514",
        "ABS Global": "29 94 529 594 694",
        "Semex": "200 574 575 888",
        "STgenetics": "151 523 551 586 651 676",
        "CRV": "97 597 697",
        "Hawkeye Breeders": "54 554 654",
        "Taurus": "76 576",
        "VikingGenetics": "236 528 561",
        "Jetstream Genetics": "634 664",
        "Cogent": "522 662",
        "A.I. Total": "553",
        "Blondin Sires": "599",
    }.items()
    for code in codes.split()
}
_FIRST_MARKETING_CODE = 500
_SEXED = {*range(501, 700), 747, 751, 752, 777, 814, 888}
_ALSO_PRIMARY = {551, 777}  # some bulls have these as their only code, for any semen


def stud_code(bull: SireRecord, ids: ParsedIds) -> str:
    """The number that starts his NAAB code; for sexed semen, that of the stud behind it."""
    code = next((ids[text] for text in spellings(bull) if ids[text].kind == "naab"), None)
    return stud_and_bull(code)[0] if code else ""


def company(bull: SireRecord, ids: ParsedIds) -> str:
    """By name where that is known, and else by stud code."""
    if bull.stud and not bull.stud.isdigit():
        return bull.stud
    code = own_code(bull.stud) or stud_code(bull, ids)
    return COMPANIES.get(code, code)


def own_code(stud: str) -> str:
    """507 gives 7. Any text but a number gives ""."""
    return (
        stud_and_bull(parse(f"{stud}HO1"))[0] if stud.isascii() and stud.isdigit() and len(stud) < 4 else ""
    )


def is_sexed_code(text: str, his_codes: Iterable[str]) -> bool:
    if (code := parse(text)).kind != "naab" or (stud := _stud(code)) < _FIRST_MARKETING_CODE:
        return False
    others = (_stud(other) for other in map(parse, his_codes) if other.kind == "naab")
    return stud in _SEXED - _ALSO_PRIMARY or any(other < _FIRST_MARKETING_CODE for other in others)


def _stud(code: Id) -> int:
    return int(code.form or stud_and_bull(code)[0])
