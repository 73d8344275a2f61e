"""Looks into the columns that were not used, for what a plan cannot safely do without."""

import re
from collections.abc import Collection
from itertools import islice

from herds.files.animal_ids import OFFICIAL_ID, STACK_JOINT
from herds.files.columns import SIRES
from herds.files.defects import HARMLESS_HEADING, NAMES, code_of, defect_named, joined_names
from herds.files.file_table import TRAIT, FileTable
from herds.files.layouts import IDENTIFIERS
from herds.files.mapping import label
from herds.files.numbers import NO_VALUE
from herds.files.recessive_cells import JOINED, RESULT_WORDS, YES_OR_NO, standard
from herds.files.records import Notice
from herds.files.words import plain
from wording import Sentence, Severity, joined

UNUSED_RESULTS = Sentence(
    "files.unused_results",
    Severity.SERIOUS,
    'The column "{heading}" is not used, but seems to hold carrier results, such as "{example}".',
)
UNHEADED_RESULTS = Sentence(
    "files.unheaded_results",
    Severity.SERIOUS,
    'Column {number} is not used, but seems to hold carrier results, such as "{example}".',
)
UNUSED_IDS = Sentence(
    "files.unused_ids",
    Severity.WARNING,
    'The column "{heading}" is not used, but seems to hold animal IDs, such as "{example}".',
)
UNHEADED_IDS = Sentence(
    "files.unheaded_ids",
    Severity.WARNING,
    'Column {number} is not used, but seems to hold animal IDs, such as "{example}".',
)
CARRIER_RISK = Sentence(
    "files.carrier_risk", Severity.SERIOUS, "Without them, a carrier may be mated to a carrier."
)
KINSHIP_RISK = Sentence(
    "files.kinship_risk", Severity.SERIOUS, "Without them, close relatives may pass for unrelated."
)
SAY_WHAT_IT_IS = Sentence(
    "files.say_what_it_is",
    Severity.NOTE,
    'Say what it is on the upload page, or as in --column "{name}={meant}" or "{name}=ignore".',
)
NOT_READ_HERE = Sentence("files.not_read_here", Severity.NOTE, "They are not read from {kind}.")

JUDGED_CELLS = 2000
TELLING_RESULTS = {"CARRIER", "AFFECTED", "FREE", "CLEAR", "HETEROZYGOUS", "HOMOZYGOUS", "TF"}
FREE_CODES = re.compile(r"\bT[YLVDMC]\W+T[YLVDMC]\b")
ABOUT_DEFECTS = re.compile(r"carrier|recessive|haplo|defect|lethal|portador|recesiv|letal")
KIN = re.compile(r"sire|dam(?!age)|mgs|mggs|father|mother|parent|padre|madre|abuel")
AN_ID = re.compile(
    r"(id|no|num|number|reg|code|naab|name)$|^(grand)?(sire|dam)\d?$|^(id|no|num|reg|codigo|naab)(de|ero|istro|abuel)|^abuel[oa]([mp]atern[oa])?$"
)
NO_ANIMAL = re.compile(
    r"sample|barcode|order|batch|chip|tsu|phone|invoice|herdcode|account|requester|muestra|telefono|factura|pedido"
)
LIKELY_IDS = (
    ("mgs|grands|abuelo", "mgs"),
    ("dam|mother|madre", "dam"),
    ("sire|father|bull|padre|toro", "sire"),
)
PARENT_KEYS = ("sire", "sire_naab", "dam", "mgs", "mgs_naab")


def doubt_unused(table: FileTable) -> None:
    for position in table.unused_positions():
        heading = table.headings[position]
        filled = (cell for cell in dict.fromkeys(table.sampled(position)) if cell.lower() not in NO_VALUE)
        cells = list(islice(filled, JUDGED_CELLS))
        if not cells or (table.uses.get(position) == TRAIT and not all(map(str.isdigit, cells))):
            continue
        name = label(table.headings, position)
        if example := _carrier_result(heading, cells):
            meant = "carrier" if _names_a_defect(example) else defect_named(heading) or "HH1"
            headed, unheaded, risk = UNUSED_RESULTS, UNHEADED_RESULTS, [CARRIER_RISK()]
            usable = "carrier" in table.layout.by_key
        elif example := _animal_id(table, position, cells):
            meant = "sire_stack" if STACK_JOINT.search(example) else _likely_id(table, heading)
            headed, unheaded = UNUSED_IDS, UNHEADED_IDS
            usable = meant in table.layout.by_key
            risk = [KINSHIP_RISK()] if "sire" in table.layout.by_key else []
        else:
            continue
        if not usable and SIRES.match(["id", heading]).keys() - {"id", *table.layout.by_key}:
            continue  # a bull list that serves as prices or as a pedigree
        advice = SAY_WHAT_IT_IS(name=name, meant=meant) if usable else NOT_READ_HERE(kind=table.layout.noun)
        if heading and table.headed:
            found = headed(heading=heading, example=example[:40])
        else:
            found = unheaded(number=position + 1, example=example[:40])
        table.doubts[name] = joined([found, *risk])
        table.log.warnings.add(Notice(joined([found, *risk, advice]), table.file), always=True)


def _carrier_result(heading: str, cells: Collection[str]) -> str:
    if named := next(filter(_names_a_defect, cells), ""):
        return named
    if HARMLESS_HEADING.search(plain(heading)):
        return ""
    words = {plain(standard(cell[:80])).upper(): cell for cell in cells}
    results = {word: cell for word, cell in words.items() if word in RESULT_WORDS or word in YES_OR_NO}
    telling = [cell for word, cell in results.items() if word in TELLING_RESULTS]
    if "C" in results and len(results) == len(words) and results.keys() & {"F", "T"}:
        telling.append(results["C"])
    announced = ABOUT_DEFECTS.search(plain(heading)) or _names_a_defect(heading) or defect_named(heading)
    if 2 * len(results) < len(words):
        return ""
    return next(iter(telling or (results.values() if announced else ())), "")


def _names_a_defect(cell: str) -> bool:
    """Two letters alone could be anything, and so could a surname such as Weaver."""
    text = joined_names(cell[:400])
    for word in re.findall(r"[A-Z\d]{3,}", text):
        if word in ("WEAVER", "BULLDOG", "SAA") and not re.search("CARRIER|FREE", text):
            continue
        result = JOINED.fullmatch(word)
        if code_of(word) or (result and result[1] in NAMES and (len(result[1]) > 2 or result[2] in "CF")):
            return True
    return bool(FREE_CODES.search(text))


def _animal_id(table: FileTable, position: int, cells: Collection[str]) -> str:
    heading = plain(table.headings[position])
    if NO_ANIMAL.search(heading):
        return ""
    found = [cell for cell in cells if OFFICIAL_ID.fullmatch(cell) or len(STACK_JOINT.findall(cell)) > 1]
    if 3 * len(found) >= len(cells):
        return found[0]
    if KIN.search(heading) and AN_ID.search(heading) and not heading.endswith("name"):
        return next((cell for cell in cells if cell != "0"), "")
    if KIN.search(heading) and all(re.fullmatch(r"\d{7,}", cell) for cell in cells) and "date" not in heading:
        return next(iter(cells))
    if not table.headings[position] and all(map(str.isdigit, cells)):
        return ""  # row names, or a research program's codes
    # Small numbers match barn numbers by chance, and a column that repeats the IDs adds nothing.
    distinctive = [cell for cell in cells if not re.fullmatch(r"[-+.,\d]{0,6}", cell)]
    keys = [key for key in (*IDENTIFIERS, *PARENT_KEYS) if key in table] if distinctive else []
    if any(table.sampled(position) == table.sampled(table.positions[key]) for key in keys):
        return ""
    known = set().union(*(table.column(key) for key in keys))
    found = [cell for cell in distinctive if cell in known]
    return found[0] if found and 2 * len(found) >= len(cells) else ""


def _likely_id(table: FileTable, heading: str) -> str:
    """The column to name in the advice."""
    for pattern, key in LIKELY_IDS:
        if re.search(pattern, plain(heading)):
            return key
    return "sire" if "sire" in table.layout.by_key and "sire" not in table else "registration"
