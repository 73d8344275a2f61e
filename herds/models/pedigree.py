from typing import ClassVar

from django.db import models
from django.db.models import F, Q
from django.utils import timezone

from herds.models.herd import Herd
from jobs.fields import MessagesField


class PedigreeManager(models.Manager["Pedigree"]):
    def live(self) -> models.QuerySet["Pedigree"]:
        """In the order in which they are believed: a herd's own before the shared ones, then newest first."""
        return self.filter(state=Pedigree.State.LIVE).order_by(F("herd").asc(nulls_last=True), "-pk")

    def usable_by(self, herd: Herd | None) -> models.QuerySet["Pedigree"]:
        return self.live().filter(Q(herd=None) | Q(herd=herd.pk if herd else None))


class Pedigree(models.Model):
    """Shared by all herds, or private to one. Its rows are written in batches, and count once it is live."""

    class State(models.TextChoices):
        STAGED = "staged"
        LIVE = "live"
        RETIRED = "retired"

    name = models.CharField(max_length=150)
    herd = models.ForeignKey(Herd, models.CASCADE, null=True, blank=True, related_name="pedigrees")
    state = models.CharField(max_length=10, choices=State, default=State.STAGED)
    files = models.JSONField(default=list)  # [{"name": ..., "looped": [ID, ...]}, ...]
    row_count = models.PositiveIntegerField()
    warnings = MessagesField(default=list)
    checksum = models.CharField(max_length=64)
    updated_at = models.DateTimeField(default=timezone.now)

    objects: ClassVar[PedigreeManager] = PedigreeManager()

    def __str__(self) -> str:
        return self.name


class PedigreeRow(models.Model):
    """Stored as spelled. Which spellings are one animal is settled per plan, with its herd and its bulls."""

    pedigree = models.ForeignKey(Pedigree, models.CASCADE, related_name="rows", db_index=False)
    file = models.PositiveSmallIntegerField()  # a place in Pedigree.files
    stem = models.TextField()  # what all spellings of the animal's ID share
    animal = models.TextField()
    sire = models.TextField(blank=True)
    dam = models.TextField(blank=True)
    mgs = models.TextField(blank=True)
    mggs = models.TextField(blank=True)
    birth = models.PositiveIntegerField()
    name = models.TextField(blank=True)
    same_as = models.TextField(blank=True)

    # In the order of herds.pedigree.parentage.ParentageRow.facts.
    FACTS = ("animal", "sire", "dam", "mgs", "mggs", "birth", "name", "same_as")

    class Meta:
        indexes = [models.Index(fields=["pedigree", "stem"], name="pedigree_row_by_stem")]

    def __str__(self) -> str:
        return self.animal
