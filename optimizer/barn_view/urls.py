from django.urls import URLPattern, path

from optimizer.barn_view import link_views, views


def _beside(page: str, prefix: str) -> list[URLPattern]:
    """The page's scripts find these by relative addresses, and the worker's place gives it its scope."""
    return [
        path(f"{page}manifest.json", views.manifest, name=f"{prefix}manifest"),
        path(f"{page}worker.js", views.worker, name=f"{prefix}worker"),
        path(f"{page}herd.json", views.copy, name=f"{prefix}copy"),
        path(f"{page}records/", views.records, name=f"{prefix}records"),
    ]


_BY_ACCOUNT, _BY_LINK = "herds/<int:herd_id>/barn/", "barn/<slug:barn_token>/"

app_name = "barn_view"
urlpatterns = [
    path(_BY_ACCOUNT, views.herd_page, name="herd"),
    *_beside(_BY_ACCOUNT, ""),
    path(_BY_LINK, views.link_page, name="link"),
    *_beside(_BY_LINK, "link_"),
    path("herds/<int:herd_id>/barn-links/", link_views.index, name="links"),
    path("barn-links/<int:barn_link_id>/", link_views.card, name="card"),
    path("barn-links/<int:barn_link_id>/revoke/", link_views.revoke, name="revoke"),
]
