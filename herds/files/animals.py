"""What cows and bulls have in common."""

import re
from collections.abc import Iterator
from datetime import date
from typing import TypedDict

from herds.files.animal_ids import identities, names
from herds.files.columns import INBREEDING_FIGURES
from herds.files.dates import births, whole_date
from herds.files.file_table import FileTable
from herds.files.numbers import Quantity, numbers
from herds.files.parents import parents
from herds.files.published_inbreeding import percentages
from herds.files.recessives import recessives
from herds.files.records import Semen
from herds.files.semen import semen_types
from herds.files.words import plain
from wording import Sentence, Severity

NET_MERIT_NAME = Sentence("files.net_merit_name", Severity.PHRASE, "Net merit")
ALL_MALE = Sentence(
    "files.all_male", Severity.ERROR, "Every animal in this file is male. Is it the right file?"
)
MALE_LEFT_OUT = Sentence("files.male_left_out", Severity.WARNING, "This animal is male, and is left out.")
ALL_FEMALE = Sentence(
    "files.all_female", Severity.ERROR, "Every animal in this file is female. Is it the right file?"
)
FEMALE_LEFT_OUT = Sentence(
    "files.female_left_out", Severity.WARNING, "This animal is female, and is left out."
)
UNKNOWN_BREED = Sentence(
    "files.unknown_breed",
    Severity.WARNING,
    "Sireweb has no code for this breed, so it is left blank. Two letters, as JE, are kept.",
)

NET_MERIT = Quantity(NET_MERIT_NAME())
BREEDS = {
    spelling: breed
    for breed, spellings in {
        "HO": "h hol holstein holsteins holsteinfriesian friesian holsteinsbt holsteinrbt frisona holando",
        "JE": "j jer jersey jerseys",
        "BS": "b bsw brownswiss swiss braunvieh pardosuizo pardasuiza suizo suiza",
        "GU": "g gue guernsey",
        "AY": "a ays ayr ayrshire",
        "MS": "m msh milkingshorthorn shorthornlechero",
        "WW": "w redandwhite redwhite redholstein holsteinrojo holsteinroja rojoyblanco",
        "XX": "x cross crossbred crossbreed cruza cruzada cruzado cruce mestiza",
    }.items()
    for spelling in spellings.split()
}
SEXES = {
    **dict.fromkeys(("m", "male", "b", "bull", "steer", "macho", "toro", "becerro", "novillo"), "male"),
    **dict.fromkeys(("f", "female", "cow", "h", "heifer", "hembra", "vaca", "vaquilla", "becerra"), "female"),
}


class AnimalFields(TypedDict):
    id: str
    name: str
    aliases: tuple[str, ...]
    breed: str
    birth_date: date | None
    net_merit: float | None
    sire: str
    dam: str
    mgs: str
    mggs: str
    parent_aliases: tuple[tuple[str, str], ...]
    recessives: dict[str, int]
    efi: float | None
    genomic_efi: float | None
    own_inbreeding: float | None
    semen: Semen
    file: str
    row: int


def animals(table: FileTable, *, leave_out: str) -> Iterator[tuple[int, AnimalFields]]:
    """Each row's index and fields, without the animals of the sex that does not belong."""
    ids, aliases = identities(table)
    called, born, family = names(table), births(table), parents(table)
    breeds = table.parsed("breed", _breed, "", lenient=True)
    merits = numbers(table, "net_merit", NET_MERIT)
    results = recessives(
        table, [breed or _breed_in_id(animal) for breed, animal in zip(breeds, ids, strict=True)]
    )
    efi, genomic_efi, own_inbreeding = (percentages(table, column.key) for column in INBREEDING_FIGURES)
    semen = semen_types(table)
    sexes = table.parsed("sex", lambda cell: SEXES.get(plain(cell), ""), "")
    strays = [index for index, sex in enumerate(sexes) if sex == leave_out]
    if len(strays) == len(ids):
        table.fault(0, "sex", ALL_MALE() if leave_out == "male" else ALL_FEMALE())
    else:
        table.warn(strays, "sex", MALE_LEFT_OUT() if leave_out == "male" else FEMALE_LEFT_OUT())
    for index, animal in enumerate(ids):
        if sexes[index] != leave_out:
            fields = AnimalFields(
                id=animal,
                name=called[index],
                aliases=aliases.get(index, ()),
                breed=breeds[index],
                birth_date=whole_date(born[index]),
                net_merit=merits[index],
                sire=family.sires[index],
                dam=family.dams[index],
                mgs=family.mgs[index],
                mggs=family.mggs[index],
                parent_aliases=family.aliases.get(index, ()),
                recessives=results[index],
                efi=efi[index],
                genomic_efi=genomic_efi[index],
                own_inbreeding=own_inbreeding[index],
                semen=semen[index],
                file=table.file,
                row=table.rows[index],
            )
            yield index, fields


def counts(table: FileTable, key: str, name: str) -> list[int | None]:
    found = numbers(table, key, Quantity(name, least=0, most=1_000_000, usual=1_000_000, whole=True))
    return [None if count is None else int(count) for count in found]


def _breed(cell: str) -> str:
    word = plain(cell)
    if word in ("", "0", "na", "unknown", "nd", "desconocida", "desconocido"):
        return ""
    if word in BREEDS or re.fullmatch("[a-z]{2}", word):
        return BREEDS.get(word, word.upper())
    raise ValueError(UNKNOWN_BREED())


def _breed_in_id(animal: str) -> str:
    found = re.match(r"\d{0,3}([A-Z]{2})", animal.upper())
    return found[1] if found else ""
