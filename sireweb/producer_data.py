"""Everything that the site holds about one producer: to take away, or to erase."""

import io
import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from axes.utils import reset
from django.core.serializers.json import DjangoJSONEncoder
from django.db import transaction
from django.utils.text import slugify

from accounts.audit import Action, record
from accounts.models import User
from herds.files.writing import write_csv
from herds.models import Herd, PedigreeRow, SuppliedInbreeding
from optimizer.models import Purpose
from optimizer.models.rules import rules_and_options
from optimizer.planning.exports import matings_csv

Files = Iterator[tuple[str, bytes]]


def export(owner: User) -> bytes:
    """A zip file. Comparison plans stay out, since they hold other producers' weights or cows."""
    buffer = io.BytesIO()
    with ZipFile(buffer, "w", ZIP_DEFLATED) as archive:
        for name, content in _files(owner):
            archive.writestr(name, content)
    return buffer.getvalue()


@transaction.atomic
def erase(owner: User, by: User | None) -> None:
    owner.log_entries.update(text="This entry concerned a producer who has been erased.")
    reset(username=owner.username.lower())
    owner.delete()
    record(Action.DATA, by, "Erased a producer and all their data.")


def _json(value: object) -> bytes:
    return json.dumps(value, cls=DjangoJSONEncoder, ensure_ascii=False, indent=1).encode()


def _files(owner: User) -> Files:
    account = {
        field: getattr(owner, field) for field in ("username", "name", "email", "created_at", "last_login")
    }
    account["agents"] = [str(agent) for agent in owner.agents.all()]
    account["invitations"] = list(owner.invitations.values("survey__title", "created_at", "expires_at"))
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
                    Path(file.content.path).read_bytes(),
                )
    if herd := Herd.objects.filter(producer=owner).first():
        yield from _herd_files(herd)
        yield from _plan_files(herd)


def _herd_files(herd: Herd) -> Files:
    settings: dict[str, object] = {
        "name": herd.name,
        "generations": herd.generations,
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
