from dataclasses import asdict

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone

from accounts.models import User
from herds.files.standard_traits import standard_trait
from herds.models import SireSummary
from surveys.ahp.objectives import STANDARD, ObjectiveSpec
from surveys.ahp.priorities import CONSISTENCY_THRESHOLD
from wording import phrase


def standard_objectives() -> list[dict[str, str]]:
    return [asdict(spec) for spec in STANDARD]


class Survey(models.Model):
    owner = models.ForeignKey(User, models.SET_NULL, null=True, related_name="surveys")
    # Whose ready-made survey it is. It is no study, and nobody else can answer it.
    producer = models.ForeignKey(
        User, models.CASCADE, null=True, blank=True, editable=False, related_name="+"
    )
    title = models.CharField(max_length=150)
    introduction = models.TextField(blank=True)
    summary = models.ForeignKey(
        SireSummary, models.PROTECT, related_name="surveys", verbose_name="sire summary"
    )
    closes_on = models.DateField("closing date", null=True, blank=True)  # the last day for answers
    consistency_threshold = models.FloatField(
        default=CONSISTENCY_THRESHOLD, validators=[MinValueValidator(0), MaxValueValidator(1)]
    )
    objectives = models.JSONField(default=standard_objectives)  # ObjectiveSpec's fields, in order
    open_to_all = models.BooleanField(default=True)  # of the owner's producers, without an invitation
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return str(phrase(self.title))  # an agent's own words stay as they are, and ours are translated

    def get_absolute_url(self) -> str:
        return reverse("surveys:study", args=[self.pk])

    @property
    def preface(self) -> str:
        return phrase(self.introduction)

    @property
    def objective_specs(self) -> tuple[ObjectiveSpec, ...]:
        return tuple(ObjectiveSpec(**fields) for fields in self.objectives)

    @property
    def labels(self) -> dict[str, str]:
        return {fields["key"]: phrase(fields["label"]) for fields in self.objectives}

    @property
    def titles(self) -> dict[str, str]:
        """For pages: a known trait labelled with its column goes by its name. Downloads keep `labels`."""
        return {
            key: trait.name
            if label in (key, key.replace("_", " ")) and (trait := standard_trait(key))
            else label
            for key, label in self.labels.items()
        }

    @property
    def objective_keys(self) -> list[str]:
        return list(self.labels)

    @property
    def is_closed(self) -> bool:
        return self.closes_on is not None and self.closes_on < timezone.localdate()

    @property
    def is_frozen(self) -> bool:
        """Objectives cannot change under answers that were given about them."""
        return self.pk is not None and self.responses.exists()
