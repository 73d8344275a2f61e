from dataclasses import replace

import pytest
from django.urls import reverse

from declared.forms import on_page
from herds import store
from optimizer.models import HerdRules
from optimizer.models.rules import settings_for
from optimizer.planning import Options, Rules
from optimizer.rules.page_parts import PARTS
from tests.farms import survey_with_herd
from tests.optimizer.small_farm import (
    ACE,
    BOLT,
    CEDAR,
    DUNE,
    STOCK,
    bull,
    newest,
    sires,
    solved_plan,
    text,
    url,
)

LIMITS = {"form": "limits", "max_share": 50, "services": 2, "method": "minimax", "time_limit": 300}


@pytest.fixture
def herd(producer):
    survey_with_herd(producer, STOCK)
    return producer.herd


@pytest.fixture
def send(as_user, producer):
    def post(data, name="rules:rules"):
        return text(as_user(producer).post(reverse(name, args=[producer.herd.pk]), data, follow=True))

    return post


def test_a_herd_without_rules_is_planned_as_the_command_line_would(herd, as_user, agent):
    assert 'name="max_share" value="20"' in text(as_user(agent).get(url("rules:rules", herd, part="mating")))
    assert (*settings_for(herd), HerdRules.objects.exists()) == (Rules(), Options(), False)


def test_every_limit_and_choice_is_saved(herd, send):
    limits = {"max_inbreeding": 6.25, "heifer_calving_ease": 2, "budget": 900, "max_sires": 4, "min_cows": 2}
    choices = {"services": 1.8, "method": "minisum", "gap": 0, "time_limit": 30}
    send(LIMITS | limits | choices | {"max_share": 29, "use_tank": "on", "recessive_risk": ""})
    assert settings_for(herd)[0] == Rules(**limits, use_tank=True, recessive_risk=None)
    assert settings_for(herd)[1] == Options(**choices, max_share=0.29)


def test_animals_are_found_by_any_spelling_or_by_name(herd, send):
    send({"form": "bull", "bull-bull": "901je00001", "bull-in_tank": 5, "bull-max_units": 0})
    send({"form": "bull", "bull-bull": "dune", "bull-exclude": "on"})
    send({"form": "cow", "cow-cows": "009, 10", "cow-bull": "Bolt"})
    page = send({"form": "cow", "cow-cows": "11", "cow-leave_out": "on"})
    send({"form": "trait", "trait-column": "DPR", "trait-min_average": 0.5})
    send(LIMITS | {"recessive_risk": 6.25})
    assert settings_for(herd)[0] == Rules(
        in_tank={ACE: 5},
        max_units={ACE: 0},
        excluded_sires=[DUNE],
        locks={"9": BOLT, "10": BOLT},
        left_out_cows=["11"],
        min_average={"DPR": 0.5},
    )
    assert "<strong>Cow 9</strong><br>Locked to Bolt (901JE2)" in page


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (LIMITS | {"max_share": 0}, "Enter a percentage above 0 and up to 100."),
        (LIMITS | {"budget": "nan"}, "Enter a number"),
        ({"form": "bull", "bull-bull": "Zed", "bull-exclude": "on"}, "There is no “Zed” in the sire summary"),
        ({"form": "bull", "bull-bull": ACE}, "or tick the box"),
        ({"form": "cow", "cow-cows": "9, 77", "cow-leave_out": "on"}, "There is no “77” in the herd"),
        ({"form": "cow", "cow-cows": "9"}, "Name a bull, choose a type"),
        ({"form": "trait", "trait-column": "DPR", "trait-min_average": 2, "trait-max_average": 1}, "above"),
    ],
)
def test_a_bad_entry_is_explained_and_nothing_is_saved(herd, send, data, cause):
    assert cause in send(data)
    assert settings_for(herd) == (Rules(), Options())


def test_entries_can_be_removed_and_a_lock_from_the_herd_file_released(herd, send, producer):
    store.store_herd(producer, [replace(cow, locked_sire=DUNE * (cow.id == "9")) for cow in STOCK.cows])
    HerdRules.objects.create(herd=herd, excluded_sires=[ACE, BOLT], in_tank={CEDAR: 2})
    assert "by the herd file" in send({})
    send({"entry": f"excluded_sires:{ACE}"}, "rules:remove")
    send({"entry": f"in_tank:{CEDAR}"}, "rules:remove")
    assert "by the herd file" not in send({"entry": "locks:9"}, "rules:remove")
    assert settings_for(herd)[0] == Rules(excluded_sires=[BOLT], locks={"9": ""})


def test_impossible_rules_fail_with_a_value_that_then_works(producer, run_jobs, send, as_user):
    plan = solved_plan(producer, run_jobs)
    assert "made under other rules" in send(LIMITS | {"budget": 50})
    as_user(producer).post(url("optimizer:solve_again", plan))
    run_jobs()
    assert "the cheapest plan costs $68." in send(LIMITS | {"budget": 68})
    as_user(producer).post(url("optimizer:retry", newest()))
    run_jobs()
    assert newest().order_cost == 68


def test_rules_hold_when_a_later_file_spells_a_bull_differently(producer, run_jobs):
    plan = solved_plan(producer, run_jobs, excluded_sires=["901JE00001"], locks={"02": "902JE00004"})
    assert sires(plan)["2"] == DUNE
    assert ACE not in sires(plan).values()


@pytest.mark.parametrize("name", ["rules:rules", "rules:remove"])
def test_outsiders_cannot_see_or_change_the_rules(herd, name, as_user, other_agent, other_producer):
    for outsider in (other_agent, other_producer):
        assert as_user(outsider).post(reverse(name, args=[herd.pk]), LIMITS).status_code == 404
    assert not HerdRules.objects.exists()


def test_each_limit_is_in_one_part_and_saving_a_part_leaves_the_others(herd, as_user, producer):
    owner = as_user(producer)
    forms = (owner.get(url("rules:rules", herd, part=key)).context["limits"] for key in PARTS)
    assert sorted(name for form in forms if form for name in form.fields) == sorted(
        setting.name for setting in on_page(Rules, Options)
    )
    HerdRules.objects.create(herd=herd, use_tank=True, budget=900, sexed=0.3)
    limits = {"form": "limits", "max_share": 35, "max_inbreeding": 6}
    page = text(owner.post(url("rules:rules", herd, part="mating"), limits, follow=True))
    assert settings_for(herd) == (
        Rules(use_tank=True, budget=900, sexed=0.3, max_inbreeding=6),
        Options(max_share=0.35),
    )
    assert all(f"<strong>{value}</strong>" in page for value in ("35%", "6%", "$900", "30%"))
    assert not any(word in page for word in ("MINIMAX", "Gap", '<input type="number"'))


def test_the_advice_gives_a_share_as_its_box_takes_it(producer, run_jobs, send, as_user):
    plan = solved_plan(producer, run_jobs, excluded_sires=[ACE, DUNE])
    send(LIMITS | {"max_share": 25})
    as_user(producer).post(url("optimizer:solve_again", plan))
    run_jobs()
    assert "Raise the share limit to 50% (2 cows a bull)." in send({})
    assert "Raise the share limit to 0.5 " in newest().error  # as the command line takes it
    send(LIMITS | {"max_share": 50})
    as_user(producer).post(url("optimizer:retry", newest()))
    run_jobs()
    assert newest().is_done


def test_a_bull_is_found_by_part_of_his_name_or_as_the_chart_calls_him(producer, run_jobs, send):
    bulls = [
        bull(ACE, "RIVER VALLEY CECE CHROME-ET", 500, 10),
        bull(BOLT, "JX PINE CHROME DISCO 77 {4}", 100, 50),
        bull(CEDAR, "JX PINE VALLEY STONEY", 90, 50),
    ]
    solved_plan(producer, run_jobs, replace(STOCK, sires=bulls), max_share=1)

    def exclude(typed):
        return send({"form": "bull", "bull-bull": typed, "bull-exclude": "on"})

    assert f"could be RIVER VALLEY CECE CHROME-ET ({ACE}) or JX PINE VALLEY STONEY ({CEDAR})." in exclude(
        "valley"
    )
    assert "There is no “77”" in exclude("77")
    assert f"The bull is JX PINE VALLEY STONEY ({CEDAR})." in exclude("ston")
    exclude("chrome")
    assert HerdRules.objects.get().excluded_sires == [ACE, CEDAR]
