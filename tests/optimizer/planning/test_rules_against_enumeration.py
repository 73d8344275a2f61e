import random

import pytest

from optimizer.planning import ImpossiblePlan, assess
from tests.optimizer.planning.enumeration import RULES, random_case
from tests.optimizer.planning.farms import WEIGHTS, plan, scenario, sires_of


def agrees_with_enumeration(case):
    """Returns the optimum, so that callers can tell whether the rules had any effect."""
    expected = case.optimum(WEIGHTS)
    if expected is None:
        with pytest.raises(ImpossiblePlan):
            plan(case.data, **case.choices)
        return None
    report = plan(case.data, **case.choices)
    ends, score = expected
    assert case.allows(["ABCD".index(sire) for sire in sires_of(report)])
    for key, found in report["objectives"].items():
        assert (found["ideal"], found["anti_ideal"]) == pytest.approx(ends[key])
    assert report["minimax"] == pytest.approx(score, abs=1e-6)
    return expected


@pytest.mark.parametrize("rule", RULES)
def test_each_rule_alone_gives_the_enumerated_optimum(rule):
    effects = 0
    for seed in range(6):
        case = random_case(seed, [rule])
        optimum = agrees_with_enumeration(case)
        base = {key: case.choices[key] for key in ("share", "services")}
        effects += optimum is not None and optimum != type(case)(case.data, base).optimum(WEIGHTS)
    assert effects


def test_rules_in_combination_give_the_enumerated_optimum():
    mixes = [random.Random(seed).sample(RULES, 2 + seed % 5) for seed in range(40)]
    optima = [agrees_with_enumeration(random_case(seed, mix)) for seed, mix in enumerate(mixes)]
    assert sum(optimum is not None for optimum in optima) >= 15


def test_all_rules_at_once_give_the_enumerated_optimum():
    milder = {"max_inbreeding": 7.5, "min_average": {"DPR": 0}}
    cases = (random_case(seed, RULES).changed(**milder) for seed in range(2000))
    possible = (case for case in cases if any(case.plans()))
    for _ in range(4):
        assert agrees_with_enumeration(next(possible))


@pytest.mark.parametrize("rule", [rule for rule in RULES if rule not in ("excluded_sires", "left_out_cows")])
def test_a_hand_edit_is_flagged_exactly_when_it_breaks_a_rule(rule):
    draw, verdicts = random.Random(rule), set()
    for case in (random_case(seed, [rule]) for seed in range(3)):
        if not any(case.plans()):
            continue
        farm, report = scenario(case.data, **case.choices), plan(case.data, **case.choices)
        for _ in range(60):
            edit = [draw.randrange(4) for _ in range(5)]
            edited = assess(farm, report, {str(cow): "ABCD"[sire] for cow, sire in enumerate(edit)})
            assert (not edited["broken_rules"]) == case.allows(edit)
            verdicts.add(case.allows(edit))
    assert verdicts == {True, False}
