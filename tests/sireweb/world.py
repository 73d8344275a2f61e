"""A site with one of everything. All that is private to its owner carries SECRET, inside markup."""

from dataclasses import replace
from types import SimpleNamespace

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from herds import store
from herds.files.records import PedigreeRecords
from herds.models import Pedigree, Upload
from herds.tracking import Straw, record_breeding, set_pen
from herds.uploads import workflow
from optimizer.review import actions
from optimizer.season.tank import Tank, buy
from optimizer.study import comparing, firmness
from optimizer.tradeoffs import trials
from optimizer.tradeoffs.frontier import request_frontier
from surveys.importing import workflow as answer_imports
from surveys.invitations import invite
from surveys.study import Study
from tests.farms import JUDGMENTS, RANKING, animals, queued_plan, survey_with_herd

MARKUP = '"><img src=x>'
SECRET = f"SECRET{MARKUP}"


def build(admin, agent, owner, neighbour, run_jobs):
    """The neighbour answers the same survey, with the same barn numbers and the same bulls."""
    stock = animals(cows=4, sires=5, generations=2)
    bulls = [
        replace(bull, name=MARKUP, stud=MARKUP, traits={MARKUP: n}) for n, bull in enumerate(stock.sires)
    ]
    cows = [replace(cow, name=SECRET) for cow in stock.cows] + [
        replace(stock.cows[0], id=SECRET, dam=f"D{SECRET}")
    ]
    owner.name, agent.name = SECRET, MARKUP
    owner.save()
    agent.save()
    survey = survey_with_herd(owner, replace(stock, cows=cows, sires=bulls))
    survey.title = survey.introduction = survey.summary.name = MARKUP
    survey.save()
    survey.summary.save(update_fields=["name"])
    private = PedigreeRecords(SECRET, [bulls[0].id, f"D{SECRET}"], [""] * 2, [f"G{SECRET}"] * 2)
    store.store_pedigree(SECRET, [private], herd=owner.herd)
    store.store_herd(neighbour, stock.cows)

    plan, neighbours_plan = (queued_plan(producer, survey, JUDGMENTS) for producer in (owner, neighbour))
    upload = Upload(kind="herd", producer=owner, uploader=admin)
    workflow.receive(upload, [SimpleUploadedFile("SECRET.csv", f"id,name\n1,{SECRET}\n".encode())])
    run_jobs()
    plan.refresh_from_db()
    trial = trials.try_weights(plan, dict.fromkeys(RANKING, 1 / 3), owner)
    comparison = comparing.start(
        Study(survey, owner.responses.all(), with_inconsistent=False), owner.herd, agent
    )
    comparing.start(Study(survey, survey.responses.all(), with_inconsistent=False), owner.herd, admin)
    comparing.start(Study(survey, survey.responses.all(), with_inconsistent=False), neighbour.herd, admin)
    firmness.start(plan)
    request_frontier(plan)
    actions.comment(plan, agent, SECRET)
    purchase, cow = buy(plan, owner), owner.herd.cow_rows.get(number=SECRET)
    set_pen(cow, SECRET)
    insemination = record_breeding(cow, Straw(f"B{SECRET}"), signed=SECRET, by=agent)[0]
    Tank(owner.herd, survey.summary).count({Straw(f"B{SECRET}"): 3})
    answers = f"name,net_merit_vs_inbreeding,net_merit_vs_semen_cost,{MARKUP[2:]}\nSECRET,-3,2,x\n"
    file = SimpleUploadedFile("SECRET.csv", answers.encode())
    answer_import = answer_imports.receive(survey, agent, file, add_unknown=False)
    run_jobs()
    return SimpleNamespace(
        survey=survey,
        plan=plan,
        neighbours_plan=neighbours_plan,
        trial=trial,
        comparison=comparison,
        upload=upload,
        answer_import=answer_import,
        invitation=invite(survey, [owner])[0],
        pedigree=Pedigree.objects.live().get(name=SECRET),
        purchase=purchase,
        insemination=insemination,
        cow=cows[0].id,
        bull=bulls[0].id,
    )


def by_link(invitation):
    client = Client()
    client.post(invitation.get_absolute_url())
    return client
