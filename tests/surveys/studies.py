"""Small simulated studies."""

import csv
import io
from dataclasses import asdict
from functools import cache

from accounts.models import User
from herds.breeding.simulation import simulate
from herds.models import SireSummary
from herds.store import store_herd, store_pedigree, store_sires
from surveys.ahp.objectives import STANDARD, ObjectiveSpec
from surveys.models import Survey

MERIT, INBREEDING, COST = "net_merit", "inbreeding", "semen_cost"
FERTILITY = ObjectiveSpec("DPR", "Fertility", "max", "Daughters that get in calf sooner.")


def answers(merit_inbreeding, merit_cost, inbreeding_cost):
    return {
        (MERIT, INBREEDING): merit_inbreeding,
        (MERIT, COST): merit_cost,
        (INBREEDING, COST): inbreeding_cost,
    }


MERIT_FIRST = answers(2, 4, 2)  # weights 4/7, 2/7, 1/7
COST_FIRST = answers(1 / 2, 1 / 8, 1 / 4)  # weights 1/11, 2/11, 8/11
CIRCULAR = answers(5, 1 / 5, 5)


@cache
def animals(cows=20):
    return simulate(cows=cows, sires=12, generations=6, extras=True)


def make_survey(owner, *extra_objectives, **fields):
    summary = SireSummary.objects.create(name="Simulated bulls")
    store_sires(summary, animals().sires)
    objectives = [asdict(spec) for spec in (*STANDARD, *extra_objectives)]
    return Survey.objects.create(
        owner=owner, summary=summary, objectives=objectives, **{"title": "Bulls"} | fields
    )


def make_producer(agent, name, **fields):
    producer = User.objects.create_user(User.objects.free_username(name), name=name, **fields)
    producer.agents.add(agent)
    return producer


def give_herd(producer, cows=20):
    store_pedigree("Simulated pedigree", [animals().pedigree])
    store_herd(producer, animals().cows[:cows])
    return producer.herd


def csv_rows(download):
    return list(csv.DictReader(io.StringIO(download.content.decode("utf-8-sig"))))
