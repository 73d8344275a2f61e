from django.http import HttpRequest
from django.urls import reverse

from accounts.models import User
from wording import phrase

STAFF_LINKS = {
    phrase("Producers"): "home",
    phrase("Surveys"): "surveys:index",
    phrase("Review"): "review:queue",
    phrase("Herds"): "herds:index",
    phrase("Sires"): "herds:summaries",
    phrase("Uploads"): "uploads:index",
}
ADMIN_LINKS = STAFF_LINKS | {
    phrase("People"): "accounts:people",
    phrase("Log"): "accounts:log",
}


def links(request: HttpRequest) -> dict[str, list[tuple[str, str, bool]]]:
    """A context processor: each section's label, address, and whether the page lies in it."""
    user = getattr(request, "user", None)
    if not isinstance(user, User) or user.is_producer:
        return {}
    found: list[tuple[str, str, bool]] = []
    for label, name in (ADMIN_LINKS if user.is_admin else STAFF_LINKS).items():
        address = reverse(name)
        found.append(
            (label, address, request.path == address if address == "/" else request.path.startswith(address))
        )
    return {"navigation": found}
