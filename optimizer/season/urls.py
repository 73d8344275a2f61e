from django.urls import include, path

from optimizer.season import cow_views, views

season = [
    path("herds/<int:herd_id>/season/", views.season_page, name="season"),
    path("herds/<int:herd_id>/tank/", views.tank_page, name="tank"),
    path("herds/<int:herd_id>/tank/<int:purchase_id>/undo/", views.not_bought, name="not_bought"),
    path("plans/<int:plan_id>/bought/", views.bought, name="bought"),
    path("plans/<int:plan_id>/scope/", views.scope, name="scope"),
    path("plans/<int:plan_id>/changes/", views.compare, name="compare"),
]
cows = [
    path("add/", cow_views.add, name="add"),
    path("statuses/", cow_views.several, name="several"),
    path("<int:cow_id>/", cow_views.cow_page, name="cow"),
    path("<int:cow_id>/details/", cow_views.change, name="change"),
    path("<int:cow_id>/remove/", cow_views.remove, name="remove"),
    path("<int:cow_id>/breedings/<int:insemination_id>/undo/", cow_views.undo, name="undo"),
]
urlpatterns = [
    path("", include((season, "season"))),
    path("herds/<int:herd_id>/cows/", include((cows, "cows"))),
]
