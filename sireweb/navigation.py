from django.http import HttpRequest
from django.urls import reverse

from accounts.models import User

STAFF_LINKS = {
    "Producers": "home",
    "Surveys": "surveys:index",
    "Review": "review:queue",
    "Herds": "herds:index",
    "Sires": "herds:summaries",
}
ADMIN_LINKS = STAFF_LINKS | {"Uploads": "uploads:index", "People": "accounts:people", "Log": "accounts:log"}


def links(request: HttpRequest) -> dict[str, list[tuple[str, str, bool]]]:
    """A context processor: each section's label, address, and whether the page lies in it."""
    user = getattr(request, "user", None)
    if not isinstance(user, User) or user.is_producer:
        return {}
    found = []
    for label, name in (ADMIN_LINKS if user.is_admin else STAFF_LINKS).items():
        address = reverse(name)
        found.append(
            (label, address, request.path == address if address == "/" else request.path.startswith(address))
        )
    return {"navigation": found}
