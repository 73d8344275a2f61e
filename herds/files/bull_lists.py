"""Bull lists and price lists."""

import re
from collections.abc import Iterator, Sequence

from herds.files.animal_ids import NAAB_CODE, animal_id, identities
from herds.files.animals import animals, counts
from herds.files.columns import INBREEDING_FIGURES, PRICES, RELIABILITY, SEXED_PRICE, SIRES
from herds.files.file_table import TRAIT, FileTable
from herds.files.numbers import NO_PRICE, NO_VALUE, Quantity, numbers, optional_numbers
from herds.files.reading import NO_CHOICES, Choices, Log, Reading, Source
from herds.files.recessives import result_columns
from herds.files.records import SEXED_SUFFIX, Notice, PriceRecord, SireRecord
from herds.files.repeats import add_once
from herds.files.semen import semen_types
from herds.files.table_loader import NO_COLUMN, headings_of, listing, load_tables
from herds.files.words import plain
from herds.pedigree.ids import BEEF_BREEDS, parse
from wording import Sentence, Severity, joined

PRICE_NAME = Sentence("files.price_name", Severity.PHRASE, "A price")
CALVING_EASE_NAME = Sentence("files.calving_ease_name", Severity.PHRASE, "Calving ease")
UNITS_NAME = Sentence("files.units_name", Severity.PHRASE, "Units")
NET_MERIT_NEEDED = Sentence("files.net_merit_needed", Severity.ERROR, "No column was found for net_merit.")
ROW_WITHOUT_PRICE = Sentence(
    "files.row_without_price", Severity.WARNING, "There is no price, so the row is left out."
)
NO_PRICES = Sentence("files.no_prices", Severity.ERROR, "No row has a price.")
PRICES_NOT_READ = Sentence(
    "files.prices_not_read",
    Severity.WARNING,
    'Prices are not read from {headings}. Map the right column, or head it "price".',
)
FREE_SEMEN = Sentence(
    "files.free_semen",
    Severity.WARNING,
    "This semen counts as free. If its price is unknown, leave the cell blank.",
)
UNKNOWN_BULL_STATUS = Sentence(
    "files.unknown_bull_status",
    Severity.WARNING,
    "This is not one of NAAB's status letters, so the status is left blank.",
)
NOT_A_RELIABILITY = Sentence(
    "files.not_a_reliability", Severity.WARNING, "This is not a reliability from 0 to 100, so it is not used."
)

PRICE = Quantity(PRICE_NAME(), least=0, most=1_000_000, usual=5_000, blanks=NO_VALUE | NO_PRICE)
CALVING_EASE = Quantity(CALVING_EASE_NAME(), least=-100, most=200, usual=200, percent=True)
STATUS_LETTERS = {"active": "A", "genomic": "G", "foreign": "F", "inactive": "I"}
STATUS_LETTERS |= {"activo": "A", "genomico": "G", "extranjero": "F", "inactivo": "I"}


def read_sires(sources: Sequence[Source], choices: Choices = NO_CHOICES) -> Reading[list[SireRecord]]:
    log = Log()
    bulls: list[SireRecord] = []
    without_merit = []
    has_merit = False
    for table in load_tables(sources, SIRES, choices, log):
        _remark_on_prices(table)
        rows = list(_bulls(table))
        if "net_merit" in table:
            has_merit = True
        elif not rows or not all(_is_beef(bull) for _, bull in rows):
            without_merit.append((table.file, headings_of(table)))
        for semen in dict.fromkeys(bull.semen for _, bull in rows):  # a bull has a row for each product
            listed: dict[str, SireRecord] = {}
            add_once(table, (row for row in rows if row[1].semen == semen), listed)
            bulls += listed.values()
    for file, headings in without_merit:
        if has_merit:  # one list may add to another
            log.warnings.add(Notice(joined([NO_COLUMN(key="net_merit"), headings]), file))
        else:
            log.faults.add(Notice(joined([NET_MERIT_NEEDED(), headings]), file))
    return log.finish(bulls)


def _is_beef(bull: SireRecord) -> bool:
    """He then needs no net merit."""
    return bull.semen == "beef" or (bull.breed or parse(bull.naab or bull.id).breed) in BEEF_BREEDS


def read_prices(sources: Sequence[Source], choices: Choices = NO_CHOICES) -> Reading[list[PriceRecord]]:
    log = Log()
    prices: dict[str, PriceRecord] = {}
    for table in load_tables(sources, PRICES, choices, log):
        faults = log.faults.count
        bulls, found, sexed = identities(table)[0], _prices(table), _prices(table, "sexed_price")
        suffixes = [SEXED_SUFFIX if semen == "sexed" else "" for semen in semen_types(table)]
        records = [
            (index, PriceRecord(bull + suffix, price, table.file, table.rows[index]))
            for index, bull in enumerate(bulls)
            for suffix, price in ((suffixes[index], found[index]), (SEXED_SUFFIX, sexed[index]))
            if price is not None and bull
        ]
        add_once(table, records, prices)
        if log.faults.count == faults:
            blank = [index for index, price in enumerate(found) if price is None and sexed[index] is None]
            table.warn(blank, "price", ROW_WITHOUT_PRICE())
            if not records:
                log.faults.add(Notice(NO_PRICES(), table.file, column=table.heading("price")))
    return log.finish(list(prices.values()))


def _remark_on_prices(table: FileTable) -> None:
    others = (table.headings[at] for at in table.other_positions())
    priced = [heading for heading in others if re.search("price|precio", plain(heading))]
    if priced and "price" not in table:
        message = PRICES_NOT_READ(headings=listing(priced))
        table.log.warnings.add(Notice(message, table.file))


def _prices(table: FileTable, key: str = "price") -> list[float | None]:
    prices = numbers(table, key, PRICE)
    table.warn([index for index, price in enumerate(prices) if price == 0], key, FREE_SEMEN())
    return prices


def _reliabilities(table: FileTable) -> list[float | None]:
    """They only add to a plan, so a cell that cannot be used is no reason to refuse a file."""
    found = optional_numbers(table, table.positions["reliability"]) if "reliability" in table else None
    percents = as_reliabilities(found or [None] * len(table.rows))
    wrong = [
        index for index, value in enumerate(found or ()) if value is not None and percents[index] is None
    ]
    table.warn(wrong, "reliability", NOT_A_RELIABILITY())
    return percents


def as_reliabilities(values: Sequence[float | None]) -> list[float | None]:
    scale = 100 if all(value is None or value <= 1 for value in values) else 1
    return [round(value * scale, 6) if value is not None and 0 <= value <= 100 else None for value in values]


def _bulls(table: FileTable) -> Iterator[tuple[int, SireRecord]]:
    prices, ease = _prices(table), numbers(table, "calving_ease", CALVING_EASE)
    most, in_tank = counts(table, "max_units", UNITS_NAME()), counts(table, "in_tank", UNITS_NAME())
    codes = table.parsed("naab", _naab_code, "")
    studs = table.parsed("stud", lambda cell: "" if cell.lower() in NO_VALUE else cell[:60].lstrip("0"), "")
    statuses = table.parsed("status", _status, "", lenient=True)
    traits, sexed, reliabilities = _traits(table), _prices(table, "sexed_price"), _reliabilities(table)
    for index, fields in animals(table, leave_out="female"):
        code = NAAB_CODE.fullmatch(codes[index] or fields["id"])
        bull = SireRecord(
            **fields,
            naab=code[0] if code else "",
            stud=studs[index] or (code[1] if code else ""),
            status=statuses[index],
            price=prices[index],
            calving_ease=ease[index],
            max_units=most[index],
            in_tank=in_tank[index] or 0,
            sexed_price=sexed[index],
            reliability=reliabilities[index],
            traits={name: value for name, values in traits.items() if (value := values[index]) is not None},
        )
        yield index, bull


def _naab_code(cell: str) -> str:
    try:
        return animal_id(cell)
    except ValueError:  # reported with the row's IDs
        return ""


def _status(cell: str) -> str:
    word = plain(cell)
    if len(word) > 1 and word not in STATUS_LETTERS and cell.lower() not in NO_VALUE:
        raise ValueError(UNKNOWN_BULL_STATUS())
    return word.upper() if len(word) == 1 else STATUS_LETTERS.get(word, "")


def _traits(table: FileTable) -> dict[str, list[float | None]]:
    results = result_columns(table)
    others = [position for position in table.other_positions() if position not in results]
    # Surveys and rules name traits by their headings, so recognising one must not take it from them.
    figures = [
        table.positions[column.key]
        for column in (*INBREEDING_FIGURES, SEXED_PRICE, RELIABILITY)
        if column.key in table
    ]
    figures += [
        table.positions[key]
        for key in ("net_merit", "price", "calving_ease", "max_units", "in_tank")
        if key in table and SIRES.is_matched_by_words(table.heading(key))
    ]
    traits = {at: values for at in sorted([*others, *figures]) if (values := optional_numbers(table, at))}
    table.uses |= dict.fromkeys(traits, TRAIT)
    return {table.headings[position]: values for position, values in traits.items()}
