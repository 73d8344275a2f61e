from django.db import models
from django.urls import reverse

from accounts.models import User
from jobs.fields import MessagesField
from jobs.models import Job
from surveys.models.survey import Survey
from wording import Sentence, Severity, joined, phrase

SAVE_AS_CSV = Sentence(
    "answer_imports.save_as_csv", Severity.ERROR, "Save the answers alone as a CSV file, and import that."
)
WORKER_DIED = Sentence(
    "answer_imports.worker_died", Severity.ERROR, "The worker stopped each time that it read this file."
)
OUT_OF_MEMORY = Sentence(
    "answer_imports.out_of_memory", Severity.ERROR, "The server ran out of memory while it read this file."
)
OVERDUE = Sentence(
    "answer_imports.overdue", Severity.ERROR, "Reading this file took too long and was stopped."
)


class AnswerImport(Job):
    """Done means that the file was read: its answers are stored, or the report says what is in the way."""

    task_name = "surveys.import_answers"
    stages = {
        "reading": phrase("Reading the file"),
        "storing": phrase("Storing the answers"),
        "planning": phrase("Queueing the plans"),
    }
    causes = {
        "died": joined([WORKER_DIED(), SAVE_AS_CSV()]),
        "memory": joined([OUT_OF_MEMORY(), SAVE_AS_CSV()]),
        "overdue": joined([OVERDUE(), SAVE_AS_CSV()]),
    }

    survey = models.ForeignKey(Survey, models.CASCADE, related_name="imports")
    started_by = models.ForeignKey(User, models.CASCADE, related_name="+")
    name = models.CharField(max_length=255, blank=True)  # of the file
    add_unknown = models.BooleanField(default=False)
    choices = models.JSONField(default=dict, blank=True)  # AnswerChoices' fields
    accepted = models.JSONField(default=list, blank=True)  # the doubts that the person has seen
    report = MessagesField(default=dict, blank=True)  # columns, faults, questions, doubts and warnings
    response_ids = models.JSONField(null=True, blank=True)  # null until the answers are stored
    repeated = models.PositiveIntegerField(default=0)
    new_producers = models.PositiveIntegerField(default=0)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name or str(phrase("A file of answers"))

    def get_absolute_url(self) -> str:
        return reverse("surveys:imported", args=[self.pk])

    @property
    def is_stored(self) -> bool:
        return self.response_ids is not None

    @property
    def has_file(self) -> bool:
        return HeldFile.objects.filter(job=self).exists()


class HeldFile(models.Model):
    """In the database, which is all that a worker may share. Apart from the job, whose row changes often."""

    job = models.OneToOneField(AnswerImport, models.CASCADE, primary_key=True, related_name="+")
    content = models.BinaryField()

    def __str__(self) -> str:
        return str(self.job)
