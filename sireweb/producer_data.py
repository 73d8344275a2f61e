"""Everything that the site holds about one producer: to take away, or to erase."""

import io
import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict
from itertools import chain
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from axes.models import AccessAttempt, AccessFailureLog, AccessLog
from django.core.serializers.json import DjangoJSONEncoder
from django.db import transaction
from django.db.models import Sum
from django.db.models.functions import Lower, Trim
from django.utils.text import slugify

from accounts.audit import Action, columns, record
from accounts.models import User
from herds.files.writing import write_csv
from herds.models import Herd, PedigreeRow, SireSummary, SuppliedInbreeding, UploadFile
from jobs.models import Download
from optimizer.models import HerdRules, Purpose
from optimizer.models.rules import rules_and_options
from optimizer.planning.exports import matings_csv
from optimizer.review.status import plan_in_force
from optimizer.season.tank import tank_of
from sireweb import traces
from surveys.models import Survey
from wording import Sentence, Severity

ERASED = Sentence("log.erased", Severity.NOTE, "Erased a producer and all their data.")
ENTRY_ERASED = Sentence(
    "log.entry_erased", Severity.NOTE, "This entry concerned a producer who has been erased."
)

Files = Iterator[tuple[str, bytes]]
LARGE_BYTES = 10_000_000  # of uploaded files
LARGE_ROWS = 25_000
CELLS_IN_A_ROW = 20  # of an inbreeding table, for the same work


def is_large(owner: User) -> bool:
    """Whether the export is too much work for a request."""
    size = UploadFile.objects.filter(upload__producer=owner).aggregate(all=Sum("size", default=0))["all"]
    rows = sum(SireSummary.every.filter(producer=owner).values_list("bull_count", flat=True))
    for herd in owner.herds.all():
        rows += herd.cow_count * (1 + herd.plans.filter(purpose=Purpose.PORTFOLIO).count())
        rows += herd.inseminations.count()
        rows += sum(herd.pedigrees.live().values_list("row_count", flat=True))
        tables = SuppliedInbreeding.objects.filter(herd=herd).values_list("cow_count", "sire_count")
        rows += sum(cows * sires for cows, sires in tables) // CELLS_IN_A_ROW
    return bool(size > LARGE_BYTES or rows > LARGE_ROWS)


def export(owner_id: int) -> bytes:
    """A zip file. Comparison plans stay out, since they hold other producers' weights or cows."""
    buffer = io.BytesIO()
    with ZipFile(buffer, "w", ZIP_DEFLATED) as archive:
        for name, content in _files(User.objects.get(pk=owner_id)):
            archive.writestr(name, content)
    return buffer.getvalue()


@transaction.atomic
def erase(owner: User, by: User | None) -> None:
    owner.log_entries.update(**columns(ENTRY_ERASED()))
    # People try their e-mail address for a username, in any case and with stray spaces.
    names = [name.strip().upper().lower() for name in (owner.username, owner.email) if name]
    for model in (AccessAttempt, AccessFailureLog, AccessLog):
        model.objects.annotate(typed=Lower(Trim("username"))).filter(typed__in=names).delete()
    Download.objects.all().delete()  # anyone's may hold this producer's cows or weights
    # Plans protect their survey and summary, and a survey its summary, so the farm's own go in this order.
    owner.herds.all().delete()
    Survey.objects.filter(producer=owner).delete()
    owner.delete()
    record(Action.DATA, by, ERASED())
    traces.remove_after_commit()


def _json(value: object) -> bytes:
    return json.dumps(value, cls=DjangoJSONEncoder, ensure_ascii=False, indent=1).encode()


def _files(owner: User) -> Files:
    account = {
        field: getattr(owner, field)
        for field in ("username", "name", "email", "language", "created_at", "last_login")
    }
    account["agents"] = [str(agent) for agent in owner.agents.all()]
    account["invitations"] = list(owner.invitations.values("survey__title", "created_at", "expires_at"))
    account["tokens"] = list(owner.api_tokens.values("name", "created_at", "revoked_at"))
    account["log"] = list(owner.log_entries.values("at", "text"))
    yield "account.json", _json(account)

    answers = ("survey__title", "ranking", "pairs")
    scored = ("id", "weights", "consistency_ratio", "consistent", "source", "created_at")
    responses = {
        "sent": list(owner.responses.values(*answers, *scored)),
        "unsent": list(owner.drafts.values(*answers)),
    }
    yield "answers.json", _json(responses)

    for upload in owner.uploads.all():
        for file in upload.files.all():
            name = Path(file.name)
            with suppress(FileNotFoundError):
                yield (
                    f"uploads/{file.pk}-{slugify(name.stem)}.{slugify(name.suffix)}",
                    file.content.read(),
                )
    yield from _bull_files(owner)
    for place, herd in enumerate(owner.herds.order_by("pk")):
        folder = f"herd-{herd.pk}/" if place else ""
        for path, content in chain(_herd_files(herd), _season_files(herd), _plan_files(herd)):
            yield folder + path, content


def _bull_files(owner: User) -> Files:
    choices = owner.farm_choices.values("summary__name", "prices", "candidates", "default_price")
    yield "prices-and-candidates.json", _json(list(choices))
    yield "column-mappings.json", _json(list(owner.column_mappings.values("kind", "headings")))
    for summary in SireSummary.every.filter(producer=owner):
        lists = {"bulls": summary.sires(), "former_bulls": summary.former_sires()}
        rows = {key: [asdict(bull) for bull in bulls] for key, bulls in lists.items()}
        yield f"sire-summary-{summary.pk}.json", _json({"name": summary.name} | rows)


def _herd_files(herd: Herd) -> Files:
    settings: dict[str, object] = {
        "name": herd.name,
        **asdict(herd.settings),
        "matches": list(herd.matches.values("text", "animal", "accepted")),
        "use_table": herd.use_table,
    }
    settings["rules"], settings["options"] = rules_and_options(herd)
    yield "herd.json", _json(settings | {"cows": [asdict(cow) for cow in herd.cows()]})
    for pedigree in herd.pedigrees.live():
        rows = pedigree.rows.order_by("pk").values_list(*PedigreeRow.FACTS).iterator()
        yield f"pedigree-{pedigree.pk}.csv", write_csv(PedigreeRow.FACTS, rows)
    if supplied := SuppliedInbreeding.objects.filter(herd=herd).first():
        table = supplied.table()
        cells = ([cow, *row.tolist()] for cow, row in zip(table.cows, table.percent, strict=True))
        yield "inbreeding-percent.csv", write_csv(["cow", *table.sires], cells)


def _season_files(herd: Herd) -> Files:
    """The cows who have left the list too. A link's secret stays out."""
    cows = ("id", "number", "former_numbers", "status", "status_at", "pen", "pen_at", "by_hand", "corrected")
    yield (
        "cow-records.json",
        _json(list(herd.cow_rows.order_by("pk").values(*cows, "listed_at", "left_at", "last_record"))),
    )
    columns = (
        "cow_id",
        "cow__number",
        "day",
        "bull",
        "sexed",
        "origin",
        "signed",
        "recorded_by__username",
        "cancelled",
    )
    headings = ["cow_id", "cow", "day", "bull", "sexed", "origin", "signed", "recorded_by", "cancelled"]
    rows = (
        [*row[:2], row[2].isoformat(), *row[3:]]
        for row in herd.inseminations.values_list(*columns).iterator()
    )
    yield "inseminations.csv", write_csv(headings, rows)
    tank = {
        "straws": {straw.key: left for straw, left in tank_of(herd, plan_in_force(herd)).straws.items()},
        "counted": HerdRules.of(herd).counted,
        "purchases": list(herd.purchases.values("at", "plan_id", "straws")),
    }
    yield "tank.json", _json(tank)
    yield (
        "barn-links.json",
        _json(list(herd.barn_links.values("name", "created_at", "used_at", "revoked_at"))),
    )


def _plan_files(herd: Herd) -> Files:
    for plan in herd.plans.filter(purpose=Purpose.PORTFOLIO).iterator():
        stored = {
            field: getattr(plan, field)
            for field in (
                "response_id",
                "version",
                "created_at",
                "state",
                "error",
                "weights",
                "rules",
                "options",
            )
        }
        stored["review"] = list(plan.remarks.values("kind", "signed", "text", "created_at"))
        stored["report"] = plan.report if plan.is_done else None
        yield f"plans/{plan.pk}.json", _json(stored)
        if plan.is_done:
            yield f"plans/{plan.pk}.csv", matings_csv(plan.report)
