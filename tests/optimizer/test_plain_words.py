"""What a farmer must never meet on a plan's pages, outside the solver's details."""

import re
from dataclasses import replace

from django.urls import reverse

from herds.models import Herd
from optimizer.models import HerdRules, Plan
from optimizer.rules.page_parts import PARTS
from optimizer.study import comparing, firmness
from optimizer.tradeoffs.frontier import request_frontier
from surveys.ahp.objectives import STANDARD, ObjectiveSpec
from surveys.responses import submit
from surveys.study import Study
from tests.farms import JUDGMENTS, survey_with_herd
from tests.optimizer.small_farm import DUNE, STOCK, text, url
from translating.unmarked import visible

CENTS = r"\$[\d,]+\.\d"
JARGON = r"MINIMAX|MINISUM|\b[Gg]ap\b|[A-Za-z]+_[A-Za-z]+|--[a-z]"
PAGES = "optimizer:plan optimizer:warnings optimizer:cows optimizer:reasons barn:chart barn:order review:plan"


def words(client, address):
    return " ".join(
        visible(re.sub(r'<details class="card" id="solver">.*?</details>', "", text(client.get(address))))
    )


def test_no_cents_on_estimates_no_codes_and_no_agent_to_wait_for(producer, admin, as_user, run_jobs):
    bulls = [
        replace(bull, net_merit=bull.net_merit + 0.37, traits={} if bull.id == DUNE else {"PL_PTA": place})
        for place, bull in enumerate(STOCK.sires)
    ]
    survey = survey_with_herd(producer, replace(STOCK, sires=bulls))
    survey.objectives = [vars(spec) for spec in (*STANDARD, ObjectiveSpec("PL_PTA", "PL_PTA", "max"))]
    survey.save()
    producer.agents.clear()
    herd = Herd.objects.get()
    HerdRules.objects.create(
        herd=herd, max_share=0.5, services=1.7, use_tank=True, min_average={"PL_PTA": 0.1}
    )
    plan = submit(survey, producer, JUDGMENTS | {("semen_cost", "PL_PTA"): 1}).plans.get()
    run_jobs()
    plan, owner = Plan.objects.get(), as_user(producer)
    trial = owner.post(url("tradeoffs:weights", plan), {f"weight-{at}": 100 * (at == 3) for at in range(4)})
    request_frontier(plan)
    firmness.start(plan)
    comparison = comparing.start(Study(survey, survey.responses.all(), with_inconsistent=True), herd, admin)
    run_jobs()

    addresses = [url(name, plan) for name in (*PAGES.split(), "tradeoffs:frontier", "tradeoffs:simpler")]
    addresses += [trial.url, url("tradeoffs:cow", plan, cow="9"), url("rules:rules", herd)]
    # The solver's own part, and the list that tells a file's columns apart.
    addresses += [url("rules:rules", herd, part=key) for key in PARTS.keys() - {"solver", "traits"}]
    pages = {address: words(owner, address) for address in addresses}
    assert {
        address: found for address, page in pages.items() if (found := re.findall("agent|Waiting", page))
    } == {}
    for address in (comparison.get_absolute_url(), reverse("review:queue")):
        pages[address] = words(as_user(admin), address)
    assert {at: found for at, page in pages.items() if (found := re.findall(f"{CENTS}|{JARGON}", page))} == {}
    assert "for lack of a figure for productive life" in pages[url("optimizer:warnings", plan)]
    assert re.search(CENTS, owner.get(url("optimizer:reasons", plan)).text)  # the solver's details have them
