from django.urls import path

from optimizer.study import views

app_name = "study"
urlpatterns = [
    path("surveys/<int:survey_id>/compare/", views.compare, name="compare"),
    path("comparisons/<int:comparison_id>/", views.comparison_page, name="comparison"),
    path("comparisons/<int:comparison_id>/table.<slug:extension>", views.comparison_table, name="table"),
    path("comparisons/<int:comparison_id>/cancel/", views.cancel, name="cancel"),
    path("comparisons/<int:comparison_id>/retry/", views.retry, name="retry"),
    path("plans/<int:plan_id>/firmness/", views.check_firmness, name="firmness"),
    path("plans/<int:plan_id>/firmness/cancel/", views.cancel_firmness, name="cancel_firmness"),
    path("plans/<int:plan_id>/firmness.<slug:extension>", views.firmness_table, name="firmness_table"),
]
