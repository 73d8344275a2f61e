"""What the review, trade-off and barn parts of the portfolio page need beyond its context."""

from django import template

from optimizer.models import Plan
from optimizer.planning import Report
from optimizer.planning.labels import inbreeding_qualifier
from optimizer.planning.proof import what_is_proven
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


register.filter(sentences.against_best_merit)
register.filter(sentences.against_random_pairing)
register.filter(inbreeding_qualifier)
register.filter(what_is_proven)
