import io
import json

import numpy as np
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy

from accounts.models import User
from declared.columns import add_columns
from declared.settings import from_attributes
from herds.breeding.plain import check_version, unpack
from herds.breeding.settings import HerdSettings
from herds.files.records import CowRecord, InbreedingTable
from herds.models.cow import as_she_stands
from herds.pedigree.matching import Decision

_TABLE_VERSION = 1


class Herd(models.Model):
    producer = models.ForeignKey(User, models.CASCADE, related_name="herds", related_query_name="herd")
    name = models.CharField(max_length=150)
    cow_count = models.PositiveIntegerField(default=0, editable=False)  # those to breed
    checksum = models.CharField(max_length=64, blank=True, editable=False)  # of what plans depend on
    updated_at = models.DateTimeField(default=timezone.now, editable=False)
    use_table = models.BooleanField(
        gettext_lazy("use the uploaded inbreeding table"),
        default=True,
        help_text=gettext_lazy("Matings that the table leaves out are computed from the pedigree."),
    )

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("herds:herd", args=[self.pk])

    @property
    def full_name(self) -> str:
        """For lists that hold several farms' herds."""
        return self.name if str(self.producer) in self.name else f"{self.producer}: {self.name}"

    @property
    def settings(self) -> HerdSettings:
        return from_attributes(HerdSettings, self)

    def cows(self) -> list[CowRecord]:
        """Every cow on the list, sold and dead ones too, in natural ID order, with today's status and pen."""
        rows = self.cow_rows.filter(left_at=None).values_list("number", "status", "pen") if self.pk else ()
        now = {number: (status, pen) for number, status, pen in rows}
        return [as_she_stands(cow, *now[cow.id]) if cow.id in now else cow for cow in self.listed_cows()]

    def listed_cows(self) -> list[CowRecord]:
        """The same cows, with the status and pen that the last file gave."""
        data = CowList.objects.filter(herd=self).values_list("data", flat=True).first()
        return unpack(CowRecord, data) if data else []

    def decisions(self) -> list[Decision]:
        return [
            Decision(*row) for row in self.matches.order_by("pk").values_list("text", "animal", "accepted")
        ]


add_columns(Herd, HerdSettings)


class FirstHerd:
    """`producer.herd`, for programs written when a producer had only one."""

    class RelatedObjectDoesNotExist(Herd.DoesNotExist, AttributeError):
        pass

    def __get__(self, producer: User | None, owner: type[User]) -> "Herd | FirstHerd":
        if producer is None:
            return self
        # Kept as a prefetch is, so that a change to it can be saved and `refresh_from_db` forgets it.
        kept: dict[str, Herd] = vars(producer).setdefault("_prefetched_objects_cache", {})
        if "first herd" not in kept:
            if not (herd := Herd.objects.filter(producer=producer.pk).order_by("pk").first()):
                raise self.RelatedObjectDoesNotExist("User has no herd.")
            kept["first herd"] = herd
        return kept["first herd"]

    def __set__(self, producer: User, herd: Herd) -> None:
        herd.producer = producer
        vars(producer).setdefault("_prefetched_objects_cache", {})["first herd"] = herd

    @staticmethod
    def forget(producer: User) -> None:
        vars(producer).get("_prefetched_objects_cache", {}).pop("first herd", None)


User.add_to_class("herd", FirstHerd())


class ParentMatch(models.Model):
    """Someone's word on a loosely written ancestor. It goes by IDs, so that it outlives uploads."""

    herd = models.ForeignKey(Herd, models.CASCADE, related_name="matches")
    text = models.CharField(max_length=100)  # as a file writes the ancestor
    animal = models.CharField(max_length=100)
    accepted = models.BooleanField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["herd", "text", "animal"], name="one_word_on_a_match")]

    def __str__(self) -> str:
        return f"{self.text} {'is' if self.accepted else 'is not'} {self.animal}"


class CowList(models.Model):
    """The cows' pedigrees and figures. They are read whole, so one value holds them."""

    herd = models.OneToOneField(Herd, models.CASCADE, primary_key=True, related_name="cow_list")
    data = models.BinaryField()

    def __str__(self) -> str:
        return f"Cows of {self.herd}"


class SuppliedInbreeding(models.Model):
    """Expected inbreeding for cows by bulls, from a breed association or a genomic test."""

    herd = models.OneToOneField(Herd, models.CASCADE, primary_key=True, related_name="supplied_inbreeding")
    file = models.TextField()
    cow_count = models.PositiveIntegerField()
    sire_count = models.PositiveIntegerField()
    checksum = models.CharField(max_length=64)
    updated_at = models.DateTimeField(default=timezone.now)
    data = models.BinaryField()

    def __str__(self) -> str:
        return self.file

    @staticmethod
    def pack(table: InbreedingTable) -> bytes:
        document = json.dumps({"version": _TABLE_VERSION, "cows": table.cows, "sires": table.sires})
        buffer = io.BytesIO()
        np.savez_compressed(
            buffer, document=np.frombuffer(document.encode(), np.uint8), percent=table.percent
        )
        return buffer.getvalue()

    def table(self) -> InbreedingTable:
        with np.load(io.BytesIO(self.data), allow_pickle=False) as arrays:
            document = json.loads(arrays["document"].tobytes())
            check_version(document["version"], _TABLE_VERSION)
            return InbreedingTable(self.file, document["cows"], document["sires"], arrays["percent"])
