from django.urls import URLPattern

app_name = "tradeoffs"
urlpatterns: list[URLPattern] = []
