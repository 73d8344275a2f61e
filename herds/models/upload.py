from functools import partial
from pathlib import Path
from uuid import uuid4

from django.db import models, transaction
from django.db.models.signals import post_delete
from django.dispatch import receiver
from django.urls import reverse

from accounts.models import User
from herds.files.reading import Source
from herds.models.sires import SireSummary
from jobs.models import Job


class Kind(models.TextChoices):
    HERD = "herd", "Herd"
    SIRES = "sires", "Sire summary"
    PEDIGREE = "pedigree", "Pedigree"
    PRICES = "prices", "Price list"
    INBREEDING = "inbreeding", "Inbreeding table"


class Upload(Job):
    """Files on their way in. The job makes the preview and, once that is confirmed, runs again to import."""

    task_name = "herds.process_upload"
    stages = {
        "reading": "Reading the files",
        "checking": "Comparing with what is on file",
        "storing": "Storing",
    }

    kind = models.CharField(max_length=10, choices=Kind)
    uploader = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    producer = models.ForeignKey(User, models.CASCADE, null=True, blank=True, related_name="uploads")
    summary = models.ForeignKey(SireSummary, models.CASCADE, null=True, blank=True, related_name="uploads")
    name = models.CharField(max_length=150, blank=True)  # of the herd, the new summary or the pedigree
    file_names = models.TextField()  # outlives the files of a refused upload
    choices = models.JSONField(default=dict)  # the fields of herds.files.Choices
    confirmed = models.BooleanField(default=False)
    findings = models.JSONField(default=dict)  # herds.uploads.importing.Findings

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()}: {self.target}"

    def get_absolute_url(self) -> str:
        return reverse("uploads:upload", args=[self.pk])

    @property
    def target(self) -> str:
        if self.kind == Kind.PEDIGREE:
            return f"{self.name}, for {self.producer or 'every herd'}"
        return str(self.producer or self.summary or self.name)

    @property
    def is_imported(self) -> bool:
        return self.confirmed and self.is_done

    @property
    def has_faults(self) -> bool:
        return bool(self.findings.get("faults"))

    @property
    def stage_list(self) -> list[tuple[str, str]]:
        return super().stage_list if self.confirmed else super().stage_list[:-1]

    def sources(self) -> list[Source]:
        return [Source(file.name, Path(file.content.path)) for file in self.files.order_by("pk")]


def generated_name(file: models.Model, original: str) -> str:
    return f"files/{uuid4().hex}"


class UploadFile(models.Model):
    upload = models.ForeignKey(Upload, models.CASCADE, related_name="files")
    name = models.CharField(max_length=255)
    content = models.FileField(upload_to=generated_name)

    def __str__(self) -> str:
        return self.name


@receiver(post_delete, sender=UploadFile)
def delete_content(instance: UploadFile, **_: object) -> None:
    transaction.on_commit(partial(instance.content.delete, save=False), robust=True)


class ColumnMapping(models.Model):
    """How an admin mapped one set of headings, for the next file that has them."""

    kind = models.CharField(max_length=10, choices=Kind)
    signature = models.CharField(max_length=64)
    headings = models.JSONField()  # column key -> heading

    class Meta:
        constraints = [models.UniqueConstraint(fields=["kind", "signature"], name="one_mapping_for_headings")]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.signature}"
