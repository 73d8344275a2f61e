"""The files beside this one are never made again: every later release has to read them."""

from pathlib import Path

from herds.breeding import load
from herds.breeding.plain import unpack
from herds.files.records import SireRecord

HERE = Path(__file__).parent


def test_a_bull_list_of_the_first_format_gets_its_efi_from_the_traits_and_keeps_them():
    [bull] = unpack(SireRecord, (HERE / "sire-list-1.bin").read_bytes())
    assert (bull.efi, bull.genomic_efi, bull.own_inbreeding) == (8.6, 7.1, 6.9)
    assert bull.traits == {"PED_INB": 6.9, "GEN_INB": 12.0, "EXP_FUT_INB": 8.6, "GEN_FUT_INB": 7.1}


def test_a_bull_list_of_the_second_format_opens():
    [bull] = unpack(SireRecord, (HERE / "sire-list-2.bin").read_bytes())
    assert (bull.id, bull.efi, bull.traits) == ("7JE1", 8.6, {"DPR": 1.5})


def test_a_snapshot_of_the_second_format_opens():
    data = load((HERE / "snapshot-2.zip").read_bytes())
    assert (data.inbreeding_basis, data.assumed_prices) == ("estimated", ("7JE2",))
    assert (data.cow_breeds, data.sire_breeds) == (("JE", "HO"), ("HO", "JE"))
    assert data.known_kinship.tolist() == [[0, 125_000], [0, 0]]
    assert data.kinship[1].tolist() == [90_000, 0]
    assert "A price of $25 is assumed for 1 bull with none on file." in data.warnings
