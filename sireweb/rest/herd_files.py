"""The farm's herds, and their files on the way in."""

from typing import Annotated, Any

from django.http import HttpRequest, HttpResponse
from ninja import Router, Status, UploadedFile
from ninja.params import functions as params

from accounts.addresses import site_address
from herds.files import limits
from herds.files.reading import EMPTY_FILE
from herds.models import Upload
from herds.models.upload import Kind
from herds.uploads import unattended, workflow
from herds.uploads.forms import LARGEST, TOO_LARGE
from jobs.models import ACTIVE, State
from optimizer.review.status import plan_in_force
from sireweb.rest import schemas
from sireweb.rest.errors import Refusal
from sireweb.rest.gate import farm_of, herd_of, token_of
from sireweb.rest.links import address, job_fields
from sireweb.rest.schemas import Note, or_errors
from wording import Sentence, Severity

BUSY = Sentence(
    "rest.upload_under_way",
    Severity.ERROR,
    "Upload {id} is still under way for this herd. Send the file again once that has finished.",
)
NO_UPLOAD = Sentence(
    "rest.no_upload",
    Severity.ERROR,
    "This farm has no upload {id}. One that was not imported is discarded when the next file comes.",
)
NOT_HELD = Sentence("rest.not_held", Severity.ERROR, "Only a file that is held can be confirmed.")

Files = Annotated[list[UploadedFile], params.File(min_length=1)]
router = Router(tags=["Herds"])


@router.get("herds", response=or_errors({200: schemas.HerdsOut}), url_name="herds")
def list_herds(request: HttpRequest) -> schemas.HerdsOut:
    farm = farm_of(request)
    herds = [
        schemas.HerdOut(
            id=herd.pk,
            name=herd.name,
            cows=herd.cow_count,
            updated_at=herd.updated_at,
            plan=plan.pk if (plan := plan_in_force(herd)) else None,
            page=site_address(request) + herd.get_absolute_url(),
        )
        for herd in farm.herds.order_by("pk")
    ]
    return schemas.HerdsOut(farm=str(farm), herds=herds)


@router.post("herds/{int:herd_id}/uploads", response=or_errors({202: schemas.UploadOut}, 409, 413))
def send_herd_file(
    request: HttpRequest, response: HttpResponse, herd_id: int, files: Files
) -> Status[schemas.UploadOut]:
    """The whole herd, in any form that the site reads. It is imported unless it has faults or is held."""
    herd = herd_of(request)
    for file in files:
        if (file.size or 0) > limits.FILE_BYTES:
            raise Refusal(413, TOO_LARGE(file=str(file.name), limit=LARGEST), "files")
        if not file.size:
            raise Refusal(422, EMPTY_FILE(), "files")
    # One at a time, so that an older file cannot land after a newer one.
    if busy := herd.uploads.filter(kind=Kind.HERD, state__in=ACTIVE).first():
        headers = {"Location": address(request, "upload", busy.pk)}
        raise Refusal(409, BUSY(id=busy.pk), headers=headers)
    upload = unattended.next_upload(herd, token_of(request).name)
    workflow.receive(upload, files)
    unattended.discard_before(upload)
    return Status(202, _described(request, response, upload))


@router.get("uploads/{int:upload_id}", response=or_errors({200: schemas.UploadOut}), url_name="upload")
def follow_upload(request: HttpRequest, response: HttpResponse, upload_id: int) -> schemas.UploadOut:
    """Its state, and all that the site's preview would show."""
    return _described(request, response, _own_upload(request, upload_id))


@router.post("uploads/{int:upload_id}/confirm", response=or_errors({202: schemas.UploadOut}, 409))
def confirm_upload(request: HttpRequest, response: HttpResponse, upload_id: int) -> Status[schemas.UploadOut]:
    """Import a file that is held. Call it only once a person has read why it was."""
    upload = _own_upload(request, upload_id)
    if not upload.sender or not (upload.confirmed or _state(upload) == "held"):
        raise Refusal(409, NOT_HELD())
    workflow.confirm(upload)
    upload.refresh_from_db()
    return Status(202, _described(request, response, upload))


def _own_upload(request: HttpRequest, upload_id: int) -> Upload:
    if upload := farm_of(request).uploads.filter(pk=upload_id, kind=Kind.HERD).first():
        return upload
    raise Refusal(404, NO_UPLOAD(id=upload_id))


def _state(upload: Upload) -> Any:
    if upload.is_done:
        return "imported" if upload.confirmed else "refused" if upload.has_faults else "held"
    return "queued" if upload.state == State.NEW else str(upload.state)


def _described(request: HttpRequest, response: HttpResponse, upload: Upload) -> schemas.UploadOut:
    found = upload.findings
    return schemas.UploadOut(
        **job_fields(request, response, upload, "upload"),
        state=_state(upload),
        held=[Note.of(reason) for reason in found.get("held", [])],
        faults=[
            schemas.FaultOut(**fault, **dict(Note.of(fault["message"], Severity.ERROR)))
            for fault in found.get("faults", [])
        ],
        questions=found.get("questions", []),
        warnings=[Note.of(warning) for warning in found.get("warnings", [])],
        changes=[Note.of(line, Severity.NOTE) for line in found.get("changes", [])],
        tables=[
            schemas.TableOut(file=table["file"], rows=table["row_count"], columns=table["mapping"])
            for table in found.get("tables", [])
        ],
    )
