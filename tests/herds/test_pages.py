import re

import numpy as np
import pytest
from django.urls import reverse
from django.utils.html import strip_tags

from accounts.models import LogEntry
from herds.files.records import InbreedingTable
from herds.models import Herd, Pedigree, SireSummary
from herds.store import store_herd, store_inbreeding, store_pedigree, store_sires
from tests.herds.breeding.support import bull, cow
from tests.herds.pedigree.support import records


@pytest.fixture
def herd(producer):
    cows = [
        cow("9", None, name="<b>Daisy</b>", sire="507JE1", mgs="LOST", aliases=("JEUSA000000000009",)),
        cow("10", sire="LOST", dam="9", recessives={"JH1": 0}),
        cow("a/b&c", status="sold"),
    ]
    store_herd(producer, cows, "Hilltop")
    store_pedigree("Hilltop's book", [records("7JE1 PRIVATE; PRIVATE")], producer.herd)
    return producer.herd


@pytest.fixture
def summary(db):
    sires = [
        bull("7JE1", 500, name="Duke", stud="7", recessives={"JH1": 1}, traits={"DPR": -1.5}),
        bull("29JE2", 400, price=None, stud="29"),
        bull("29HO3", 300, stud="29"),
    ]
    store_sires(summary := SireSummary(name="August"), sires)
    return summary


def url(name, thing):
    return reverse(f"herds:{name}", args=[thing.pk])


def text(response):
    assert response.status_code == 200
    return " ".join(strip_tags(response.text.replace("<", " <")).split())


@pytest.mark.parametrize("page", ["herd", "cow", "herd_settings"])
def test_a_herd_opens_only_for_its_owner_their_agent_and_admins(
    page, herd, as_user, agent, admin, other_producer, other_agent
):
    people = (herd.producer, agent, admin, other_producer, other_agent)
    assert [as_user(user).get(url(page, herd)).status_code for user in people] == [200, 200, 200, 404, 404]


def test_the_list_of_herds_shows_each_person_their_own(herd, as_user, agent, other_agent, other_producer):
    index = reverse("herds:index")
    assert as_user(herd.producer).get(index).url == herd.get_absolute_url()
    assert "Hilltop Producer 2" in text(as_user(agent).get(index))
    assert "No herd matches" in text(as_user(agent).get(index, {"q": "valley"}))
    assert "No herd is on file yet" in text(as_user(other_agent).get(index))
    assert "not on file yet" in text(as_user(other_producer).get(index))


def test_the_herd_page_marks_estimates_risks_and_unmatched_ids(herd, summary, as_user):
    page = text(as_user(herd.producer).get(url("herd", herd)))
    assert "Cows to breed 2 Sires found 1 Dams found 1" in page
    assert "Cows affected LOST 2" in page
    assert "9 &lt;b&gt;Daisy&lt;/b&gt; JH1 untested, 50% risk $300 estimated 1.0 shallow" in page
    assert "Free in 1 test a/b&amp;c Gone" in page


@pytest.mark.parametrize(
    ("query", "found"), [("dais", ["9"]), ("840000000000009", ["9"]), ("1", ["10"]), ("zz", [])]
)
def test_cows_are_found_by_name_or_any_spelling(herd, as_user, query, found):
    assert [
        c.id for c in as_user(herd.producer).get(url("herd", herd), {"q": query}).context["page"]
    ] == found


def test_the_herd_page_follows_a_new_upload_and_pages_in_natural_order(herd, as_user):
    client = as_user(herd.producer)
    client.get(url("herd", herd))
    store_herd(herd.producer, [cow(str(number)) for number in range(27, 0, -1)])
    assert [c.id for c in client.get(url("herd", herd), {"page": 2}).context["page"]] == ["26", "27"]


def test_a_pedigree_that_shows_two_cows_to_be_one_is_explained_on_the_page(producer, as_user):
    store_herd(producer, [cow("1"), cow("JEUSA1")])
    store_pedigree("P", [records("1", aliases=[("1", "JEUSA1")])])
    assert "same animal as cow 1" in text(as_user(producer).get(url("herd", producer.herd)))


def test_every_link_to_an_animal_leads_to_its_page(herd, summary, as_user):
    client = as_user(herd.producer)
    cows = re.findall(r'href="([^"]*/cows/\d+/)"', client.get(url("herd", herd)).text)
    links = [re.search(r'href="([^"]*/animal/[^"]*)"', client.get(cow).text)[1] for cow in cows]
    assert [client.get(link).context["profile"].animal.id for link in links] == ["9", "10", "a/b&c"]


def test_a_cows_page_shows_her_ancestors_and_what_she_may_carry(herd, summary, as_user):
    client = as_user(herd.producer)
    page = text(client.get(url("cow", herd), {"id": "840000000000009"}))
    assert "Sire Duke 7JE1 Sire PRIVATE Dam Not recorded Dam Not recorded Sire LOST" in page
    assert "JH1 Untested: 50% likely to carry it" in page
    assert "Own inbreeding 12.50%" in text(client.get(url("cow", herd), {"id": "10"}))
    assert "DPR -1.5" in text(client.get(url("cow", herd), {"id": "007JE00001"}))
    assert "Net merit" not in text(client.get(url("cow", herd), {"id": "private"}))
    assert "No one animal on file" in text(client.get(url("cow", herd), {"id": "77"}))


def test_a_cow_and_a_bull_with_one_number_have_a_page_each(producer, as_user):
    store_herd(producer, [cow("1", name="Her")])
    store_sires(SireSummary(name="S"), [bull("1", name="Him")])
    pages = [
        as_user(producer).get(url("cow", producer.herd), {"id": "1", "role": r}) for r in ("dam", "sire")
    ]
    assert [page.context["profile"].animal.name for page in pages] == ["Her", "Him"]


def test_private_ancestors_show_on_a_bulls_page_only_to_their_owner(herd, summary, as_user, other_producer):
    store_herd(other_producer, [cow("9", sire="7JE1")])
    assert "PRIVATE" in text(as_user(herd.producer).get(url("bull", summary), {"id": "7JE1"}))
    outsider = as_user(other_producer)
    for name, thing in (
        ("bull", summary),
        ("summary", summary),
        ("cow", other_producer.herd),
        ("herd", other_producer.herd),
    ):
        page = text(outsider.get(url(name, thing), {"id": "7JE1"}))
        assert not re.search("PRIVATE|Hilltop|Daisy", page)


def test_settings_are_checked_saved_and_logged(herd, as_user):
    client, address = as_user(herd.producer), url("herd_settings", herd)
    assert "Enter a whole number from 1 up." in text(
        client.post(address, {"name": "Hilltop", "generations": 0})
    )
    client.post(address, {"name": "Hilltop", "generations": 16})
    assert Herd.objects.values_list("generations", "use_table").get() == (16, True)
    store_inbreeding(herd, InbreedingTable("table.csv", ["9"], ["7JE1"], np.array([[1.0]])))
    assert "not in use" in text(client.post(address, {"name": "Hilltop"}, follow=True))
    assert LogEntry.objects.filter(about=herd.producer).count() == 2


def test_a_summary_counts_the_bulls_left_out_and_lists_them(summary, as_user, producer):
    client = as_user(producer)
    assert "August Shared by every farm 3 2" in text(client.get(reverse("herds:summaries")))
    page = text(client.get(url("summary", summary)))
    assert "1 bull with no price This list mixes breeds" in page
    assert [b.id for b in client.get(url("summary", summary), {"show": "with no price"}).context["page"]] == [
        "29JE2"
    ]


def test_only_prices_that_were_typed_over_are_stored(summary, as_user, agent):
    def post(**boxes):
        data = {}
        for code, (shown, typed) in boxes.items():
            data |= {f"initial-price-{code[1:]}": shown, f"price-{code[1:]}": typed}
        return text(as_user(agent).post(url("prices", summary), data, follow=True))

    assert "Nothing is saved yet" in post(_29JE2=("", "18"), _7JE1=("20", "-1"))
    assert "Enter a number" in post(_29JE2=("", "nan"))
    assert summary.price_list() == []
    assert "Priced: 1 bull (29JE2)." in post(_29JE2=("", "18.50"), _7JE1=("20", "20.0"))
    assert list(summary.prices.values_list("sire", "price")) == [("29JE2", 18.5)]
    assert "Price removed: 1 bull (29JE2)." in post(_29JE2=("18.5", ""))


def test_an_agent_picks_the_candidates_and_a_producers_choice_leaves_them_be(
    summary, as_user, agent, producer
):
    address = url("candidates", summary)
    assert "Jersey (2 bulls)" in text(as_user(agent).get(address))
    assert "now has 1 candidate." in text(
        as_user(agent).post(address, {"studs": ["29"], "top": 5}, follow=True)
    )
    assert "now has 2 candidates." in text(as_user(producer).post(address, follow=True))
    assert SireSummary.objects.values_list("studs", "top").get() == (["29"], 5)


def test_a_pedigree_is_removed_after_asking_and_never_by_another_farms_agent(
    herd, as_user, admin, other_agent
):
    address = url("remove_pedigree", Pedigree.objects.get())
    assert as_user(other_agent).post(address).status_code == 404
    assert "only for Hilltop" in text(as_user(admin).get(reverse("herds:pedigrees")))
    assert "Plans already solved do not change" in text(as_user(admin).get(address))
    assert "No pedigree is on file" in text(as_user(admin).post(address, follow=True))
