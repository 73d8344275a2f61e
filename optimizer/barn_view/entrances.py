"""The two ways into a herd's barn view: an account, or a barn link.

A link opens no session. Its token is in each address, so it reaches nothing else, several can share a phone,
and it survives on a home screen that keeps its own cookies.
"""

from dataclasses import dataclass

from django.http import HttpRequest
from django.urls import reverse

from accounts.access import link_survey_id, viewer
from accounts.models import User
from herds.models import Herd
from herds.views.lookups import visible_herds
from optimizer.models import BarnLink


class Closed(Exception):
    """The phone is to forget its copy of the herd. The reason names a text in `texts`."""

    def __init__(self, reason: str, status: int) -> None:
        super().__init__(reason)
        self.reason, self.status = reason, status


@dataclass(frozen=True)
class Entrance:
    herd: Herd
    user: User | None = None
    link: BarnLink | None = None

    @property
    def address(self) -> str:
        return self.link.get_absolute_url() if self.link else reverse("barn_view:herd", args=[self.herd.pk])

    @property
    def herd_key(self) -> str:
        """Another site at the same address, as after the demo, has a herd of the same number."""
        return f"{self.herd.pk}-{int(self.herd.producer.created_at.timestamp())}"

    @property
    def who(self) -> str:
        return str(self.link or self.user)


def by_account(request: HttpRequest, herd_id: int) -> Entrance:
    if not request.user.is_authenticated or link_survey_id(request) is not None:
        raise Closed("signed_out", 403)
    if herd := visible_herds(request).filter(pk=herd_id).first():
        return Entrance(herd, user=viewer(request))
    raise Closed("not_yours", 404)


def by_link(token: str) -> Entrance:
    if link := BarnLink.objects.working().select_related("herd__producer").filter(token=token).first():
        return Entrance(link.herd, link=link)
    raise Closed("link_ended", 404)
