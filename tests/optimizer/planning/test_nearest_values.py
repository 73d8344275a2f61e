"""Advice is read from the message, as a farmer would read it, and checked by enumeration."""

import random
import re

import pytest

from optimizer.planning import ImpossiblePlan
from tests.optimizer.planning.enumeration import RULES, random_case
from tests.optimizer.planning.farms import plan

NUMBER = r"(-?[\d,]*\d(?:\.\d+)?)"
# Advice -> the rule that it changes, and one step back towards the value asked for.
NUMERIC = {
    rf"inbreeding limit to {NUMBER}%": ("max_inbreeding", -0.01),
    rf"calving-ease limit to {NUMBER}": ("heifer_calving_ease", -0.01),
    rf"recessive threshold to {NUMBER}%": ("recessive_risk", -0.01),
    rf"cheapest plan costs \${NUMBER}": ("budget", -0.01),
    rf"share limit to {NUMBER}": ("share", -0.01),
    rf"Allow {NUMBER} bulls": ("max_sires", -1),
    rf"minimum to {NUMBER} cow": ("min_cows", 1),
    rf"floor on average DPR to {NUMBER}": ("min_average", 0.001),
    rf"ceiling on average SCS to {NUMBER}": ("max_average", -0.001),
    rf"find {NUMBER} more unit": ("max_units", -1),
}


def set_to(case, rule, value):
    if rule in ("min_average", "max_average"):
        return {rule: dict.fromkeys(case.choices[rule], value)}
    if rule == "max_units":
        return {rule: {sire: units + value for sire, units in case.choices[rule].items()}}
    return {rule: value}


def read_advice(case, line):
    """The change that a line advises, and smaller changes that must not be enough."""
    for pattern, (rule, step) in NUMERIC.items():
        if found := re.search(pattern, line):
            value = float(found[1].replace(",", ""))
            return set_to(case, rule, value), [set_to(case, rule, round(value + step, 6))]
    if found := re.search(r"Release the locked mating of .*\((.*)\)", line):
        locks, released = case.choices["locks"], re.findall(r"\d", found[1])
        kept = {cow: sire for cow, sire in locks.items() if cow not in released}
        return {"locks": kept}, [{"locks": kept | {cow: locks[cow]}} for cow in released]
    if "Drop the calving-ease limit" in line:
        return {"heifer_calving_ease": None}, [{"heifer_calving_ease": 99}]
    if "Drop the request to use up the tank" in line:
        return {"use_tank": False}, [{}]
    return None


def check_advice(case):
    with pytest.raises(ImpossiblePlan) as refusal:
        plan(case.data, **case.choices)
    message = str(refusal.value)
    advice = [found for line in message.splitlines() if (found := read_advice(case, line))]
    assert advice, message
    together = {}
    if "These together" in message:
        together = {rule: value for change, _ in advice for rule, value in change.items()}
    for change, smaller_changes in advice:
        assert any(case.changed(**together | change).plans()), message
        for smaller in smaller_changes:
            rest = {rule: value for rule, value in together.items() if rule not in change}
            assert not any(case.changed(**rest | smaller).plans()), message
    return message, {rule for change, _ in advice for rule in change}


def impossible(cases, number):
    found = (case for case in cases if not any(case.plans()))
    return [next(found) for _ in range(number)]


@pytest.mark.parametrize("rule", [rule for rule in RULES if rule not in ("excluded_sires", "left_out_cows")])
def test_the_value_named_works_and_a_tighter_one_does_not(rule):
    for case in impossible((random_case(seed, [rule], tight=True) for seed in range(200)), 4):
        assert rule in check_advice(case)[1]


def test_advice_holds_when_several_rules_clash():
    cases = (
        random_case(seed, random.Random(seed).sample(RULES[:11], 2 + seed % 5), tight=seed % 2 == 1)
        for seed in range(400)
    )
    messages = [check_advice(case)[0] for case in impossible(cases, 40)]
    assert any("These together" in message for message in messages)
    assert any("Any one of these" in message for message in messages)
