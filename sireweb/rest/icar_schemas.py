"""The parts of ICAR's Animal Data Exchange 1.3 that are used here. Other keys are accepted, and ignored."""

from datetime import datetime
from typing import Annotated, Any, Generic, Literal, TypeVar

from pydantic import AwareDatetime, BaseModel, BeforeValidator, ConfigDict, Field, StrictBool
from pydantic.alias_generators import to_camel

from sireweb.rest.schemas import ProblemOut

Member = TypeVar("Member")

SOURCE = "sireweb"
HERD_SCHEME = "sireweb.herd"


def _not_a_number(value: Any) -> Any:
    """Pydantic would take one, such as 20261201, for seconds since 1970."""
    if isinstance(value, datetime) or (isinstance(value, str) and "T" in value.upper()):
        return value
    raise ValueError("write a date and a time, as 2026-03-01T14:30:00Z")


Text = Annotated[str, Field(max_length=200, pattern=r"^[^\x00-\x1f]*$")]
Moment = Annotated[AwareDatetime, BeforeValidator(_not_a_number)]


class Icar(BaseModel):
    model_config = ConfigDict(alias_generator=to_camel, validate_by_name=True)


class Identifier(Icar):
    scheme: Text
    id: Text


class SentMeta(Icar):
    source: Text | None = None
    source_id: Text | None = None
    is_deleted: StrictBool | None = None


class Meta(Icar):
    source: str = SOURCE
    source_id: str | None = None
    modified: datetime
    is_deleted: bool | None = None


class Sire(Icar):
    sire_identifiers: list[Identifier] | None = Field(default=None, max_length=20)
    sire_official_name: Text | None = None


class SemenStraw(Sire):
    resource_type: str | None = "icarReproSemenStrawResource"
    is_sexed_semen: StrictBool | None = None


class SentInsemination(Sire):
    id: Text | None = None
    meta: SentMeta | None = None
    location: Identifier | None = None
    animal: Identifier
    event_date_time: Moment
    insemination_type: Literal["Insemination", "NaturalService", "RunWithBull", "Implantation"]
    straw: SemenStraw | None = None


class Event(Icar):
    id: str
    meta: Meta
    location: Identifier
    animal: Identifier
    event_date_time: datetime
    remark: str | None = None


class InseminationEvent(Event, Sire):
    resource_type: str = "icarReproInseminationEventResource"
    insemination_type: str
    straw: SemenStraw | None = None


class SireRecommendation(Sire):
    recommendation_type: Literal["SireRecommended", "BeefSire", "NoBreedingSire", "RecommendationImpossible"]
    sire_rank: int | None = None
    is_sexed_semen: bool | None = None
    sexed_gender: Literal["Female"] | None = None


class MatingRecommendation(Event):
    resource_type: str = "icarReproMatingRecommendationResource"
    sire_recommendations: list[SireRecommendation]


class Location(Icar):
    resource_type: str = "icarLocationResource"
    identifier: Identifier
    name: str
    time_zone_id: str


class View(Icar):
    total_items: int
    total_pages: int
    page_size: int
    current_page: int
    first: str
    last: str
    next: str | None = None
    prev: str | None = None


class Collection(Icar, Generic[Member]):
    view: View
    member: list[Member]


class Locations(Collection[Location]):
    pass


class MatingRecommendations(Collection[MatingRecommendation]):
    pass


class BatchResult(Icar):
    id: str | None = None
    meta: Meta | None = None
    messages: list[ProblemOut]
