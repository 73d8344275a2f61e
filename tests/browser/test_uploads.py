import errno
from unittest.mock import Mock
from zipfile import ZipFile

from playwright.sync_api import expect

from herds.models import Herd, SireSummary
from jobs import sqlite
from sireweb import producer_data
from tests.browser.pages import inspect, sign_in
from tests.shared_data import shared


def preview(page, kind, *paths, producer=None):
    page.goto(f"/uploads/new/?kind={kind}" + (f"&producer={producer.pk}" if producer else ""))
    page.get_by_label("Files").set_input_files(paths)
    page.get_by_role("button", name="Preview").click()


def confirm(page):
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_role("heading", name="Imported", exact=True)).to_be_visible()


def upload(page, kind, *paths, producer=None):
    preview(page, kind, *paths, producer=producer)
    confirm(page)


def test_an_admin_maps_columns_corrects_a_file_and_imports_it(
    live_server, worker, new_page, admin, producer, tmp_path
):
    path = tmp_path / "herd of the north barn.csv"
    content = "Koe;Naam;Waarde;Sire\n412;Renée;1.250;7JE1\n413;Bess;{};7JE2\nTotal;;2;\n"
    path.write_text(content.format("n.v.t."), encoding="utf-8")
    page = new_page(live_server.url)
    sign_in(page, "admin")
    page.get_by_role("link", name="Uploads").click()
    inspect(page, "uploads-empty")
    page.get_by_role("link", name="Upload a herd").click()
    page.get_by_label("Producer").select_option(str(producer.pk))
    page.get_by_label("Files").set_input_files(path)
    inspect(page, "uploads-new")
    page.get_by_role("button", name="Preview").click()

    def map_columns():
        expect(page.get_by_label("Errors")).to_contain_text("No column was found for id")
        page.get_by_label("ID", exact=True).select_option("Koe")
        page.get_by_label("Net merit").select_option("Waarde")
        inspect(page, "uploads-mapping")
        page.get_by_role("button", name="Read again").first.click()

    map_columns()
    expect(page.get_by_label("Errors")).to_contain_text("row 3, column Waarde, value “n.v.t.”")
    inspect(page, "uploads-errors")
    page.get_by_role("button", name="Discard and upload again").click()
    path.write_text(content.format("-35,5"), encoding="utf-8")
    page.get_by_label("Files").set_input_files(path)
    page.get_by_role("button", name="Preview").click()
    map_columns()
    expect(page.get_by_text("Added: 2 cows")).to_be_visible()
    inspect(page, "uploads-preview")
    confirm(page)
    inspect(page, "uploads-imported")
    assert [cow.net_merit for cow in Herd.objects.get(producer=producer).cows()] == [1250, -35.5]
    page.get_by_role("link", name="Upload something else").click()
    inspect(page, "uploads-index")


def test_the_cdcb_pair_is_previewed_and_imported_by_the_worker(live_server, worker, new_page, admin):
    pair = [shared(f"sires/cdcb_JE_young_1904_info{half}.csv") for half in ("ANIM", "EVAL")]
    page = new_page(live_server.url)
    sign_in(page, "admin")
    preview(page, "sires", *pair)
    expect(page.get_by_text("CDCB genomic evaluation, 1,050 rows")).to_be_visible()
    inspect(page, "uploads-cdcb")
    confirm(page)
    assert SireSummary.objects.get().bull_count == 1050


def test_a_waiting_import_can_be_cancelled_without_javascript(
    live_server, new_page, admin, run_jobs, tmp_path
):
    (tmp_path / "pedigree.csv").write_text("id,sire,dam\nA,B,C\n")
    page = new_page(live_server.url, java_script_enabled=False)
    sign_in(page, "admin")
    preview(page, "pedigree", tmp_path / "pedigree.csv")
    expect(page.get_by_role("heading", name="Preparing the preview")).to_be_visible()
    run_jobs()
    page.get_by_role("button", name="Import", exact=True).click()
    page.get_by_role("button", name="Cancel").click()
    expect(page.get_by_role("heading", name="Not imported")).to_be_visible()
    expect(page.get_by_role("button", name="Try again")).to_be_visible()
    scripted = new_page(live_server.url)  # axe is a script
    sign_in(scripted, "admin")
    scripted.goto(page.url)
    inspect(scripted, "uploads-cancelled")


def test_a_large_download_is_watched_and_then_saved(live_server, new_page, producer, run_jobs, monkeypatch):
    monkeypatch.setattr(producer_data, "LARGE_ROWS", -1)
    page = new_page(live_server.url)
    sign_in(page, "producer")
    page.goto(f"/producers/{producer.pk}/erase/")
    page.get_by_role("link", name="Download the data first").click()
    expect(page.get_by_role("heading", name="Making your file")).to_be_visible()
    inspect(page, "download-waiting")
    run_jobs()
    with page.expect_download() as saving:
        page.get_by_role("link", name="Save the file").click()
    inspect(page, "download-ready")
    with ZipFile(saving.value.path()) as archive:
        assert "account.json" in archive.namelist()


def test_a_full_disk_is_named(live_server, new_page, admin, tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite, "need_room", Mock(side_effect=OSError(errno.ENOSPC, "No space")))
    (tmp_path / "pedigree.csv").write_text("id,sire,dam\nA,B,C\n")
    page = new_page(live_server.url)
    sign_in(page, "admin")
    preview(page, "pedigree", tmp_path / "pedigree.csv")
    expect(page.get_by_role("heading", name="disk is full")).to_be_visible()
    inspect(page, "disk-full")
