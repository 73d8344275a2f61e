"""Uploads are read in English here, and then shown to a reader of another language."""

import json
from pathlib import Path

from django.db.models import TextField
from django.db.models.functions import Cast

from herds.models import Pedigree, Upload
from jobs.models import State
from tests.wording.support import shouting


def shown(site, address):
    with shouting():
        return site.get(address).text


def test_a_preview_words_its_faults_questions_and_account(send, site, producer):
    text = "id,net_merit,carrier,lab\n1,many,yes,HH1C\n"
    page = shown(site, send("herd", text, producer=producer.pk).get_absolute_url())
    for words in (
        "THIS IS NOT A NUMBER.",
        "“yes” MEANS",
        "COMMA-SEPARATED TEXT",
        "MAY BE MATED TO A CARRIER",
    ):
        assert words in page


def test_an_import_keeps_its_changes_and_warnings_as_data(take, site):
    upload = take("pedigree", "id,sire,dam\nA1,B1,C1\nA1,B1,C1\n")
    page = shown(site, upload.get_absolute_url())
    assert "ADDS 1 ANIMAL, FOR EVERY HERD TO USE." in page
    assert "file.csv, ROW 3, COLUMN id, VALUE &quot;A1&quot;: THIS ANIMAL IS LISTED AGAIN" in page
    raw = json.loads(Upload.objects.values_list(Cast("findings", TextField()), flat=True).get())
    assert raw["changes"][0]["$message"] == "changes.adds_shared"
    with shouting():
        assert str(Pedigree.objects.get().warnings[-1]) == (
            "THIS PEDIGREE NAMES 2 PARENTS WITH NO ROW IN IT: B1 AND C1."
        )


def test_a_failure_is_worded_when_shown_and_forgotten_on_a_new_try(send, submit, run_jobs, site):
    upload = send("pedigree", "id,sire,dam\nA1,B1,C1\n")
    submit(upload)
    upload.files.update(size=None)
    run_jobs()
    upload.refresh_from_db()
    assert upload.error.startswith("Nothing was imported.\nfile.csv: The file cannot be opened")
    assert "NOTHING WAS IMPORTED.<br>file.csv: THE FILE CANNOT" in shown(site, upload.get_absolute_url())
    upload.enqueue()
    assert (upload.row.get().failure, upload.row.get().cause) == ("", None)


def test_english_from_the_first_release_still_shows(send, site):
    upload = send("pedigree", "id,sire,dam\nA1,B1,C1\n")
    old = {
        "version": 1,
        "tables": [],
        "faults": [],
        "warnings": ["Mind this."],
        "changes": ["Adds 1 animal."],
    }
    upload.row.update(findings=old)
    page = shown(site, upload.get_absolute_url())
    assert ("Mind this." in page, "Adds 1 animal." in page) == (True, True)
    upload.row.update(state=State.FAILED, error="It broke.")
    assert "It broke." in shown(site, upload.get_absolute_url())


def test_the_log_has_the_old_and_new_prices_of_an_upload(take, site):
    summary = take("sires", "id,net_merit,price\n7JE2,5,20\n").summary
    take("prices", "id,price\n7JE2,31\n", summary=summary.pk)
    assert "Prices: 7JE2 from $20 to $31." in site.get("/log/").text


def test_findings_of_the_second_format_are_still_worded(send, site, producer):
    """findings-2.json is never made again: its codes and parameters have to stay known."""
    upload = send("herd", "id,net_merit\n1,5\n", producer=producer.pk)
    upload.row.update(findings=json.loads(Path(__file__).with_name("findings-2.json").read_text()))
    page = shown(site, upload.get_absolute_url())
    assert "THIS IS NOT A NUMBER." in page
    assert "THE COLUMN &quot;lab&quot; IS NOT USED" in page


def test_a_heading_is_never_taken_for_a_stored_message(send, site, producer):
    upload = send("herd", "id,net_merit,$message\n1,5,HH1C\n", producer=producer.pk)
    assert "THE COLUMN &quot;$message&quot; IS NOT USED" in shown(site, upload.get_absolute_url())
