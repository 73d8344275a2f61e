import io
from uuid import uuid4

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from pytest_django.asserts import assertContains, assertNotContains
from python_calamine import CalamineWorkbook

from accounts.models import User
from surveys.charts import CORNERS
from surveys.models import Response
from surveys.responses import submit
from surveys.study_downloads import STUDY_TABLES
from tests.surveys.studies import (
    CIRCULAR,
    COST,
    COST_FIRST,
    FERTILITY,
    INBREEDING,
    MERIT,
    MERIT_FIRST,
    csv_rows,
    make_producer,
    make_survey,
)


@pytest.fixture
def get(as_user, agent, survey):
    client = as_user(agent)
    return lambda path="": client.get(f"/surveys/{survey.pk}/{path}")


@pytest.fixture
def answered(agent, survey):
    ash = make_producer(agent, "Ash")
    submit(survey, ash, COST_FIRST)
    submit(survey, ash, MERIT_FIRST)
    submit(survey, make_producer(agent, "Birch"), COST_FIRST)
    submit(survey, make_producer(agent, "=Cedar <b>"), CIRCULAR, ranking=[MERIT, INBREEDING, COST])


def test_group_figures_count_each_latest_consistent_response_unless_switched(answered, get):
    study = get().context["study"]
    assert study.group.aip[MERIT] == pytest.approx((4 / 7 + 1 / 11) / 2)
    assert study.group.aij == pytest.approx(
        {MERIT: 1 / (2 + 2**0.5), INBREEDING: 1 / (2 + 2**0.5), COST: 2**0.5 - 1}
    )
    assert [group.size for group in study.rank_groups] == [1, 1]
    assert float(csv_rows(get("group-weights.csv?all=1"))[1]["Net merit"]) == pytest.approx(
        (4 / 7 + 1 / 11 + 1 / 3) / 3
    )
    assert [(row["Ranking"], row["Producers"]) for row in csv_rows(get("rank-groups.csv?all=1"))] == [
        ("Net merit > Inbreeding > Semen cost", "2"),
        ("Semen cost > Inbreeding > Net merit", "1"),
    ]


def test_the_page_shows_raw_judgments_and_keeps_names_as_text(answered, get):
    page = get()
    assertContains(page, '<td class="number">1/8</td>')
    assertContains(page, "=Cedar &lt;b&gt;")
    assert "'=Cedar <b>" in [row["Producer"] for row in csv_rows(get("responses.csv"))]


def test_the_triangle_puts_equal_weights_at_its_centre(answered, get):
    dots = get().context["triangle"].dots
    [centre] = [dot for dot in dots if not dot.consistent]
    assert (centre.x, centre.y) == pytest.approx(
        [sum(axis) / 3 for axis in zip(*CORNERS, strict=True)], abs=0.1
    )
    assert max(dots, key=lambda dot: dot.x).weights == (0.09, 0.18, 0.73)


def test_more_than_three_objectives_get_a_dot_plot(as_user, agent, producer):
    survey = make_survey(agent, FERTILITY)
    submit(survey, producer, MERIT_FIRST | {(COST, "DPR"): 1})
    page = as_user(agent).get(survey.get_absolute_url())
    assertContains(page, 'cx="50%"')
    assertNotContains(page, "<polygon")


def test_every_table_downloads_alike_as_csv_and_xlsx(answered, get):
    sizes = {}
    for table in (*STUDY_TABLES, "invitations"):
        rows = csv_rows(get(f"{table}.csv"))
        book = CalamineWorkbook.from_filelike(io.BytesIO(get(f"{table}.xlsx").content))
        header, *cells = book.get_sheet_by_index(0).to_python()
        assert (header, len(cells)) == (list(rows[0]), len(rows))
        sizes[table] = len(rows)
    assert sizes == {
        **{"responses": 3, "history": 4, "judgments": 9, "group-weights": 2},
        **{"rank-groups": 2, "spread": 3, "weight-ranges": 9, "invitations": 3},
    }
    assert get("responses.pdf").status_code == get("other.csv").status_code == 404


def test_an_empty_study_says_what_to_do_and_downloads_empty_tables(get, survey, producer):
    assertContains(get(), "Invite producers")
    assert [csv_rows(get(f"{table}.csv")) for table in STUDY_TABLES] == [[]] * len(STUDY_TABLES)
    submit(survey, producer, CIRCULAR)
    assertContains(get(), "No response is consistent yet")


def test_each_agent_sees_only_their_own_producers_in_a_shared_survey(
    as_user, admin, agent, producer, other_producer
):
    survey = make_survey(admin)
    submit(survey, producer, MERIT_FIRST)
    theirs = submit(survey, other_producer, COST_FIRST)
    url = survey.get_absolute_url()
    assert as_user(agent).get(url).context["study"].group.aip[MERIT] == pytest.approx(4 / 7)
    assert len(csv_rows(as_user(agent).get(url + "history.csv"))) == 1
    assert len(csv_rows(as_user(admin).get(url + "history.csv"))) == 2
    assert as_user(producer).get(url).status_code == 403
    for outsider in (agent, producer):
        assert as_user(outsider).get(f"/responses/{theirs.pk}/answers/").status_code == 404


@pytest.mark.parametrize("path", ["", "responses.csv", "invitations/"])
def test_a_thousand_responses_take_as_many_queries_as_one(get, survey, agent, producer, path):
    def queries():
        with CaptureQueriesContext(connection) as made:
            assert get(path).status_code == 200
        return len(made)

    model = Response.objects.filter(pk=submit(survey, producer, MERIT_FIRST, entered_by=agent).pk)
    for_one = queries()
    fields = model.values(
        "survey_id", "pairs", "weights", "consistency_ratio", "consistent", "entered_by_id"
    ).get()
    farms = User.objects.bulk_create(User(username=f"farm-{n}") for n in range(999))
    agent.producers.add(*farms)
    Response.objects.bulk_create(Response(producer=farm, token=uuid4(), **fields) for farm in farms)
    assert queries() == for_one
    assert len(get().context["study"].responses) == 1000
