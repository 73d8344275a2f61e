from django.urls import path

from sireweb.start import views

app_name = "start"
urlpatterns = [
    path("start/", views.new, name="new"),
    path("start/<int:upload_id>/", views.check, name="check"),
    path("producers/<int:producer_id>/survey/", views.survey, name="survey"),
]
