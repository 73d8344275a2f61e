"""Farms and their agents upload for themselves, and nothing of theirs reaches another farm."""

import io
from zipfile import ZipFile

import pytest

from accounts.models import LogEntry
from herds import loading
from herds.models import ColumnMapping, FarmChoice, Herd, Pedigree, SireSummary, Upload
from sireweb import producer_data
from tests.built_once import built_once
from tests.herds.test_pages import text
from tests.herds.uploads.farms import Uploader

COWS = "id,net_merit,sire\n1,100,7JE900\n2,50,7JE900\n"
HEIFERS = "id,net_merit,sire\n8,100,7JE900\n"
BULLS = "id,name,net_merit,price,sire\n7JE1,Duke,500,20,7JE800\n29JE2,Earl,400,30,7JE801\n"
# Both say that the cows' sire is a son of Duke's sire, so that Duke is their half uncle: F = 1/16.
PEDIGREE = "id,sire,dam\n7JE900,7JE800,\n"
OWN_BULLS = "id,name,net_merit,price,sire\n7JE900,PRIVATE,300,77,7JE800\n"
ODD = "Koe,Waarde\n1,5\n"


@pytest.fixture
def by(as_user, run_jobs):
    return lambda user: Uploader(as_user(user), run_jobs)


@pytest.fixture
@built_once
def shared(by, admin):
    return by(admin).take("sires", BULLS, name="August").summary


@pytest.fixture
@built_once
def herds(by, producer, other_producer):
    """Two farms with the same barn numbers and the same sire."""
    return [by(farm).take("herd", COWS).herd for farm in (producer, other_producer)]


def prices(herd, summary):
    return {bull.id: bull.price for bull in loading.breeding_data(herd, summary).sires}


def inbreeding_with_duke(herd, summary):
    data = loading.breeding_data(herd, summary)
    return data.kinship[0, [bull.name for bull in data.sires].index("Duke")] / 10_000


def test_a_producer_uploads_for_their_own_farm_whatever_the_form_says(by, producer, other_producer):
    upload = by(producer).take("herd", COWS, producer=other_producer.pk)
    assert (upload.herd.producer, upload.herd.cow_count, Herd.objects.count()) == (producer, 2, 1)


@pytest.mark.parametrize("kind", ["herd", "sires", "pedigree", "prices", "inbreeding"])
def test_an_agent_uploads_neither_for_every_farm_nor_for_anothers(by, agent, other_producer, herds, kind):
    for whose in ("", other_producer.pk):
        assert "producer" in by(agent).errors(kind, COWS, producer=whose)


def test_a_farm_cannot_name_a_herd_or_a_list_that_is_not_its_own(by, producer, other_producer, herds, shared):
    theirs = by(other_producer).take("sires", OWN_BULLS).summary
    assert "herd" in by(producer).errors("herd", HEIFERS, herd=herds[1].pk)
    for kind, summary in (("sires", shared), ("sires", theirs), ("prices", theirs)):
        assert "summary" in by(producer).errors(kind, OWN_BULLS, summary=summary.pk)
    # Nor does the name of another's list replace it.
    for summary in (shared, theirs):
        own = by(producer).take("sires", BULLS, name=summary.name).summary
        assert (own.producer, own == summary) == (producer, False)


@pytest.mark.parametrize(("kind", "content"), [("pedigree", PEDIGREE), ("sires", OWN_BULLS)])
def test_a_farms_ancestors_count_for_that_farm_alone(by, agent, producer, herds, shared, kind, content):
    before = loading.revisions(herds[1], shared)
    by(agent).take(kind, content, producer=producer.pk)
    assert [inbreeding_with_duke(herd, shared) for herd in herds] == [6.25, 0]
    assert loading.revisions(herds[1], shared) == before


def test_a_farms_prices_lie_over_the_shared_ones_and_outlive_them(by, admin, producer, herds, shared):
    by(producer).take("prices", "id,price\n7JE1,12\n", summary=shared.pk)
    by(admin).take("prices", "id,price\n7JE1,21\n29JE2,31\n", summary=shared.pk)
    by(admin).take("sires", BULLS.replace("500", "510"), summary=shared.pk)
    assert [prices(herd, shared) for herd in herds] == [{"7JE1": 12, "29JE2": 31}, {"7JE1": 21, "29JE2": 31}]


@pytest.mark.parametrize("who", ["producer", "agent", "admin"])
def test_prices_and_candidates_are_typed_for_one_farm_and_given_up_again(
    request, as_user, producer, herds, shared, who
):
    client, before = as_user(request.getfixturevalue(who)), loading.revisions(herds[0], shared)

    def post(page, data):
        return text(client.post(f"/sires/{shared.pk}/{page}/?producer={producer.pk}", data, follow=True))

    assert "Own price $20 shared" in post("prices", {"price-7JE1": 15, "initial-price-7JE1": 20})
    assert "now has 1 candidate" in post("candidates", {"studs": "7"})
    assert [prices(herd, shared) for herd in herds] == [{"7JE1": 15}, {"7JE1": 20, "29JE2": 30}]
    assert "August Shared, with the choices of Producer 2 1" in text(
        client.get(f"/sires/?producer={producer.pk}")
    )
    post("prices", {"reset": ""})
    post("candidates", {"reset": "", "studs": "7"})
    assert loading.revisions(herds[0], shared) == before


def test_staff_set_no_prices_for_a_farm_that_is_not_theirs(as_user, agent, other_producer, shared):
    for whose in (other_producer.pk, "x", 10**30):
        for page in ("", "prices/", "candidates/"):
            address = f"/sires/{shared.pk}/{page}?producer={whose}"
            assert as_user(agent).post(address, {"price-7JE1": 1, "top": 1}).status_code == 404
    assert not FarmChoice.objects.exists()


def test_a_farms_column_mapping_serves_that_farm_alone(by, admin, producer, other_producer):
    herd = by(producer).take("herd", ODD, {"ID": "Koe", "Net merit": "Waarde"}).herd
    # Not even an admin's upload, which goes by the farm's mapping, passes it on.
    by(admin).take("herd", ODD, producer=producer.pk, herd=herd.pk)
    assert by(other_producer).preview("herd", ODD).has_faults
    by(admin).take("herd", ODD, {"ID": "Waarde", "Net merit": "Koe"}, producer=other_producer.pk)
    again = by(producer).preview("herd", ODD, herd=herd.pk)
    assert again.findings["tables"][0]["mapping"]["id"] == "Koe"
    assert {mapping.producer for mapping in ColumnMapping.objects.all()} == {producer, None}


@pytest.fixture
def private(by, as_user, producer, herds, shared):
    """One of everything that a farm can have, each marked PRIVATE or priced at 77."""
    own = by(producer).take("sires", OWN_BULLS, name="PRIVATE list").summary
    by(producer).take("herd", HEIFERS, herd="new", name="PRIVATE heifers")
    by(producer).take("pedigree", PEDIGREE, name="PRIVATE book", herd=herds[0].pk)
    by(producer).take("prices", "id,price\n7JE1,77.77\n", summary=shared.pk)
    as_user(producer).post(f"/sires/{shared.pk}/prices/", {"price-29JE2": 77.77, "initial-price-29JE2": 30})
    as_user(producer).post(f"/sires/{shared.pk}/candidates/", {"default_price": 77.77})
    return own


def test_no_listing_shows_a_farms_things_to_another(
    as_user, producer, other_producer, other_agent, herds, shared, private
):
    listings = [
        *("/", "/sires/", "/pedigrees/", "/uploads/", "/herds/", "/start/", "/surveys/new/"),
        *(
            f"/uploads/new/?kind={kind}&summary={private.pk}&herd={herds[0].pk}"
            for kind in ("herd", "sires", "prices", "pedigree")
        ),
        *(
            f"/sires/{shared.pk}/{page}"
            for page in ("", "candidates/", "animal/?id=7JE1", "animal/?id=7JE900")
        ),
        *(
            f"/herds/{herds[1].pk}/{page}"
            for page in ("", f"?summary={private.pk}", "animal/?id=1", "parents/")
        ),
    ]

    def telling(user):
        client = as_user(user)
        pages = {address: client.get(address, follow=True).text for address in listings}
        return [address for address, page in pages.items() if "PRIVATE" in page or "77.77" in page]

    assert len(telling(producer)) > 10
    for outsider in (other_producer, other_agent):
        assert telling(outsider) == []
        for page in ("", "animal/?id=7JE900", "prices/", "candidates/", "remove/"):
            assert as_user(outsider).post(f"/sires/{private.pk}/{page}").status_code == 404


def test_the_log_of_a_farms_deeds_is_in_its_export_alone_and_goes_with_it(
    admin, producer, other_producer, private
):
    def exported(farm):
        with ZipFile(io.BytesIO(producer_data.export(farm.pk))) as archive:
            return b"".join(archive.read(name) for name in archive.namelist())

    def logged():
        return repr(list(LogEntry.objects.values_list("text", "message")))

    assert b"29JE2 from $30 to $77.77" in exported(producer)
    assert [mark for mark in (b"PRIVATE", b"77.77") if mark in exported(other_producer)] == []
    assert all(mark in logged() for mark in ("PRIVATE", "77.77"))
    producer_data.erase(producer, admin)
    assert [mark for mark in ("PRIVATE", "77.77") if mark in logged()] == []
    assert (SireSummary.every.count(), FarmChoice.objects.count(), Pedigree.objects.count()) == (1, 0, 0)


def test_a_farm_removes_its_own_list_and_pedigree_but_nothing_shared(
    by, as_user, admin, producer, shared, private
):
    by(admin).take("pedigree", PEDIGREE, name="Breed book")
    client = as_user(producer)
    for summary in (shared, private):
        client.post(f"/sires/{summary.pk}/remove/")
    for pedigree in Pedigree.objects.all():
        client.post(f"/pedigrees/{pedigree.pk}/remove/")
    assert [str(kept) for kept in (*SireSummary.every.all(), *Pedigree.objects.live())] == [
        "August",
        "Breed book",
    ]


def test_a_second_file_has_to_say_which_herd_it_is_for(by, producer):
    farm = by(producer)
    first = farm.take("herd", COWS).herd
    assert "Update Producer (2 cows) Add a new herd" in text(farm.client.get("/uploads/new/?kind=herd"))
    assert "Say which herd" in farm.errors("herd", HEIFERS)["herd"][0]
    upload = farm.preview("herd", HEIFERS, herd="new", name="Heifers")
    page = text(farm.client.get(upload.get_absolute_url()))
    assert ("make a new herd" in page, "Added: 1 cow" in page, "Removed" in page) == (True, True, False)
    farm.press(upload, "import")
    farm.take("herd", HEIFERS + "9,1,\n10,1,\n", herd=upload.herd_id)
    assert list(producer.herds.order_by("pk").values_list("name", "cow_count")) == [
        ("Producer", 2),
        ("Heifers", 3),
    ]
    assert "another herd named" in farm.errors("herd", COWS, herd=first.pk, name="heifers")["name"][0]


def test_a_preview_of_the_wrong_herd_becomes_a_new_one(by, producer):
    farm = by(producer)
    upload = farm.preview("herd", HEIFERS, herd=farm.take("herd", COWS).herd_id)
    assert "take the place of those in Producer" in text(farm.client.get(upload.get_absolute_url()))
    farm.press(upload, "new_herd")
    assert upload.findings["changes"] == ["Added: 1 cow (8)."]
    farm.press(upload, "import")
    assert list(producer.herds.order_by("pk").values_list("name", "cow_count")) == [
        ("Producer", 2),
        ("Producer 2", 1),
    ]


def test_a_program_that_names_no_herd_still_replaces_the_first(take, producer):
    for content in (COWS, HEIFERS):
        take("herd", content, producer=producer.pk)
    assert Herd.objects.get().cow_count == 1


def test_a_pedigree_goes_to_the_herd_that_was_chosen(by, producer):
    farm = by(producer)
    farm.take("herd", COWS)
    second = farm.take("herd", HEIFERS, herd="new").herd
    assert "herd" in farm.errors("pedigree", PEDIGREE)
    farm.take("pedigree", PEDIGREE, herd=second.pk)
    assert Pedigree.objects.get().herd == second


def test_a_herd_is_renamed_but_not_to_its_neighbours_name(by, as_user, producer, herds):
    by(producer).take("herd", HEIFERS, herd="new", name="Heifers")
    client, address = as_user(producer), f"/herds/{herds[0].pk}/settings/"
    settings = {field.name: field.value() or "" for field in client.get(address).context["form"]}
    assert "another herd named HEIFERS" in text(client.post(address, settings | {"name": "HEIFERS"}))
    client.post(address, settings | {"name": "Milking string"})
    assert Herd.objects.get(pk=herds[0].pk).name == "Milking string"


def test_removing_a_herd_takes_its_name_and_spares_the_rest(as_user, producer, herds, private):
    client, address = as_user(producer), f"/herds/{herds[0].pk}/remove/"
    assert "nothing was removed" in text(client.post(address, {"name": "yes"}))
    assert "Producer is removed." in text(client.post(address, {"name": " producer"}, follow=True))
    assert sorted(map(str, Herd.objects.all())) == ["Other Producer", "PRIVATE heifers"]
    assert sorted(Upload.objects.filter(producer=producer).values_list("kind", flat=True)) == [
        "herd",
        "prices",
        "sires",
    ]
    assert not Pedigree.objects.exists()
