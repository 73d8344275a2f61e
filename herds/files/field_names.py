"""What a sentence calls each field of a record."""

from wording import Sentence, Severity

_NAMES = {
    "name": Sentence("field.name", Severity.PHRASE, "name"),
    "breed": Sentence("field.breed", Severity.PHRASE, "breed"),
    "birth_date": Sentence("field.birth_date", Severity.PHRASE, "birth date"),
    "net_merit": Sentence("field.net_merit", Severity.PHRASE, "net merit"),
    "sire": Sentence("field.sire", Severity.PHRASE, "sire"),
    "dam": Sentence("field.dam", Severity.PHRASE, "dam"),
    "recessives": Sentence("field.recessives", Severity.PHRASE, "recessives"),
    "own_inbreeding": Sentence("field.own_inbreeding", Severity.PHRASE, "own inbreeding"),
    "status": Sentence("field.status", Severity.PHRASE, "status"),
    "pregnancy": Sentence("field.pregnancy", Severity.PHRASE, "pregnancy"),
    "pen": Sentence("field.pen", Severity.PHRASE, "pen"),
    "lactation": Sentence("field.lactation", Severity.PHRASE, "lactation"),
    "locked_sire": Sentence("field.locked_sire", Severity.PHRASE, "locked sire"),
    "stud": Sentence("field.stud", Severity.PHRASE, "stud"),
    "price": Sentence("field.price", Severity.PHRASE, "price"),
    "calving_ease": Sentence("field.calving_ease", Severity.PHRASE, "calving ease"),
    "max_units": Sentence("field.max_units", Severity.PHRASE, "max units"),
    "in_tank": Sentence("field.in_tank", Severity.PHRASE, "in tank"),
    "semen": Sentence("field.semen", Severity.PHRASE, "semen type"),
    "reliability": Sentence("field.reliability", Severity.PHRASE, "reliability"),
    "sexed_price": Sentence("field.sexed_price", Severity.PHRASE, "sexed price"),
    "traits": Sentence("field.traits", Severity.PHRASE, "traits"),
}


def field_name(key: str) -> str:
    """An abbreviation, such as mgs, is the same in every language."""
    return _NAMES[key]() if key in _NAMES else key.replace("_", " ")
