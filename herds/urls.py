from django.urls import path

from herds.views import herds, matches, pedigrees, removal, summaries

app_name = "herds"
urlpatterns = [
    path("herds/", herds.index, name="index"),
    path("herds/<int:herd_id>/", herds.herd_page, name="herd"),
    path("herds/<int:herd_id>/animal/", herds.cow_page, name="cow"),
    path("herds/<int:herd_id>/settings/", herds.settings, name="herd_settings"),
    path("herds/<int:herd_id>/remove/", removal.remove_herd, name="remove_herd"),
    path("herds/<int:herd_id>/parents/", matches.matches_page, name="matches"),
    path("sires/", summaries.index, name="summaries"),
    path("sires/<int:summary_id>/", summaries.summary_page, name="summary"),
    path("sires/<int:summary_id>/animal/", summaries.bull_page, name="bull"),
    path("sires/<int:summary_id>/prices/", summaries.prices, name="prices"),
    path("sires/<int:summary_id>/candidates/", summaries.pick_candidates, name="candidates"),
    path("sires/<int:summary_id>/remove/", summaries.remove, name="remove_summary"),
    path("pedigrees/", pedigrees.index, name="pedigrees"),
    path("pedigrees/<int:pedigree_id>/remove/", pedigrees.remove, name="remove_pedigree"),
]
