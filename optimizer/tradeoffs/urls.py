from django.urls import path

from optimizer.tradeoffs import views

app_name = "tradeoffs"
urlpatterns = [
    path("plans/<int:plan_id>/weights/", views.weights, name="weights"),
    path("plans/<int:plan_id>/weights/keep/", views.keep, name="keep"),
    path("plans/<int:plan_id>/simpler/", views.simpler, name="simpler"),
    path("plans/<int:plan_id>/frontier/", views.frontier, name="frontier"),
    path("plans/<int:plan_id>/cow/", views.cow, name="cow"),
]
