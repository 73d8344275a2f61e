from collections import Counter
from contextlib import suppress
from datetime import date, timedelta
from typing import cast

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from accounts import audit
from accounts.access import EVERYONE, allow, viewer
from herds.models import BreedingStatus, Herd
from herds.pedigree.ids import natural_key
from herds.views.lookups import page_of, visible_herds
from jobs.models import State
from optimizer import versions
from optimizer.access import solved_portfolio, visible_plans
from optimizer.models import HerdRules, Plan, Purpose
from optimizer.planning.labels import product_name
from optimizer.portfolio import Portfolio
from optimizer.review.status import plan_in_force
from optimizer.season.differences import Differences
from optimizer.season.forms import PastDay, TankForm
from optimizer.season.needs import PlanNeeds
from optimizer.season.progress import Progress
from optimizer.season.standing import NOT_BRED_NOW
from optimizer.season.tank import buy, still_to_buy, tank_of
from wording import Sentence, Severity

SEASON = timedelta(days=365)
PURCHASES_SHOWN = 10
BOUGHT = Sentence(
    "log.bought",
    Severity.NOTE,
    "Put {count:,} straw into the tank of {herd}.",
    "Put {count:,} straws into the tank of {herd}.",
)
UNBOUGHT = Sentence("log.unbought", Severity.NOTE, "Took an order back out of the tank of {herd}.")
COUNTED = Sentence("log.counted", Severity.NOTE, "Counted the tank of {herd}.")
SCOPE = Sentence("log.scope", Severity.NOTE, "Changed which cows the plans of {herd} cover.")


def _herd(request: HttpRequest, herd_id: int) -> Herd:
    return get_object_or_404(visible_herds(request), pk=herd_id)


def _log(request: HttpRequest, text: str, herd: Herd) -> None:
    audit.record(audit.Action.DATA, viewer(request), text, herd.producer)


@allow(*EVERYONE)
def tank_page(request: HttpRequest, herd_id: int) -> HttpResponse:
    herd = _herd(request, herd_id)
    plan = plan_in_force(herd)
    tank = tank_of(herd, plan)
    needs = PlanNeeds(plan, tank) if plan else None
    needed = needs.straws if needs else {}
    straws = dict.fromkeys(needed, 0) | tank.straws
    # What has run out and is in no plan has no place on the page, though a form may still send it.
    shown = {straw: left for straw, left in straws.items() if left or straw in needed or request.POST}
    form = TankForm(tank.names, shown, request.POST or None)
    if form.is_valid():
        if counts := form.cleaned_data["counts"]:
            tank.count(counts)
            _log(request, COUNTED(herd=str(herd)), herd)
        messages.success(request, _("Saved."))
        return redirect("season:tank", herd.pk)
    short = {shortage.straw for shortage in needs.shortages} if needs else set()
    rows = [
        {
            "product": tank.names.product(straw),
            "box": form[name],
            "needed": needed.get(straw),
            "is_short": straw in short,
        }
        for name, straw in form.boxes.items()
    ]
    context = {
        "herd": herd,
        "plan": plan,
        "needs": needs,
        "form": form,
        "rows": sorted(rows, key=lambda row: natural_key(product_name(row["product"]).casefold())),  # type: ignore[arg-type]
        "total": sum(tank.straws.values()),
        "purchases": herd.purchases.select_related("recorded_by").reverse()[:PURCHASES_SHOWN],
    }
    return render(request, "optimizer/season/tank.html", context)


@allow(*EVERYONE)
@require_POST
def bought(request: HttpRequest, plan_id: int) -> HttpResponse:
    plan = solved_portfolio(request, plan_id)
    if purchase := buy(plan, viewer(request)):
        _log(request, BOUGHT(purchase.total, herd=str(plan.herd)), plan.herd)
        words = ngettext(
            "%(count)d straw went into the tank.", "%(count)d straws went into the tank.", purchase.total
        )
        messages.success(request, words % {"count": purchase.total})
    else:
        messages.info(request, _("This order is in the tank already."))
    return redirect("season:tank", plan.herd_id)


@allow(*EVERYONE)
@require_POST
def not_bought(request: HttpRequest, herd_id: int, purchase_id: int) -> HttpResponse:
    herd = _herd(request, herd_id)
    if herd.purchases.filter(pk=purchase_id).delete()[0]:
        _log(request, UNBOUGHT(herd=str(herd)), herd)
    messages.success(request, _("That order is out of the tank again."))
    return redirect("season:tank", herd.pk)


@allow(*EVERYONE)
@require_POST
def scope(request: HttpRequest, plan_id: int) -> HttpResponse:
    """Plans for the cows to breed now, or for all of them, from here on."""
    plan = solved_portfolio(request, plan_id)
    only_open = request.POST.get("scope") == "now"
    if only_open and not plan.herd.cow_rows.filter(left_at=None).exclude(status__in=NOT_BRED_NOW).exists():
        messages.warning(request, _("No cow is to be bred now, so the plan stays as it is."))
        return redirect("season:season", plan.herd_id)
    with transaction.atomic():
        rules = HerdRules.for_update(plan.herd)
        rules.only_open = only_open
        rules.save()
        _log(request, SCOPE(herd=str(plan.herd)), plan.herd)
        return redirect(versions.solve_again(plan, viewer(request), keep=True))


@allow(*EVERYONE)
def season_page(request: HttpRequest, herd_id: int) -> HttpResponse:
    herd = _herd(request, herd_id)
    statuses = Counter(herd.cow_rows.filter(left_at=None).values_list("status", flat=True))
    context: dict[str, object] = {
        "herd": herd,
        "statuses": [(status, statuses[status]) for status in BreedingStatus if statuses[status]],
        "no_status": statuses[""],
    }
    if plan := plan_in_force(herd):
        needs = PlanNeeds(plan, tank_of(herd, plan))
        progress = Progress(plan, needs.tank.names, _since(request, plan))
        product = needs.tank.names.product
        page = page_of(request, progress.breedings)
        context |= {
            "plan": plan,
            "needs": needs,
            "progress": progress,
            "used": [
                (product(straw), n, needs.tank.straws.get(straw)) for straw, n in progress.used.most_common()
            ],
            "page": page,
            "rows": [(breeding, product(breeding.straw)) for breeding in page],
        }
    return render(request, "optimizer/season/season.html", context)


def _since(request: HttpRequest, plan: Plan) -> date:
    with suppress(forms.ValidationError):
        return cast(date, PastDay().clean(request.GET.get("since")))
    first = plan.herd.plans.filter(purpose=Purpose.PORTFOLIO).order_by("pk").first() or plan
    return max(timezone.localdate(first.created_at), timezone.localdate() - SEASON)


@allow(*EVERYONE, link=True)
def compare(request: HttpRequest, plan_id: int) -> HttpResponse:
    plan = solved_portfolio(request, plan_id)
    others = visible_plans(request).filter(herd=plan.herd_id, purpose=Purpose.PORTFOLIO, state=State.DONE)
    others = others.exclude(pk=plan.pk)
    asked = request.GET.get("with", "")
    if asked.isascii() and asked.isdigit() and len(asked) < 10:
        other: Plan | None = get_object_or_404(others, pk=asked)
    else:
        other = others.filter(pk__lt=plan.pk).first() or others.last()
    context: dict[str, object] = {
        "plan": plan,
        "other": other,
        "others": others.only("version", "created_at").select_related(None),
    }
    if other:
        found = Differences(plan, other)
        page = page_of(request, found.cows)
        before, after = (
            {g.key: g for g in Portfolio(p.report, p.solved_options).gauges()}
            for p in (found.earlier, found.later)
        )
        context |= {
            "found": found,
            "figures": [(before[key], gauge) for key, gauge in after.items() if key in before],
            "to_buy": sum(still_to_buy(found.later).values()),
            "page": page,
            "rows": [(change, found.reason(change)) for change in page],
        }
    return render(request, "optimizer/season/compare.html", context)
