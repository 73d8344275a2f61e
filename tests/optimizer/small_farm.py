"""A made-up farm, small enough to work out by hand."""

from django.urls import reverse

from herds.breeding.simulation import Simulation
from herds.files.records import CowRecord, PedigreeRecords, SireRecord
from optimizer.models import HerdRules, Plan
from tests.farms import queued_plan, survey_with_herd

ACE, BOLT, CEDAR, DUNE = "901JE1", "901JE2", "902JE3", "902JE4"


def bull(code, name, net_merit, price, **fields):
    return SireRecord(
        id=code, naab=code, stud=code[:3], name=name, net_merit=net_merit, price=price, **fields
    )


STOCK = Simulation(
    [
        CowRecord(id="10", net_merit=100, lactation=2, recessives={"JH1": 1}),
        CowRecord(id="2", name="=Daisy<b>", net_merit=100, lactation=1),
        CowRecord(id="9", net_merit=100, lactation=0),
        CowRecord(id="11", net_merit=100, lactation=3, sire="903JE9"),
    ],
    [
        bull(ACE, "Ace", 500, 30, calving_ease=3, recessives={"JH1": 1}, sire="903JE9", traits={"DPR": 0}),
        bull(BOLT, "Bolt", 400, 20, calving_ease=2, recessives={"JH1": 0}, traits={"DPR": 1}),
        bull(CEDAR, "Cedar", 300, 12, calving_ease=1, traits={"DPR": 2}),
        bull(DUNE, "Dune", 100, 5, traits={"DPR": 3}),
    ],
    PedigreeRecords("pedigree.csv", ["903JE9"], [""], [""]),
)


def solved_plan(producer, run_jobs, stock=STOCK, **rules):

    survey = survey_with_herd(producer, stock)
    HerdRules.objects.create(herd=producer.herd, **{"max_share": 0.5} | rules)
    plan = queued_plan(producer, survey)
    run_jobs()
    plan.refresh_from_db()
    assert plan.is_done, plan.error
    return plan


def url(name, plan, **query):
    return reverse(name, args=[plan.pk], query=query)


def newest():
    return Plan.objects.filter(purpose="portfolio").first()


def sires(plan):
    return {mating["cow"]: mating["sire"] for mating in plan.report["matings"]}


def text(response):
    assert response.status_code == 200
    return " ".join(response.text.split())
