from uuid import uuid4

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy

from accounts.models import User
from surveys.ahp.firmness import WeightRange, weight_ranges
from surveys.ahp.priorities import Judgments, Pair, rank_tiers
from surveys.models.survey import Survey
from wording import joined


def as_pairs(judgments: Judgments) -> list[list[str | float]]:
    return [[left, right, ratio] for (left, right), ratio in judgments.items()]


class Answers(models.Model):
    survey = models.ForeignKey(Survey, models.CASCADE, related_name="%(class)ss")
    producer = models.ForeignKey(User, models.CASCADE, related_name="%(class)ss")
    # A draft hands its token to the response, so that sending it twice makes one response.
    token = models.UUIDField(unique=True, default=uuid4)
    ranking = models.JSONField(default=list, blank=True)  # keys, first matters most; imports have none
    pairs = models.JSONField(default=list, blank=True)  # [left, right, ratio] for each pair answered

    class Meta:
        abstract = True

    @property
    def judgments(self) -> dict[Pair, float]:
        return {(left, right): ratio for left, right, ratio in self.pairs}


class Draft(Answers):
    """A survey under way, saved at every step."""

    helped = models.BooleanField(default=False)  # has acted on the one offer of help with consistency

    class Meta:
        constraints = [models.UniqueConstraint(fields=["survey", "producer"], name="one_draft_each")]

    def __str__(self) -> str:
        return f"{self.producer}: {self.survey}"


class Source(models.TextChoices):
    ONLINE = "online", gettext_lazy("Online")
    PAPER = "paper", gettext_lazy("On paper")
    IMPORT = "import", gettext_lazy("Imported")


class ResponseQuerySet(models.QuerySet["Response"]):
    def latest_per_producer(self) -> "ResponseQuerySet":
        """Leaves out the responses that their producer has replaced by answering the survey again."""
        later = Response.objects.filter(
            survey=models.OuterRef("survey"),
            producer=models.OuterRef("producer"),
            pk__gt=models.OuterRef("pk"),
        )
        return self.filter(~models.Exists(later))


class Response(Answers):
    weights = models.JSONField()  # key -> weight, in no particular order
    consistency_ratio = models.FloatField()
    consistent = models.BooleanField()
    source = models.CharField(max_length=10, choices=Source, default=Source.ONLINE)
    entered_by = models.ForeignKey(User, models.SET_NULL, null=True, blank=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    objects = ResponseQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["survey", "producer", "id"], name="responses_in_turn")]

    def __str__(self) -> str:
        return f"{self.producer}: {self.survey}"

    @property
    def weight_list(self) -> list[tuple[str, float]]:
        """Each objective's label and weight, heaviest first."""
        labels = self.survey.titles
        return sorted(((labels[key], self.weights[key]) for key in labels), key=lambda row: -round(row[1], 9))

    @property
    def rank_order(self) -> str:
        """The ranking as stated, or where none was asked for, as the weights have it."""
        labels = self.survey.labels
        tiers = [(key,) for key in self.ranking] or rank_tiers(self.weights)
        return joined((joined((labels[key] for key in tier), " = ") for tier in tiers), " > ")

    @property
    def weight_ranges(self) -> list[WeightRange]:
        return self.ranges_under(self.survey.titles)

    def ranges_under(self, labels: dict[str, str]) -> list[WeightRange]:
        """How far each weight goes if any one answer moves one step, heaviest first."""
        ranges = weight_ranges(list(labels), self.judgments)
        rows = (WeightRange(label, self.weights[key], *ranges[key]) for key, label in labels.items())
        return sorted(rows, key=lambda row: -round(row.weight, 9))
