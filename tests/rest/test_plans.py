import csv
from dataclasses import replace

from herds import store
from herds.models import BreedingStatus
from herds.tracking import set_status
from optimizer.models import HerdRules, Plan
from optimizer.review import actions
from tests.farms import animals, queued_plan, survey_with_herd
from tests.rest.programs import cause


def address(herd):
    return f"/api/v1/herds/{herd.pk}/plan"


def test_the_plan_in_force_is_the_one_that_the_site_gives_to_download(plan, program, producer, as_user):
    found = program.get(address(plan.herd)).json()
    text = as_user(producer).get(f"{plan.get_absolute_url()}matings.csv").content.decode("utf-8-sig")
    rows = list(csv.DictReader(text.splitlines()))
    assert len(rows) == 12
    assert [(row["cow"], [bull["id"] for bull in row["bulls"]]) for row in found["matings"]] == [
        (row["cow"], list(filter(None, (row["sire"], row["second_choice"], row["third_choice"]))))
        for row in rows
    ]
    assert sum(line["cows"] for line in found["order"]) == 12
    assert (found["id"], found["version"], found["approved"], found["out_of_date"]) == (
        plan.pk,
        1,
        False,
        False,
    )


def test_an_approved_plan_stays_until_it_is_out_of_date(plan, program, producer, agent, run_jobs):
    actions.approve(plan, agent, "", despite_broken_rules=False)
    reply = program.post(address(plan.herd))
    assert (reply.status_code, reply.json()["id"], reply.json()["finished"]) == (200, plan.pk, True)

    cows = animals().cows
    store.store_herd(producer, [*cows, replace(cows[0], id="9001", aliases=())])
    first, second = (program.post(address(plan.herd)) for _ in range(2))
    assert (first.status_code, first.json()["state"], second.json()["id"]) == (
        202,
        "queued",
        first.json()["id"],
    )
    old = program.get(address(plan.herd)).json()
    assert (old["id"], old["approved_by"], old["out_of_date"]) == (plan.pk, "Agent", True)
    assert [reason["code"] for reason in old["out_of_date_because"]] == [
        "changed.herd",
        "rest.cows_without_a_bull",
    ]

    run_jobs()
    assert program.get(first["Location"]).json()["state"] == "done"
    new = program.get(address(plan.herd)).json()
    assert (new["version"], new["approved"], new["out_of_date"], len(new["matings"])) == (2, False, False, 13)
    bulls = [{row["cow"]: row["bulls"][0]["id"] for row in one["matings"]} for one in (old, new)]
    assert new["changed"] == sum(bulls[1][cow] != bull for cow, bull in bulls[0].items())
    assert producer.log_entries.filter(text__contains="“Office computer” asked for a new plan").count() == 1


def test_a_plan_that_is_up_to_date_is_updated_or_started_afresh_on_request(plan, program, run_jobs):
    for query in ("always=true", "afresh=true"):
        assert program.post(f"{address(plan.herd)}?{query}").status_code == 202
        run_jobs()
    assert list(Plan.objects.order_by("pk").values_list("keeps_matings", flat=True)) == [False, True, False]


def test_a_plan_for_the_open_cows_is_updated_once_when_a_cow_has_calved(producer, program, run_jobs):
    herd = queued_plan(producer).herd
    HerdRules.objects.update_or_create({"only_open": True}, herd=herd)
    cow = herd.cow_rows.first()
    set_status(cow, BreedingStatus.PREGNANT)
    run_jobs()
    assert len(program.get(address(herd)).json()["matings"]) == 11
    assert program.post(address(herd)).status_code == 200
    set_status(cow, BreedingStatus.OPEN)
    assert program.get(address(herd)).json()["out_of_date"]
    assert program.post(address(herd)).status_code == 202
    run_jobs()
    assert len(program.get(address(herd)).json()["matings"]) == 12
    assert program.post(address(herd)).status_code == 200


def test_a_herd_without_a_plan_is_told_what_it_needs(producer, program, run_jobs):
    survey = survey_with_herd(producer)
    herd, cows = producer.herds.get(), animals().cows
    assert cause(program.get(address(herd))) == (404, "no_plan")
    assert cause(program.post(address(herd))) == (409, "no_answers")

    store.store_herd(producer, [replace(cow, status="sold") for cow in cows])
    failing = queued_plan(producer, survey)
    run_jobs()
    job = program.get(f"/api/v1/plans/{failing.pk}").json()
    assert (job["state"], job["finished"], job["error"]["severity"]) == ("failed", True, "error")
    assert "cow" in job["error"]["text"]

    store.store_herd(producer, cows)
    assert program.post(address(herd)).status_code == 202
    run_jobs()
    assert len(program.get(address(herd)).json()["matings"]) == 12
