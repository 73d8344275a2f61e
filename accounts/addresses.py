from django.conf import settings
from django.http import HttpRequest


def site_address(request: HttpRequest) -> str:
    """What a link that leaves the site starts with: SIREWEB_URL, or else the address in the browser."""
    return settings.SITE_URL or request.build_absolute_uri("/").rstrip("/")
