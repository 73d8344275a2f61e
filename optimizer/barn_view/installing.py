"""What puts the barn view on a home screen, and opens it with no signal."""

import hashlib
import json
from functools import cache
from pathlib import Path
from typing import Any

from django.contrib.staticfiles import finders
from django.template.loader import render_to_string
from django.templatetags.static import static
from django.utils import translation
from django.utils.translation import gettext as _

from optimizer.barn_view.entrances import Entrance
from optimizer.barn_view.texts import in_every_language

STYLES = ("sireweb/site.css", "sireweb/barn/barn.css")
_SHARED = ("sireweb/barn/store.js", "sireweb/barn/sync.js")
SCRIPTS = (*_SHARED, *(f"sireweb/barn/{name}.js" for name in ("words", "herd", "screens", "app")))
_WORKER = (*_SHARED, "sireweb/barn/worker.js")
_KEPT = (*STYLES, *SCRIPTS, "sireweb/icon.svg")


def page_context(*, by_account: bool) -> dict[str, Any]:
    """The page holds nothing of the herd, so a phone can keep it whatever changes."""
    return {"styles": STYLES, "scripts": SCRIPTS, "texts": in_every_language(), "by_account": by_account}


def manifest(entrance: Entrance) -> dict[str, Any]:
    icons = [
        {
            "src": static(f"sireweb/barn/icon-{size}.png"),
            "sizes": f"{size}x{size}",
            "type": "image/png",
            "purpose": purpose,
        }
        for size in (192, 512)
        for purpose in ("any", "maskable")
    ]
    return {
        "name": _("Barn view: %(herd)s") % {"herd": entrance.herd},
        "short_name": entrance.herd.name,
        **dict.fromkeys(("id", "start_url", "scope"), entrance.address),
        "display": "standalone",
        "theme_color": "#1d4433",
        "background_color": "#f7f5ee",
        "icons": icons,
    }


@cache
def worker() -> str:
    """A browser installs a worker anew when its text changes, so it has a digest of all that it keeps."""
    with translation.override("en"):
        page = render_to_string("barn_view/barn.html", page_context(by_account=True))
    digest = hashlib.sha256("".join([page, *map(_source, _KEPT)]).encode()).hexdigest()[:16]
    release = json.dumps({"digest": digest, "files": [static(name) for name in _KEPT]})
    return "\n".join([f"const RELEASE = {release};", *map(_source, _WORKER)])


def _source(name: str) -> str:
    return Path(str(finders.find(name))).read_text(encoding="utf-8")
