"""The type of semen that a row is about."""

from herds.files.file_table import FileTable
from herds.files.numbers import NO_VALUE
from herds.files.records import Semen
from herds.files.words import plain
from wording import Sentence, Severity

_WORDS: dict[Semen, str] = {
    "conventional": "conventional conv c regular standard unsorted unsexed nonsexed dairy "
    "convencional normal nosexado sinsexar",
    "sexed": "sexed s sex sorted sexsorted female genderselected sexcel sexation "
    "semexx genchoice sexedultra ultraplus sexado sexada hembra",
    "beef": "beef b beefondairy beefxdairy carne decarne carnico",
}
_TYPES = {word: semen for semen, words in _WORDS.items() for word in words.split()}

UNKNOWN_TYPE = Sentence(
    "files.unknown_semen_type",
    Severity.ERROR,
    "This is no type of semen. Write conventional, sexed or beef, or ignore the column.",
)
NO_TYPES = Sentence(
    "files.no_semen_types",
    Severity.WARNING,
    "No cell of this column says conventional, sexed or beef, so it is not used.",
)


def semen_types(table: FileTable) -> list[Semen]:
    def semen(cell: str) -> Semen:
        if cell.lower() not in NO_VALUE and not _type(cell):
            raise ValueError(UNKNOWN_TYPE())
        return _type(cell)

    blank: Semen = ""
    cells = table.column("semen")
    if any(map(_type, set(cells))):
        return table.parsed("semen", semen, blank)
    # Such a heading may stand over something else, as the bull that a cow last had.
    table.warn(
        [index for index, cell in enumerate(cells) if cell.lower() not in NO_VALUE][:1], "semen", NO_TYPES()
    )
    return [blank] * len(cells)


def _type(cell: str) -> Semen:
    return _TYPES.get(plain(cell).removeprefix("semen").removesuffix("semen"), "")
