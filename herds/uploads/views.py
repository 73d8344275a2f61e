from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from accounts.access import EVERYONE, allow, viewer
from herds.downloads import download
from herds.files.writing import Sheet, write_csv, write_xlsx
from herds.models.upload import Kind
from herds.uploads import workflow
from herds.uploads.forms import NEW_HERD, NewUploadForm
from herds.uploads.kinds import KINDS
from herds.uploads.preview import shown_tables
from herds.uploads.reading_form import ReadingForm
from herds.views.lookups import visible_uploads
from herds.views.offers import Offer
from jobs import disk
from wording import Sentence, Severity

DISK_FULL = Sentence(
    "uploads.disk_full",
    Severity.WARNING,
    "The server’s disk is full. An admin has to make room on it before a file can be uploaded.",
)
READ_AGAIN = Sentence(
    "uploads.read_again",
    Severity.NOTE,
    "The files are read again with your choices. Nothing is imported yet.",
)
DISCARDED = Sentence("uploads.discarded", Severity.NOTE, "The upload was discarded, and its files deleted.")

PAGE_SIZE = 25


@allow(*EVERYONE)
def index(request: HttpRequest) -> HttpResponse:
    uploads = visible_uploads(request).select_related("producer", "herd__producer", "summary", "uploader")
    if words := request.GET.get("q", "").strip():
        fields = ("file_names", "name", "producer__name", "producer__username", "herd__name", "summary__name")
        uploads = uploads.filter(Q.create([(f"{field}__icontains", words) for field in fields], Q.OR))
    page = Paginator(uploads, PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "herds/uploads/index.html", {"kinds": KINDS.values(), "page": page})


@allow(*EVERYONE)
def new(request: HttpRequest) -> HttpResponse:
    kind = request.GET.get("kind", Kind.HERD if "producer" in request.GET else "")
    if kind not in KINDS:
        return redirect("uploads:index")
    posted = (request.POST, request.FILES) if request.method == "POST" else ()
    form = NewUploadForm(kind, viewer(request), *posted, asked=request.GET)
    if form.is_valid():
        upload = form.upload()
        workflow.receive(upload, form.cleaned_data["files"])
        return redirect(upload)
    if disk.is_full():
        messages.warning(request, DISK_FULL())
    return render(request, "herds/uploads/new.html", {"about": KINDS[kind], "form": form})


@allow(*EVERYONE)
def show(request: HttpRequest, upload_id: int) -> HttpResponse:
    """Its POST comes from the preview, to read again or to import."""
    upload = get_object_or_404(visible_uploads(request), pk=upload_id)
    if upload.confirmed or not upload.is_done:
        page = "imported" if upload.is_imported else "progress"
        offer = upload.summary and Offer(upload.summary, upload.producer)
        shown = {"upload": upload, "herd": upload.herd, "offer": offer}
        return render(request, f"herds/uploads/{page}.html", shown)
    if "new_herd" in request.POST:
        workflow.as_new_herd(upload)
        return redirect(upload)
    form = ReadingForm(upload, request.POST if request.method == "POST" else None)
    if form.is_valid():
        if "import" in request.POST and not form.has_changed():
            workflow.confirm(upload)
        else:
            workflow.adjust(upload, form.choices())
            messages.info(request, READ_AGAIN())
        return redirect(upload)
    context = {"upload": upload, "form": form, "tables": shown_tables(upload, form)}
    return render(request, "herds/uploads/preview.html", context)


@allow(*EVERYONE)
@require_POST
def cancel(request: HttpRequest, upload_id: int) -> HttpResponse:
    upload = get_object_or_404(visible_uploads(request), pk=upload_id)
    upload.cancel()
    return redirect(upload)


@allow(*EVERYONE)
@require_POST
def retry(request: HttpRequest, upload_id: int) -> HttpResponse:
    upload = get_object_or_404(visible_uploads(request), pk=upload_id)
    upload.enqueue()
    return redirect(upload)


@allow(*EVERYONE)
@require_POST
def discard(request: HttpRequest, upload_id: int) -> HttpResponse:
    """Leads back to the form, filled in for a corrected file."""
    upload = get_object_or_404(visible_uploads(request), pk=upload_id)
    if not workflow.discard(upload):
        return redirect(upload)
    messages.success(request, DISCARDED())
    again = {
        "kind": upload.kind,
        "producer": upload.producer_id,
        "herd": NEW_HERD if upload.new_herd else upload.herd_id,
        "summary": upload.summary_id,
        "name": upload.name,
    }
    return redirect(reverse("uploads:new", query={key: value for key, value in again.items() if value}))


@allow(*EVERYONE)
def template(request: HttpRequest, kind: str, extension: str) -> HttpResponse:
    if kind not in KINDS or extension not in ("csv", "xlsx"):
        raise Http404
    headings = KINDS[kind].headings
    content = write_csv(headings, []) if extension == "csv" else write_xlsx([Sheet(kind, headings, [])])
    return download(content, f"{kind} template", extension)
