from dataclasses import replace

import pytest
from django.urls import reverse

from herds import store
from optimizer.models import HerdRules
from optimizer.models.rules import settings_for
from optimizer.planning import Options, Rules
from tests.farms import survey_with_herd
from tests.optimizer.small_farm import ACE, BOLT, CEDAR, DUNE, STOCK, newest, sires, solved_plan, text, url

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
    assert 'name="max_share" value="20"' in text(as_user(agent).get(reverse("rules:rules", args=[herd.pk])))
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
    send({"form": "cow", "cow-cows": "11", "cow-leave_out": "on"})
    page = send({"form": "trait", "trait-column": "DPR", "trait-min_average": 0.5})
    send(LIMITS | {"recessive_risk": 6.25})
    assert settings_for(herd)[0] == Rules(
        in_tank={ACE: 5},
        max_units={ACE: 0},
        excluded_sires=[DUNE],
        locks={"9": BOLT, "10": BOLT},
        left_out_cows=["11"],
        min_average={"DPR": 0.5},
    )
    assert "<strong>Cow 9</strong><br>Locked to 901JE2 (Bolt)" in page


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
    assert "by the herd file" in send({"entry": f"excluded_sires:{ACE}"}, "rules:remove")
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
