from playwright.sync_api import expect

from herds.models import Herd
from tests.browser.pages import inspect, sign_in
from tests.browser.test_uploads import confirm, preview

REPORT = (
    "Farm ID,Official ID,Genomic Sire,NM$,NM$ % Rank,Haplotype,Caust CVM,Lab remarks,Horn/Polled\n"
    "101,840003000000101,7HO10001,412,88,HH1 HH2 free,F,HH5C,Horned\n"
    "102,840003000000102,7HO10002,388,80,HH3C,C,,Polled\n"
)


def test_an_admin_answers_a_question_and_brings_in_a_column_that_was_left_out(
    live_server, worker, new_page, admin, producer, tmp_path
):
    (tmp_path / "report.csv").write_text(REPORT)
    page = new_page(live_server.url)
    sign_in(page, "admin")
    preview(page, "herd", tmp_path / "report.csv", producer=producer)
    expect(page.get_by_text("seems to hold carrier results")).to_be_visible()
    inspect(page, "uploads-questions")
    page.get_by_label("“HH1 HH2 free” means").select_option("Tested free")
    page.get_by_label("Read “Lab remarks” as").select_option("Recessives")
    page.get_by_role("button", name="Read again").first.click()
    expect(page.get_by_text("Added: 2 cows")).to_be_visible()
    page.get_by_text("Which column is which").click()
    inspect(page, "uploads-columns")
    confirm(page)
    assert Herd.objects.get().cows()[0].recessives == {"HH1": 0, "HH2": 0, "HH5": 1, "HHC": 0}
