from django.urls import include, path

from sireweb import views

urlpatterns = [
    path("", views.home, name="home"),
    path("", include("accounts.urls")),
    path("", include("herds.urls")),
    path("uploads/", include("herds.uploads.urls")),
    path("", include("surveys.urls")),
    path("", include("optimizer.urls")),
    path("", include("optimizer.barn.urls")),
    path("", include("optimizer.review.urls")),
    path("", include("optimizer.rules.urls")),
    path("", include("optimizer.study.urls")),
    path("", include("optimizer.tradeoffs.urls")),
]
