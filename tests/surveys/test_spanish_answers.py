# ruff: noqa: F811
"""Answers to a questionnaire that was put in Spanish."""

import pytest
from django.urls import reverse

from surveys.responses import submit
from tests.surveys.test_wide_answers import RATIOS, STANDARD, expect, run  # noqa: F401

PAIRS = [
    ("mérito neto", "consanguinidad"),
    ("mérito neto", "costo del semen"),
    ("consanguinidad", "costo del semen"),
]


@pytest.mark.parametrize(
    "heading",
    [
        "{a} vs {b}",
        "{a} frente a {b}",
        "¿Qué importa más: {a} o {b}?",
        "En comparación con el {b}, ¿qué tan importante es el {a}?",
    ],
)
def test_a_google_form(run, heading):
    headings = [heading.format(a=a, b=b) for a, b in PAIRS]
    rows = [
        ["Marca temporal", "Dirección de correo electrónico", "Nombre de su lechería", *headings],
        ["14/3/2026 9:00:00", "a@example.org", "Los Álamos", *RATIOS[0]],
        ["14/3/2026 9:05:00", "b@example.org", "El Roble", *RATIOS[1]],
    ]
    assert run(rows)[0] == expect("Los Álamos", "El Roble")


def test_answers_in_the_words_of_the_spanish_survey(run):
    rows = [
        ["Productor", *(f"{a} vs {b}" for a, b in PAIRS)],
        [
            "a",
            "El mérito neto importa apenas más",
            "Mayor mérito neto: entre moderadamente y mucho más",
            "El costo del semen es ligeramente menos importante",
        ],
        ["b", "Consanguinidad moderadamente más importante", "Importan igual", "3 veces más la izquierda"],
    ]
    assert run(rows)[0] == expect("a", "b")


def test_a_question_put_the_other_way_round_is_not_misread(run):
    rows = [["Productor", *(f"¿Qué importa menos: {a} o {b}?" for a, b in PAIRS)], ["a", *RATIOS[0]]]
    weights, err = run(rows)
    assert weights is None
    assert "No heading names a pair" in err


def test_a_row_for_each_pair(run):
    rows = [["a", *pair, ratio] for pair, ratio in zip(PAIRS, RATIOS[0], strict=True)]
    weights, _ = run([["Encuestado", "Izquierda", "Derecha", "Razón"], *rows])
    assert weights == expect("a", keys=["mérito neto", "consanguinidad", "costo del semen"])


@pytest.mark.parametrize("table", ["responses", "judgments"])
def test_a_studys_spanish_workbook_reads_back(run, survey, agent, producer, as_user, table):
    merit, inbreeding, cost = STANDARD
    submit(survey, producer, {(merit, inbreeding): 1 / 3, (merit, cost): 1, (inbreeding, cost): 3})
    address = reverse("surveys:table", args=[survey.pk, table, "xlsx"])
    weights, err = run(as_user(agent).get(address, headers={"Accept-Language": "es"}).getvalue())
    assert weights == {"producer": pytest.approx({merit: 0.2, inbreeding: 0.6, cost: 0.2})}
    assert "warning" not in err
