"""What each kind of upload is, in words and in columns."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from herds import files
from herds.files import Choices, Reading, Source, columns
from herds.files.layouts import Layout
from herds.models.upload import Kind
from wording import phrase


@dataclass(frozen=True)
class About:
    kind: Kind
    read: Callable[[Sequence[Source], Choices], Reading[Any]]
    layout: Layout
    action: str
    purpose: str
    formats: str
    needed: str  # the plain file's headings
    optional: str = ""
    leading: str = ""  # those that come first in the blank template

    @property
    def headings(self) -> list[str]:
        return list(dict.fromkeys(f"{self.leading} {self.needed} {self.optional}".replace(",", " ").split()))


KINDS = {
    about.kind.value: about
    for about in (
        About(
            Kind.HERD,
            files.read_herd,
            columns.HERD,
            phrase("Upload a herd"),
            phrase("A farm's cows. The file brings one of its herds up to date, or makes a new one."),
            phrase(
                "A DairyComp or PCDART list, a Zoetis or Neogen report, or any table with a row for each cow."
            ),
            "id, sire",
            "net_merit, name, dam, mgs, birth_date, breed, status, lactation, carrier, locked_sire, pen, "
            "bred_on, service_sire",
            leading="id, net_merit, name",
        ),
        About(
            Kind.SIRES,
            files.read_sires,
            columns.SIRES,
            phrase("Upload a sire summary"),
            phrase("The bulls that plans choose from."),
            phrase(
                "NAAB's AISS file, CDCB's infoANIM and infoEVAL files together, or a stud's spreadsheet. "
                "Further columns of numbers are kept as traits."
            ),
            "id, net_merit, price",
            "name, sire, dam, mgs, breed, stud, calving_ease, carrier, max_units, in_tank",
        ),
        About(
            Kind.PEDIGREE,
            files.read_pedigree,
            columns.PEDIGREE,
            phrase("Upload a pedigree"),
            phrase("Ancestors of the cows and bulls, from which inbreeding is worked out."),
            phrase(
                "CDCB Format 1 or 38, Interbull 200, PLINK's .fam, or any table of animals and their "
                "parents, in any order."
            ),
            "id, sire, dam",
            "birth_date, name",
        ),
        About(
            Kind.PRICES,
            files.read_prices,
            columns.PRICES,
            phrase("Upload a price list"),
            phrase("Dollars for a unit of semen, for the bulls of a sire summary."),
            phrase("Any table of bulls and prices. A bull may go by his NAAB code or his registration."),
            "id, price",
        ),
        About(
            Kind.INBREEDING,
            files.read_inbreeding,
            columns.INBREEDING,
            phrase("Upload an inbreeding table"),
            phrase("Expected inbreeding of each mating, from a breed association or a genomic test."),
            phrase(
                "A row for each cow and bull, or cows down the side and bulls across the top. "
                "A relationship matrix is recognised, and halved."
            ),
            "cow, sire, inbreeding_percent",
        ),
    )
}
