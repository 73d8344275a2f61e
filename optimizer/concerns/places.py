"""The page on which each kind of warning is mended."""

from django.urls import reverse

from optimizer.concerns.topics import Place
from optimizer.models import Plan

_OF_THE_HERD = {
    "herd": "herds:herd",
    "matches": "herds:matches",
    "settings": "herds:herd_settings",
    "tank": "season:tank",
}


def address(place: Place, plan: Plan, *, by_link: bool) -> str:
    """Empty where there is none, or where a personal link does not reach."""
    if place == "flagged":
        return reverse("optimizer:cows", args=[plan.pk], query={"flagged": 1})
    if by_link or not place:
        return ""
    if place == "sires":
        return f"{plan.summary.get_absolute_url()}?producer={plan.herd.producer_id}"
    if route := _OF_THE_HERD.get(place):
        return reverse(route, args=[plan.herd_id])
    return reverse("rules:rules", args=[plan.herd_id], query={"part": place})
