from celery import shared_task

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
