import pytest
from pytest_django.asserts import assertContains, assertNotContains

from herds.store import store_herd, store_sires
from jobs.models import State
from optimizer.models import Comparison, Plan, Purpose
from optimizer.study import comparing
from surveys.responses import submit
from tests.surveys.studies import (
    CIRCULAR,
    COST,
    COST_FIRST,
    FERTILITY,
    MERIT_FIRST,
    animals,
    csv_rows,
    give_herd,
    make_producer,
    make_survey,
)

MEANS = {"Net merit, mean ($)": "net_merit", "Semen cost, mean ($ per conception)": "semen_cost"}


@pytest.fixture
def survey(agent, producer):
    """Producer has 20 cows and Ash 10; Birch has no herd, and answers as Producer does."""
    survey = make_survey(agent)
    ash, birch = make_producer(agent, "Ash"), make_producer(agent, "Birch")
    give_herd(producer)
    give_herd(ash, cows=10)
    submit(survey, birch, CIRCULAR)
    for who, judgments in ((producer, MERIT_FIRST), (ash, COST_FIRST), (birch, MERIT_FIRST)):
        submit(survey, who, judgments)
    return survey


@pytest.fixture
def compare(as_user, agent):
    def start(survey, herd=None):
        as_user(agent).post(f"/surveys/{survey.pk}/compare/", {"herd": herd.pk if herd else ""})
        return Comparison.objects.latest("pk")

    return start


@pytest.fixture
def table(as_user, agent):
    def rows(comparison):
        return {
            row.pop("Bull"): row
            for row in csv_rows(as_user(agent).get(f"/comparisons/{comparison.pk}/table.csv"))
        }

    return rows


def matings(rows, column):
    return {sire: int(row[column]) for sire, row in rows.items() if sire.startswith("SIM-B") and row[column]}


def test_on_one_herd_each_producers_weights_stand_beside_the_single_objective_plans(
    survey, producer, compare, run_jobs, table
):
    comparison = compare(survey, producer.herd)
    run_jobs()
    rows = table(comparison)
    columns = list(rows["Remark"])[1:]
    assert columns == [
        "Ash",
        "Birch",
        "Producer",
        "The group",
        "Net merit alone",
        "Inbreeding alone",
        "Semen cost alone",
    ]
    assert [sum(matings(rows, column).values()) for column in columns] == [20] * 7

    own = producer.responses.get().plans.get(purpose=Purpose.PORTFOLIO).report
    assert (
        matings(rows, "Birch")
        == matings(rows, "Producer")
        == {o["sire"]: o["cows"] for o in own["portfolio"]}
    )
    for label, key in MEANS.items():
        assert float(rows[label]["Producer"]) == own["means"][key]
    cheapest_five = sorted(sire.price for sire in animals().sires)[:5]  # four cows each, at two services
    cost = {column: float(rows["Semen cost, mean ($ per conception)"][column]) for column in columns}
    assert cost["Semen cost alone"] == pytest.approx(2 * sum(cheapest_five) / 5)
    assert cost["Ash"] < cost["Producer"]
    # The geometric means of the three pairs' judgments are 2 ** (1/3), 2 ** (1/3) and 1.
    assert float(rows["Net merit, weight"]["The group"]) == pytest.approx(1 / (1 + 2 ** (2 / 3)))


def test_on_their_own_herds_those_without_one_are_named(survey, compare, run_jobs, table, as_user, agent):
    comparison = compare(survey)
    run_jobs()
    rows = table(comparison)
    assert {name: sum(matings(rows, name).values()) for name in list(rows["Remark"])[1:]} == {
        "Ash": 10,
        "Producer": 20,
    }
    ash = [
        float(rows[f"Semen cost, {what} ($ per conception)"]["Ash"])
        for what in ("if it alone counted", "mean", "by group weights")
    ]
    assert ash == sorted(ash)
    assertContains(
        as_user(agent).get(comparison.get_absolute_url()), "<strong>Birch:</strong> No herd is on file."
    )


def test_an_added_trait_has_its_own_mean_and_plan(agent, producer, compare, run_jobs, table):
    survey = make_survey(agent, FERTILITY)
    submit(survey, producer, MERIT_FIRST | {(COST, "DPR"): 1})
    comparison = compare(survey, give_herd(producer))
    run_jobs()
    best_five = sorted(sire.traits["DPR"] for sire in animals().sires)[-5:]
    assert float(table(comparison)["Fertility, mean"]["Fertility alone"]) == pytest.approx(sum(best_five) / 5)


def test_neither_producer_nor_another_agent_sees_a_comparison(
    survey, producer, other_agent, admin, compare, run_jobs, as_user
):
    comparison = compare(survey, producer.herd)
    run_jobs()
    crossed = comparison.entries.get(response__producer__name="Ash")
    for outsider in (producer, crossed.response.producer, other_agent):
        client = as_user(outsider)
        assert client.get(crossed.plan.get_absolute_url()).status_code == 404
        assert client.get(comparison.get_absolute_url()).status_code in (403, 404)
    assert as_user(admin).get(comparison.get_absolute_url()).status_code == 200


def test_a_producer_who_leaves_the_agent_leaves_the_table(
    survey, agent, producer, compare, run_jobs, as_user
):
    comparison = compare(survey, producer.herd)
    run_jobs()
    agent.producers.remove(agent.producers.get(name="Ash"))
    assertNotContains(as_user(agent).get(comparison.get_absolute_url()), "Ash")
    agent.producers.remove(producer)
    assert as_user(agent).get(comparison.get_absolute_url()).status_code == 404


def test_erasing_a_producer_takes_their_column(survey, agent, producer, compare, run_jobs, table):
    comparison = compare(survey, producer.herd)
    run_jobs()
    agent.producers.get(name="Ash").delete()
    assert list(table(comparison)["Remark"])[1:3] == ["Birch", "Producer"]
    producer.delete()
    assert not Comparison.objects.exists()


def test_another_agents_herd_cannot_be_chosen(survey, other_producer, as_user, agent):
    page = as_user(agent).post(f"/surveys/{survey.pk}/compare/", {"herd": give_herd(other_producer).pk})
    assertContains(page, "Select a valid choice")


def test_a_double_click_starts_one_batch(survey, producer, compare):
    assert compare(survey, producer.herd) == compare(survey, producer.herd)


def test_a_cancelled_batch_goes_on_where_it_stopped_with_the_same_herd(
    survey, producer, compare, run_jobs, table, as_user, agent, monkeypatch
):
    comparison = compare(survey, producer.herd)
    solve, solved = comparing.make_report, []

    def cancel_during_the_second(*args, **kwargs):
        solved.append(args[1])
        if len(solved) == 2:
            as_user(agent).post(f"/comparisons/{comparison.pk}/cancel/")
        return solve(*args, **kwargs)

    monkeypatch.setattr(comparing, "make_report", cancel_during_the_second)
    run_jobs()
    assert Plan.objects.filter(purpose=Purpose.COMPARISON).count() == 1
    store_herd(producer, animals().cows[:15])
    as_user(agent).post(f"/comparisons/{comparison.pk}/retry/")
    run_jobs()
    assert len(solved) == 4  # three different weightings, one of them twice
    assert Plan.objects.filter(purpose=Purpose.COMPARISON).count() == 4
    assert sum(matings(table(comparison), "Producer").values()) == 20


def test_too_few_bulls_fail_one_herd_with_the_cause_and_only_leave_out_an_own_herd(
    survey, producer, compare, run_jobs
):
    store_sires(survey.summary, animals().sires[:4])
    store_herd(producer.agents.get().producers.get(name="Ash"), animals().cows[:3])
    on_one, on_own = compare(survey, producer.herd), compare(survey)
    run_jobs()
    on_one.refresh_from_db()
    assert on_one.state == State.FAILED
    assert "5 bulls" in on_one.error
    assert on_own.entries.get(response__producer=producer).error == on_one.error
    assert on_own.entries.get(response__producer__name="Ash").plan.is_done


def test_the_heat_map_groups_producers_by_ranking_and_agrees_with_the_download(
    survey, producer, compare, run_jobs, table, as_user, agent
):
    comparison = compare(survey, producer.herd)
    run_jobs()
    heat, rows = as_user(agent).get(comparison.get_absolute_url()).context["heat"], table(comparison)
    merit_first, cost_first = heat.groups()
    assert (merit_first.ranking.split(" > ")[0], merit_first.size) == ("Net merit", 2)
    assert (cost_first.ranking.split(" > ")[0], cost_first.average) == ("Semen cost", None)
    assert [row.portfolio.title for row in merit_first.rows + cost_first.rows] == ["Birch", "Producer", "Ash"]
    assert merit_first.average.cells == merit_first.rows[0].cells  # the two gave the same answers
    sire_of = {name: sire for sire, name in ((sire, row["Name"]) for sire, row in rows.items())}
    for row in (*heat.references(), *merit_first.rows, *cost_first.rows):
        cells = zip(heat.bulls(), row.cells, strict=True)
        assert {sire_of[bull.name]: cows for bull, (cows, _) in cells if cows} == matings(
            rows, row.portfolio.title
        )
        assert sum(row.weights) == 100
        # The share limit is 4 of the 20 cows.
        assert set(row.cells) <= {(0, 0), (1, 2), (2, 3), (3, 4), (4, 5)}

    averages = as_user(agent).get(comparison.get_absolute_url(), {"rankings": ""}).text
    assert ["Their average" in averages, ">Birch</a>" in averages, ">Ash</a>" in averages] == [
        True,
        False,
        True,
    ]
    assertContains(as_user(agent).get(comparison.get_absolute_url(), {"q": "zz"}), "No producer here matches")
