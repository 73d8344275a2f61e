from django.urls import path

from herds.uploads import views

app_name = "uploads"
urlpatterns = [
    path("", views.index, name="index"),
    path("new/", views.new, name="new"),
    path("templates/<slug:kind>.<slug:extension>", views.template, name="template"),
    path("<int:upload_id>/", views.show, name="upload"),
    path("<int:upload_id>/cancel/", views.cancel, name="cancel"),
    path("<int:upload_id>/retry/", views.retry, name="retry"),
    path("<int:upload_id>/discard/", views.discard, name="discard"),
]
