"""Herd lists."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from herds.files.animal_ids import ids
from herds.files.animals import animals, counts
from herds.files.columns import HERD
from herds.files.dates import breeding_days
from herds.files.file_table import TRAIT, FileTable
from herds.files.numbers import optional_numbers
from herds.files.reading import NO_CHOICES, Choices, Log, Reading, Source
from herds.files.recessives import result_columns
from herds.files.records import CowRecord, CowStatus, Notice, Pregnancy
from herds.files.repeats import add_once
from herds.files.standard_traits import standard_trait
from herds.files.table_loader import listing, load_tables
from herds.files.words import plain
from herds.pedigree.bulk import without_cycle_collection
from wording import Sentence, Severity, joined

EVENT_LIST = Sentence(
    "files.event_list",
    Severity.ERROR,
    "This is a list of events, in which cows repeat, not a list of the herd. Export one row for each cow "
    "with her sire, in DairyComp as LIST ID REG SID MGSID DID LACT RC.",
)
LACTATION_NAME = Sentence("files.lactation_name", Severity.PHRASE, "The lactation")
SHARED_ID = Sentence(
    "files.shared_id",
    Severity.WARNING,
    "{count} cow has this ID, so it is not used.",
    "{count} cows have this ID, so it is used for none of them.",
)
NO_MERIT = Sentence(
    "files.no_cow_merit",
    Severity.WARNING,
    "No column gives the cows' net merit (NM$), so it is estimated from their ancestors where it can be.",
)
UNUSED_COLUMNS = Sentence("files.unused_columns", Severity.NOTE, "Columns not used: {headings}.")
LIKE_A_BULL_LIST = Sentence(
    "files.like_a_bull_list", Severity.WARNING, "This has the columns of a bull list. Is it the herd?"
)
UNKNOWN_COW_STATUS = Sentence(
    "files.unknown_cow_status",
    Severity.WARNING,
    '"{status}" is not a status that Sireweb knows, so the cow is bred. To leave her out, write sold, '
    "dead or do not breed.",
)
YES_OR_NO_NEEDED = Sentence("files.yes_or_no_needed", Severity.ERROR, "Write yes or no.")

STATUS_WORDS: dict[CowStatus, str] = {
    "active": "active a alive inherd milking inmilk lactating cow heifer calf breed keep na "
    "activa viva enelhato enordeno ordeno lactando enproduccion vaca vaquilla novilla becerra",
    "sold": "sold culled left leftherd gone removed inactive archived slddie solddied solddead soldordead "
    "vendida vendido baja dadadebaja desechada descartada inactiva",
    "dead": "dead died deceased muerta muerto murio",
    "do_not_breed": "donotbreed dontbreed dnb nobred nobreed cull tocull bullcaf bullcalf "
    "noinseminar noservir desecho paradesecho descarte paraventa",
}
# DairyComp has one code for sold and dead. 8 is a bull calf.
REPRODUCTIVE_CODES: dict[str, CowStatus] = {
    **dict.fromkeys("023456", "active"),
    "1": "do_not_breed",
    "7": "sold",
    "8": "do_not_breed",
}
PREGNANCY_WORDS: dict[Pregnancy, str] = {
    "open": "open okopen ok fresh virgin "
    "vacia abierta fresca parida recienparida virgen noprenada nogestante",
    "bred": "bred inseminated inseminada servida",
    "pregnant": "preg pregnant prenada gestante cargada",
    "dry": "dry seca",
}
PREGNANCIES = {word: state for state, words in PREGNANCY_WORDS.items() for word in words.split()}
STATUSES: dict[str, CowStatus] = {
    **dict.fromkeys(PREGNANCIES, "active"),
    **{word: status for status, words in STATUS_WORDS.items() for word in words.split()},
}
PREGNANCY_CODES: dict[str, Pregnancy] = {
    **dict.fromkeys("023", "open"),
    "4": "bred",
    "5": "pregnant",
    "6": "dry",
}
PEN_LENGTH = 30
CODED_HEADINGS = ("rc", "rpro", "reprocode")
YES = {"yes", "y", "true", "1", "x", "si", "s", "verdadero"}
NO = {"no", "n", "false", "0", "", "na", "falso"}


@without_cycle_collection()
def read_herd(sources: Sequence[Source], choices: Choices = NO_CHOICES) -> Reading[list[CowRecord]]:
    log = Log()
    cows: dict[str, CowRecord] = {}
    for table in load_tables(sources, HERD, choices, log):
        if _lists_events(table):
            message = EVENT_LIST()
            log.faults.add(Notice(message, table.file))
            continue
        traits = _traits(table)
        _remark_on_columns(table)
        statuses, locked = _statuses(table), ids(table, "locked_sire")
        lactations = counts(table, "lactation", LACTATION_NAME())
        pregnancies, pens = _pregnancies(table), table.parsed("pen", _pen, "")
        days, bulls = breeding_days(table), ids(table, "service_sire", lenient=True)
        records = (
            (
                at,
                CowRecord(
                    **fields,
                    status=statuses[at],
                    pregnancy=pregnancies[at],
                    lactation=lactations[at],
                    locked_sire=locked[at],
                    pen=pens[at],
                    bred_on=days[at],
                    service_sire=bulls[at],
                    traits={
                        name: value for name, values in traits.items() if (value := values[at]) is not None
                    },
                ),
            )
            for at, fields in animals(table, leave_out="male")
        )
        add_once(table, records, cows)
    return log.finish(_without_shared_aliases(list(cows.values()), log))


def _without_shared_aliases(cows: list[CowRecord], log: Log) -> list[CowRecord]:
    """A placeholder such as 99999999 would make one animal of every cow that has it."""
    owners = Counter(alias for cow in cows for alias in set(cow.aliases))
    shared = {alias for alias, count in owners.items() if count > 1}
    for at, cow in enumerate(cows):
        if common := shared.intersection(cow.aliases):
            cows[at] = replace(cow, aliases=tuple(alias for alias in cow.aliases if alias not in common))
            for alias in sorted(common & owners.keys()):
                message = SHARED_ID(owners.pop(alias))
                log.warnings.add(Notice(message, cow.file, cow.row, value=alias))
    return cows


def _lists_events(table: FileTable) -> bool:
    cows = table.column("id")
    return bool({"event", "evento"} & set(map(plain, table.headings))) and len(set(cows)) < len(cows)


def _remark_on_columns(table: FileTable) -> None:
    results = result_columns(table)
    unused = [table.headings[position] for position in table.other_positions() if position not in results]
    if "net_merit" not in table:
        hint = UNUSED_COLUMNS(headings=listing(unused)) if unused else ""
        table.log.warnings.add(Notice(joined([NO_MERIT(), hint]), table.file))
    if {"price", "precio", "naab", "naabcode", "codigonaab"} & set(map(plain, unused)) and not table.fixed:
        table.log.warnings.add(Notice(LIKE_A_BULL_LIST(), table.file))


def _traits(table: FileTable) -> dict[str, list[float | None]]:
    """For corrective mating. A column of whole numbers may be anything, so it stays among the unused."""
    results, traits = result_columns(table), {}
    for position in table.other_positions():
        if position in results or not (values := optional_numbers(table, position, quiet=True)):
            continue
        traits[heading := table.headings[position]] = values
        if standard_trait(heading) or any(value and (value < 0 or value % 1) for value in values):
            table.uses[position] = TRAIT
    return traits


def _pen(cell: str) -> str:
    text = " ".join(re.sub(r"[\x00-\x1f]", " ", cell).split()).removesuffix(".0")
    return "" if text in ("-", ".", "NA", "N/A") else text[:PEN_LENGTH]


def _pregnancies(table: FileTable) -> list[Pregnancy]:
    known = PREGNANCIES | (PREGNANCY_CODES if plain(table.heading("status")) in CODED_HEADINGS else {})
    blank: Pregnancy = ""
    return table.parsed("status", lambda cell: known.get(plain(cell), blank), blank)


def _statuses(table: FileTable) -> list[CowStatus]:
    heading = plain(table.heading("status"))

    def status(cell: str) -> CowStatus:
        word = plain(cell)
        if heading in CODED_HEADINGS and word in REPRODUCTIVE_CODES:
            return REPRODUCTIVE_CODES[word]
        if heading in ("active", "activa", "activo") and word and word in YES | NO:
            return "active" if word in YES else "sold"
        if word and word not in STATUSES:
            raise ValueError(UNKNOWN_COW_STATUS(status=cell[:30]))
        return STATUSES.get(word, "active")

    def is_barred(cell: str) -> bool:
        if plain(cell) not in YES | NO | {"dnb"}:
            raise ValueError(YES_OR_NO_NEEDED())
        return plain(cell) not in NO

    default: CowStatus = "active"
    statuses = table.parsed("status", status, default, lenient=True)
    barred = table.parsed("do_not_breed", is_barred, False)
    return [
        "do_not_breed" if bar and found == "active" else found
        for found, bar in zip(statuses, barred, strict=True)
    ]
