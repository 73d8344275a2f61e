"""What a plan's pages need beyond their context."""

from collections.abc import Sequence

from django import template
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext as _

from accounts.access import link_survey_id
from optimizer.concerns import places
from optimizer.concerns.ranking import Concern
from optimizer.models import Plan
from optimizer.planning import Report
from optimizer.planning.labels import inbreeding_qualifier, semen_name
from optimizer.planning.proof import what_is_proven
from optimizer.planning.report import SireOrder, has_types, is_assumed, total_cost
from optimizer.planning.simpler import sizes_to_try, thinly_used
from optimizer.review.status import Review
from optimizer.site_words import for_site
from optimizer.tradeoffs import sentences
from wording import dollars

register = template.Library()


@register.simple_tag(takes_context=True)
def review_of(context: template.RequestContext, plan: Plan) -> Review:
    """The parts of a page share one, and so its queries."""
    reviews: dict[int, Review] = vars(context.request).setdefault("reviews", {})
    return reviews.setdefault(plan.pk, Review(plan))


@register.simple_tag(takes_context=True)
def section_link(context: template.RequestContext, route: str, *within: str) -> str:
    """The attributes of a link to a section of the plan. `within` are the routes of its other pages."""
    match = context.request.resolver_match
    here = context.get("section") or (match and match.view_name)
    address = reverse(route, args=[context["plan"].pk])
    if here not in (route, *within):
        return format_html('href="{}"', address)
    return format_html('href="{}" aria-current="{}"', address, "page" if here == route else "true")


@register.simple_tag(takes_context=True)
def step_address(context: template.RequestContext, concern: Concern) -> str:
    by_link = link_survey_id(context.request) is not None
    return places.address(concern.topic.place, context["plan"], by_link=by_link)


@register.filter
def fit(text: str, room: int) -> str:
    """The class that shrinks a text of more than `room` letters into its cell of the chart."""
    return "" if len(text) <= room else "long" if len(text) <= room + 4 else "longest"


@register.filter
def lacks_naab_codes(report: Report) -> bool:
    return not all(order["naab"] for order in report["portfolio"])


@register.filter
def semen_badge(semen: str) -> str:
    """Conventional semen goes without saying."""
    if semen == "conventional":
        return ""
    return format_html(' <span class="badge {}">{}</span>', semen, str(semen_name(semen)).capitalize())


@register.filter
def bulls_on_few_cows(plan: Plan) -> int:
    """0 where there is no simpler order to try."""
    return thinly_used(plan.report) if sizes_to_try(plan.report, plan.solved_options) else 0


@register.filter
def cost(orders: Sequence[SireOrder]) -> str:
    """Cents only where every price is real."""
    total = total_cost(orders)
    return "–" if total is None else dollars(total, 0 if is_assumed(orders) else None)


@register.filter
def objective_value(value: float | None, key: str, cents: bool = False) -> str:
    """A goal's figure is an estimate, so its dollars are whole."""
    if value is None:
        return "–"
    if key in ("inbreeding", "team_risk"):
        return f"{value:.2f}%"
    if key in ("net_merit", "semen_cost"):
        return dollars(value, 2 if cents else 0, minus="−")
    return f"{value:,.2f}"


@register.filter
def exact_value(value: float, key: str) -> str:
    return objective_value(value, key, cents=True)


@register.filter
def change(value: float, key: str) -> str:
    """Of inbreeding in points, and of anything else in whole dollars."""
    if abs(value) < sentences.UNNOTICEABLE:
        return _("The same")
    if key == "inbreeding":
        words = _("%(size)s points more") if value > 0 else _("%(size)s points less")
        return words % {"size": f"{abs(value):.2f}"}
    if not round(value):
        return _("Nearly the same")
    return (_("%(amount)s more") if value > 0 else _("%(amount)s less")) % {"amount": dollars(abs(value), 0)}


register.filter(for_site)
register.filter(has_types)
register.filter(sentences.against_best_merit)
register.filter(sentences.against_random_pairing)
register.filter(inbreeding_qualifier)
register.filter(what_is_proven)
