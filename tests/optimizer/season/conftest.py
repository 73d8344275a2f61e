from collections import Counter
from dataclasses import replace

import pytest

from herds.breeding.simulation import simulate
from herds.models import Herd
from herds.tracking import Straw, record_breeding
from optimizer import versions
from optimizer.review.status import plan_in_force
from optimizer.season.tank import Tank
from tests.built_once import built_once
from tests.optimizer.small_farm import solved_plan

STOCK = simulate(cows=24, sires=8, generations=3, seed=2)
COWS = STOCK.cows[:20]


class Season:
    def __init__(self, producer, run_jobs):
        self.producer, self.run_jobs = producer, run_jobs
        self.first = solved_plan(producer, run_jobs, replace(STOCK, cows=COWS), max_share=0.4)
        self.summary = self.first.summary

    @property
    def herd(self):
        return Herd.objects.get(pk=self.first.herd_id)

    @property
    def plan(self):
        return plan_in_force(self.herd)

    @property
    def tank(self):
        return Tank(self.herd, self.summary)

    def straws(self):
        return {straw.key: left for straw, left in self.tank.straws.items()}

    def cow(self, place):
        return self.herd.cow_rows.get(number=self.first.report["matings"][place]["cow"], left_at=None)

    def bull(self, place):
        return self.first.report["matings"][place]["sire"]

    def breed(self, place, bull=None, when=None):
        return record_breeding(self.cow(place), Straw(bull or self.bull(place)), when)[0]

    def update(self, keep=True):
        plan = versions.solve_again(self.plan, self.producer, keep=keep)
        self.run_jobs()
        plan.refresh_from_db()
        assert plan.is_done, plan.error
        return plan


def cows_by_bull(plan):
    return Counter(mating["sire"] for mating in plan.report["matings"])


@pytest.fixture
@built_once
def season(producer, run_jobs):
    return Season(producer, run_jobs)
