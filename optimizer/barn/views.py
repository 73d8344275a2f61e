from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils import timezone
from django.utils.dateformat import format as format_date
from django.utils.translation import gettext as _

from accounts.access import EVERYONE, allow
from herds.downloads import download, large_download
from optimizer.access import solved_plan
from optimizer.barn.wall_chart import WallChart
from optimizer.models import Plan
from optimizer.planning import exports
from optimizer.portfolio import plan_context
from optimizer.review.status import Review

SHEETS_PER_PRINT_JOB = 20
LARGE_WORKBOOK = 5000  # cows; more are left to a worker


def _stamp(plan: Plan) -> str:
    """Paper outlives the page that it came from, so it says which plan it is."""
    if not plan.is_portfolio:
        return _("A what-if, not the plan to breed by.")
    review = Review(plan)
    if approval := review.approval:
        day = format_date(timezone.localtime(approval.created_at), "j M Y")
        values = {"version": plan.version, "name": approval.signed, "day": day}
        stamp = _("Version %(version)s, approved by %(name)s on %(day)s.") % values
    else:
        stamp = _("Version %(version)s, not approved.") % {"version": plan.version}
    return stamp + " " + _("There is a newer version.") if review.newer else stamp


@allow(*EVERYONE, link=True)
def chart(request: HttpRequest, plan_id: int) -> HttpResponse:
    plan = solved_plan(request, plan_id)
    wall = WallChart(plan, by_pen=request.GET.get("sort") == "pen", only_open="open" in request.GET)
    # A herd that fits one sheet either way gets the roomy one.
    is_roomy = {"roomy": True, "dense": False}.get(request.GET.get("layout", ""), len(wall.sheets(2)) <= 1)
    sheets = Paginator(wall.sheets(2 if is_roomy else 3), SHEETS_PER_PRINT_JOB)
    context = {
        "plan": plan,
        "stamp": _stamp(plan),
        "chart": wall,
        "is_roomy": is_roomy,
        "page": sheets.get_page(request.GET.get("page")),
    }
    return render(request, "optimizer/barn/chart.html", context)


@allow(*EVERYONE, link=True)
def order(request: HttpRequest, plan_id: int) -> HttpResponse:
    plan = solved_plan(request, plan_id)
    context = plan_context(plan) | {"stamp": _stamp(plan), "studs": exports.order_by_stud(plan.report)}
    return render(request, "optimizer/barn/order.html", context)


@allow(*EVERYONE, link=True)
def order_csv(request: HttpRequest, plan_id: int) -> HttpResponse:
    plan = solved_plan(request, plan_id)
    return download(exports.order_csv(plan.report), f"{plan.herd} semen order", "csv")


def make_workbook(plan_id: int, remark: str) -> bytes:
    return exports.workbook(Plan.objects.get(pk=plan_id).report, remark)


@allow(*EVERYONE, link=True)
def workbook(request: HttpRequest, plan_id: int) -> HttpResponseBase:
    plan = solved_plan(request, plan_id)
    remark, title = f"{plan}. {_stamp(plan)}", f"{plan.herd} plan"
    if sum(order["cows"] for order in plan.outline["portfolio"]) > LARGE_WORKBOOK:
        return large_download(request, make_workbook, [plan.pk, remark], title, "xlsx", unchanging=True)
    return download(make_workbook(plan.pk, remark), title, "xlsx")


@allow(*EVERYONE, link=True)
def herd_software_csv(request: HttpRequest, plan_id: int) -> HttpResponse:
    plan = solved_plan(request, plan_id)
    return download(exports.herd_software_csv(plan.report), f"{plan.herd} for herd software", "csv")
