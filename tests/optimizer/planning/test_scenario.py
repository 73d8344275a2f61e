import json
from dataclasses import replace

import pytest

from herds.files.records import InputError
from optimizer.planning import ImpossiblePlan, assess, make_payoff, make_report
from surveys.ahp.objectives import ObjectiveSpec
from tests.optimizer.planning.farms import WEIGHTS, bull, cows, farm, plan, scenario, sires_of

MERIT = {"net_merit": 1}
BULLS = [bull("A", 500, 30), bull("B", 400, 20), bull("C", 300, 10), bull("D", 200, 5)]


def refusal(data, **choices):
    with pytest.raises(ImpossiblePlan) as error:
        plan(data, **choices)
    return str(error.value)


@pytest.mark.parametrize(
    ("share", "herd", "cap"), [(0.29, 100, 29), (0.2, 76, 15), (0.2, 4, 1), (0.57, 100, 57)]
)
def test_the_share_cap_is_the_decimal_product_rounded_down(share, herd, cap):
    assert scenario(farm(cows(herd), BULLS), share=share).problem.most.tolist() == [cap] * 4


def test_without_rules_the_problem_has_only_the_share_limit():
    problem = scenario(farm(cows(10), BULLS), share=0.3).problem
    assert [objective.key for objective in problem.objectives] == ["net_merit", "inbreeding", "semen_cost"]
    assert (problem.allowed, problem.least, problem.budget, problem.max_sires) == (None,) * 4
    assert (problem.mean_limits, problem.min_cows) == ((), 1)


def test_too_few_bulls_says_how_many_are_needed_and_which_share_works():
    assert refusal(farm(cows(76), BULLS), share=0.2).splitlines() == [
        "There are too few bulls: under the share limit of 20% (15 cows a bull), 76 cows need at least "
        "6 bulls, and only 4 can be used. To keep that limit, add 2 bulls with a price and a net merit.",
        "Raise the share limit to 0.25 (25%, 19 cows a bull).",
    ]


def test_a_cow_related_to_every_bull_is_named():
    message = refusal(farm(cows(2), BULLS[:2], [[1, 2], [7.123, 25]]), max_inbreeding=6)
    assert message.splitlines() == [
        "Every bull is ruled out for 1 cow (2) by the inbreeding limit of 6%.",
        "Raise the inbreeding limit to 7.13%. That is needed for 1 cow (2).",
    ]


def test_a_lock_that_breaks_another_rule_is_refused():
    message = refusal(farm(cows(2), BULLS[:2], [[1, 2], [3, 25]], locked={1: 1}), max_inbreeding=6)
    assert "A locked mating breaks the inbreeding limit of 6%: cow 2 to B." in message
    assert "Release the locked mating of 1 cow (2)." in message


def test_a_lock_on_an_excluded_bull_is_refused():
    assert "cow 1 to A" in refusal(farm(cows(2), BULLS, locked={0: 0}), excluded_sires=["A"])


def test_the_rules_override_or_release_a_lock_from_the_file():
    report = plan(farm(cows(3), BULLS, locked={0: 3, 1: 3, 2: 3}), MERIT, locks={"1": "C", "2": ""})
    assert sires_of(report) == ["C", "A", "D"]
    assert [mating["locked"] for mating in report["matings"]] == [True, False, True]


def test_the_tank_comes_off_the_order():
    report = plan(farm(cows(5), [replace(BULLS[0], in_tank=3)]), services=1.5)
    order = report["portfolio"][0]
    assert (order["cows"], order["from_tank"], order["units"], order["cost"]) == (5, 3, 5, 150)


def test_an_odd_straw_that_cannot_be_topped_up_stays_and_is_mentioned():
    report = plan(farm(cows(4), BULLS), MERIT, use_tank=True, in_tank={"D": 5}, max_units={"D": 0})
    assert sorted(sires_of(report)) == ["A", "A", "D", "D"]
    assert report["warnings"] == [
        "Odd straws of D stay in the tank: too few for a cow, and no more can be bought."
    ]


def test_straws_of_an_excluded_bull_are_not_passed_over_in_silence():
    report = plan(
        farm(cows(2), [BULLS[0], replace(BULLS[1], in_tank=4)]), use_tank=True, excluded_sires=["B"]
    )
    assert report["warnings"][-1] == "In the tank but not among the candidates, so not used: 1 bull (B)."


def test_a_bull_without_calving_ease_is_kept_off_heifers_and_that_is_said():
    herd = [replace(cow, lactation=number) for cow, number in zip(cows(3), (0, 2, None), strict=True)]
    report = plan(farm(herd, [BULLS[0], replace(BULLS[1], calving_ease=2)]), MERIT, heifer_calving_ease=2)
    assert sires_of(report) == ["B", "A", "A"]
    assert report["warnings"] == [
        "Not treated as heifers, for lack of a lactation number: 1 cow (3).",
        "Kept off heifers, for lack of a calving-ease figure: 1 bull (A).",
    ]


def test_a_heifer_rule_on_a_herd_without_lactations_says_that_it_does_nothing():
    assert "protects no animal" in plan(farm(cows(2), BULLS), heifer_calving_ease=2)["warnings"][0]


def test_a_chance_of_exactly_the_threshold_is_barred_by_default():
    data = farm(cows(2), BULLS[:2], cow_transmits={"JH1": [0.125, 0.12]}, sire_transmits={"JH1": [0.5, 0]})
    assert sires_of(plan(data, MERIT)) == ["B", "A"]


def test_bulls_that_lack_a_weighed_trait_are_left_out_and_counted():
    sires = [replace(sire, traits={"SCS": scs}) for sire, scs in zip(BULLS[:2], (3.1, 2.7), strict=True)]
    data = farm(cows(2), sires + BULLS[2:])
    report = plan(data, {"scs": 1}, objectives=[ObjectiveSpec("scs", "Cell score", "min")])
    assert sires_of(report) == ["B", "B"]
    assert report["weights"] == {"net_merit": 0, "inbreeding": 0, "semen_cost": 0, "scs": 1}
    assert report["means"]["scs"] == 2.7
    assert report["warnings"] == ["Left out for lack of a figure for scs: 2 bulls (C and D)."]


def test_an_unknown_column_is_bad_input_that_lists_the_known_ones():
    with pytest.raises(InputError, match=r'"DPR".*net_merit and price'):
        plan(farm(cows(2), BULLS), min_average={"DPR": 1})


def test_backups_are_other_portfolio_bulls_within_her_rules_best_first():
    inbreeding = [[0, 1, 2, 0], [9, 0, 9, 0], [3, 1, 0, 0]]
    report = plan(farm(cows(3), BULLS, inbreeding), MERIT, share=0.34, max_inbreeding=5)
    assert sires_of(report) == ["A", "B", "C"]
    assert [mating["backups"] for mating in report["matings"]] == [["B", "C"], [], ["A", "B"]]


def test_a_close_relative_is_the_last_backup_even_when_inbreeding_has_no_weight():
    report = plan(farm(cows(3), BULLS[:3], [[0, 25, 1], [5, 0, 5], [5, 5, 0]]), MERIT, share=0.34)
    assert report["matings"][0]["backups"] == ["C", "B"]


def test_random_pairing_is_the_mean_over_every_cow_and_bull_used():
    report = plan(farm(cows(2), BULLS[:3], [[1, 5, 40], [7, 3, 40]]), MERIT, share=0.5)
    assert (report["means"]["inbreeding"], report["random_pairing_inbreeding"]) == (2, 4)


def test_a_swap_updates_the_totals_and_names_the_broken_rules():
    herd = scenario(farm(cows(2), BULLS[:2], [[1, 5], [7, 3]]), share=0.5, max_inbreeding=6, budget=100)
    edited = assess(herd, make_report(herd, WEIGHTS), {"2": "A"})
    assert edited["status"] == "edited"
    assert edited["means"] == {"net_merit": 250, "inbreeding": 4, "semen_cost": 60}
    assert [(order["sire"], order["units"], order["cost"]) for order in edited["portfolio"]] == [
        ("A", 4, 120)
    ]
    assert edited["broken_rules"] == [
        "This plan breaks the inbreeding limit of 6%: 1 cow (2).",
        "This plan breaks the share limit of 50% (1 cow a bull): A has 2.",
        "This plan breaks the semen budget of $100: the order costs $120.",
    ]


@pytest.mark.parametrize("swap", [{"9": "A"}, {"1": "Z"}])
def test_a_swap_with_an_unknown_animal_is_refused(swap):
    herd = scenario(farm(cows(2), BULLS))
    with pytest.raises(InputError, match="Not among this plan's"):
        assess(herd, make_report(herd, WEIGHTS), swap)


def test_a_stored_payoff_is_used_for_its_own_inputs_and_ignored_for_others():
    data = farm(cows(3), BULLS, [[1, 2, 3, 4], [4, 1, 2, 3], [2, 6, 1, 0]])
    stored = json.loads(json.dumps(make_payoff(scenario(data)), sort_keys=True))
    assert make_report(scenario(data), WEIGHTS, payoff=stored) == plan(data)
    stored["anti_ideal"]["semen_cost"] = 99
    assert make_report(scenario(data), WEIGHTS, payoff=stored)["objectives"]["semen_cost"]["anti_ideal"] == 99
    assert make_report(scenario(data, share=0.4), WEIGHTS, payoff=stored) == plan(data, share=0.4)
