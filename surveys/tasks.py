from celery import shared_task
from django.dispatch import receiver

from jobs import chores
from jobs.running import run_job
from surveys import mail
from surveys.importing import workflow
from surveys.models import AnswerImport, Mailing


@shared_task(name=AnswerImport.task_name)  # type: ignore[untyped-decorator]
def import_answers(import_id: int) -> None:
    run_job(AnswerImport, import_id, workflow.process)


@shared_task(name=Mailing.task_name)  # type: ignore[untyped-decorator]
def send_mailing(mailing_id: int) -> None:
    run_job(Mailing, mailing_id, mail.deliver)


@receiver(chores.due)
def _clear_old(**_: object) -> None:
    workflow.clear_old()
    mail.clear_old()
