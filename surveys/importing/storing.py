"""Stores a file's answers in one transaction, kept short because SQLite's other writers wait for it."""

import math
import time
from collections import defaultdict
from collections.abc import Sequence

from django.db import transaction

from accounts import audit
from jobs.running import JobFailed, Run
from surveys.ahp.priorities import Judgments, prioritise, ratio_of
from surveys.answer_files import Respondent
from surveys.importing.producer_matching import match
from surveys.invitations import add_producers
from surveys.models import AnswerImport, HeldFile, Response, Source, Survey
from surveys.responses import scores
from surveys.signals import response_submitted
from wording import Sentence, Severity

OBJECTIVES_CHANGED = Sentence(
    "answer_imports.objectives_changed",
    Severity.ERROR,
    "The survey's objectives changed while the file was being read. Nothing was imported: try again.",
)
IMPORTED = Sentence(
    "log.answers_imported", Severity.NOTE, "Imported responses to the survey “{survey}”: {responses:,}"
)

# SQLite keeps no queue of writers: one that waits looks again every 0.1 s, so the rest must be longer.
SPELL, REST = 0.3, 0.12


def store(job: AnswerImport, respondents: Sequence[Respondent], run: Run) -> None:
    """The job's own record goes in with the answers, so a second attempt knows that they are there."""
    by, keys = job.started_by, job.survey.objective_keys
    priorities = [prioritise(keys, respondent.judgments) for respondent in respondents]
    with transaction.atomic():
        # One import at a time, so that a file sent twice finds its first copy's responses.
        survey = Survey.objects.select_for_update(no_key=True).filter(pk=job.survey_id).first()
        run.stage("planning")  # also holds the claim until the commit
        if survey is None or survey.objectives != job.survey.objectives:
            raise JobFailed(OBJECTIVES_CHANGED())
        matches = match(respondents, by, job.add_unknown)
        unknown = [person.id for person, found in zip(respondents, matches, strict=True) if found is None]
        newcomers = iter(add_producers(by, unknown))
        producers = [found or next(newcomers) for found in matches]
        known = _known_answers(survey)
        fresh = Response.objects.bulk_create(
            Response(
                survey=survey,
                producer=producer,
                source=Source.IMPORT,
                entered_by=by,
                **scores(survey, respondent.judgments, result),
            )
            for respondent, producer, result in zip(respondents, producers, priorities, strict=True)
            if not any(_same(respondent.judgments, earlier) for earlier in known[producer.pk])
        )
        if fresh:
            audit.record(audit.Action.UPLOAD, by, IMPORTED(survey=survey.title, responses=len(fresh)))
        job.response_ids = [response.pk for response in fresh]
        job.row.update(
            report=job.report,
            response_ids=job.response_ids,
            repeated=len(respondents) - len(fresh),
            new_producers=len(unknown),
        )
        HeldFile.objects.filter(job=job).delete()


def announce(job: AnswerImport, run: Run) -> None:
    """Each stored response's plan is queued in a transaction of its own."""
    ids = job.response_ids or []
    run.stage("planning", 0)
    rested = time.monotonic()
    for done, pk in enumerate(ids):
        with transaction.atomic():
            if response := Response.objects.select_related("survey").filter(pk=pk).first():
                response_submitted.send(Response, response=response)
        if time.monotonic() - rested > SPELL:
            run.stage("planning", done / len(ids))
            time.sleep(REST)
            rested = time.monotonic()


def _known_answers(survey: Survey) -> defaultdict[int, list[Judgments]]:
    """Each producer's latest answers and latest import: an old file must not undo a newer online answer."""
    latest, imported = {}, {}
    for producer_id, source, pairs in survey.responses.order_by("pk").values_list(
        "producer", "source", "pairs"
    ):
        latest[producer_id] = {(left, right): ratio for left, right, ratio in pairs}
        if source == Source.IMPORT:
            imported[producer_id] = latest[producer_id]
    known: defaultdict[int, list[Judgments]] = defaultdict(list)
    for producer_id, judgments in (*latest.items(), *imported.items()):
        known[producer_id].append(judgments)
    return known


def _same(one: Judgments, other: Judgments) -> bool:
    return len(one) == len(other) and all(
        math.isclose(ratio, ratio_of(other, *pair) or 0) for pair, ratio in one.items()
    )
