from django.utils import timezone

from optimizer.models import BarnLink
from tests.sireweb.access import ANYONE, THE_FARM
from tests.sireweb.world import SECRET

RULES = [
    (THE_FARM, "barn_view: herd manifest worker copy records links card revoke"),
    (ANYONE, "barn_view: link link_manifest link_worker link_copy link_records"),
]


def values(world):
    link = BarnLink.objects.create(herd=world.plan.herd, name=SECRET, used_at=timezone.now())
    return {"barn_link_id": link.pk, "barn_token": link.token}
