"""What the review, trade-off and barn parts of the portfolio page need beyond its context."""

from django import template
from django.utils.html import format_html

from optimizer.models import Plan
from optimizer.planning import Report
from optimizer.planning.labels import inbreeding_qualifier, semen_name
from optimizer.planning.order_text import order_lines
from optimizer.planning.proof import what_is_proven
from optimizer.planning.report import has_types
from optimizer.planning.simpler import sizes_to_try, thinly_used
from optimizer.review.forms import RemarkForm
from optimizer.review.status import Review
from optimizer.tradeoffs import sentences

register = template.Library()


@register.simple_tag
def review_of(plan: Plan) -> Review:
    return Review(plan)


@register.simple_tag
def blank_remark() -> RemarkForm:
    return RemarkForm()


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


register.filter(order_lines)
register.filter(has_types)
register.filter(sentences.against_best_merit)
register.filter(sentences.against_random_pairing)
register.filter(inbreeding_qualifier)
register.filter(what_is_proven)
