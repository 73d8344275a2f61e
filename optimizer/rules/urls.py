from django.urls import path

from optimizer.rules import views

app_name = "rules"
urlpatterns = [
    path("herds/<int:herd_id>/rules/", views.rules_page, name="rules"),
    path("herds/<int:herd_id>/rules/remove/", views.remove, name="remove"),
]
