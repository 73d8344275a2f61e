from dataclasses import asdict

import pytest

from optimizer.models import Frontier, HerdRules, Plan
from optimizer.tradeoffs.plot import Plot
from optimizer.tradeoffs.sentences import against_best_merit, against_random_pairing
from surveys.ahp.objectives import NET_MERIT, ObjectiveSpec
from tests.built_once import built_once
from tests.farms import queued_plan, survey_with_herd
from tests.optimizer.planning import farms
from tests.optimizer.small_farm import CEDAR, DUNE, STOCK, newest, sires, solved_plan, text, url

CHEAPEST = {"weight-0": 0, "weight-1": 0, "weight-2": 40}


@pytest.fixture
@built_once
def plan(producer, run_jobs):
    return solved_plan(producer, run_jobs)


@pytest.fixture
def owner(as_user, producer):
    return as_user(producer)


def trials():
    return Plan.objects.filter(purpose="trial")


def test_a_trial_stands_beside_the_plan_under_the_plans_own_rules(plan, owner, run_jobs):
    HerdRules.objects.update(excluded_sires=[DUNE])
    address = owner.post(url("tradeoffs:weights", plan), CHEAPEST).url
    assert "No worker is running" in text(owner.get(address))
    run_jobs()
    compared = owner.get(address).context["compared"]
    assert compared.goals()[2] == ("semen_cost", "Semen cost", plan.report["means"]["semen_cost"], 17)
    assert sorted(sires(trials().get()).values()) == [CEDAR, CEDAR, DUNE, DUNE]
    assert newest() == plan


def test_keeping_a_trial_makes_one_version_and_leaves_the_answers(plan, owner, run_jobs):
    answered = dict(plan.response.weights)
    owner.post(url("tradeoffs:weights", plan), CHEAPEST)
    run_jobs()
    for _ in range(2):
        owner.post(url("tradeoffs:keep", plan), {"trial": trials().get().pk})
    plan.response.refresh_from_db()
    assert (newest().version, newest().report) == (2, trials().get().report)
    assert plan.response.weights == answered


def test_a_new_trial_cancels_the_one_waiting_and_the_same_weights_reuse_it(plan, owner):
    for weights in (CHEAPEST, CHEAPEST | {"weight-0": 10}, CHEAPEST | {"weight-2": 100}):
        owner.post(url("tradeoffs:weights", plan), weights)
    assert [(trial.weights["semen_cost"], trial.state) for trial in trials()] == [
        (0.8, "cancelled"),
        (1, "queued"),
    ]


def test_sliders_all_at_zero_are_refused(plan, owner):
    assert "At least one goal" in text(owner.post(url("tradeoffs:weights", plan), CHEAPEST | {"weight-2": 0}))
    assert not trials().exists()


def test_the_frontier_reaches_each_ideal_and_its_weights_give_its_points(plan, owner, run_jobs):
    for _ in range(2):
        owner.post(url("tradeoffs:frontier", plan))
    run_jobs()
    points = Frontier.objects.get().points
    assert max(point["values"]["net_merit"] for point in points) == 275
    assert min(point["values"]["semen_cost"] for point in points) == 17
    assert text(owner.get(url("tradeoffs:frontier", plan))).count(">Try</button>") == len(points)
    weights = [points[-2]["weights"][key] for key in farms.WEIGHTS]
    owner.post(url("tradeoffs:weights", plan), {f"weight-{n}": weight for n, weight in enumerate(weights)})
    run_jobs()
    assert trials().get().report["means"] == points[-2]["values"]


def test_outsiders_reach_none_of_it(plan, as_user, other_producer, other_agent):
    for name in ("weights", "keep", "frontier", "cow"):
        for outsider in (other_producer, other_agent):
            assert as_user(outsider).post(url(f"tradeoffs:{name}", plan), CHEAPEST).status_code == 404


def point(net_merit, inbreeding, semen_cost):
    return {
        "weights": {},
        "proven": True,
        "values": dict(zip(farms.WEIGHTS, (net_merit, inbreeding, semen_cost), strict=True)),
    }


def test_the_plot_puts_merit_up_inbreeding_across_and_joins_the_unbeaten():
    plot = Plot([point(100, 4, 10), point(300, 8, 50), point(150, 7, 20)], point(250, 6, 30)["values"])
    assert [(dot.x, dot.y, dot.shade) for dot in plot.others[:2]] == [(0, 100, 1), (100, 0, 5)]
    assert [label for _, label in plot.across.ticks()] == ["4", "5", "6", "7", "8"]
    assert [(start.x, start.y, end.x, end.y) for start, end in plot.edge()] == [
        (0, 100, 50, 25),
        (50, 25, 100, 0),
    ]


def test_a_plot_of_identical_plans_still_has_axes():
    plot = Plot([point(-5, 0, 10)], point(-5, 0, 10)["values"])
    assert (plot.own.x, plot.own.shade, len(plot.across.ticks())) == (0, 1, 2)
    assert plot.rows() == [plot.own]


def test_the_sentences_say_what_is_gained_and_given_up():
    bulls = [farms.bull("A", 500, 30), farms.bull("B", 400, 20), farms.bull("C", 100, 5)]
    data = farms.farm(farms.cows(2), bulls, [[6, 1, 5], [6, 7, 3]])
    report = farms.plan(data, {"semen_cost": 1}, share=0.5)
    assert against_best_merit(report) == (
        "Against the plan with the top net merit, this one gives 1.50 points less inbreeding and $25 less "
        "semen cost per conception, in exchange for $100 less net merit per calf."
    )
    assert "4.00% inbreeding. Following the list lowers that to 2.00%" in against_random_pairing(report)
    assert against_best_merit(farms.plan(data, {"net_merit": 1})).endswith("does equally well on every goal.")


def test_a_surveys_own_trait_gets_a_slider_and_a_place_in_the_frontiers_buttons(producer, owner, run_jobs):
    survey = survey_with_herd(producer, STOCK)
    survey.objectives = [asdict(NET_MERIT), asdict(ObjectiveSpec("DPR", "Fertility", "max"))]
    survey.save()
    HerdRules.objects.create(herd=producer.herd, max_share=1)
    plan = queued_plan(producer, survey, {("net_merit", "DPR"): 5})
    run_jobs()
    address = owner.post(url("tradeoffs:weights", plan), CHEAPEST | {"weight-2": 0, "weight-3": 1}).url
    owner.post(url("tradeoffs:frontier", plan))
    run_jobs()
    assert "higher fertility" in text(owner.get(address))
    assert set(sires(trials().get()).values()) == {DUNE}
    assert 'name="weight-3" value="0"' in text(owner.get(url("tradeoffs:frontier", plan)))
