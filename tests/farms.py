"""Simulated farms, stored as an admin's uploads would store them."""

from functools import cache

from herds import store
from herds.breeding.simulation import simulate
from herds.models import SireSummary
from surveys.invitations import invite
from surveys.models import Survey
from surveys.responses import submit

RANKING = ["net_merit", "inbreeding", "semen_cost"]
JUDGMENTS = {("net_merit", "inbreeding"): 2, ("net_merit", "semen_cost"): 6, ("inbreeding", "semen_cost"): 3}


@cache
def animals(cows=12, sires=8, generations=4):
    return simulate(cows=cows, sires=sires, generations=generations)


def survey_with_herd(producer, stock=None):
    stock = stock or animals()
    summary = SireSummary(name="Simulated bulls")
    store.store_sires(summary, stock.sires)
    store.store_herd(producer, stock.cows)
    producer.refresh_from_db()
    store.store_pedigree("Simulated pedigree", [stock.pedigree], herd=producer.herd)
    return Survey.objects.create(owner=producer.agents.first(), title="Simulated study", summary=summary)


def queued_plan(producer, survey=None, judgments=JUDGMENTS):
    return submit(survey or survey_with_herd(producer), producer, judgments).plans.get()


def link_path(survey, producer):
    return invite(survey, [producer])[0].get_absolute_url()
