from django.urls import path

from optimizer.review import views

app_name = "review"
urlpatterns = [
    path("review/", views.queue, name="queue"),
    path("plans/<int:plan_id>/review/", views.plan_review, name="plan"),
    path("plans/<int:plan_id>/comment/", views.comment, name="comment"),
    path("plans/<int:plan_id>/ask-for-changes/", views.ask_for_changes, name="ask_for_changes"),
    path("plans/<int:plan_id>/approve/", views.approve, name="approve"),
    path("plans/<int:plan_id>/edit-mating/", views.edit_mating, name="edit_mating"),
]
