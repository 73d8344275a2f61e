from celery import shared_task
from django.dispatch import receiver

from jobs import chores
from jobs.running import run_job
from optimizer import inputs, plan_job
from optimizer.models import Comparison, DiscountUpload, Firmness, Frontier, Plan
from optimizer.rules import discount_uploads
from optimizer.study import comparing, firmness
from optimizer.tradeoffs import frontier, trials


@shared_task(name=Plan.task_name)  # type: ignore[untyped-decorator]
def solve_plan(plan_id: int) -> None:
    run_job(Plan, plan_id, plan_job.solve)


@shared_task(name=Comparison.task_name)  # type: ignore[untyped-decorator]
def compare_portfolios(comparison_id: int) -> None:
    run_job(Comparison, comparison_id, comparing.solve)


@shared_task(name=Firmness.task_name)  # type: ignore[untyped-decorator]
def check_firmness(firmness_id: int) -> None:
    run_job(Firmness, firmness_id, firmness.solve)


@shared_task(name=Frontier.task_name)  # type: ignore[untyped-decorator]
def trace_frontier(frontier_id: int) -> None:
    run_job(Frontier, frontier_id, frontier.trace)


@shared_task(name=DiscountUpload.task_name)  # type: ignore[untyped-decorator]
def read_discounts(upload_id: int) -> None:
    run_job(DiscountUpload, upload_id, discount_uploads.read)


@receiver(chores.due)
def _clear_old(**_: object) -> None:
    trials.clear_abandoned()
    inputs.clear_unused_snapshots()
