"""A sire summary as one farm has it, or as it is shared."""

from dataclasses import dataclass
from functools import cached_property

from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404

from accounts.access import viewer, visible_producers
from accounts.models import User
from herds import listings
from herds.breeding.candidates import NO_PRICE, Candidates
from herds.files.records import SireRecord
from herds.models import FarmChoice, Herd, SireSummary
from herds.sharing import may_change
from herds.store.sires import store_default_price, store_farm_candidates
from herds.views.lookups import row_or_none, visible_summaries


@dataclass(frozen=True)
class Offer:
    summary: SireSummary
    farm: User | None

    @property
    def overlay_for(self) -> User | None:
        """Whose own prices and candidates a change goes to. With nobody's, it changes the summary."""
        return None if self.summary.producer_id else self.farm

    @cached_property
    def choice(self) -> FarmChoice:
        return FarmChoice.of(self.summary, self.overlay_for)

    @property
    def query(self) -> str:
        return f"producer={self.overlay_for.pk}" if self.overlay_for else ""

    @property
    def address(self) -> str:
        return f"{self.summary.get_absolute_url()}?{self.query}".removesuffix("?")

    @property
    def herd(self) -> Herd | None:
        """The one whose private pedigrees the bulls are traced through."""
        return self.farm.herds.order_by("pk").first() if self.farm else None

    @property
    def candidate_count(self) -> int:
        return len(self.bulls()[1].sires) if self.choice.pk else self.summary.candidate_count

    @property
    def is_planned_with(self) -> bool:
        """Whether each of the farm's herds has its newest plan from this summary."""
        herds = self.farm.herds.all() if self.farm else ()
        versions = (herd.plans.exclude(version=None).values_list("summary", flat=True) for herd in herds)
        return {summaries.first() for summaries in versions} == {self.summary.pk}

    @property
    def lacks_prices(self) -> bool:
        """Whether more bulls are left out for want of a price than are candidates, as in a national list."""
        candidates = self.bulls()[1]
        return len(candidates.left_out.get(NO_PRICE(), ())) > len(candidates.sires)

    def assume_price(self, price: float) -> None:
        if self.overlay_for:
            store_farm_candidates(self.summary, self.overlay_for, self.choice.selection, price)
        else:
            store_default_price(self.summary, price)

    def bulls(self) -> tuple[list[SireRecord], Candidates]:
        return listings.bulls_of(self.summary, self.overlay_for.pk if self.overlay_for else None)

    def may_be_changed_by(self, user: User) -> bool:
        return self.farm is not None or may_change(self.summary, user)


def asked_farm(request: HttpRequest) -> User | None:
    """A producer's own, or the one that staff name in the address."""
    user, asked = viewer(request), request.GET.get("producer", "")
    if user.is_producer:
        return user
    farm = row_or_none(visible_producers(user), asked)
    if asked and farm is None:
        raise Http404
    return farm


def asked_offer(request: HttpRequest, summary_id: int) -> Offer:
    summary = get_object_or_404(visible_summaries(request), pk=summary_id)
    return Offer(summary, summary.producer or asked_farm(request))
