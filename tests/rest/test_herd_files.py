from datetime import timedelta

import pytest
from django.utils import timezone

from herds import store
from herds.files import limits
from herds.files.records import CowRecord
from herds.files.writing import Sheet, write_xlsx
from herds.models import Herd, Upload
from herds.uploads import unattended, workflow
from herds.uploads.reading_form import ReadingForm
from tests.rest.programs import cause, program_of, send

COWS = range(101, 141)


def listing(cows=COWS, heading="id,sire,net_merit", row="{cow},7JE{sire},{merit}"):
    rows = (row.format(cow=cow, sire=1000 + cow % 4, merit=200 + cow) for cow in cows)
    return "\n".join([heading, *rows, ""])


@pytest.fixture
def herd(producer):
    store.store_herd(producer, [CowRecord(id="101")])
    return producer.herds.get()


@pytest.fixture
def tonight(program, herd, run_jobs):
    """Sends a file, and gives what has come of it."""

    def sent(content, name="herd.csv"):
        reply = send(program, herd, content, name)
        assert reply.status_code == 202, reply.text
        run_jobs()
        return program.get(reply["Location"]).json()

    return sent


@pytest.fixture
def last_night(tonight):
    assert tonight(listing())["state"] == "imported"


def numbers(herd):
    return [int(cow.id) for cow in herd.cows()]


def codes(notes):
    return [note["code"] for note in notes]


def on_its_page(browser, upload, **changed):
    """Posts the preview's form as it stands, but for these fields."""
    form = ReadingForm(Upload.objects.get(pk=upload["id"]), None)
    fields = {field.name: field.value() or "" for field in form}
    for ending, value in changed.items():
        fields[next((name for name in fields if name.endswith(ending)), ending)] = value
    return browser.post(upload["page"], fields)


def test_a_file_is_followed_from_the_queue_into_the_herd_and_the_log(program, herd, producer, run_jobs):
    reply = send(program, herd, listing())
    job = reply.json()
    assert (reply.status_code, job["state"], job["finished"]) == (202, "queued", False)
    assert (job["error"]["code"], reply["Retry-After"]) == ("rest.no_worker", "2")
    assert cause(second := send(program, herd, listing())) == (409, "upload_under_way")
    assert second["Location"] == job["url"]
    run_jobs()
    job = program.get(job["url"]).json()
    assert (job["state"], job["finished"], job["error"], job["held"]) == ("imported", True, None, [])
    assert job["changes"][0]["text"].startswith("Added: 39 cows")
    assert job["tables"] == [
        {"file": "herd.csv", "rows": 40, "columns": {"id": "id", "sire": "sire", "net_merit": "net_merit"}}
    ]
    assert numbers(herd) == list(COWS)
    assert "Office computer" in str(producer.log_entries.first())
    assert [(one["id"], one["cows"]) for one in program.get("/api/v1/herds").json()["herds"]] == [
        (herd.pk, 40)
    ]


def test_a_file_goes_to_the_herd_that_it_names_and_to_no_other_farms(
    program, herd, producer, other_producer, run_jobs
):
    heifers = Herd()
    store.store_herd(producer, [CowRecord(id="7")], "Heifers", herd=heifers)
    job = send(program, heifers, listing([7, 8])).json()
    run_jobs()
    assert (numbers(herd), numbers(heifers)) == ([101], [7, 8])
    neighbour = program_of(other_producer)
    assert cause(send(neighbour, herd, listing())) == (404, "no_herd")
    assert cause(neighbour.get(job["url"])) == (404, "no_upload")


def test_a_faulty_file_is_refused_with_each_faults_place(tonight, last_night, herd, program):
    job = tonight(listing().replace(",303", ",lots"))
    (fault,) = job["faults"]
    assert (job["state"], fault["row"], fault["column"], fault["value"]) == (
        "refused",
        4,
        "net_merit",
        "lots",
    )
    assert cause(program.post(f"{job['url']}/confirm")) == (409, "not_held")
    assert herd.cows()[2].net_merit == 303


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (listing(COWS[:20]), "many_leave"),
        (listing(range(501, 541)), "many_leave"),  # another herd's
        (listing(heading="id,sire,net_merit,status", row="{cow},7JE{sire},{merit},sold"), "many_leave"),
        (listing(COWS[:-2]), "ends_early"),
        (listing()[:-2], "ends_in_a_row"),  # her net merit of 340 would be 34
        (listing(heading="id,net_merit", row="{cow},{merit}"), "fact_lost"),
        (listing(heading="id,sire,net_merit,notes", row="{cow},7JE{sire},{merit},JH1C"), "column_left_out"),
    ],
    ids=lambda value: value if len(value) < 20 else "",
)
def test_a_file_that_looks_wrong_is_held_and_changes_nothing(tonight, last_night, herd, content, reason):
    before = herd.cows()
    job = tonight(content)
    assert (job["state"], codes(job["held"])) == ("held", [f"held.{reason}"])
    assert herd.cows() == before
    assert unattended.waiting(herd).pk == job["id"]


def test_a_file_that_forgets_one_carrier_is_held_and_one_that_retests_her_is_not(tonight):
    def file(result):
        return listing(heading="id,net_merit,JH1", row="{cow},{merit},") + f"900,1,{result}\n"

    assert [tonight(file(result))["state"] for result in ("C", "", "F")] == ["imported", "held", "imported"]


def test_ordinary_nights_are_not_held(tonight, last_night, herd):
    culled = [cow for cow in COWS if cow not in (105, 117, 140)]
    rows = [[str(cow), f"7JE{1000 + cow % 4}", 200 + cow] for cow in culled]
    nights = [
        (listing(), "herd.csv"),
        (listing([*culled, 141, 142]), "herd.csv"),
        (listing([142, 141, *culled[::-1]]), "another name.csv"),
        (write_xlsx([Sheet("Cows", ["id", "sire", "net_merit"], rows)]), "herd.xlsx"),
        (listing(culled).rstrip(), "herd.csv"),
        (listing(culled).rstrip(), "herd.csv"),
    ]
    assert [codes(tonight(*night)["held"]) for night in nights] == [[]] * len(nights)
    assert (numbers(herd), unattended.waiting(herd)) == (culled, None)


def test_a_file_cut_short_at_any_byte_costs_one_whole_row_at_most(tonight, last_night, herd):
    whole = listing()
    cuts = [*range(len(whole) - 34, len(whole)), 5, 18, 200]
    imported = []
    for cut in cuts:
        if tonight(whole[:cut])["state"] == "imported":
            imported.append(whole[:cut])
            tonight(whole)
    assert imported == [listing(COWS[:-1])]  # which is also the file after her sale


def test_a_held_file_is_imported_on_a_persons_word(
    tonight, last_night, herd, program, admin, as_user, run_jobs
):
    job = tonight(listing(COWS[:20]))
    assert "would lose 20 cows out of 40" in as_user(admin).get(job["page"]).text
    assert "Needs a look" in as_user(admin).get(f"/producers/{herd.producer_id}/tokens/").text
    assert [program.post(f"{job['url']}/confirm").status_code for _ in range(2)] == [202, 202]
    run_jobs()
    assert (program.get(job["url"]).json()["state"], numbers(herd)) == ("imported", list(COWS[:20]))


def test_the_next_file_discards_one_that_was_held(tonight, last_night, program):
    held = tonight(listing(COWS[:20]))
    assert tonight(listing())["state"] == "imported"
    assert cause(program.post(f"{held['url']}/confirm")) == (404, "no_upload")


def test_a_mapping_and_an_answer_given_once_serve_the_later_nights(tonight, herd, admin, as_user, run_jobs):
    def file(cows):
        return listing(cows, "Beast,net_merit,JH1", "{cow},{merit},T") + "900,1,F\n"

    browser = as_user(admin)
    job = tonight(file(COWS))
    assert job["state"] == "refused"
    on_its_page(browser, job, **{"-id": "Beast"})
    run_jobs()
    on_its_page(browser, job, **{"cell-0": "carrier"})
    run_jobs()
    assert numbers(herd) == [101]  # once a person has stepped in, the import is theirs
    on_its_page(browser, job, **{"import": "yes"})
    run_jobs()
    job = tonight(file([*COWS, 141]))
    assert (job["state"], job["questions"]) == (
        "imported",
        [{"text": "T", "subjects": ["JH1"], "answer": "carrier"}],
    )
    assert {cow.id: cow.recessives for cow in herd.cows()}["141"] == {"JH1": 1}


def test_an_order_of_dates_is_kept_only_for_the_same_headings(tonight, herd, last_night):
    Upload.objects.update(choices={"date_order": "dmy"})
    job = tonight(listing(heading="id,sire,net_merit,birth_date", row="{cow},7JE{sire},{merit},03/04/2022"))
    assert codes(job["held"]) == ["held.other_headings"]


def test_a_file_that_is_missing_empty_or_too_large_is_not_stored(program, herd, monkeypatch):
    assert cause(reply := program.post(f"/api/v1/herds/{herd.pk}/uploads")) == (422, "invalid")
    assert reply.json()["errors"][0]["instance"] == "files"
    assert cause(send(program, herd, "")) == (422, "files.empty_file")
    monkeypatch.setattr(limits, "FILE_BYTES", 100)
    assert cause(send(program, herd, listing())) == (413, "uploads.too_large")
    assert not Upload.objects.exists()


def test_old_nightly_files_are_cleared_but_for_the_newest(tonight, last_night):
    tonight(listing())
    tonight(listing())
    first = Upload.objects.last()
    first.row.update(sender="")
    workflow.clear_old()
    assert [upload.files.count() for upload in Upload.objects.all()] == [1, 1, 1]
    Upload.objects.update(created_at=timezone.now() - timedelta(days=8))
    workflow.clear_old()
    assert [upload.files.count() for upload in Upload.objects.all()] == [1, 0, 1]
