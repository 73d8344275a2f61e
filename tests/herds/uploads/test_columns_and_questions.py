from herds.files.columns import signature
from herds.models import ColumnMapping, Herd

HERD = "id,nm,Haplotypes,Recessives,Lab says,Stall\n1,5,HH1C,TV,HH3C,7\n"


def recessives():
    return [cow.recessives for cow in Herd.objects.get().cows()]


def test_the_preview_accounts_for_every_column(send, site, run_jobs, producer):
    upload = send("herd", HERD, producer=producer.pk)
    run_jobs()
    page = site.get(upload.get_absolute_url())
    summary = page.context["tables"][0].summary
    assert summary.used[2:] == [("Haplotypes", "Recessives"), ("Recessives", "Recessives")]
    assert summary.unused == ["Lab says", "Stall"]
    assert page.text.count("seems to hold carrier results") == 1


def test_a_further_column_is_chosen_and_remembered(send, submit, take, run_jobs, producer):
    upload = send("herd", HERD, producer=producer.pk)
    submit(upload, "again", {"Read “Lab says” as": "carrier"})
    assert upload.findings["alerts"] == []
    submit(upload)
    run_jobs()
    assert recessives() == [{"HH1": 1, "HHC": 0, "HH3": 1}]
    take("herd", HERD.replace("HH3C", "HH4C"), producer=producer.pk)
    assert recessives() == [{"HH1": 1, "HHC": 0, "HH4": 1}]


def test_another_choice_leaves_the_columns_as_they_were_read(send, submit, producer):
    content = "Animal ID,Barn ID,,nm,HH1,Haplotypes,Recessives\nHO840003000000001,7,x,5,C,HH2C,TV\n"
    upload = send("herd", content, producer=producer.pk)
    before = upload.findings["tables"][0]["uses"]
    submit(upload, "again", {"Order in dates": "dmy"})
    assert upload.choices["date_order"] == "dmy"
    assert upload.findings["tables"][0]["uses"] == before
    assert before == ["registration", "id", "", "net_merit", "recessive:HH1", "carrier", "carrier"]


def test_a_column_that_stays_left_out_is_named_after_the_import(take, site, producer):
    upload = take("herd", HERD, producer=producer.pk)
    assert site.get(upload.get_absolute_url()).text.count("seems to hold carrier results") == 1


def test_questions_are_answered_on_the_preview(send, submit, run_jobs, producer):
    upload = send("herd", "id,nm,carrier\n1,5,HH1 HH2 free\n2,5,yes\n", producer=producer.pk)
    submit(upload, "again", {"For HH1, “HH1 HH2 free” means": "free"})
    assert [fault["value"] for fault in upload.findings["faults"]] == ["yes"]
    submit(upload, "again", {"“yes” means": "JH1C"})
    submit(upload)
    run_jobs()
    assert recessives() == [{"HH1": 0, "HH2": 0}, {"JH1": 1}]


def test_a_file_without_headings_is_mapped_for_itself_alone(send, submit, run_jobs, producer):
    upload = send("herd", "101,400\n102,300\n", producer=producer.pk)
    submit(upload, "again", {"ID": "column 1", "Net merit": "column 2"})
    submit(upload)
    run_jobs()
    assert [(cow.id, cow.net_merit) for cow in Herd.objects.get().cows()] == [("101", 400), ("102", 300)]
    assert send("herd", "400,101\n300,102\n", producer=producer.pk).has_faults


def test_what_the_first_release_stored_is_shown_and_imported(send, submit, site, run_jobs, producer):
    headings = ["Koe", "Waarde", "Stal"]
    mapping = {"id": "Koe", "net_merit": "Waarde", "name": "", "sire": "", "carrier": ""}
    ColumnMapping.objects.create(kind="herd", signature=signature(headings), headings=mapping)
    upload = send("herd", "Koe,Waarde,Stal\n1,20,x\n", producer=producer.pk)
    table = {
        "file": "file.csv",
        "format": "Comma-separated text",
        "headings": headings,
        "signature": signature(headings),
        "mapping": {"id": "Koe", "net_merit": "Waarde"},
        "first_rows": [["1", "20", "x"]],
        "row_count": 1,
        "sheets": [],
    }
    findings = {"version": 1, "tables": [table], "faults": [], "warnings": ["Mind this."], "changes": []}
    upload.row.update(findings=findings, choices={"sheet": "", "mappings": {signature(headings): mapping}})
    page = site.get(upload.get_absolute_url())
    assert page.context["tables"][0].summary.unused == ["Stal"]
    assert "Mind this." in page.text
    submit(upload)
    run_jobs()
    assert [(cow.id, cow.net_merit) for cow in Herd.objects.get().cows()] == [("1", 20)]
