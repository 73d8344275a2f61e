"""Many answers from one file: all of them or none."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from django.db import transaction

from accounts import audit
from accounts.access import visible_producers
from accounts.models import User
from herds import files
from herds.files.reading import Log
from surveys import responses
from surveys.ahp.priorities import Judgments, ratio_of
from surveys.answer_files import Respondent, read_answers
from surveys.invitations import add_producer
from surveys.models import Source, Survey

MOST_RESPONDENTS = 2_000  # the import is one transaction, and on SQLite other writers wait for it
LONGEST_NAME = 150


@dataclass(frozen=True)
class Imported:
    stored: int
    repeated: int
    new_producers: int
    warnings: tuple[files.Notice, ...]


def import_answers(survey: Survey, source: files.Source, by: User, *, add_unknown: bool) -> Imported:
    reading = read_answers(source, survey.objective_specs)
    respondents = reading.records.respondents
    if len(respondents) > MOST_RESPONDENTS:
        raise files.InputError(
            f"The file has {len(respondents):,} respondents. Import at most {MOST_RESPONDENTS:,} at a time."
        )
    with transaction.atomic():
        # One import at a time, so that a double click finds the first one's responses.
        Survey.objects.select_for_update(no_key=True).get(pk=survey.pk)
        matches = _match(respondents, by, add_unknown)
        known = _known_answers(survey)
        stored = 0
        for respondent, match in zip(respondents, matches, strict=True):
            producer = match or add_producer(by, respondent.id)
            if not any(_same(respondent.judgments, earlier) for earlier in known[producer.pk]):
                responses.submit(survey, producer, respondent.judgments, source=Source.IMPORT, entered_by=by)
                stored += 1
        if stored:
            audit.record(audit.Action.UPLOAD, by, f"Imported responses to the survey “{survey}”: {stored:,}")
    return Imported(stored, len(respondents) - stored, matches.count(None), reading.warnings)


def _match(respondents: Sequence[Respondent], by: User, add_unknown: bool) -> list[User | None]:
    """Each respondent's producer: by exact username, else by name, username or e-mail in any case."""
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
        found = [by_username[name]] if name in by_username else by_any[name.casefold()]
        fault = ""
        if len(found) > 1:
            usernames = ", ".join(producer.username for producer in found)
            fault = f"This fits several of your producers. Write one of their usernames: {usernames}."
        elif found and taken.setdefault(found[0], name) != name:
            fault = f"This is the same producer as “{taken[found[0]]}”. Use one spelling."
        elif not found and not add_unknown:
            fault = (
                "None of your producers has this name, username or e-mail. "
                "Correct it, or choose to add unknown respondents."
            )
        elif not found and len(name) > LONGEST_NAME:
            fault = f"A name has at most {LONGEST_NAME} characters."
        if fault:
            log.faults.add(respondent.notice(fault))
        matches.append(found[0] if found else None)
    log.stop_on_faults()
    return matches


def _known_answers(survey: Survey) -> defaultdict[int, list[Judgments]]:
    """Each producer's latest answers and latest import: an old file must not undo a newer online answer."""
    latest, imported = {}, {}
    for response in survey.responses.order_by("pk"):
        latest[response.producer_id] = response.judgments
        if response.source == Source.IMPORT:
            imported[response.producer_id] = response.judgments
    known: defaultdict[int, list[Judgments]] = defaultdict(list)
    for producer_id, judgments in (*latest.items(), *imported.items()):
        known[producer_id].append(judgments)
    return known


def _same(one: Judgments, other: Judgments) -> bool:
    return len(one) == len(other) and all(
        math.isclose(ratio, ratio_of(other, *pair) or 0) for pair, ratio in one.items()
    )
