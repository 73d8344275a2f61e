from django.urls import path

from optimizer import views

app_name = "optimizer"
urlpatterns = [
    path("responses/<int:response_id>/", views.for_response, name="for_response"),
    path("plans/<int:plan_id>/", views.plan_page, name="plan"),
    path("plans/<int:plan_id>/cows/", views.cows, name="cows"),
    path("plans/<int:plan_id>/reasons/", views.reasons, name="reasons"),
    path("plans/<int:plan_id>/warnings/", views.warnings, name="warnings"),
    path("plans/<int:plan_id>/matings.csv", views.matings_csv, name="matings_csv"),
    path("plans/<int:plan_id>/cancel/", views.cancel, name="cancel"),
    path("plans/<int:plan_id>/retry/", views.retry, name="retry"),
    path("plans/<int:plan_id>/solve-again/", views.solve_again, name="solve_again"),
]
