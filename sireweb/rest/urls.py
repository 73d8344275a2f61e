from django.urls import include, path

from sireweb.rest import v1, views

app_name = "rest"
urlpatterns = [
    path("producers/<int:producer_id>/tokens/", views.tokens_page, name="tokens"),
    path("producers/<int:producer_id>/tokens/<int:token_id>/revoke/", views.revoke, name="revoke_token"),
    path(f"{v1.PREFIX}openapi.json", v1.description, name="description"),
    path(v1.PREFIX, include(v1.patterns())),
]
