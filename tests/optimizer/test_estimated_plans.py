import re
from dataclasses import replace

from herds.files.records import PriceRecord
from herds.store import store_prices
from optimizer import inputs, versions
from optimizer.models import Kinship, Snapshot
from tests.herds.test_pages import text
from tests.optimizer.small_farm import ACE, STOCK, solved_plan, url

RATED = replace(STOCK, sires=[replace(bull, efi=8.0) for bull in STOCK.sires])


def gauge(client, plan):
    return re.search(
        r'id="gauge-inbreeding".*?id="gauge-semen', client.get(url("optimizer:reasons", plan)).text, re.S
    )[0]


def test_a_thin_plan_without_ground_says_at_least_and_draws_no_bar(producer, as_user, run_jobs):
    plan, client = solved_plan(producer, run_jobs), as_user(producer)
    assert "at least 0.00%" in gauge(client, plan)
    assert "<svg" not in gauge(client, plan)
    assert "<small>at least</small>" in client.get(url("optimizer:cows", plan)).text


def test_an_estimate_is_called_one_and_a_cows_page_splits_it(producer, as_user, run_jobs):
    plan, client = (
        solved_plan(producer, run_jobs, RATED, locks={"11": ACE}, max_inbreeding=13),
        as_user(producer),
    )
    assert "inbreeding, estimated" in gauge(client, plan)
    assert "<small>estimated</small>" in client.get(url("optimizer:cows", plan)).text
    mating = plan.report["matings"][3]
    assert (mating["cow"], mating["known_inbreeding"]) == ("11", 12.5)
    assert 18 < mating["inbreeding"] < 21
    page = text(client.get(url("tradeoffs:cow", plan, cow="11")))
    assert re.search(rf"Known common ancestors.*12.50%.*background.*{mating['inbreeding'] - 12.5:.2f}%", page)
    assert "The farm's limit of 13% applies to the known common ancestors only" in page
    assert "inbreeding table" not in page


def test_a_changed_price_stores_no_second_copy_of_the_kinship(producer, run_jobs):
    plan = solved_plan(producer, run_jobs, RATED)
    store_prices(plan.summary, [PriceRecord(ACE, 31)])
    again = versions.solve_again(plan, producer)
    run_jobs()
    again.refresh_from_db()
    assert (Snapshot.objects.count(), Kinship.objects.count()) == (2, 1)
    assert [inputs.data_of(version).sires[0].price for version in (plan, again)] == [30, 31]
