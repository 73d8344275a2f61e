from django.urls import URLPattern

app_name = "barn"
urlpatterns: list[URLPattern] = []
