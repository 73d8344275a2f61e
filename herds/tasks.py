from celery import shared_task
from django.dispatch import receiver

from herds.models import Upload
from herds.store import pedigrees
from herds.uploads import workflow
from jobs import chores
from jobs.running import run_job


@shared_task(name=Upload.task_name)  # type: ignore[untyped-decorator]
def process_upload(upload_id: int) -> None:
    run_job(Upload, upload_id, workflow.process)


@receiver(chores.due)
def _clear_old(**_: object) -> None:
    workflow.clear_old()
    pedigrees.clean_up()
