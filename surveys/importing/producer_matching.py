"""Which producer each respondent of a file is."""

from collections import defaultdict
from collections.abc import Sequence

from accounts.access import visible_producers
from accounts.models import User
from herds.files.reading import Log
from surveys.answer_files import Respondent
from wording import Sentence, Severity

SEVERAL_PRODUCERS = Sentence(
    "answer_imports.several_producers",
    Severity.ERROR,
    "This fits several of your producers. Write one of their usernames: {usernames}.",
)
SAME_PRODUCER = Sentence(
    "answer_imports.same_producer", Severity.ERROR, "This is the same producer as “{name}”. Use one spelling."
)
UNKNOWN_PRODUCER = Sentence(
    "answer_imports.unknown_producer",
    Severity.ERROR,
    "None of your producers has this name, username or e-mail. Correct it, or choose to add unknown "
    "respondents.",
)
NAME_TOO_LONG = Sentence(
    "answer_imports.name_too_long",
    Severity.ERROR,
    "A name has at most {count} character.",
    "A name has at most {count} characters.",
)

LONGEST_NAME = 150


def match(respondents: Sequence[Respondent], by: User, add_unknown: bool) -> list[User | None]:
    """By exact username, else by name, username or e-mail in any case. None stands for a new producer."""
    by_username = {producer.username: producer for producer in visible_producers(by)}
    by_any = defaultdict(list)
    for producer in by_username.values():
        for name in {text.casefold() for text in (producer.username, producer.name, producer.email)}:
            by_any[name].append(producer)

    log = Log()
    matches: list[User | None] = []
    taken: dict[User, str] = {}
    for respondent in respondents:
        name = respondent.id
        fits = [
            [by_username[text]] if text in by_username else by_any[text.casefold()]
            for text in (name, *respondent.aliases)
        ]
        found = _agreed([producers for producers in fits if producers])
        fault = ""
        if len(found) > 1:
            usernames = ", ".join(producer.username for producer in found)
            fault = SEVERAL_PRODUCERS(usernames=usernames)
        elif found and taken.setdefault(found[0], name) != name:
            fault = SAME_PRODUCER(name=taken[found[0]])
        elif not found and not add_unknown:
            fault = UNKNOWN_PRODUCER()
        elif not found and len(name) > LONGEST_NAME:
            fault = NAME_TOO_LONG(LONGEST_NAME)
        if fault:
            log.faults.add(respondent.notice(fault))
        matches.append(found[0] if found else None)
    log.stop_on_faults()
    return matches


def _agreed(fits: list[list[User]]) -> list[User]:
    """An address settles which of two namesakes it is. A name and an address at odds settle nothing."""
    anyone = list(dict.fromkeys(producer for producers in fits for producer in producers))
    return [producer for producer in anyone if all(producer in producers for producers in fits)] or anyone
