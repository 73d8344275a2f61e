import io
from datetime import timedelta
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
from django.core.files.base import ContentFile
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from accounts.models import LogEntry
from herds.files import InputError, Source
from herds.models import Herd, Pedigree, PedigreeRow, SireSummary, Upload
from herds.models.upload import UploadPart
from herds.store import pedigrees
from herds.uploads import import_files, workflow
from jobs import parts
from jobs.chores import do_chores
from jobs.models import Lane, State

HERD = "id,net_merit\n1,100\n2,200\n"
SIRES = "id,net_merit,price\n7JE1,500,20\n7JE2,400,\n"
PEDIGREE = "id,sire,dam\nA,B,C\nB,,\nC,,\n"


def test_a_preview_stores_nothing_and_the_import_is_logged(send, submit, run_jobs, site, producer, admin):
    upload = send("herd", HERD, "cows.csv", producer=producer.pk)
    assert "Added: 2 cows" in site.get(upload.get_absolute_url()).text
    assert not Herd.objects.exists()
    submit(upload)
    run_jobs()
    herd = Herd.objects.get(producer=producer)
    assert [cow.net_merit for cow in herd.cows()] == [100, 200]
    assert herd.get_absolute_url() in site.get(upload.get_absolute_url()).text
    entry = LogEntry.objects.get()
    assert (entry.actor, entry.about, entry.text) == (admin, producer, "Imported cows.csv. Herd: Producer.")


def test_a_new_herd_file_says_what_changed(take, producer):
    take("herd", HERD, producer=producer.pk)
    changes = take("herd", "id,net_merit\n2,250\n3,5\n", producer=producer.pk).findings["changes"]
    assert changes == ["Added: 1 cow (3).", "Removed: 1 cow (1).", "Changed net merit: 1 cow (2)."]


def test_repeating_an_upload_makes_no_duplicates(take):
    for _ in range(2):
        uploads = [take("sires", SIRES, "august.csv"), take("pedigree", PEDIGREE)]
    assert all(upload.findings["changes"][0].startswith("Nothing changes") for upload in uploads)
    assert (SireSummary.objects.get().name, Pedigree.objects.get().row_count) == ("august", 3)


def test_prices_reach_their_bulls_by_any_spelling(take):
    summary = take("sires", SIRES).summary
    take("prices", "NAAB,Price\n007JE00002,$31\n", summary=summary.pk)
    assert [(price.id, price.price) for price in summary.price_list()] == [("7JE2", 31)]


def test_a_pedigree_can_be_private_to_one_herd(take, producer):
    take("herd", HERD, producer=producer.pk)
    take("pedigree", PEDIGREE, producer=producer.pk, name="Ours")
    assert Pedigree.objects.get(name="Ours").herd.producer == producer


def test_a_file_with_faults_shows_them_all_and_cannot_be_imported(send, submit, run_jobs, site, producer):
    upload = send("herd", "id,net_merit\n1,<b>x</b>\n2,5\n,7\n", producer=producer.pk)
    page = site.get(upload.get_absolute_url()).text
    assert "file.csv, row 2, column net_merit, value “&lt;b&gt;x&lt;/b&gt;”" in page
    assert "file.csv, row 4, column id" in page
    submit(upload)
    run_jobs()
    assert not upload.confirmed
    assert not Herd.objects.exists()


def test_what_the_store_would_refuse_shows_in_the_preview(send):
    upload = send("sires", "id,net_merit,price\n7JE1,5,20\n007JE00001,5,25\n")
    assert upload.has_faults
    assert not SireSummary.objects.exists()


def test_a_mapping_is_remembered_once_it_has_been_imported(send, submit, run_jobs, producer):
    content, mapping = "Vache,Valeur\n1,20\n", {"ID": "Vache", "Net merit": "Valeur"}
    upload = send("herd", content, producer=producer.pk)
    assert upload.has_faults
    submit(upload, "again", mapping)
    assert send("herd", content, producer=producer.pk).has_faults
    submit(upload)
    run_jobs()
    later = send("herd", "Valeur;Vache\n30;1\n", producer=producer.pk)
    assert later.findings["changes"] == ["Changed net merit: 1 cow (1)."]


def test_a_mapping_that_was_changed_but_not_previewed_is_not_imported(send, submit, producer):
    upload = send("herd", "id,nm,other\n1,5,6\n", producer=producer.pk)
    submit(upload, "import", {"Net merit": "other"})
    assert (upload.confirmed, upload.findings["tables"][0]["mapping"]["net_merit"]) == (False, "other")


def test_one_column_cannot_serve_twice(send, submit, producer):
    response = submit(send("herd", HERD, producer=producer.pk), "again", {"Net merit": "id"})
    assert "is already used for ID" in response.text


def test_the_unit_of_an_inbreeding_table_can_be_chosen(take, send, submit, run_jobs, producer):
    take("herd", HERD, producer=producer.pk)
    upload = send("inbreeding", "cow,A\n1,0.0625\n2,0.125\n", producer=producer.pk)
    assert upload.has_faults
    submit(upload, "again", {"Unit of inbreeding": "fraction"})
    submit(upload)
    run_jobs()
    assert Herd.objects.get().supplied_inbreeding.table().percent.tolist() == [[6.25], [12.5]]


def test_even_a_small_file_is_left_to_a_worker(run_jobs, site):
    files = SimpleUploadedFile("a.csv", PEDIGREE.encode())
    assert (
        "Preparing the preview"
        in site.post("/uploads/new/?kind=pedigree", {"files": files}, follow=True).text
    )
    upload = Upload.objects.get()
    assert (upload.state, upload.lane, upload.findings) == (State.QUEUED, Lane.QUICK, {})
    run_jobs()
    assert "Adds 3 animals" in site.get(upload.get_absolute_url()).text
    assert not Pedigree.objects.exists()


def test_a_small_zip_of_a_large_file_moves_to_the_heavy_lane(run_jobs, admin, monkeypatch):
    monkeypatch.setattr(workflow, "HEAVY", 1000)
    packed = io.BytesIO()
    with ZipFile(packed, "w", ZIP_DEFLATED) as archive:
        archive.writestr("a.csv", PEDIGREE + "\n" * 2000)
    upload = Upload(kind="pedigree", name="a", uploader=admin)
    workflow.receive(upload, [SimpleUploadedFile("a.zip", packed.getvalue())])
    assert upload.lane == Lane.QUICK
    run_jobs()
    upload.refresh_from_db()
    assert (upload.lane, upload.findings["changes"]) == (
        Lane.HEAVY,
        ["Adds 3 animals, for every herd to use."],
    )


def test_a_file_of_many_parts_comes_back_whole(take, monkeypatch):
    monkeypatch.setattr(parts, "PART_BYTES", 2)
    assert take("sires", SIRES).files.get().content.read() == SIRES.encode()


def test_a_program_can_store_a_file_and_read_it_by_its_path(db):
    upload = Upload.objects.create(kind="sires")
    upload.files.create(name="a.csv", content=ContentFile(SIRES.encode(), "x"))
    assert [(source.name, source.path.read_text()) for source in upload.sources()] == [("a.csv", SIRES)]


def test_a_pedigree_cancelled_halfway_leaves_nothing_and_can_be_tried_again(send, submit, run_jobs, site):
    upload = send("pedigree", PEDIGREE)
    submit(upload)
    write = pedigrees._write

    def write_then_cancel(*arguments):
        write(*arguments)
        site.post(f"/uploads/{upload.pk}/cancel/")

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pedigrees, "BATCH", 1)
        patch.setattr(pedigrees, "_write", write_then_cancel)
        run_jobs()
    assert "Not imported" in site.get(upload.get_absolute_url()).text
    assert (Pedigree.objects.count(), LogEntry.objects.count()) == (0, 0)
    site.post(f"/uploads/{upload.pk}/retry/")
    run_jobs()
    assert Pedigree.objects.live().get().rows.count() == 3


def test_a_second_click_imports_once(send, submit, run_jobs, site, producer):
    upload = send("herd", HERD, producer=producer.pk)
    submit(upload)
    for address in ("", "retry/", "discard/"):
        run_jobs()
        site.post(f"/uploads/{upload.pk}/{address}", {"import": "yes"})
    run_jobs()
    assert (LogEntry.objects.count(), Upload.objects.count()) == (1, 1)


def test_an_import_whose_file_was_cut_short_says_so(send, submit, run_jobs, producer):
    upload = send("herd", HERD, producer=producer.pk)
    submit(upload)
    upload.files.update(size=None)
    run_jobs()
    upload.refresh_from_db()
    assert upload.error.startswith("Nothing was imported.\nfile.csv: The file cannot be opened")


def test_files_go_with_their_upload(send, take, site, media, producer):
    kept = take("herd", HERD, producer=producer.pk).files.get()
    send("sires", "%PDF-1.7")
    site.post(f"/uploads/{send('sires', SIRES).pk}/discard/")
    waiting = send("sires", SIRES).files.get()
    do_chores()
    assert set(media()) == {kept, waiting}
    Upload.objects.update(created_at=timezone.now() - timedelta(days=8))
    do_chores()
    assert media() == [kept]
    producer.delete()
    assert not UploadPart.objects.exists()


def test_the_files_of_a_pedigree_go_when_it_is_replaced_or_removed(take, site, media, producer):
    take("herd", HERD, "herd.csv", producer=producer.pk)
    take("pedigree", PEDIGREE, "private.csv", name="Ours", producer=producer.pk)
    take("pedigree", PEDIGREE, "old.csv", name="Ours")
    take("pedigree", PEDIGREE + "D,A,\n", "new.csv", name="Ours")
    take("pedigree", PEDIGREE + "D,A,\n", "copy.csv", name="Again")
    do_chores()
    assert {file.name for file in media()} == {"herd.csv", "private.csv", "new.csv", "copy.csv"}
    site.post(f"/pedigrees/{Pedigree.objects.get(herd=None).pk}/remove/")
    assert (Pedigree.objects.live().count(), PedigreeRow.objects.count()) == (
        1,
        7,
    )  # a worker deletes the rows
    do_chores()
    assert ({file.name for file in media()}, PedigreeRow.objects.count()) == ({"herd.csv", "private.csv"}, 3)


def test_files_can_be_imported_without_pages(tmp_path, producer):
    (tmp_path / "a").write_text(HERD + "Total,300\n")
    sources = [Source("a.csv", tmp_path / "a")]
    with pytest.raises(InputError, match="needs a producer"):
        import_files("herd", sources)
    changes = import_files("herd", sources, producer=producer, name="Hill")
    assert "Skipped as a total" in changes.warnings[0]
    assert (producer.herd.name, producer.herd.cow_count, Upload.objects.count()) == ("Hill", 2, 0)
