import pytest
from django.urls import reverse

from accounts.models import LogEntry
from herds import loading
from herds.files.records import PriceRecord
from herds.models import Herd, SireSummary
from herds.store import store_herd, store_prices, store_sires
from surveys.invitations import invite
from surveys.models import Survey
from tests.herds.breeding.support import bull, cow
from tests.herds.test_pages import text


@pytest.fixture
def summary(db):
    store_sires(summary := SireSummary(name="April"), [bull("200JE1183"), bull("7JE2", price=None)])
    return summary


def type_price(client, summary, price):
    data = {"price-200JE1183": price, "initial-price-200JE1183": 20}
    return client.post(reverse("herds:prices", args=[summary.pk]), data).status_code


def offered(herd, summary):
    return {sire.id: sire.price for sire in loading.breeding_data(herd, summary).sires}


@pytest.mark.parametrize("use", ["invited", "own agent's survey", "admin's survey"])
def test_an_agent_may_change_a_summary_only_while_no_other_agents_farm_uses_it(
    as_user, summary, admin, agent, producer, other_agent, other_producer, use
):
    Survey.objects.create(owner=agent, title="Ours", summary=summary, open_to_all=True)
    client = as_user(agent)
    assert type_price(client, summary, 21) == 302
    owner = admin if use == "admin's survey" else other_agent
    survey = Survey.objects.create(owner=owner, title="Theirs", summary=summary, open_to_all=use != "invited")
    if use == "invited":
        invite(survey, [other_producer])
    assert type_price(client, summary, 99) == 403
    assert client.post(reverse("herds:candidates", args=[summary.pk]), {"top": 1}).status_code == 403
    page = text(client.get(summary.get_absolute_url()))
    assert "only an admin can change" in page
    assert "Save prices" not in page
    assert summary.price_list() == [PriceRecord("200JE1183", 21)]
    assert type_price(as_user(admin), summary, 22) == 302
    other_producer.agents.add(agent)
    assert type_price(client, summary, 23) == 302


def test_the_log_keeps_the_old_value_and_the_new(as_user, agent, summary):
    type_price(as_user(agent), summary, 21.5)
    as_user(agent).post(
        reverse("herds:candidates", args=[summary.pk]), {"top": 1, "studs": "7", "default_price": 18}
    )
    assert list(LogEntry.objects.filter(action="data").order_by("pk").values_list("text", flat=True)) == [
        "Typed prices for April: 200JE1183 from $20 to $21.5.",
        "Chose bulls: studs from none to 7; top from none to 1; default price from none to 18.0. "
        "April now has 1 candidate.",
    ]


def test_an_uploaded_sexed_price_is_kept_beside_the_conventional_one(producer, summary):
    store_herd(producer, [cow("1")])
    store_prices(summary, [PriceRecord("200JE01183", 24)])
    changes = store_prices(summary, [PriceRecord("777JE1183", 48)])
    assert changes.lines == ["Priced: 1 bull (200JE1183 sexed)."]
    assert offered(producer.herd, summary) == {"200JE1183": 24}
    assert len(summary.price_list()) == 2


def test_a_herds_default_price_beats_the_summarys(as_user, admin, producer, summary):
    store_herd(producer, [cow("1")])
    as_user(admin).post(reverse("herds:candidates", args=[summary.pk]), {"default_price": 18})
    assert "$18 assumed" in text(as_user(producer).get(summary.get_absolute_url()))
    assert offered(producer.herd, summary)["7JE2"] == 18
    Herd.objects.update(default_price=15)
    assert offered(producer.herd, summary)["7JE2"] == 15
