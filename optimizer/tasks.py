from celery import shared_task

from jobs.running import run_job
from optimizer import solving
from optimizer.models import Plan


@shared_task(name=Plan.task_name)  # type: ignore[untyped-decorator]
def solve_plan(plan_id: int) -> None:
    run_job(Plan, plan_id, solving.solve)
