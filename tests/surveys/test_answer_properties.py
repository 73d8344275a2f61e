import tempfile
from contextlib import suppress
from itertools import combinations
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from herds.files import Source
from surveys.ahp.objectives import STANDARD
from surveys.ahp.priorities import prioritise, ratio_of
from surveys.answer_files import AnswerChoices, AnswersError, read_answers
from tests.surveys.exports import HEADINGS, as_csv, qualtrics

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=150)
NAMES = ["milk", "calving_ease", "DPR", "udder_depth", "feet", "longevity"]
PIECES = [
    *HEADINGS.split(","),
    *[
        "respondent",
        "left",
        "right",
        "ratio",
        "a_b",
        "a_c",
        "b_c",
        "Q1",
        "ResponseId",
        "By how much?",
        " vs ",
    ],
    *[
        ",",
        ",",
        ",",
        "\n",
        "\n",
        ";",
        '"',
        "#",
        "1",
        "-3",
        "0",
        "1/3",
        "1/0",
        "1e999",
        "12",
        "equal",
        "a 0",
        "x",
    ],
]


def read(content, specs=(), **choices):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "answers")
        path.write_bytes(content)
        return read_answers(Source("answers", path), specs, AnswerChoices(**choices)).records


@seeded
@given(st.data())
def test_any_order_direction_and_tool_gives_back_the_judgments(data):
    names = data.draw(st.lists(st.sampled_from(NAMES), min_size=3, unique=True))
    pairs = [pair[:: data.draw(st.sampled_from([1, -1]))] for pair in combinations(names, 2)]
    pairs = data.draw(st.permutations(pairs))
    marks = st.lists(st.integers(-9, 9).filter(bool), min_size=len(pairs), max_size=len(pairs))
    rows = data.draw(st.lists(marks, min_size=1, max_size=3))
    wording = data.draw(st.sampled_from(["{}_{}", "{} vs {}", "Which matters more, {} or {}?"]))
    headings = [wording.format(*pair) for pair in pairs]
    table = [headings, *rows]
    if data.draw(st.booleans()):
        table = qualtrics({f"Q{n}": text for n, text in enumerate(headings)}, rows)
    found = read(as_csv(table, data.draw(st.sampled_from(",;\t"))).encode(), minus_favours="right")
    for respondent, row in zip(found.respondents, rows, strict=True):
        ratios = [ratio_of(respondent.judgments, *pair) for pair in pairs]
        assert ratios == pytest.approx([mark if mark > 0 else -1 / mark for mark in row])


@seeded
@given(st.lists(st.text("abnmeQ _?-[", max_size=12) | st.sampled_from(PIECES[:13]), max_size=6), st.data())
def test_whatever_the_headings_each_column_is_used_or_reported(extra, data):
    headings = data.draw(st.permutations([*HEADINGS.split(","), *extra]))
    try:
        columns = read(as_csv([headings, ["2"] * len(headings), ["1/3"] * len(headings)]).encode()).columns
    except AnswersError as error:
        columns = error.columns
    assert [column.number for column in columns] == list(range(1, len(headings) + 1))


@seeded
@given(
    st.binary(max_size=200)
    | st.lists(st.sampled_from(PIECES), max_size=40).map(lambda p: "".join(p).encode()),
    st.sampled_from([b"", f"id,{HEADINGS}\n".encode(), b"respondent,left,right,ratio\n"]),
    st.sampled_from([(), STANDARD]),
    st.sampled_from(["", "left"]),
)
def test_any_bytes_give_weights_or_an_input_error(content, start, specs, side):
    with suppress(AnswersError):
        found = read(start + content, specs, minus_favours=side)
        assert found.respondents
        for respondent in found.respondents:
            assert sum(prioritise(found.keys, respondent.judgments).weights.values()) == pytest.approx(1)
