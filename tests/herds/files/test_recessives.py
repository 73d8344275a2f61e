import pytest

from herds.files import Choices, ReadError, read_herd, read_sires


def herd(file, heading, *cells, **choices):
    rows = "".join(f'{cow},5,"{cell}"\n' for cow, cell in enumerate(cells, 1))
    return read_herd(file(f'id,nm,"{heading}"\n{rows}'), Choices(**choices))


def results(*arguments, **choices):
    return [cow.recessives for cow in herd(*arguments, **choices).records]


def questions(*arguments, **choices):
    with pytest.raises(ReadError) as caught:
        herd(*arguments, **choices)
    assert len(caught.value.faults) == len(caught.value.questions)
    return [(question.text, question.subjects) for question in caught.value.questions]


@pytest.mark.parametrize(
    ("cell", "expected"),
    {
        "HH1 negative": {"HH1": 0},
        "HH1 pos, HH2 neg": {"HH1": 1, "HH2": 0},
        "HH1+": {"HH1": 1},
        "HH1 HH2 carrier": {"HH1": 1, "HH2": 1},
        "HH1C HH2 free": {"HH1": 1, "HH2": 0},
        "HH1; HH2 free": {"HH1": 1, "HH2": 0},
        "HH1-F HH2-C": {"HH1": 0, "HH2": 1},
        "HH1 - free": {"HH1": 0},
        "HH1-HH3": {"HH1": 1, "HH3": 1},
        "HH1: no, HH2: yes": {"HH1": 0, "HH2": 1},
        "HH1: free HH2: carrier": {"HH1": 0, "HH2": 1},
        "Free of HH1, HH2 and CVM": {"HH1": 0, "HH2": 0, "HHC": 0},
        "Carrier: HH1 HH2 Free: HH3": {"HH1": 1, "HH2": 1, "HH3": 0},
        "HH1 not tested": {},
        "HH1 non-carrier": {"HH1": 0},
        "not a carrier of BLAD": {"HHB": 0},
        "HH 5 (homozygous)": {"HH5": 2},
        "JH1 homozygous normal": {"JH1": 0},
        "CDH": {"HCD": 1},
        "HCD3 HMW4 MWF": {"HCD": 1, "HMW": 2},
        "Cholesterol deficiency carrier": {"HCD": 1},
        "Early Onset Muscle Weakness; mule foot free": {"HMW": 1, "HHM": 0},
        "Brachyspina (BY)": {"HH0": 1},
        "Brachyspina (BY) free": {"HH0": 0},
        "Holstein Haplotype 4": {"HH4": 1},
        "AE": {},
        "A2A2 BE, red carrier, Polled": {},
        "Kappa casein AB JH1C": {"JH1": 1},
        "No result": {},
        "No known haplotypes": {},
        "JH1F BBR 100": {"JH1": 0},
    }.items(),
)
def test_a_clear_cell_is_read(file, cell, expected):
    reading = herd(file, "Haplotypes", cell)
    assert (reading.records[0].recessives, reading.warnings) == (expected, ())


@pytest.mark.parametrize(
    ("cell", "subjects"),
    {
        "HH1 HH2 HH3 free": ["HH1", "HH2"],
        "HH1, HH2 negative": ["HH1"],
        "HH1-": ["HH1"],
        "HH1 -": ["HH1"],
        "HH1–": ["HH1"],
        "-HH1": ["HH1"],
        "free except HH1": ["HH1"],
        "HH1?": ["HH1"],
        "HH1, free": ["HH1"],
        "HH1H": ["HH1"],
        "HH10": ["HH1"],
        "HH1 suspect": ["HH1"],
        "not HH1": ["HH1"],
        "HH1 or HH2": ["HH1", "HH2"],
        "dam was a BLAD carrier": ["HHB"],
        "Free: HH1; HH2": ["HH1", "HH2"],
        "yes": [],
        "carrier": [],
        "see the vet": [],
    }.items(),
)
def test_a_cell_that_reads_two_ways_is_a_question(file, cell, subjects):
    assert questions(file, "carrier", cell, cell) == [(cell, subjects)]


@pytest.mark.parametrize(
    ("cell", "answer", "expected"),
    [
        ("HH1 HH2 free", "free", {"HH1": 0, "HH2": 0}),
        ("HH1 HH2 free", "carrier", {"HH1": 1, "HH2": 0}),
        ("HH1 HH2 HH3 free", "HH1C HH2F", {"HH1": 1, "HH2": 0, "HH3": 0}),
        ("HH3C HH1?", "untested", {"HH3": 1}),
        ("yes", "JH1", {"JH1": 1}),
        ("yes", "untested", {}),
    ],
)
def test_an_answer_settles_only_what_was_in_doubt(file, cell, answer, expected):
    assert results(file, "carrier", cell, cells={cell.lower(): answer}) == [expected]


def test_an_unclear_answer_leaves_the_question_open(file):
    assert questions(file, "carrier", "yes", cells={"yes": "carrier"}) == [("yes", [])]


def test_one_answer_settles_every_minus_sign(file):
    cells = ("HH1- HH2+", "HH2- JH1-")
    assert questions(file, "carrier", *cells) == [("HH1-", ["HH1"])]
    assert results(file, "carrier", *cells, cells={"HH1-": "free"}) == [
        {"HH1": 0, "HH2": 1},
        {"HH2": 0, "JH1": 0},
    ]


@pytest.mark.parametrize(
    ("heading", "code"),
    {
        "HH1 Status": "HH1",
        "hh3_result": "HH3",
        "Haplotype JH1": "JH1",
        "HH6 (0/1/2)": "HH6",
        "Holstein Haplotype 2 (HH2)": "HH2",
        "MW": "HMW",
        "MF": "HHM",
        "CDH": "HCD",
        "Cholesterol Deficiency": "HCD",
        "Brachyspina (BY)": "HH0",
        "BLAD carrier?": "HHB",
        "HH8": "HH8",
    }.items(),
)
def test_a_column_is_headed_by_a_defects_code_or_name(file, heading, code):
    found = results(file, heading, "Carrier", "Tested Free", "homozygous", "N/A", "Heterozygous", "neg.")
    assert found == [{code: 1}, {code: 0}, {code: 2}, {}, {code: 1}, {code: 0}]


@pytest.mark.parametrize(
    ("heading", "cells", "asked"),
    [
        ("HH1", ("H", "C"), "H"),
        ("HH1", ("T", "F"), "T"),
        ("HH1", ("+", "-"), "-"),
        ("HH1", ("HH2C", "HH1C"), "HH2C"),
        ("HH1", ("0.1", "1", "0"), "0.1"),
        ("HH1", ("C?", "C"), "C?"),
        ("HH1 free", ("yes", "no"), "no"),
    ],
)
def test_an_unclear_result_is_a_question(file, heading, cells, asked):
    assert questions(file, heading, *cells) == [(asked, ["HH1"])]
    assert results(file, heading, *cells, cells={asked: "carrier"})[cells.index(asked)] == {"HH1": 1}


def test_a_result_may_be_said_twice_over(file):
    assert results(file, "HH1", "C (Carrier)", "Haplotype free") == [{"HH1": 1}, {"HH1": 0}]


def test_yes_under_free_means_free(file):
    assert results(file, "HH1 free", "yes") == [{"HH1": 0}]


def test_a_trait_with_a_defects_letters_stays_a_trait(file):
    (bull,) = read_sires(file("id,nm,MF,TL,DP,MW\nA,1,0.1,-0.4,0,1\n")).records
    assert (bull.traits, bull.recessives) == ({"MF": 0.1, "TL": -0.4, "DP": 0}, {"HMW": 1})


def test_of_several_columns_the_one_with_more_copies_is_believed(file):
    (cow,) = read_herd(file("id,nm,Haplotypes,Recessives,CVM\n1,5,HH1C HHCF,TL HH1F,C\n")).records
    assert cow.recessives == {"HH1": 1, "HHB": 0, "HHC": 1}
