"""The study's tables, for download."""

from collections.abc import Callable, Iterable
from datetime import datetime

from django.http import Http404, HttpResponse
from django.utils import timezone, translation

from herds.downloads import download
from herds.files.writing import Cell, Sheet, write_csv, write_xlsx
from surveys import charts
from surveys.ahp.priorities import RANDOM_INDEX_TABLE
from surveys.answer_files import COLUMNS
from surveys.invitations import ProducerProgress
from surveys.models import Response
from surveys.study import Study
from wording import Sentence, Severity, phrase

WEIGHT = Sentence("study.weight_of", Severity.PHRASE, "Weight: {objective}")


def sheet_download(sheet: Sheet, title: str, extension: str) -> HttpResponse:
    if extension not in ("csv", "xlsx"):
        raise Http404
    if extension == "csv":
        with translation.override("en"):  # for programs; people get the workbook
            content = write_csv(sheet.header, sheet.rows)
    else:
        content = write_xlsx([sheet])
    return download(content, f"{title[:50]} {sheet.name}", extension)


def invitations(standings: Iterable[ProducerProgress], site: str) -> Sheet:
    def row(standing: ProducerProgress) -> list[Cell]:
        producer, link = standing.producer, standing.invitation
        address = (
            [site + link.get_absolute_url(), _local(link.expires_at)] if link and link.is_working else None
        )
        return [
            *(str(producer), producer.username, producer.email),
            *(standing.progress, _local(standing.answered_at), standing.link_state),
            *(address or ["", ""]),
        ]

    header = [
        phrase("Producer"),
        phrase("Username"),
        phrase("E-mail"),
        phrase("Answer"),
        phrase("Answered on"),
        phrase("Invitation"),
        phrase("Link"),
        phrase("Link expires"),
    ]
    return Sheet(phrase("Invitations"), header, map(row, standings))


def _responses(study: Study, name: str, responses: Iterable[Response]) -> Sheet:
    header = [
        *(
            phrase("Producer"),
            phrase("Username"),
            phrase("Answered on"),
            phrase("How"),
            phrase("Entered by"),
            phrase("Ranking"),
        ),
        *study.pair_labels,
        *(WEIGHT(objective=label) for label in study.survey.labels.values()),
        *(f"CR ({RANDOM_INDEX_TABLE})", phrase("Consistent")),
    ]
    rows: Iterable[list[Cell]] = (
        [
            *(str(r.producer), r.producer.username, _local(r.created_at)),
            *(r.get_source_display(), str(r.entered_by or ""), r.rank_order),
            *study.ratios_of(r),
            *study.weights_of(r),
            *(r.consistency_ratio, phrase("yes") if r.consistent else phrase("no")),
        ]
        for r in responses
    )
    return Sheet(name, header, rows)


def _judgments(study: Study) -> Sheet:
    """In the layout that imports and `sireweb weights` read."""
    rows = ([r.producer.username, *judgment] for r in study.responses for judgment in r.pairs)
    return Sheet(phrase("Judgments"), COLUMNS, rows)


def _group_weights(study: Study) -> Sheet:
    methods = {"AIJ": study.group.aij, "AIP": study.group.aip} if study.group else {}
    consensus = study.group.consensus if study.group else None
    rows: list[list[Cell]] = [
        [method, len(study.members), *weights.values(), consensus] for method, weights in methods.items()
    ]
    return Sheet(
        phrase("Group weights"),
        [phrase("Method"), phrase("Producers"), *study.survey.labels.values(), phrase("Consensus")],
        rows,
    )


def _rank_groups(study: Study) -> Sheet:
    header = [
        phrase("Ranking"),
        phrase("Producers"),
        phrase("Share"),
        *study.survey.labels.values(),
        phrase("Consensus"),
    ]
    rows: list[list[Cell]] = [[g.order, g.size, g.share, *g.weights, g.consensus] for g in study.rank_groups]
    return Sheet(phrase("Rank groups"), header, rows)


def _spread(study: Study) -> Sheet:
    rows: list[list[Cell]] = (
        [[row.label, *row.spread] for row in charts.dot_plot(study)] if study.responses else []
    )
    return Sheet(
        phrase("Spread"), [phrase("Objective"), phrase("Lowest"), phrase("Median"), phrase("Highest")], rows
    )


def _ranges(study: Study) -> Sheet:
    rows: Iterable[list[Cell]] = (
        [str(r.producer), r.producer.username, *limits]
        for r in study.responses
        for limits in r.ranges_under(study.survey.labels)
    )
    return Sheet(
        phrase("Weight ranges"),
        [
            phrase("Producer"),
            phrase("Username"),
            phrase("Objective"),
            phrase("Weight"),
            phrase("Lowest"),
            phrase("Highest"),
        ],
        rows,
    )


def _local(moment: datetime | None) -> datetime | None:
    return moment and timezone.localtime(moment).replace(microsecond=0, tzinfo=None)


STUDY_TABLES: dict[str, Callable[[Study], Sheet]] = {
    "responses": lambda study: _responses(study, phrase("Responses"), study.responses),
    "history": lambda study: _responses(study, phrase("History"), study.history),
    "judgments": _judgments,
    "group-weights": _group_weights,
    "rank-groups": _rank_groups,
    "spread": _spread,
    "weight-ranges": _ranges,
}
