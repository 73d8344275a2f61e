from django.urls import include, path

from sireweb.views import errors, health, home, privacy

urlpatterns = [
    path("", home.home, name="home"),
    path("health/", health.health, name="health"),
    path("producers/<int:producer_id>/", home.producer, name="producer"),
    path("producers/<int:producer_id>/export/", privacy.export, name="export_producer"),
    path("producers/<int:producer_id>/erase/", privacy.erase, name="erase_producer"),
    path("", include("sireweb.start.urls")),
    path("", include("accounts.urls")),
    path("", include("herds.urls")),
    path("uploads/", include("herds.uploads.urls")),
    path("", include("surveys.urls")),
    path("", include("optimizer.urls")),
    path("", include("optimizer.barn.urls")),
    path("", include("optimizer.barn_view.urls")),
    path("", include("optimizer.review.urls")),
    path("", include("optimizer.rules.urls")),
    path("", include("optimizer.season.urls")),
    path("", include("optimizer.study.urls")),
    path("", include("optimizer.tradeoffs.urls")),
    path("", include("sireweb.rest.urls")),
]

handler500 = errors.server_error
