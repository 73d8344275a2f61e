"""The addresses of ICAR's location-based API. A location is a herd."""

from collections.abc import Sequence
from datetime import UTC
from math import ceil
from typing import Annotated, Any, TypeVar

from django.conf import settings
from django.http import HttpRequest
from django.utils import timezone
from ninja import Body, Query, Router, Schema
from pydantic import Field, SkipValidation, ValidationError

from accounts.addresses import site_address
from optimizer.review.status import plan_in_force
from sireweb.rest import bad_input, identifiers
from sireweb.rest import icar_schemas as icar
from sireweb.rest.errors import Refusal
from sireweb.rest.gate import farm_of, herd_of, token_of
from sireweb.rest.inseminations import NOTHING_TO_DELETE, Intake, Taken
from sireweb.rest.recommendations import Recommendations
from sireweb.rest.schemas import ProblemOut, or_errors
from wording import Sentence, Severity, joined

LONG_BATCH = Sentence(
    "rest.long_batch",
    Severity.ERROR,
    "A batch holds at most {count:,} event. Send the others in another.",
    "A batch holds at most {count:,} events. Send the others in another.",
)

LARGEST_PAGE = 1000
LONGEST_BATCH = 500
LOCATION = "locations/{location_scheme}/{location_id}"
AS_ICAR: dict[str, Any] = {"by_alias": True, "exclude_none": True}

Item = TypeVar("Item")
router = Router(tags=["ICAR ADE 1.3"])


class Paging(Schema):
    page: int = Field(1, alias="currentPage", ge=1, le=1_000_000)
    size: int = Field(200, alias="pageSize", ge=1, le=LARGEST_PAGE)


class Period(Paging):
    since: icar.Moment | None = Field(None, alias="meta-modified-from")
    before: icar.Moment | None = Field(None, alias="meta-modified-to")


@router.get("locations", response=or_errors({200: icar.Locations}), **AS_ICAR)
def get_locations(request: HttpRequest, paging: Query[Paging]) -> icar.Locations:
    view, herds = _page(request, paging, list(farm_of(request).herds.order_by("pk")))
    member = [
        icar.Location(identifier=identifiers.of_herd(herd), name=herd.name, time_zone_id=settings.TIME_ZONE)
        for herd in herds
    ]
    return icar.Locations(view=view, member=member)


@router.get(
    f"{LOCATION}/mating-recommendations", response=or_errors({200: icar.MatingRecommendations}), **AS_ICAR
)
def get_mating_recommendations(
    request: HttpRequest, location_scheme: str, location_id: str, period: Query[Period]
) -> icar.MatingRecommendations:
    """Each cow's bulls, by the plan in force. With no plan there are none."""
    plan = plan_in_force(herd_of(request))
    if plan is None:
        return icar.MatingRecommendations(view=_page(request, period, [])[0], member=[])
    advice = Recommendations(plan)
    view, cows = _page(request, period, advice.cows(period.since, period.before))
    return icar.MatingRecommendations(view=view, member=[advice.of(cow) for cow in cows])


@router.post(
    f"{LOCATION}/inseminations", response=or_errors({200: icar.InseminationEvent}, 409, 413), **AS_ICAR
)
def post_single_insemination(
    request: HttpRequest, location_scheme: str, location_id: str, event: Body[icar.SentInsemination]
) -> icar.InseminationEvent:
    """Gives the event as it is on record, with any warning as its remark. A repeat counts once."""
    herd = herd_of(request)
    intake = Intake(herd, token_of(request))
    taken = intake.take(event)
    intake.log()
    if (stored := taken.stored) is None:
        raise Refusal(404, NOTHING_TO_DELETE())
    return icar.InseminationEvent(
        id=str(stored.pk),
        meta=_meta(event, taken),
        location=identifiers.of_herd(herd),
        animal=event.animal,
        event_date_time=stored.at.astimezone(UTC),
        insemination_type=event.insemination_type,
        sire_identifiers=[identifiers.of_animal(stored.bull)] if stored.bull else None,
        straw=icar.SemenStraw(is_sexed_semen=stored.sexed) if stored.bull else None,
        remark=joined(message["detail"] for message in taken.messages)[:] or None,
    )


@router.post(
    f"batches/{LOCATION}/inseminations",
    response=or_errors({200: list[icar.BatchResult]}, 413, form=list[icar.BatchResult]),
    **AS_ICAR,
)
def post_batch_inseminations(
    request: HttpRequest,
    location_scheme: str,
    location_id: str,
    events: Body[list[Annotated[icar.SentInsemination, SkipValidation]]],
) -> list[icar.BatchResult]:
    """Gives a result for each event, in their order. One that has an error does not stop the others."""
    intake = Intake(herd_of(request), token_of(request))
    if len(events) > LONGEST_BATCH:
        raise Refusal(413, LONG_BATCH(LONGEST_BATCH))
    results = [_result(intake, event) for event in events]
    intake.log()
    return results


def _result(intake: Intake, sent: object) -> icar.BatchResult:
    try:
        event = icar.SentInsemination.model_validate(sent)
    except ValidationError as error:
        return icar.BatchResult(messages=[ProblemOut(**found) for found in bad_input.invalid(error.errors())])
    try:
        taken = intake.take(event)
    except Refusal as refusal:
        taken = Taken(None, [refusal.problem])
    return icar.BatchResult(
        id=str(taken.stored.pk) if taken.stored else None,
        meta=_meta(event, taken),
        messages=[ProblemOut(**message) for message in taken.messages],
    )


def _meta(event: icar.SentInsemination, taken: Taken) -> icar.Meta:
    """With the sender's own source and ID, by which it knows its event."""
    sent = event.meta or icar.SentMeta()
    return icar.Meta(
        source=sent.source or icar.SOURCE,
        source_id=sent.source_id or event.id,
        modified=timezone.now(),
        is_deleted=taken.stored.cancelled if taken.stored else None,
    )


def _page(request: HttpRequest, paging: Paging, items: Sequence[Item]) -> tuple[icar.View, Sequence[Item]]:
    page, size = paging.page, paging.size
    pages = max(1, ceil(len(items) / size))

    def link(number: int) -> str:
        query = request.GET.copy()
        query["currentPage"] = str(number)
        return f"{site_address(request)}{request.path}?{query.urlencode()}"

    view = icar.View(
        total_items=len(items),
        total_pages=pages,
        page_size=size,
        current_page=page,
        first=link(1),
        last=link(pages),
        next=link(page + 1) if page < pages else None,
        prev=link(min(page - 1, pages)) if page > 1 else None,
    )
    return view, items[(page - 1) * size : page * size]
