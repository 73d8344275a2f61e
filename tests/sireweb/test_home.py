"""The home page's next step, and the short way to a first plan."""

from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from accounts.models import User
from herds import store
from herds.files import Source, read_sires
from herds.files.records import PriceRecord
from herds.models import Herd, SireSummary, Upload
from herds.tracking import Straw, record_breeding, set_status
from optimizer.models import HerdRules, Plan
from optimizer.review.status import plan_in_force
from optimizer.season.tank import buy
from surveys.invitations import invite
from surveys.models import Survey
from tests.farms import animals, queued_plan, survey_with_herd
from tests.herds.test_pages import text
from tests.herds.uploads.farms import file
from tests.shared_data import shared as shared_file
from tests.sireweb.test_access import crawl
from tests.sireweb.world import by_link

COWS = "id,net_merit,sire,mgs\n1,100,7JE900,7JE901\n2,50,7JE901,7JE900\n"
BULLS = "id,name,net_merit,price,sire\n7JE1,Duke,500,20,7JE800\n29JE2,Earl,400,10,7JE900\n"


def next_step(client, address="/"):
    return text(client.get(address)).partition("Next step ")[2]


def answer(client, address):
    for key in ("net_merit", "inbreeding"):
        address = client.post(
            client.get(address, follow=True).wsgi_request.get_full_path(), {"objective": key}
        ).url
    for more, less in (
        ("net_merit", "inbreeding"),
        ("net_merit", "semen_cost"),
        ("inbreeding", "semen_cost"),
    ):
        address = client.post(address, {"more": more, "less": less, "strength": 2}).url
    draft = client.get(address).context["draft"]
    client.post(reverse("surveys:submit", args=[draft.survey_id]), {"token": draft.token})


@pytest.fixture
def send(run_jobs):
    def post(client, cows=COWS, bulls=BULLS, **fields):
        files = {"herd_files": file(cows, "cows.csv")} | (
            {"bull_files": file(bulls, "bulls.csv")} if bulls else {}
        )
        response = client.post("/start/", files | fields)
        assert response.status_code == 302, response.context["form"].errors
        run_jobs()
        return response.url

    return post


@pytest.fixture
def first_plan(send, run_jobs):
    def make(client, **fields):
        client.post(check := send(client, **fields))
        run_jobs()
        answer(client, client.get(check).url)
        run_jobs()
        return Plan.objects.first()

    return make


@pytest.fixture
def plan(producer, run_jobs):
    plan = queued_plan(producer)
    run_jobs()
    return Plan.objects.get(pk=plan.pk)


def test_a_producer_with_no_agent_gets_a_plan_alone_and_is_never_sent_to_one(db, as_user, first_plan):
    client = as_user(User.objects.create_user("alone"))
    seen = [text(client.get("/"))]
    assert first_plan(client).is_done
    seen += [text(page) for _, page in crawl(client) if page["Content-Type"].startswith("text/html")]
    assert len(seen) > 25
    assert [page[:60] for page in seen if "agent" in page.lower() or "Waiting for review" in page] == []


def test_an_agent_sets_up_a_farm_and_answers_for_it(as_user, agent, other_agent, other_producer, first_plan):
    plan = first_plan(as_user(agent), farm_name="Hilltop")
    farm = agent.producers.get()
    assert (plan.is_done, plan.response.entered_by) == (True, agent)
    assert {plan.herd.producer, plan.response.producer, plan.summary.producer, plan.survey.producer} == {farm}
    assert plan.get_absolute_url() in dict(crawl(as_user(agent)))
    for outsider in (other_agent, other_producer):
        assert as_user(outsider).get(f"/surveys/{plan.survey_id}/answer/?step=1").status_code == 404


def test_a_faulty_file_holds_back_both_and_can_be_sent_again(as_user, agent, send, run_jobs):
    client = as_user(agent)
    check = send(client, bulls=BULLS.replace("500", "lots"), farm_name="Hilltop")
    page = text(client.post(check, follow=True))
    run_jobs()
    assert ("value “lots”" in page, "Import and go on" in page, Herd.objects.exists()) == (True, False, False)
    assert client.post(check, {"discard": ""}).url == f"/start/?producer={agent.producers.get().pk}"
    assert not Upload.objects.exists()
    again = client.post(
        "/start/", {"farm_name": "hilltop", "herd_files": file(COWS), "bull_files": file(BULLS)}
    )
    assert "A producer of this name is on file" in text(again)


def test_a_second_tap_on_import_makes_no_second_herd(as_user, producer, send, run_jobs):
    client = as_user(producer)
    check = send(client)
    for _ in range(2):
        client.post(check)
        client.post(check)
        run_jobs()
        client.get(check)
    assert (Herd.objects.count(), SireSummary.every.count(), Survey.objects.count()) == (1, 1, 1)


def test_shared_bulls_need_no_file_and_another_farms_are_not_on_offer(
    as_user, producer, other_producer, first_plan
):
    shared, theirs = SireSummary(name="Shared"), SireSummary(name="Theirs", producer=other_producer)
    for summary in (shared, theirs):
        store.store_sires(summary, animals().sires)
    client = as_user(producer)
    assert (
        "summary"
        in client.post("/start/", {"herd_files": file(COWS), "summary": theirs.pk}).context["form"].errors
    )
    client.post(f"/producers/{producer.pk}/survey/", {"summary": theirs.pk})
    assert not Survey.objects.exists()
    assert first_plan(client, bulls="", summary=shared.pk).summary == shared


def test_a_national_list_without_prices_asks_for_one_and_gives_a_plan(as_user, producer, run_jobs):
    paths = [shared_file(f"sires/cdcb_JE_young_1904_info{half}.csv") for half in ("ANIM", "EVAL")]
    bulls = read_sires([Source(path.name, path) for path in paths]).records
    sires = [bull.naab for bull in bulls if bull.naab][:6]
    cows = "id,sire,mgs\n" + "".join(f"{n + 1},{sires[n]},{sires[n + 3]}\n" for n in range(3))
    client = as_user(producer)
    files = {
        "herd_files": file(cows),
        "bull_files": [SimpleUploadedFile(p.name, p.read_bytes()) for p in paths],
    }
    check = client.post("/start/", files).url
    run_jobs()
    assert sires[0] not in text(client.get(check)).partition("The bulls")[0]  # he is in the other file
    assert "with no price" not in text(client.get(check))
    client.post(check)
    run_jobs()
    page = client.get(check)
    assert "These bulls need a price" in text(page)
    address, asked = f"/producers/{producer.pk}/survey/", {"summary": page.context["offer"].summary.pk}
    assert "Enter a number" in text(client.post(address, asked | {"price": "cheap"}))
    answer(client, client.post(address, asked | {"price": 22}).url)
    run_jobs()
    assert "at assumed prices" in text(client.get("/"))
    assert {order["price"] for order in Plan.objects.get().report["portfolio"]} == {22}


def test_with_few_prices_a_farm_may_keep_to_the_priced_bulls(as_user, producer, send, run_jobs):
    client = as_user(producer)
    client.post(check := send(client, bulls=BULLS + "".join(f"7JE{n},,900,,\n" for n in (3, 4, 5))))
    run_jobs()
    assert "Use only the 2 bulls that have a price" in text(client.get(check))
    asked = {"summary": SireSummary.every.get().pk, "price": "", "priced_only": ""}
    answer(client, client.post(f"/producers/{producer.pk}/survey/", asked).url)
    run_jobs()
    assert {order["sire"] for order in Plan.objects.get().report["portfolio"]} <= {"7JE1", "29JE2"}


def test_home_leads_from_a_bare_herd_to_the_survey(as_user, producer, send):
    client = as_user(producer)
    store.store_herd(producer, animals().cows)
    assert next_step(client).startswith("A plan needs a list of bulls")
    store.store_sires(summary := SireSummary(name="Shared"), animals().sires)
    assert next_step(client).startswith("Answer five short questions")
    assert "what matters most?" in text(
        client.post(f"/producers/{producer.pk}/survey/", {"summary": summary.pk}, follow=True)
    )
    send(client)
    assert "Not imported yet: cows.csv To confirm" in text(client.get("/"))


def test_home_follows_the_review_and_the_inputs(as_user, producer, agent, plan, run_jobs):
    client, staff, farm = as_user(producer), as_user(agent), f"/producers/{producer.pk}/"
    assert "Waiting for review Up to date" in text(client.get("/"))
    assert "Review the plan" in next_step(staff, farm)
    staff.post(reverse("review:ask_for_changes", args=[plan.pk]), {"text": "Fewer bulls"})
    assert next_step(client).startswith("The reviewer has asked for changes")
    staff.post(reverse("review:approve", args=[plan.pk]))
    assert "Approved by Agent Up to date Next step Order the semen" in text(client.get("/"))
    buy(plan, producer)
    assert next_step(client).startswith("Breed by the chart")

    store.store_prices(plan.summary, [PriceRecord(animals().sires[0].id, 1)], producer=producer)
    assert all("Approved by Agent Out of date" in text(one.get("/")) for one in (client, staff))
    step = client.get("/").context["standings"][0].step
    assert step.words == "Changed since this plan was made: the prices."
    client.post(step.address, {step.posts: ""})
    assert next_step(client).startswith("A new plan is being worked out")
    run_jobs()
    assert plan_in_force(plan.herd).keeps_matings
    assert "version 2" in text(client.get("/"))
    assert "Waiting for review Up to date" in text(client.get("/"))


def test_a_cow_who_has_calved_since_a_plan_for_the_open_ones_needs_an_update(as_user, producer, run_jobs):
    survey = survey_with_herd(producer)
    HerdRules.objects.create(herd=producer.herd, only_open=True)
    cow = producer.herd.cow_rows.exclude(status="gone").first()
    set_status(cow, "pregnant")
    queued_plan(producer, survey)
    run_jobs()
    assert "Up to date" in text(as_user(producer).get("/"))
    set_status(cow, "open")
    assert f"Out of date Next step 1 open cow has no bull yet: {cow.number}." in text(
        as_user(producer).get("/")
    )


def test_each_herd_has_its_own_standing(as_user, producer, plan, run_jobs):
    store.store_herd(producer, animals().cows[:3], "Heifers", herd=(heifers := Herd()))
    client = as_user(producer)
    assert "Heifers 3 cows" in text(client.get("/"))
    client.post(reverse("optimizer:for_response", args=[plan.response_id]))
    run_jobs()
    HerdRules.objects.create(herd=heifers, max_sires=2)
    shown = client.get("/").context["standings"]
    assert [(one.plan.herd, one.changes) for one in shown] == [
        (plan.herd, []),
        (heifers, ["the farm's rules"]),
    ]


def test_one_herd_moves_to_the_farms_own_bulls_without_a_new_survey(as_user, producer, plan, run_jobs):
    store.store_herd(producer, animals().cows[:3], "Heifers", herd=(heifers := Herd()))
    own = SireSummary(name="Ours", producer=producer)
    store.store_sires(own, [replace(bull, price=5) for bull in animals().sires])
    client = as_user(producer)

    def plan_with(summary, herd):
        client.post(f"/producers/{producer.pk}/survey/", {"summary": summary.pk, "herd": herd.pk})

    for _ in range(2):
        plan_with(own, plan.herd)
    run_jobs()
    moved = plan_in_force(plan.herd)
    assert (moved.summary, moved.weights, moved.parent, Plan.objects.count()) == (own, plan.weights, plan, 2)
    assert plan.survey.responses.get() == plan.response  # the study keeps its answers
    plan_with(plan.summary, heifers)
    run_jobs()
    client.post(reverse("optimizer:solve_again", args=[moved.pk]))
    run_jobs()
    assert [plan_in_force(herd).summary for herd in (plan.herd, heifers)] == [own, plan.summary]
    assert plan_in_force(plan.herd).version == 2


def test_a_failed_try_with_other_bulls_does_not_hide_an_update(as_user, producer, plan, run_jobs):
    store.store_sires(few := SireSummary(name="Too few", producer=producer), animals().sires[:1])
    client = as_user(producer)
    client.post(f"/producers/{producer.pk}/survey/", {"summary": few.pk})
    run_jobs()
    assert next_step(client).startswith("A new plan could not be made")
    store.store_herd(producer, animals().cows[1:])
    assert next_step(client).startswith("Changed since this plan was made: the herd.")


def test_a_link_shows_its_own_plan_and_nothing_that_needs_a_password(producer, plan):
    page = text(by_link(invite(plan.survey, [producer])[0]).get("/"))
    assert ("Open the plan" in page, "Upload" in page) == (True, False)


def test_a_herd_is_removed_with_its_plans_and_the_answers_stay(as_user, producer, plan):
    buy(plan, producer)
    record_breeding(plan.herd.cow_rows.first(), Straw(animals().sires[0].id), timezone.now())
    page = as_user(producer).post(f"/herds/{plan.herd_id}/remove/", {"name": plan.herd.name}, follow=True)
    assert "No herd is on file" in text(page)
    assert (Plan.objects.count(), producer.responses.count()) == (0, 1)
