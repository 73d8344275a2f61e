import errno
import weakref
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import IO, Any
from uuid import uuid4

from django.conf import settings
from django.core.files.base import ContentFile, File
from django.db import models, transaction
from django.db.models.signals import post_delete
from django.dispatch import receiver
from django.urls import reverse

from accounts.models import User
from herds.files.reading import Source
from herds.models.herd import Herd
from herds.models.sires import SireSummary
from jobs import parts
from jobs.fields import MessagesField
from jobs.models import Job, Lane
from wording import Sentence, Severity, joined, phrase

SAVE_AS_CSV = Sentence(
    "uploads.save_as_csv",
    Severity.ERROR,
    "Nothing was imported. Save the rows that you need as CSV, or split the file, and upload that.",
)
WORKER_DIED = Sentence(
    "uploads.worker_died", Severity.ERROR, "The worker stopped each time that it read these files."
)
OUT_OF_MEMORY = Sentence(
    "uploads.out_of_memory", Severity.ERROR, "The server ran out of memory on these files."
)
OVERDUE = Sentence("uploads.overdue", Severity.ERROR, "Reading these files took too long and was stopped.")
TITLE = Sentence("uploads.title", Severity.PHRASE, "{kind}: {target}")
FOR_ONE = Sentence("uploads.for_one", Severity.PHRASE, "{name}, for {whom}")
FOR_ALL = Sentence("uploads.for_all", Severity.PHRASE, "{name}, for every herd")

QUICK_DEADLINE = 300  # seconds


class Kind(models.TextChoices):
    HERD = "herd", phrase("Herd")
    SIRES = "sires", phrase("Sire summary")
    PEDIGREE = "pedigree", phrase("Pedigree")
    PRICES = "prices", phrase("Price list")
    INBREEDING = "inbreeding", phrase("Inbreeding table")


class Upload(Job):
    """Files on their way in. The job makes the preview and, once that is confirmed, runs again to import."""

    task_name = "herds.process_upload"
    stages = {
        "reading": phrase("Reading the files"),
        "checking": phrase("Comparing with what is on file"),
        "storing": phrase("Storing"),
    }
    causes = {
        "died": joined([WORKER_DIED(), SAVE_AS_CSV()]),
        "memory": joined([OUT_OF_MEMORY(), SAVE_AS_CSV()]),
        "overdue": joined([OVERDUE(), SAVE_AS_CSV()]),
    }

    kind = models.CharField(max_length=10, choices=Kind)
    uploader = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    producer = models.ForeignKey(User, models.CASCADE, null=True, blank=True, related_name="uploads")
    # With a producer and neither of these, it is for their first herd.
    herd = models.ForeignKey(Herd, models.CASCADE, null=True, blank=True, related_name="uploads")
    new_herd = models.BooleanField(default=False)
    summary = models.ForeignKey(SireSummary, models.CASCADE, null=True, blank=True, related_name="uploads")
    name = models.CharField(max_length=150, blank=True)  # of the herd, the new summary or the pedigree
    sender = models.CharField(max_length=100, blank=True)  # the program that sent it, with no one watching
    file_names = models.TextField()  # outlives the files of a refused upload
    choices = models.JSONField(default=dict)  # the fields of herds.files.Choices
    confirmed = models.BooleanField(default=False)
    findings = MessagesField(default=dict)  # herds.uploads.importing.UploadFindings

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return str(self.title)

    def get_absolute_url(self) -> str:
        return reverse("uploads:upload", args=[self.pk])

    @property
    def title(self) -> str:
        return TITLE(kind=Kind(self.kind).label, target=self.target)

    @property
    def target(self) -> str:
        farm = self.herd.full_name if self.herd else str(self.producer or "")
        if self.kind in (Kind.HERD, Kind.INBREEDING):
            return FOR_ONE(name=self.name, whom=farm) if self.name and not self.herd else farm
        name = str(self.summary or self.name)
        if farm:
            return FOR_ONE(name=name, whom=farm)
        return FOR_ALL(name=name) if self.kind == Kind.PEDIGREE else name

    @property
    def is_imported(self) -> bool:
        return self.confirmed and self.is_done

    @property
    def has_faults(self) -> bool:
        return bool(self.findings.get("faults"))

    @property
    def stage_list(self) -> list[tuple[str, str]]:
        return super().stage_list if self.confirmed else super().stage_list[:-1]

    @property
    def deadline(self) -> float:
        """Small files take seconds, so one that takes minutes has hung its reader."""
        return super().deadline if self.lane == Lane.HEAVY else QUICK_DEADLINE

    def sources(self, until: ExitStack | None = None) -> list[Source]:
        """Copies with no name on disk. They last until the stack is closed, or as long as this object."""
        if until is None:
            until = ExitStack()
            weakref.finalize(self, until.close)
        return [
            Source(file.name, Path(f"/dev/fd/{until.enter_context(file.open()).fileno()}"))
            for file in self.files.order_by("pk")
        ]


def generated_name(file: models.Model, original: str) -> str:
    """The first migration names this function."""
    return f"files/{uuid4().hex}"


class UploadFile(models.Model):
    upload = models.ForeignKey(Upload, models.CASCADE, related_name="files")
    name = models.CharField(max_length=255)
    size = models.BigIntegerField(null=True)  # set once all its parts are in
    on_disk = models.CharField(max_length=100, blank=True)  # under MEDIA_ROOT, until it is moved into parts

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        if (source := vars(self).pop("_unwritten", None)) is None:
            super().save(*args, **kwargs)
            return
        with transaction.atomic():
            self.on_disk = ""
            super().save(*args, **kwargs)
            self.parts.all().delete()
            self.write(source)

    def open(self) -> IO[bytes]:
        with suppress(FileNotFoundError):
            if self.on_disk:
                return Path(settings.MEDIA_ROOT, self.on_disk).open("rb")
        if self.size is None:
            raise FileNotFoundError(errno.ENOENT, "The server does not hold all of this file", self.name)
        return parts.read(self.parts.all())

    def write(self, source: "File[bytes]") -> None:
        parts.write(UploadPart.objects.all(), source.open("rb"), file=self)
        self.size = source.size
        UploadFile.objects.filter(pk=self.pk).update(size=self.size)

    @property
    def content(self) -> "File[bytes]":
        with self.open() as file:
            return ContentFile(file.read(), self.name)

    @content.setter
    def content(self, source: "File[bytes]") -> None:
        self._unwritten = source


class UploadPart(parts.Part):
    file = models.ForeignKey(UploadFile, models.CASCADE, related_name="parts")

    def __str__(self) -> str:
        return f"Part of {self.file}"


@receiver(post_delete, sender=UploadFile)
def delete_from_disk(instance: UploadFile, **_: object) -> None:
    if instance.on_disk:
        path = Path(settings.MEDIA_ROOT, instance.on_disk)
        transaction.on_commit(lambda: path.unlink(missing_ok=True), robust=True)


class ColumnMapping(models.Model):
    """How one set of headings was mapped, for the next file that has them. An admin's serves every farm."""

    producer = models.ForeignKey(User, models.CASCADE, null=True, blank=True, related_name="column_mappings")
    kind = models.CharField(max_length=10, choices=Kind)
    signature = models.CharField(max_length=64)
    headings = models.JSONField()  # column key -> heading

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["kind", "signature"], condition=models.Q(producer=None), name="one_shared_mapping"
            ),
            models.UniqueConstraint(fields=["producer", "kind", "signature"], name="one_mapping_for_a_farm"),
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.signature}"
