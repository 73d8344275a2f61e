from django.urls import include, path

from surveys.views import answer_imports, answering, editing, entry, inviting, links, results

one_survey = [
    path("", results.study_page, name="study"),
    path("edit/", editing.edit, name="edit"),
    path("delete/", editing.delete, name="delete"),
    path("answer/", answering.answer, name="answer"),
    path("submit/", answering.submit, name="submit"),
    path("invitations/", inviting.roster, name="invitations"),
    path("invitations/send/", inviting.send, name="send"),
    path("invitations/cards/", inviting.cards, name="cards"),
    path("questionnaire/", entry.questionnaire, name="questionnaire"),
    path("paper/", entry.paper, name="paper"),
    path("import/", answer_imports.upload, name="import"),
    path("<slug:table>.<slug:extension>", results.table, name="table"),
]

app_name = "surveys"
urlpatterns = [
    path("surveys/", editing.index, name="index"),
    path("surveys/new/", editing.create, name="create"),
    path("surveys/<int:survey_id>/", include(one_survey)),
    path("responses/<int:response_id>/answers/", results.response_page, name="response"),
    path("invitations/<int:invitation_id>/", inviting.detail, name="invitation"),
    path("invitations/<int:invitation_id>/revoke/", inviting.revoke, name="revoke"),
    path("surveys/imports/<int:import_id>/", answer_imports.detail, name="imported"),
    path("surveys/imports/<int:import_id>/discard/", answer_imports.discard, name="discard_import"),
    path("link/<slug:token>/", links.follow, name="link"),
]
