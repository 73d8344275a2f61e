import gzip
from dataclasses import replace

from herds.files import Source, herd_lists, limits, read_herd, read_inbreeding, read_pedigree
from tests.herds.files.support import fault, workbook, zipped

HERD = "id,net_merit\n" + "".join(f"{n},5\n" for n in range(1, 21))


def test_a_file_over_the_limit_is_refused(tmp_path):
    with (tmp_path / "big").open("wb") as sparse:
        sparse.truncate(limits.FILE_BYTES + 1)
    assert "limit of 300 MB" in fault(read_pedigree, [Source("big", tmp_path / "big")]).message


def test_the_unpacked_size_counts(file, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 10_000)
    for content in (zipped({"a.csv": HERD + "\n" * 20_000}), workbook({"A": [["id"], ["x" * 20_000]]})):
        assert len(content) < 10_000
        assert "Unpacked" in fault(read_herd, file(content)).message
    monkeypatch.setattr(limits, "FILE_BYTES", 10_000)
    assert "limit" in fault(read_herd, file(gzip.compress(b"\n" * 20_000))).message


def test_formatting_far_from_the_table_does_no_harm(file):
    rows = [["id"], [1], *[[]] * 50_000, [None] * 16_000 + [(None, "0.00")]]
    assert [cow.id for cow in read_herd(file(workbook({"A": rows}))).records] == ["1"]


def test_rows_are_limited(file, monkeypatch):
    monkeypatch.setattr(herd_lists, "HERD", replace(herd_lists.HERD, row_limit=20))
    assert len(read_herd(file(HERD)).records) == 20
    assert "more than 20 rows" in fault(read_herd, file(HERD + "21,5\n")).message
    assert "more than 20 rows" in fault(read_herd, file(HERD * 5)).message
    assert len(read_herd(file(HERD + ",\n" * 100)).records) == 20


def test_an_inbreeding_table_is_limited_in_pairs(file):
    content = "cow,sire,inbreeding\n" + "".join(f"{n},{n},5\n" for n in range(1, 7201))
    assert "7,200 cows by 7,200 bulls" in fault(read_inbreeding, file(content)).message
