"""Lists of volume discounts."""

from collections.abc import Sequence

from herds.files.columns import DISCOUNTS
from herds.files.numbers import Quantity, numbers
from herds.files.reading import NO_CHOICES, Choices, Log, Reading, Source
from herds.files.records import DiscountTier
from herds.files.table_loader import load_tables
from wording import Sentence, Severity

MOST_TIERS = 200

UNITS_NAME = Sentence("discounts.units_name", Severity.PHRASE, "The number of units")
DISCOUNT_NAME = Sentence("discounts.name", Severity.PHRASE, "A discount")
INCOMPLETE = Sentence(
    "discounts.incomplete", Severity.ERROR, "Each row needs a stud, a number of units and a discount."
)
TWO_DISCOUNTS = Sentence(
    "discounts.two",
    Severity.ERROR,
    "An earlier row gives this stud another discount from the same number of units.",
)
TOO_MANY = Sentence("discounts.too_many", Severity.ERROR, "A list of discounts has at most {most} rows.")
UNDER_ONE = Sentence(
    "discounts.under_one",
    Severity.WARNING,
    "Discounts are in percent, so 0.1 is a tenth of one percent. For ten percent, write 10.",
)


def read_discounts(sources: Sequence[Source], choices: Choices = NO_CHOICES) -> Reading[list[DiscountTier]]:
    log = Log()
    tiers: dict[tuple[str, int], DiscountTier] = {}
    for table in load_tables(sources, DISCOUNTS, choices, log):
        faults = log.faults.count
        units = numbers(
            table, "min_units", Quantity(UNITS_NAME(), least=1, most=10**6, usual=10**6, whole=True)
        )
        percents = numbers(
            table, "discount", Quantity(DISCOUNT_NAME(), least=0, most=99, usual=100, percent=True)
        )
        if log.faults.count > faults:
            continue
        for index, (stud, least, percent) in enumerate(
            zip(table.column("stud"), units, percents, strict=True)
        ):
            if not stud or least is None or percent is None:
                table.fault(
                    index, "stud" if not stud else "min_units" if least is None else "discount", INCOMPLETE()
                )
            elif (
                tiers.setdefault(
                    (stud.casefold(), int(least)), DiscountTier(stud[:60], int(least), percent)
                ).percent
                != percent
            ):
                table.fault(index, "discount", TWO_DISCOUNTS())
            elif len(tiers) == MOST_TIERS + 1:
                table.fault(index, "stud", TOO_MANY(most=MOST_TIERS))
        if any(percents) and all((percent or 0) < 1 for percent in percents):
            table.warn([0], "discount", UNDER_ONE())
    return log.finish(sorted(tiers.values()))
