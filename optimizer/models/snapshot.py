from django.db import models
from django.utils import timezone

from herds.models import Herd, SireSummary


class Kinship(models.Model):
    """The bulk of a snapshot: cows, ancestors and matrices. Snapshots that differ in prices share one."""

    herd = models.ForeignKey(Herd, models.CASCADE, related_name="kinships")
    checksum = models.CharField(max_length=64)
    data = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["herd", "checksum"], name="one_copy_of_kinship")]

    def __str__(self) -> str:
        return f"Kinship of {self.herd}"


class SnapshotManager(models.Manager["Snapshot"]):
    def get_queryset(self) -> models.QuerySet["Snapshot"]:
        return super().get_queryset().defer("data")


class Snapshot(models.Model):
    """A herd, its bulls and their kinship at one moment, shared by all plans solved from it."""

    herd = models.ForeignKey(Herd, models.CASCADE, related_name="snapshots")
    summary = models.ForeignKey(SireSummary, models.CASCADE, related_name="snapshots")
    revisions = models.JSONField()
    checksum = models.CharField(max_length=64)
    data = models.BinaryField()
    # A snapshot of format 1 has everything in `data`.
    kinship = models.ForeignKey(Kinship, models.RESTRICT, null=True, blank=True, related_name="snapshots")
    # A status -> the cows who had it. It is laid over the stored cows, so a new one needs no new kinship.
    standing = models.JSONField(default=dict, blank=True)
    created_at = models.DateTimeField(default=timezone.now)

    objects = SnapshotManager()

    class Meta:
        base_manager_name = "objects"

    def __str__(self) -> str:
        return f"{self.herd} with {self.summary}"

    @property
    def has_supplied_table(self) -> bool:
        """Format 1 records it nowhere else."""
        return not self.revisions["pedigree"].endswith("None]")


class Payoff(models.Model):
    """A payoff table, kept because new weights do not change it."""

    snapshot = models.ForeignKey(Snapshot, models.CASCADE, related_name="payoffs")
    key = models.CharField(max_length=64)  # a hash of the objectives, rules and options
    table = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["snapshot", "key"], name="one_payoff_per_key")]

    def __str__(self) -> str:
        return f"Payoff table of {self.snapshot}"
