import io
import re
import zipfile

import pytest
from python_calamine import CalamineWorkbook

from tests.optimizer.small_farm import ACE, BOLT, CEDAR, solved_plan, text, url


@pytest.fixture
def plan(producer, run_jobs):
    locks = {"2": ACE, "9": ACE, "10": CEDAR, "11": BOLT}
    return solved_plan(producer, run_jobs, locks=locks, in_tank={ACE: 3}, max_inbreeding=10)


@pytest.fixture
def owner(as_user, producer):
    return as_user(producer)


def test_the_chart_runs_in_natural_order_and_says_whether_it_is_approved(plan, owner, as_user, agent):
    page = text(owner.get(url("barn:chart", plan)))
    assert re.findall(r'<th scope="row" class="">(\d+)', page) == ["2", "9", "10", "11"]
    assert "=Daisy&lt;b&gt;" in page
    assert "Version 1, not approved." in page
    as_user(agent).post(url("review:approve", plan))
    assert "Version 1, approved by Agent on" in text(owner.get(url("barn:chart", plan)))


def test_the_order_goes_by_stud_and_leaves_out_what_the_tank_holds(plan, owner):
    response = owner.get(url("barn:order", plan))
    studs = [(stud.title, stud.units, stud.cost) for stud in response.context["studs"]]
    assert studs == [("Stud 901", 3, 70), ("Stud 902", 2, 24)]
    assert "<strong>5 units</strong> for <strong>$94</strong>" in text(response)
    lines = owner.get(url("barn:order_csv", plan)).content.decode("utf-8-sig").splitlines()
    assert lines[1] == "901,901JE1,901JE1,Ace,2,3,1,30.0,30.0"


def test_herd_software_gets_three_codes_within_each_cows_rules(plan, owner):
    header, *rows = owner.get(url("barn:herd_software_csv", plan)).content.decode("ascii").splitlines()
    assert header == "cow,sire1,sire2,sire3"
    assert sorted(rows[0].split(",")) == ["2", ACE, BOLT, CEDAR]
    # Ace carries what cow 10 carries, and is the half brother of cow 11.
    assert rows[2:] == [f"10,{CEDAR},{BOLT},", f"11,{BOLT},{CEDAR},"]


def test_the_workbook_keeps_ids_and_names_as_text(plan, owner):
    book = CalamineWorkbook.from_filelike(io.BytesIO(owner.get(url("barn:workbook", plan)).content))
    assert book.sheet_names == ["Matings", "Semen order", "Objectives", "Notes"]
    assert book.get_sheet_by_name("Matings").to_python()[1][:5] == ["2", ACE, 300, 0, "=Daisy<b>"]
    assert "Version 1, not approved." in book.get_sheet_by_name("Notes").to_python()[1][0]


def test_the_workbook_shows_an_estimate_in_whole_dollars(plan, owner):
    book = zipfile.ZipFile(io.BytesIO(owner.get(url("barn:workbook", plan)).content))
    styles, matings = (book.read(f"xl/{part}.xml").decode() for part in ("styles", "worksheets/sheet1"))
    codes = dict(re.findall(r'numFmtId="(\d+)" formatCode="(.*?)"', styles))
    formats = re.findall(r'<xf numFmtId="(\d+)"', styles.partition("<cellXfs")[2])
    cells = re.findall(r'<c r="[CD]2" s="(\d+)"', matings)
    assert [codes[formats[int(style)]] for style in cells] == ["#,##0", "#,##0.00"]


def test_papers_open_to_the_agent_and_not_to_outsiders(plan, as_user, agent, other_agent, other_producer):
    for name in ("chart", "order", "order_csv", "workbook", "herd_software_csv"):
        codes = [
            as_user(user).get(url(f"barn:{name}", plan)).status_code
            for user in (agent, other_agent, other_producer)
        ]
        assert codes == [200, 404, 404]
