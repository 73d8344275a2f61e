import json
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from io import BytesIO
from zipfile import ZipFile

import pytest
from django.db import connection
from django.utils import timezone
from jsonschema import ValidationError

from herds import store
from herds.files.records import SireRecord
from herds.models import BreedingStatus, Insemination
from herds.tracking import Roster, Straw, cancel_breeding, record_breeding, set_status
from optimizer.models import HerdRules
from optimizer.review import actions
from optimizer.season.straw_names import straw_of
from sireweb import producer_data
from sireweb.rest import identifiers, tokens
from sireweb.rest.models import Receipt, Token
from tests.built_once import built_once
from tests.farms import animals, queued_plan, survey_with_herd
from tests.rest.icar import checked
from tests.rest.programs import cause, program_of, with_token
from tests.shared_data import shared

EVENT = "resources/icarReproInseminationEventResource"
RECOMMENDATIONS = "collections/icarReproMatingRecommendationCollection"
COWS = [cow.id for cow in animals().cows]
BULLS = [replace(bull, naab=f"7JE{100 + n}") for n, bull in enumerate(animals().sires)]
SEXED = replace(BULLS[0], naab="551JE900", semen="sexed")


@pytest.fixture
@built_once
def plan(producer, run_jobs):
    plan = queued_plan(producer, survey_with_herd(producer, replace(animals(), sires=[*BULLS, SEXED])))
    run_jobs()
    plan.refresh_from_db()
    return plan


@pytest.fixture
def place(plan):
    return f"locations/sireweb.herd/{plan.herd_id}"


@pytest.fixture
def post(program, place):
    def posted(body):
        batches = "batches/" * isinstance(body, list)
        return program.post(f"/api/v1/{batches}{place}/inseminations", body, "application/json")

    return posted


def event(cow=COWS[0], bull="007JE00100", own_id="e1", at="2025-03-04T15:00:00Z", deleted=False, **more):
    meta = {"source": "com.example.herd", "sourceId": own_id, "modified": at, "isDeleted": deleted}
    return {
        "resourceType": "icarReproInseminationEventResource",
        "animal": {"scheme": "com.example.cow", "id": cow},
        "eventDateTime": at,
        "inseminationType": "Insemination",
        "sireIdentifiers": [{"scheme": "com.example.bull", "id": bull}] if bull else [],
        **({"meta": meta} if own_id else {}),
        **more,
    }


def on_record():
    return list(
        Insemination.objects.filter(cancelled=False).values_list("cow__number", "bull", "sexed", "day")
    )


def kinds(results):
    return [[message["type"].removeprefix("rest.") for message in result["messages"]] for result in results]


def test_the_check_itself_refuses_what_icar_does():
    checked(event(), EVENT)
    for wrong in (
        {"inseminationType": "AI"},
        {"animal": {"id": "1"}},
        {"eventDateTime": "2025-03-04T15:00:00"},
    ):
        with pytest.raises(ValidationError):
            checked(event(**wrong), EVENT)


def test_the_addresses_are_icars(client):
    theirs = {}
    for name in ("reproduction", "registration"):
        theirs |= json.loads(shared(f"icar/url-schemes/{name}URLScheme.json").read_text("utf-8-sig"))["paths"]
    paths = client.get("/api/v1/openapi.json").json()["paths"]
    ours = {
        (path.removeprefix("/api/v1").replace("_", "-"), method): operation["operationId"].replace("_", "-")
        for path, methods in paths.items()
        for method, operation in methods.items()
        if "locations" in path
    }
    assert len(ours) == 4
    assert ours == {(path, method): theirs[path][method]["operationId"] for path, method in ours}


def test_recommendations_are_the_plans_matings_page_by_page(plan, program):
    (location,) = checked(program.get("/api/v1/locations").json(), "collections/icarResourceCollection")[
        "member"
    ]
    address = "/api/v1/locations/{scheme}/{id}/mating-recommendations?pageSize=5".format(
        **location["identifier"]
    )
    pages = []
    while address:
        pages.append(checked(program.get(address).json(), RECOMMENDATIONS))
        address = pages[-1]["view"].get("next")
    assert [(page["view"]["currentPage"], len(page["member"])) for page in pages] == [(1, 5), (2, 5), (3, 2)]
    assert (pages[0]["view"]["totalItems"], pages[0]["view"]["totalPages"]) == (12, 3)
    assert pages[1]["view"]["prev"] == pages[1]["view"]["first"]
    codes = {bull.id: bull.naab for bull in BULLS}
    assert {
        member["animal"]["id"]: [
            (sire["sireRank"], sire["recommendationType"], [known["id"] for known in sire["sireIdentifiers"]])
            for sire in member["sireRecommendations"]
        ]
        for page in pages
        for member in page["member"]
    } == {
        row["cow"]: [
            (rank, "SireRecommended", [codes[bull], bull])
            for rank, bull in enumerate([row["sire"], *row["backups"]], 1)
        ]
        for row in plan.report["matings"]
    }


def test_recommendations_follow_the_herd_and_can_be_fetched_by_what_has_changed(
    plan, program, place, producer, agent
):
    def fetched(**period):
        query = {f"meta-modified-{end}": moment.isoformat() for end, moment in period.items()}
        found = checked(program.get(f"/api/v1/{place}/mating-recommendations", query).json(), RECOMMENDATIONS)
        return {
            one["animal"]["id"]: one["sireRecommendations"][0]["recommendationType"]
            for one in found["member"]
        }

    since = {"from": timezone.now()}
    assert fetched(**since) == {}
    store.store_herd(
        producer, [*animals().cows[1:], replace(animals().cows[0], id="9001", aliases=(), sire="")]
    )
    set_status(Roster(plan.herd).find(COWS[1]), BreedingStatus.GONE)
    set_status(Roster(plan.herd).find(COWS[2]), BreedingStatus.DO_NOT_BREED)
    assert fetched(**since) == {"9001": "RecommendationImpossible", COWS[2]: "NoBreedingSire"}
    assert set(fetched(to=since["from"])) == set(COWS[3:])
    actions.approve(plan, agent, "", despite_broken_rules=False)
    assert set(fetched(**since)) == {"9001", *COWS[2:]}


@pytest.mark.parametrize("rules", [{}, {"sexed": 0.5, "beef": 0.25, "max_share": 1}])
def test_each_type_of_semen_is_recommended_as_such_and_comes_back_as_the_barns_straw(
    producer, program, run_jobs, rules
):
    only_sexed = replace(BULLS[1], naab="507JE101", net_merit=2000, price=10)
    beef = SireRecord(id="29AN1", naab="29AN1", breed="AN", semen="beef", price=8)
    plan = queued_plan(
        producer, survey_with_herd(producer, replace(animals(), sires=[only_sexed, *BULLS[2:], beef]))
    )
    HerdRules.objects.update_or_create(rules, herd=plan.herd)
    run_jobs()
    plan.refresh_from_db()
    assert plan.is_done, plan.error
    place = f"locations/sireweb.herd/{plan.herd_id}"
    found = checked(program.get(f"/api/v1/{place}/mating-recommendations").json(), RECOMMENDATIONS)
    first = {one["animal"]["id"]: one["sireRecommendations"][0] for one in found["member"]}
    offered = {
        (sire["sireIdentifiers"][0]["id"], sire["recommendationType"], sire.get("sexedGender"))
        for sire in first.values()
    }
    assert {code: kind for code, *kind in offered if not code.startswith("7JE")} == {
        "507JE101": ["SireRecommended", "Female"],
        **({"29AN1": ["BeefSire", None]} if rules else {}),
    }
    for row in plan.report["matings"]:
        record_breeding(Roster(plan.herd).find(row["cow"]), straw_of(row), date(2025, 3, 4), origin="barn")
    batch = [event(cow, "", cow, straw=sire) for cow, sire in first.items()]
    results = program.post(f"/api/v1/batches/{place}/inseminations", batch, "application/json").json()
    assert kinds(results) == [["repeat"]] * 12


@pytest.mark.parametrize(
    ("text", "scheme"),
    [
        ("840003123456789", "usa.ain"),
        ("276000312312345", "std.iso.11785"),
        ("JERUSAM000067123456", "icar.Interbull"),
        ("JEUSA000067123456", "sireweb.registration"),
        ("7JE1234", "sireweb.naab"),
        ("412", "sireweb.farm-id"),
    ],
)
def test_an_id_gets_the_scheme_that_its_form_shows(text, scheme):
    assert identifiers.of_animal(text).scheme == scheme


def test_an_insemination_counts_once_however_it_is_repeated(post, plan, producer):
    first = checked(post(event()).json(), EVENT)
    assert (first["meta"]["sourceId"], first["eventDateTime"]) == ("e1", "2025-03-04T15:00:00Z")
    assert "remark" not in first
    repeats = [event(), event(own_id=""), event(own_id="e2", bull=BULLS[0].id, at="2025-03-04T18:00:00Z")]
    assert [post(repeat).json()["id"] for repeat in repeats] == [first["id"]] * 3
    assert kinds(post(repeats).json()) == [["repeat"]] * 3
    assert on_record() == [(COWS[0], BULLS[0].id, False, date(2025, 3, 4))]
    assert Roster(plan.herd).find(COWS[0]).status == BreedingStatus.BRED
    assert Insemination.objects.get().signed == "Office computer"
    assert producer.log_entries.filter(text__contains="1 insemination").count() == 1


def test_the_same_batch_sent_twice_at_once_counts_once(transactional_db, producer, place):
    secret = tokens.make(producer, "Parlour", producer)
    batch = [event(cow, own_id=cow) for cow in COWS]

    def send(_):
        try:
            reply = with_token(secret).post(
                f"/api/v1/batches/{place}/inseminations", batch, "application/json"
            )
            return [result["id"] for result in reply.json()]
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        one, other = pool.map(send, range(2))
    assert (one, len(on_record())) == (other, 12)


def test_a_breeding_that_the_barn_recorded_is_not_counted_again_nor_one_undone_brought_back(post, plan):
    cow = Roster(plan.herd).find(COWS[0])
    tapped, _ = record_breeding(cow, Straw(BULLS[0].id), date(2025, 3, 4), origin="barn", key="tap")
    assert kinds(post([event()]).json()) == [["repeat"]]
    cancel_breeding(tapped)
    assert kinds(post([event()]).json()) == [["undone"]]
    assert on_record() == []


def test_an_event_is_corrected_and_deleted_under_its_id(post):
    post(event())
    post(event(bull="7JE101", at="2025-03-05T15:00:00Z"))
    assert on_record() == [(COWS[0], BULLS[1].id, False, date(2025, 3, 5))]
    assert cause(post(event(COWS[1]))) == (409, "id_taken")
    assert kinds(post([event(own_id="never sent", deleted=True)]).json()) == [["nothing_to_delete"]]
    for _ in range(2):
        assert checked(post(event(deleted=True)).json(), EVENT)["meta"]["isDeleted"]
    assert on_record() == []
    post(event(COWS[1]))
    post([event(COWS[2], own_id=""), event(COWS[2], own_id="", meta={"isDeleted": True})])
    assert [cow for cow, *_ in on_record()] == [COWS[1]]


def test_deleting_an_entry_that_was_made_twice_leaves_the_breeding(post):
    post([event(), event(own_id="twin"), event(own_id="twin", deleted=True)])
    assert len(on_record()) == 1
    post(event(deleted=True))
    assert on_record() == []


def test_a_repeat_does_not_go_to_the_heifer_who_has_taken_over_her_number(post, producer):
    post(event())
    heifer = replace(animals().cows[0], birth_date=date(2025, 1, 1), aliases=())
    store.store_herd(producer, [replace(heifer, birth_date=date(2018, 1, 1)), *animals().cows[1:]])
    store.store_herd(producer, [heifer, *animals().cows[1:]])
    assert kinds(post([event()]).json()) == [["repeat"]]
    assert Insemination.objects.get().cow.left_at


def test_a_bull_is_known_by_any_id_or_his_name_and_sexed_semen_by_its_code(post):
    straw = {"sireIdentifiers": [{"scheme": "naab", "id": "7JE101"}], "isSexedSemen": True}
    told = [
        {"bull": "551JE900"},
        {"bull": "507JE100"},
        {"bull": "", "straw": straw},
        {"bull": "", "sireOfficialName": BULLS[2].name.upper()},
        {"bull": "29AN1"},
        {"bull": ""},
        {"inseminationType": "Implantation"},
    ]
    results = post([event(cow, own_id=cow, **one) for cow, one in zip(COWS, told, strict=False)]).json()
    assert kinds(results) == [[], [], [], [], ["unknown_bull"], ["no_straw"], ["no_straw"]]
    assert [(bull, sexed) for _, bull, sexed, _ in on_record()] == [
        *[(BULLS[0].id, True)] * 2,
        (BULLS[1].id, True),
        (BULLS[2].id, False),
        ("29AN1", False),
        *[("", False)] * 2,
    ]


@pytest.mark.parametrize(
    ("at", "day"),
    [("2025-03-05T01:30:00Z", 4), ("2025-03-05T00:00:00Z", 5), ("2025-03-05T00:30:00-05:00", 5)],
)
def test_the_day_is_the_farms(post, settings, at, day):
    settings.TIME_ZONE = "America/Chicago"
    assert checked(post(event(at=at)).json(), EVENT)["eventDateTime"].startswith("2025-03-05")
    assert kinds(post([event(at=at)]).json()) == [["repeat"]]
    assert Insemination.objects.get().day == date(2025, 3, day)


def test_a_cow_who_has_left_since_still_gets_her_breeding(post, producer):
    store.store_herd(producer, animals().cows[1:])
    assert post(event()).status_code == 200
    assert Insemination.objects.get().cow.left_at


def test_a_bad_event_in_a_batch_is_named_and_stops_no_other(post):
    next_week = (datetime.now(UTC) + timedelta(days=7)).isoformat()
    bad = [
        (event("nobody"), "no_cow", "animal.id"),
        (event(at=next_week), "bad_date", "eventDateTime"),
        (event(at="0001-01-01T00:00:00+14:00"), "bad_date", "eventDateTime"),
        (event(at="2025-03-04T15:00:00"), "invalid", "eventDateTime"),
        (event(at=20250304), "invalid", "eventDateTime"),
        (event("1\0"), "invalid", "animal.id"),
        (event(bull="\ud800"), "invalid", "sireIdentifiers.0.id"),
        (event(location={"scheme": "sireweb.herd", "id": "0"}), "other_location", "location"),
        ("an event", "invalid", None),
    ]
    *refused, taken = post([*(one for one, _, _ in bad), event()]).json()
    messages = [checked(one["messages"][0], "resources/icarResponseMessageResource") for one in refused]
    assert [(one["severity"], one["type"], one.get("instance")) for one in messages] == [
        ("Error", f"rest.{code}", place) for _, code, place in bad
    ]
    assert checked(refused[0]["meta"], "types/icarMetaDataType")["sourceId"] == "e1"
    assert (taken["messages"], len(on_record())) == ([], 1)
    for one, code, place in bad[:-1]:
        (error,) = checked(post(one).json(), "collections/icarErrorCollection")["errors"]
        assert (error["status"], error["type"], error["instance"]) == (422, f"rest.{code}", place)


def test_a_request_that_cannot_be_taken_at_all_records_nothing(post, place, program, other_producer):
    assert cause(post('{"animal": ')) == (400, "unreadable")
    assert cause(post(event(remark="x" * 3_000_000))) == (413, "too_large")
    assert kinds(post([event()] * 501).json()) == [["long_batch"]]
    theirs = program_of(other_producer).post(
        f"/api/v1/batches/{place}/inseminations", [event()], "application/json"
    )
    assert (theirs.status_code, kinds(theirs.json())) == (404, [["no_location"]])
    assert cause(program.get(f"/api/v1/{place}/mating-recommendations?pageSize=1001")) == (422, "invalid")
    assert on_record() == []


def test_an_export_names_the_token_without_its_hash_and_erasure_leaves_no_receipt(post, producer):
    post(event())
    with ZipFile(BytesIO(producer_data.export(producer.pk))) as archive:
        everything = b"".join(map(archive.read, archive.namelist()))
        assert [token["name"] for token in json.loads(archive.read("account.json"))["tokens"]] == [
            "Office computer"
        ]
    assert Token.objects.get().digest.encode() not in everything
    assert Receipt.objects.count() == 1
    producer_data.erase(producer, None)
    assert not Receipt.objects.exists()
