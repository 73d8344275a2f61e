import os
import random

import pytest

import sireweb
from tests.optimizer.planning.buying_enumeration import EARLIER, FEATURES, Farm

MIXES = int(os.environ.get("SIREWEB_TEST_MIXES", 24))


def agrees(farm, folder):
    """Returns whether there is a plan."""
    expected = farm.optimum()
    if expected is None:
        with pytest.raises(sireweb.ImpossiblePlan):
            sireweb.plan(**farm.keywords(folder))
        return False
    report = sireweb.plan(**farm.keywords(folder)).report
    assert {mating["cow"]: mating["semen"] for mating in report["matings"]} == farm.types
    for mating in report["matings"]:
        assert mating["sire"] in farm.bulls_for(mating["cow"])
        assert all((bull, mating["semen"]) in farm.prices for bull in mating["backups"])
    values, bill = farm.figures([mating["sire"] for mating in report["matings"]])
    ideal, anti, score = expected
    for key, *figures in zip(farm.weights, values, ideal, anti, strict=True):
        found, sign = report["objectives"][key], -1 if key == "net_merit" else 1
        ours = [sign * found[name] for name in ("value", "ideal", "anti_ideal")]
        assert ours == pytest.approx(list(map(float, figures))), key
    assert (report["status"], report["bill"]) == ("optimal", pytest.approx(float(bill)))
    assert report["minimax"] == pytest.approx(float(score), abs=1e-6)
    return True


@pytest.mark.parametrize("feature", FEATURES)
def test_each_alone_gives_the_enumerated_optimum(feature, tmp_path):
    assert sum(agrees(Farm(seed, [feature]), tmp_path) for seed in range(3)) >= 2


def test_all_together_give_the_enumerated_optimum(tmp_path):
    assert sum(agrees(Farm(seed, FEATURES), tmp_path) for seed in range(5)) >= 3


def test_with_the_earlier_rules_they_give_the_enumerated_optimum(tmp_path):
    possible = 0
    for seed in range(MIXES):
        draw = random.Random(seed)
        mix = [*draw.sample(FEATURES, 2 + seed % 5), *draw.sample(EARLIER, 1 + seed % 4)]
        possible += agrees(Farm(seed, mix), tmp_path)
    assert possible >= MIXES / 3


def test_everything_at_once_gives_the_enumerated_optimum(tmp_path):
    possible = (farm for seed in range(999) if (farm := Farm(seed, FEATURES + EARLIER)).optimum())
    for _ in range(3):
        assert agrees(next(possible), tmp_path)
