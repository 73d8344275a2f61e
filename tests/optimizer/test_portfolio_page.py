import csv
import io
from dataclasses import replace

import pytest

from herds import store
from herds.files.records import CowRecord, PedigreeRecords, PriceRecord, SireRecord
from herds.models import SireSummary
from optimizer.models import HerdRules, Payoff, Plan, Snapshot
from surveys.models import Survey
from surveys.responses import submit
from tests.farms import JUDGMENTS, animals, queued_plan, survey_with_herd


@pytest.fixture
def open_plan(as_user, producer, run_jobs):
    def solve_and_open(plan, query=""):
        run_jobs()
        return as_user(producer).get(plan.get_absolute_url() + query)

    return solve_and_open


def farm(producer, cows, sires):
    stock = replace(animals(), cows=cows, sires=sires, pedigree=PedigreeRecords("p.csv", ["x"], [""], [""]))
    return survey_with_herd(producer, stock)


def bulls(count):
    return [SireRecord(id=f"B{n}", net_merit=100 * n, price=10 * n) for n in range(1, count + 1)]


def test_a_daughter_of_the_only_bull_is_flagged_and_totalled(producer, open_plan):
    plan = queued_plan(producer, farm(producer, [CowRecord(id="7", net_merit=-300, sire="B1")], bulls(1)))
    summary, cows = open_plan(plan).text, open_plan(plan, "cows/").text
    assert "<dd>$20</dd>" in summary
    assert ">−$100</strong>" in summary
    assert "1 mating gives a calf with 12.5% inbreeding or more" in cows
    assert "25.00%" in cows
    assert cows.count('class="flagged"') == open_plan(plan, "?flagged").text.count('class="flagged"') == 1


def test_too_few_bulls_fails_with_the_number_needed_and_a_retry_sees_the_mended_list(
    producer, open_plan, as_user
):
    survey = farm(producer, [CowRecord(id=str(n)) for n in range(10)], bulls(3))
    plan = queued_plan(producer, survey)
    failed = open_plan(plan).text
    assert "5 bulls" in failed
    assert "Try again" in failed
    store.store_sires(survey.summary, bulls(5))
    as_user(producer).post(f"/plans/{plan.pk}/retry/")
    assert [order["cows"] for order in open_plan(plan).context["report"]["portfolio"]] == [2] * 5


def test_the_stages_show_as_they_pass(producer, as_user):
    plan = queued_plan(producer)
    plan.row.update(state="running", stage="ideals")
    page = as_user(producer).get(plan.get_absolute_url())
    assert [place for _, place in page.context["plan"].stage_list] == ["passed", "current", "ahead"]
    assert '<li class="current" aria-current="step">Ideals' in page.text


def test_the_list_is_paged_searched_and_downloaded_whole(producer, open_plan, as_user):
    plan = queued_plan(producer, farm(producer, [CowRecord(id=str(n)) for n in range(1, 61)], bulls(6)))
    assert [row.mating["cow"] for row in open_plan(plan, "?page=3").context["rows"]] == list(
        map(str, range(51, 61))
    )
    assert open_plan(plan, "?q=5").context["rows"][0].mating["cow"] == "5"
    assert "No cow or bull in this plan matches" in open_plan(plan, "?q=nobody").text
    download = as_user(producer).get(f"/plans/{plan.pk}/matings.csv").content.decode("utf-8-sig")
    assert [row["cow"] for row in csv.DictReader(io.StringIO(download))] == list(map(str, range(1, 61)))


def test_new_weights_reuse_kinship_and_the_payoff_table_until_an_input_changes(producer, run_jobs):
    survey = survey_with_herd(producer)

    def stored_after_another_plan():
        queued_plan(producer, survey, JUDGMENTS | {("net_merit", "inbreeding"): 1 + Plan.objects.count()})
        run_jobs()
        return Snapshot.objects.count(), Payoff.objects.count()

    assert stored_after_another_plan() == stored_after_another_plan() == (1, 1)
    HerdRules.objects.create(herd=producer.herd, max_share=0.5)
    assert stored_after_another_plan() == (1, 2)
    store.store_prices(survey.summary, [PriceRecord("SIM-B1", 99)])
    assert stored_after_another_plan() == (2, 3)


def test_later_uploads_leave_a_plan_as_it_was_and_it_says_what_changed(producer, open_plan, as_user):
    survey = survey_with_herd(producer)
    plan = queued_plan(producer, survey)
    before = open_plan(plan)
    assert before.context["changes"] == []
    store.store_herd(producer, animals().cows[:5])
    store.store_prices(survey.summary, [PriceRecord("SIM-B1", 99)])
    after = open_plan(plan)
    assert after.context["report"] == before.context["report"]
    assert "Changed since this plan was made: the herd, the prices." in after.text

    for _ in range(2):
        as_user(producer).post(f"/plans/{plan.pk}/solve-again/")
    newest = Plan.objects.get(parent=plan)
    assert (newest.version, len(open_plan(newest).context["report"]["matings"])) == (2, 5)
    assert "There is a newer version" in open_plan(plan).text


def test_a_producer_without_a_herd_gets_weights_and_a_plan_once_it_is_on_file(producer, agent, as_user):
    summary = SireSummary(name="Bulls")
    store.store_sires(summary, bulls(5))
    response = submit(Survey.objects.create(owner=agent, title="Study", summary=summary), producer, JUDGMENTS)
    client, address = as_user(producer), f"/responses/{response.pk}/"
    text = client.get(address).text
    assert "A mating plan needs the herd" in text
    assert "60%" in text
    store.store_herd(producer, animals().cows)
    assert "Make the plan" in client.get(address).text
    assert client.post(address).url == client.post(address).url == Plan.objects.get().get_absolute_url()
