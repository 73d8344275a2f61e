"""The plan in force as ICAR's mating recommendations: one for each cow that is in the herd today."""

from datetime import datetime

from herds.models import BreedingStatus, Cow
from herds.pedigree.ids import parse
from optimizer.models import Plan
from optimizer.planning.labels import products_by_type
from optimizer.planning.report import SireOrder
from optimizer.review.status import Review
from optimizer.season.matings import matings_by_cow
from sireweb.rest import identifiers
from sireweb.rest.icar_schemas import MatingRecommendation, Meta, SireRecommendation
from wording import Sentence, Severity

APPROVED = Sentence("rest.plan_approved", Severity.NOTE, "Version {version} of the plan, which is approved.")
NOT_APPROVED = Sentence(
    "rest.plan_not_approved", Severity.NOTE, "Version {version} of the plan, which is not approved."
)


class Recommendations:
    def __init__(self, plan: Plan) -> None:
        self._plan, self._matings = plan, matings_by_cow(plan)
        self._products = products_by_type(plan.report)
        self._made_at = plan.finished_at or plan.created_at
        approval = Review(plan).approval
        self._settled_at = approval.created_at if approval else self._made_at
        self._remark = str((APPROVED if approval else NOT_APPROVED)(version=plan.version or 1))

    def cows(self, since: datetime | None, before: datetime | None) -> list[Cow]:
        """In an order that a new plan does not change, so that paging through one skips no cow."""
        here = self._plan.herd.cow_rows.filter(left_at=None).exclude(status=BreedingStatus.GONE)
        return [
            cow
            for cow in here.only("herd", "number", "status", "status_at", "listed_at").order_by("pk")
            if (not since or self._modified(cow) >= since) and (not before or self._modified(cow) < before)
        ]

    def of(self, cow: Cow) -> MatingRecommendation:
        own_id = f"recommendation-{cow.pk}"  # hers for good, so a later one takes the place of this
        return MatingRecommendation(
            id=own_id,
            meta=Meta(source_id=own_id, modified=self._modified(cow)),
            location=identifiers.of_herd(self._plan.herd),
            animal=identifiers.of_animal(cow.number),
            event_date_time=self._made_at,
            remark=self._remark,
            sire_recommendations=self._sires(cow),
        )

    def _modified(self, cow: Cow) -> datetime:
        return max(filter(None, (self._settled_at, cow.listed_at, cow.status_at)))

    def _sires(self, cow: Cow) -> list[SireRecommendation]:
        if cow.status == BreedingStatus.DO_NOT_BREED:
            return [SireRecommendation(recommendation_type="NoBreedingSire")]
        if (mating := self._matings.get(cow.pk)) is None:
            return [SireRecommendation(recommendation_type="RecommendationImpossible")]
        choices = (self._products[sire, mating["semen"]] for sire in (mating["sire"], *mating["backups"]))
        return [_sire(line, rank) for rank, line in enumerate(choices, 1)]


def _sire(line: SireOrder, rank: int) -> SireRecommendation:
    # A plan without types of semen may still use a bull whose only code is for sexed semen.
    code = parse(line["naab"])
    is_sexed = line["semen"] == "sexed" or (
        line["semen"] != "beef" and code.kind == "naab" and bool(code.form)
    )
    return SireRecommendation(
        recommendation_type="BeefSire" if line["semen"] == "beef" else "SireRecommended",
        sire_rank=rank,
        sire_identifiers=[
            identifiers.of_animal(text) for text in dict.fromkeys((line["naab"], line["sire"])) if text
        ],
        sire_official_name=line["name"] or None,
        is_sexed_semen=is_sexed,
        sexed_gender="Female" if is_sexed else None,
    )
