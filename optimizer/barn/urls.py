from django.urls import path

from optimizer.barn import views

app_name = "barn"
urlpatterns = [
    path("plans/<int:plan_id>/chart/", views.chart, name="chart"),
    path("plans/<int:plan_id>/order/", views.order, name="order"),
    path("plans/<int:plan_id>/order.csv", views.order_csv, name="order_csv"),
    path("plans/<int:plan_id>/plan.xlsx", views.workbook, name="workbook"),
    path("plans/<int:plan_id>/herd-software.csv", views.herd_software_csv, name="herd_software_csv"),
]
