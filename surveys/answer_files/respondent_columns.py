"""The columns that say who answered, and those that a survey tool adds by itself."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from herds.files.words import plain
from surveys.answer_files.answer_tables import Heading
from surveys.answer_files.names import one_line, words
from surveys.answer_files.pair_headings import QUESTION_NUMBER
from wording import Sentence, Severity

_WHO = "respondent|participant|producer|farmer|farm|dairy|herd|expert|person|subject|owner|user|decisionmaker"
# Best first. Each is matched against a heading's words, less the polite ones.
KINDS = {
    "respondent": re.compile(r"respondent(name)?|(name)?(username|respondent)"),
    "name": re.compile(rf"({_WHO}|business)*(full)?name({_WHO})*|{_WHO}|who"),
    "first name": re.compile(r"(recipient)?(first|given)name"),
    "last name": re.compile(r"(recipient)?(last|family|sur)name"),
    "e-mail": re.compile(rf"(recipient|contact|{_WHO})?email(address)?"),
    "reference": re.compile(rf"external(data)?reference|(?!respondent)({_WHO})(id|number|no|code)"),
    "ID": re.compile(r"(case)?(id|number|no|code)|resp|dm"),
    "response ID": re.compile(r"(respondent|response|record|submission)(id|number|no|code)"),
    "row name": re.compile(r"x|unnamed0|row(names?)?|index"),
}
USES = {
    "name": Sentence("answers.respondents_name", Severity.PHRASE, "respondent's name"),
    "first name": Sentence("answers.respondents_first_name", Severity.PHRASE, "respondent's first name"),
    "last name": Sentence("answers.respondents_last_name", Severity.PHRASE, "respondent's last name"),
    "e-mail": Sentence("answers.respondents_email", Severity.PHRASE, "respondent's e-mail"),
    "reference": Sentence("answers.respondents_reference", Severity.PHRASE, "respondent's reference"),
    "ID": Sentence("answers.respondents_id", Severity.PHRASE, "respondent's ID"),
    "response ID": Sentence("answers.respondents_response_id", Severity.PHRASE, "respondent's response ID"),
    "row name": Sentence("answers.respondents_row_name", Severity.PHRASE, "respondent's row name"),
}
POLITE = frozenset(
    {"what", "is", "s", "your", "the", "of", "or", "and", "please", "enter", "give", "optional", "are", "you"}
)
SPANISH = {
    word: english
    for english, spanish in {
        "respondent": "encuestado encuestada",
        "participant": "participante persona",
        "producer": "productor productora ganadero ganadera",
        "farm": "lecheria rancho granja establo hato",
        "username": "usuario",
        "name": "nombre",
        "lastname": "apellido apellidos",
        "email": "correo",
        "number": "numero codigo",
        "": "cual es su el la de del por favor escriba opcional completo direccion electronico",
    }.items()
    for word in spanish.split()
}
METADATA = re.compile(
    r"status|responsetype|finished|progress|duration.*|ipaddress|location.*|distributionchannel|userlanguage"
    r"|responseset|collectorid|(start|end|recorded|completion)(date|time)|timestamp|totalscore|qrecaptcha.*"
    r"|marcatemporal|fechade(respuesta|inicio|finalizacion)"
)
# Qualtrics' response types, by their words or their codes.
TRIALS = re.compile(r"survey preview|survey test|spam|preview|test|offline survey preview|1|2|8|9|12|17")


def is_metadata(heading: Heading) -> bool:
    return any(METADATA.fullmatch(plain(text)) for text in heading.texts)


def kind_of(heading: Heading) -> str:
    if not heading.texts:
        return "row name" if heading.at == 0 else ""
    for text in reversed(heading.texts):
        bare = re.sub(r"\(.*\)|(?<=\w\w) [yo](?= )", "", QUESTION_NUMBER.sub("", text))
        own = "".join(SPANISH.get(word, word) for word in words(bare) if word not in POLITE)
        if kind := next((kind for kind, pattern in KINDS.items() if pattern.fullmatch(own)), ""):
            return kind
    return ""


@dataclass(frozen=True)
class Identity:
    name: str
    at: int | None  # the column that gave the name
    aliases: tuple[str, ...]
    mark: str  # what tells them from a namesake
    numbered: bool


class People:
    """Names each row by the best of these columns that it fills."""

    def __init__(self, kinds: Mapping[int, str]) -> None:
        order = list(KINDS)
        self.kinds = dict(sorted(kinds.items(), key=lambda item: order.index(item[1])))

    def use(self, at: int) -> str:
        return (
            "respondent"
            if at == next(iter(self.kinds)) or self.kinds[at] == "respondent"
            else USES[self.kinds[at]]()
        )

    def identify(self, cells: Sequence[str], count: int) -> Identity:
        filled = [
            (at, kind, text)
            for at, kind in self.kinds.items()
            if (text := one_line(cells[at])).casefold() not in ("", "na", "n/a", "-", "anonymous")
        ]
        parts = {kind: text for _, kind, text in reversed(filled)}
        whole = " ".join(parts[kind] for kind in ("first name", "last name") if kind in parts)
        names = [(at, kind, whole if kind.endswith("st name") else text) for at, kind, text in filled]
        if not names:
            return Identity(str(count), None, (), "", numbered=True)
        at, kind, name = names[0]
        aliases = dict.fromkeys(
            text for _, kind, text in names if kind not in ("ID", "response ID", "row name")
        )
        aliases.pop(name, None)
        numbered = kind == "row name" and name.isdigit()
        mark = next((parts[kind] for kind in ("e-mail", "reference", "ID") if kind in parts), "")
        return Identity(name, at, tuple(aliases), mark.casefold() if mark != name else "", numbered)


def trial_columns(headings: Sequence[Heading]) -> list[int]:
    """Where Qualtrics marks a preview, a test or spam. Another tool's "Status" means something else."""
    names = {plain(text): heading.at for heading in headings for text in heading.texts}
    if "responseid" not in names or not {"startdate", "ipaddress", "responsetype"} & set(names):
        return []
    return sorted(
        {names[name] for name in ("status", "responsetype", "distributionchannel") if name in names}
    )
