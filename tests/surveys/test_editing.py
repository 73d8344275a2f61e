import pytest
from pytest_django.asserts import assertContains, assertNotContains

from herds.models import SireSummary
from surveys import drafts, editing
from surveys.ahp.objectives import STANDARD
from surveys.forms.survey import TraitObjectiveForm
from surveys.models import Draft, Survey
from surveys.responses import submit
from tests.surveys.studies import COST, FERTILITY, INBREEDING, MERIT, MERIT_FIRST, answers, make_survey


def form(survey, *traits, **changes):
    data = {
        "title": "Autumn",
        "summary": survey.summary_id,
        "consistency_threshold": 0.1,
        "standard": [MERIT, INBREEDING, COST],
        "trait-TOTAL_FORMS": len(traits),
        "trait-INITIAL_FORMS": 0,
    }
    for row, trait in enumerate(traits):
        data |= {f"trait-{row}-{name}": value for name, value in trait.items()}
    return data | changes


def test_an_agent_adds_a_sire_trait_with_a_direction(as_user, agent, survey):
    client = as_user(agent)
    longer = client.post("/surveys/new/", form(survey, add_trait=""))
    assertContains(longer, '<option value="SCS">')
    assert Survey.objects.count() == 1
    client.post("/surveys/new/", form(survey, {"key": "SCS"}, {"key": ""}))
    made = Survey.objects.get(title="Autumn", owner=agent)
    *standard, trait = made.objective_specs
    assert (*standard, trait.label, trait.direction) == (*STANDARD, "Somatic cell score", "min")
    assert "mastitis" in trait.description


@pytest.mark.parametrize(
    ("traits", "changes", "cause"),
    [
        ([], {"standard": [MERIT]}, "2 to 9 objectives; this has 1"),
        ([{"key": "DPR", "direction": "near"}], {}, "Give the figure"),
        ([{"key": "Horns"}], {}, "has no trait Horns"),
        ([{"key": "DPR"}, {"key": "DPR", "label": "Again"}], {}, "stands for two objectives"),
        ([{"key": "DPR", "label": "inbreeding"}], {}, "stands for two objectives"),
        ([], {"consistency_threshold": 10}, "less than or equal to 1"),
        ([], {"summary": "none"}, "Select a valid choice"),
    ],
)
def test_a_survey_that_cannot_work_says_why(as_user, agent, survey, traits, changes, cause):
    assertContains(as_user(agent).post("/surveys/new/", form(survey, *traits, **changes)), cause)
    assert Survey.objects.count() == 1


def test_with_no_sire_summary_the_page_says_what_is_needed(as_user, agent):
    assertContains(as_user(agent).get("/surveys/new/"), "Ask your admin to upload one")


def test_objectives_freeze_at_the_first_response(as_user, agent, producer, survey):
    submit(survey, producer, MERIT_FIRST)
    client, url = as_user(agent), f"/surveys/{survey.pk}/edit/"
    assertNotContains(client.get(url), "Add a sire trait")
    client.post(url, form(survey, {"key": "DPR"}))
    survey.refresh_from_db()
    assert (survey.title, survey.objective_specs) == ("Autumn", STANDARD)
    survey.objectives = survey.objectives[:2]
    with pytest.raises(editing.ObjectivesFrozen):
        editing.save(survey)


def test_an_answered_survey_cannot_move_to_a_summary_without_its_traits(as_user, agent, producer):
    survey = make_survey(agent, FERTILITY)
    submit(survey, producer, MERIT_FIRST | {(MERIT, "DPR"): 2})
    bare = SireSummary.objects.create(name="Bare")
    assertContains(
        as_user(agent).post(f"/surveys/{survey.pk}/edit/", form(survey, summary=bare.pk)), "lacks DPR"
    )


def test_drafts_go_only_when_the_questions_change(as_user, agent, producer, survey):
    drafts.rank(survey, producer, 1, COST)
    as_user(agent).post(f"/surveys/{survey.pk}/edit/", form(survey))
    assert Draft.objects.exists()
    as_user(agent).post(f"/surveys/{survey.pk}/edit/", form(survey, standard=[MERIT, INBREEDING]))
    assert not Draft.objects.exists()


def test_a_new_threshold_marks_the_responses_anew(as_user, agent, producer, survey):
    response = submit(survey, producer, answers(3, 2, 2))  # CR 0.117
    assert not response.consistent
    as_user(agent).post(f"/surveys/{survey.pk}/edit/", form(survey, consistency_threshold=0.2))
    response.refresh_from_db()
    assert response.consistent


def test_only_an_unanswered_survey_can_be_deleted(as_user, agent, producer, survey):
    submit(survey, producer, MERIT_FIRST)
    for doomed in (survey, make_survey(agent)):
        as_user(agent).post(f"/surveys/{doomed.pk}/delete/")
    assert list(Survey.objects.all()) == [survey]


def test_an_agent_sees_an_admins_survey_but_cannot_change_it(as_user, admin, other_agent, survey):
    shared = make_survey(admin, title="Statewide")
    client = as_user(other_agent)
    assert list(client.get("/surveys/").context["page"]) == [shared]
    assert client.get(f"/surveys/{shared.pk}/edit/").status_code == 404
    assert client.post(f"/surveys/{shared.pk}/delete/").status_code == 404
    assert as_user(admin).get(f"/surveys/{survey.pk}/edit/").status_code == 200


def test_a_survey_can_ask_for_a_target_and_a_dependable_team(as_user, agent, survey):
    trait = {"key": "DPR", "direction": "near", "target": "1.5"}
    as_user(agent).post("/surveys/new/", form(survey, trait, standard=[MERIT, "team_risk"]))
    goals = [spec.goal for spec in Survey.objects.get(title="Autumn").objective_specs]
    assert goals == ["higher net merit", "a dependable team", "daughter pregnancy rate near 1.5"]


@pytest.mark.parametrize("trait", ["Horns", "STA"])
def test_no_direction_is_assumed_where_none_is_usual(trait):
    assert (
        "has no usual direction" in TraitObjectiveForm({"key": trait}, traits=[trait]).errors["direction"][0]
    )
