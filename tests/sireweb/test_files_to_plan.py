"""From files to a plan, without public data. The judge tries every plan, and uses none of our code."""

# ruff: noqa: F811
import json
import random
from collections import Counter
from functools import cache
from itertools import product
from operator import getitem

import pytest

from herds.models import SireSummary
from optimizer.models import HerdRules
from sireweb.cli import main
from surveys.models import Survey
from tests.farms import JUDGMENTS, queued_plan
from tests.herds.uploads.conftest import send, site, submit, take  # noqa: F401

WEIGHTS = {"net_merit": 0.6, "inbreeding": 0.3, "semen_cost": 0.1}  # what JUDGMENTS gives, exactly

SHARE, MOST_COWS = 0.4, 2
UNITS = (-1 / 2, 1 / 10_000, 2)  # from a loss to dollars, percent and dollars a conception


class Farm:
    """Six cows and five bulls, four generations down from six founders. Parents have the lower numbers."""

    def __init__(self, seed):
        draw = random.Random(seed)
        self.parents = dict.fromkeys(range(101, 107))
        males, females = [101, 102, 103], [104, 105, 106]
        for generation, (sons, daughters) in enumerate([(3, 3), (3, 3), (3, 4), (5, 6)], 2):
            born = range(100 * generation, 100 * generation + sons + daughters)
            self.parents |= {calf: (draw.choice(males), draw.choice(females)) for calf in born}
            males, females = born[:sons], born[sons:]
        self.cows = {cow: draw.randint(-100, 300) for cow in females}
        self.bulls = {bull: (draw.randint(200, 700), draw.randint(10, 40)) for bull in males}
        self.kinship = cache(self._kinship)

    def _kinship(self, one, other):
        older, younger = sorted((one, other))
        parents = self.parents[younger]
        if older == younger:
            return (1 + (self.kinship(*parents) if parents else 0)) / 2
        return sum(self.kinship(older, parent) for parent in parents or ()) / 2

    def files(self):
        def table(headings, rows):
            return "".join(",".join(map(str, row)) + "\n" for row in [headings.split(), *rows])

        return {
            "herd": table("id net_merit", self.cows.items()),
            "sires": table("id net_merit price", ([bull, *own] for bull, own in self.bulls.items())),
            "pedigree": table("id sire dam", ([a, *(both or ("", ""))] for a, both in self.parents.items())),
        }

    def losses(self):
        """Every allowed plan -> its three totals, in whole numbers of which less is better."""
        by_bull = [
            {
                bull: (-(hers + his), round(self.kinship(cow, bull) * 1e6), price)
                for bull, (his, price) in self.bulls.items()
            }
            for cow, hers in self.cows.items()
        ]
        return {
            plan: tuple(map(sum, zip(*map(getitem, by_bull, plan), strict=True)))
            for plan in product(self.bulls, repeat=len(self.cows))
            if max(map(plan.count, plan)) <= MOST_COWS
        }

    def judge(self, report):
        losses = self.losses()
        rows = [min(losses.values(), key=lambda loss, k=k: (loss[k], *loss)) for k in range(3)]
        ideal, anti = [rows[k][k] for k in range(3)], [max(row[k] for row in rows) for k in range(3)]

        def score(loss):
            return max(
                w * (loss[k] - ideal[k]) / (anti[k] - ideal[k]) for k, w in enumerate(WEIGHTS.values())
            )

        plan = tuple(int(mating["sire"]) for mating in report["matings"])
        assert [int(mating["cow"]) for mating in report["matings"]] == list(self.cows)
        assert (report["status"], report["weights"]) == ("optimal", pytest.approx(WEIGHTS))
        assert report["minimax"] == pytest.approx(score(losses[plan]), abs=1e-6)
        assert report["minimax"] == pytest.approx(min(map(score, losses.values())), abs=1e-6)
        for k, key in enumerate(WEIGHTS):
            found = [report["objectives"][key][name] for name in ("value", "ideal", "anti_ideal")]
            assert found == pytest.approx([loss[k] * UNITS[k] / 6 for loss in (losses[plan], ideal, anti)])
        assert [mating["inbreeding"] for mating in report["matings"]] == pytest.approx(
            [100 * self.kinship(*pair) for pair in zip(self.cows, plan, strict=True)], abs=1e-4
        )
        assert {int(row["sire"]): (row["units"], row["cost"]) for row in report["portfolio"]} == {
            bull: (2 * cows, 2 * cows * self.bulls[bull][1]) for bull, cows in Counter(plan).items()
        }


@pytest.mark.parametrize("seed", range(4))
def test_the_command_gives_the_best_of_all_plans(seed, tmp_path, capsys):
    farm, weights = Farm(seed), ",".join(f"{key}={weight}" for key, weight in WEIGHTS.items())
    words = ["plan", "--weights", weights, "--max-share", str(SHARE), "--gap", "0", "--json"]
    for kind, text in farm.files().items():
        (tmp_path / kind).write_text(text)
        words += [f"--{kind}", str(tmp_path / kind)]
    assert main(words) == 0
    farm.judge(json.loads(capsys.readouterr().out))


def test_uploads_and_a_survey_give_the_best_of_all_plans(take, agent, producer, run_jobs):
    farm = Farm(4)
    for kind, text in farm.files().items():
        take(kind, text, **({"producer": producer.pk} if kind == "herd" else {"name": "Simulated"}))
    producer.refresh_from_db()
    HerdRules.objects.create(herd=producer.herd, max_share=SHARE, gap=0)
    survey = Survey.objects.create(owner=agent, title="Simulated study", summary=SireSummary.objects.get())
    plan = queued_plan(producer, survey, JUDGMENTS)
    run_jobs()
    farm.judge(plan.row.get().report)
