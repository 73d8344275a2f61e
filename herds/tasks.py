from celery import shared_task

from herds.models import Upload
from herds.uploads import workflow
from jobs.running import run_job


@shared_task(name=Upload.task_name)  # type: ignore[untyped-decorator]
def process_upload(upload_id: int) -> None:
    run_job(Upload, upload_id, workflow.process)
