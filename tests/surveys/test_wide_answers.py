"""Answers with a row for each respondent, through the command."""

import json
from itertools import combinations

import pytest
import xlsxwriter

from sireweb.cli import main
from tests.shared_data import shared
from tests.surveys.exports import HEADINGS, PAIRS, as_csv, google_form, qualtrics

FIRST, SECOND = [4 / 7, 2 / 7, 1 / 7], [0.2, 0.6, 0.2]
RATIOS = [["2", "4", "2"], ["1/3", "1", "3"]]
STANDARD = ["net_merit", "inbreeding", "semen_cost"]
QUESTIONS = {f"Q{n}": f"{a} vs. {b}" for n, (a, b) in enumerate(PAIRS, start=1)}


@pytest.fixture
def run(tmp_path, capsys):
    def weights(content, *flags):
        path = tmp_path / "answers"
        if content is not None:
            text = content if isinstance(content, str | bytes) else as_csv(content)
            path.write_bytes(text if isinstance(text, bytes) else text.encode())
        code = main(["weights", str(path), "--json", *flags])
        out, err = capsys.readouterr()
        assert bool(out) == (code == 0)
        return {row["id"]: row["weights"] for row in json.loads(out)["respondents"]} if out else None, err

    return weights


def expect(*names, keys=STANDARD):
    return {
        name: pytest.approx(dict(zip(keys, weights, strict=True)))
        for name, weights in zip(names, (FIRST, SECOND), strict=False)
    }


def farms(headings, answers=RATIOS):
    return [["Farm", *headings], ["a", *answers[0]], ["b", *answers[1]]]


def test_a_plain_table_gives_each_row_its_weights_and_accounts_for_every_column(run):
    found, err = run(f"respondent,{HEADINGS},cows\nfarm1,2,4,2,120\nfarm2,1/3,1,3,85\n")
    assert found == expect("farm1", "farm2")
    assert err.splitlines() == [
        'used: "respondent" as respondent',
        'used: "net_merit_vs_inbreeding" as net_merit vs inbreeding',
        'used: "net_merit_vs_semen_cost" as net_merit vs semen_cost',
        'used: "inbreeding_vs_semen_cost" as inbreeding vs semen_cost',
        'not used: "cows"',
    ]


WORDINGS = [
    "{a} vs {b}",
    "{a} VERSUS {b}",
    "{a} v. {b}",
    "{a}_{b}",
    "{a}.{b}",
    "ahp_{a}_{b}",
    "Q3_{a}_{b}",
    "{a} / {b}",
    "{a} - {b}",
    "{a} or {b}?",
    "4. {a} compared to {b}",
    "Which matters more to you: {a} or {b}?",
    "How much more important is {a} than {b}?",
    "How important is {a} relative to {b} on your farm?",
    "Compare each pair (1 = equal, 9 = extreme) [{a} vs {b}]",
    "For each pair, mark one box. - {a}:{b}",
    "{a} vs {b} (1/9 to 9)",
]


@pytest.mark.parametrize("wording", WORDINGS)
@pytest.mark.parametrize(
    "names", [("Net merit", "Inbreeding", "Semen cost"), ("Milk yield", "Calving ease", "DPR")]
)
def test_headings_are_matched_by_their_words(run, wording, names):
    headings = [wording.format(a=a, b=b) for a, b in combinations(names, 2)]
    found, err = run(farms(headings))
    assert found == expect("a", "b", keys=STANDARD if "Inbreeding" in names else names), err
    assert "warning" not in err


def test_a_question_that_names_its_yardstick_first_is_turned_round(run):
    assert run(farms([f"Compared with {b}, how important is {a}?" for a, b in PAIRS]))[0] == expect("a", "b")


def test_a_question_about_what_matters_less_is_not_guessed_at(run):
    found, err = run(farms([f"How much less important is {a} than {b}?" for a, b in PAIRS]))
    assert found is None
    assert "No heading names a pair" in err


@pytest.mark.parametrize("import_ids", [True, False])
@pytest.mark.parametrize("form", ["csv", "tsv", "xlsx"])
def test_qualtrics_with_two_or_three_rows_of_headings(run, tmp_path, import_ids, form):
    named = {"RecipientFirstName": "Ann", "RecipientLastName": "Lee", "RecipientEmail": "ann@example.org"}
    responses = [
        [9, 9, 9, {"Status": "Survey Preview"}],
        [*RATIOS[0], named],
        RATIOS[1],
        [3, "", -99, {"Finished": 0}],
        ["", "", "", {"Finished": 0}],
        [9, 9, 9, {"Status": 8}],
    ]
    rows = qualtrics(QUESTIONS, responses, import_ids=import_ids)
    if form == "xlsx":
        with xlsxwriter.Workbook(tmp_path / "answers") as book:
            sheet = book.add_worksheet()
            for number, cells in enumerate(rows):
                sheet.write_row(number, 0, cells)
    found, err = run({"csv": rows, "tsv": as_csv(rows, "\t").encode("utf-16"), "xlsx": None}[form])
    assert found == expect("Ann Lee", "R_3")
    for words in ("a preview, a test or spam", "Too few pairs", "has no answers", '"IPAddress"'):
        assert words in err
    assert "look like answers" not in err


def test_older_qualtrics_and_surveymonkey_keep_their_wording_in_the_second_row(run):
    older = [["V1", "V8", *QUESTIONS], ["ResponseID", "StartDate", *QUESTIONS.values()]]
    assert run([*older, ["a", "2014-01-02", *RATIOS[0]]])[0] == expect("a")
    monkey = [
        ["Respondent ID", "Farm name", "Compare", "", ""],
        ["", "Open-Ended Response", *QUESTIONS.values()],
    ]
    assert run([*monkey, ["1180", "a", *RATIOS[0]]])[0] == expect("a")


@pytest.mark.parametrize(
    "answers",
    [
        [
            [
                "Net merit slightly more",
                "Net merit: moderately to strongly more",
                "Slightly favour inbreeding",
            ],
            ["Inbreeding is moderately more important than net merit", "They matter equally", "Inbreeding 3"],
        ],
        [["2 - Net merit", "4x net merit", "Inbreeding (2)"], ["3 Inbreeding", "1 (Equal)", "-3 Inbreeding"]],
        [
            ["Slightly more important", "4", "2"],
            ["Moderately less important", "Equal importance", "3 - Moderate"],
        ],
        [["A2", "A 4", "Left 2"], ["B3", "1", "A3"]],
    ],
)
def test_google_forms_with_answers_in_words(run, answers):
    questions = [f"Which matters more? [{a} vs {b}]" for a, b in PAIRS]
    found, err = run(google_form(questions, [["a", *answers[0]], ["b", *answers[1]]]))
    assert found == expect("a", "b"), err
    assert 'not used: "Timestamp", "Any comments?"' in err


@pytest.mark.parametrize("names", [("Net merit", "Inbreeding", "Semen cost"), ("Milk", "Type", "Health")])
def test_one_question_for_the_side_and_the_next_for_how_much(run, names):
    one, two, _ = names
    questions = [
        text
        for a, b in combinations(names, 2)
        for text in (f"Which is more important, {a} or {b}?", "By how much?")
    ]
    answers = [["a", one, 2, one, 4, two, "Slightly"], ["b", two, 3, "Equal", "", two, 3]]
    assert run(google_form(questions, answers))[0] == expect(
        "a", "b", keys=STANDARD if "Inbreeding" in names else names
    )
    found, err = run(google_form(questions, [["a", 1, 2, 1, 4, 2, 2]]))
    assert found is None
    assert "A code does not say which side" in err


def test_signs_are_a_question_until_the_person_says_which_side_a_minus_favours(run):
    signed = farms(QUESTIONS.values(), [[-2, -4, -2], [3, -1, "−3"]])
    found, err = run(signed)
    assert found is None
    assert "--minus-favours left or --minus-favours right" in err
    assert run(signed, "--minus-favours", "left")[0] == expect("a", "b")
    assert run(signed, "--minus-favours", "right")[0]["a"] == pytest.approx(
        dict(zip(STANDARD, FIRST[::-1], strict=True))
    )
    long = "respondent,left,right,ratio\nx,a,b,-3\n"
    assert run(long, "--minus-favours", "left")[0] == {"x": pytest.approx({"a": 0.75, "b": 0.25})}


@pytest.mark.parametrize(
    ("answers", "flags", "scale"),
    [([[8, 6, 8], [11, 9, 7]], [], "1-17"), ([[1, 3, 1], [-2, 0, 2]], ["--minus-favours", "right"], "steps")],
)
def test_places_and_steps_are_a_question_too(run, answers, flags, scale):
    found, err = run(farms(QUESTIONS.values(), answers), *flags)
    assert found is None
    assert f"--scale {scale}" in err
    assert run(None, *flags, "--scale", scale)[0] == expect("a", "b")


def test_a_line_of_nine_boxes_is_not_taken_for_ratios_without_a_word(run):
    answers = [[4, 3, 5], [6, 5, 4]]
    assert "No number favours the right" in run(farms(QUESTIONS.values(), answers))[1]
    assert run(farms([f"{a} or {b}? (1 = {a}, 9 = {b})" for a, b in PAIRS], answers))[0] is None
    assert run(None, "--scale", "1-9")[0]["b"] == expect("a", "b")["b"]


def test_city200_gives_the_matrix_that_ahpsurvey_prints_for_its_first_row(run):
    text = shared("ahp/ahpsurvey_city200.csv").read_text()
    assert run(text)[0] is None
    found, err = run(text, "--minus-favours", "left")
    printed = ["1/2", 2, "1/2", 6, 4, 4, 8, "1/4", 3, 8]  # above the diagonal, in the package's README
    pairs = combinations(["cult", "fam", "house", "jobs", "trans"], 2)
    long = [
        ["respondent", "left", "right", "ratio"],
        *(["1", *p, r] for p, r in zip(pairs, printed, strict=True)),
    ]
    assert (len(found), found["1"]) == (200, pytest.approx(run(long)[0]["1"]))
    assert "numbered from 1" in err


@pytest.mark.parametrize(
    "text",
    ['"","x_y","x_z","y_z"\n"7",2,4,2\n"9",0.333,1,3\n', '"x_y" "x_z" "y_z"\n"7" 2 4 2\n"9" 0.333 1 3\n'],
)
def test_row_names_from_r_name_the_respondents(run, text):
    assert run(text)[0] == expect("7", "9", keys="xyz")


def test_columns_are_said_by_heading_or_by_number(run):
    text = "Code,Q1,Q2,Q3,a_vs_b\n5,2,4,2,7\n6,1/3,1,3,7\n"
    said = ["#1=respondent", "q1=x_vs_y", "Q2=x vs z", "#4=y_vs_z", "a_vs_b=ignore"]
    assert run(text, *(f"--column={choice}" for choice in said))[0] == expect("5", "6", keys="xyz")
    assert 'No column is headed "Q9"' in run(text, "--column", "Q9=ignore")[1]
    assert 'not as "milk"' in run(text, "--column", "Q1=milk")[1]


def test_a_row_for_each_pair_takes_other_headings_too(run):
    weights = {"x": pytest.approx({"a": 0.75, "b": 0.25})}
    found, err = run("Farm name,Criterion A,Criterion B,Judgement,Note\nx,a,b,3,hello\n")
    assert (found, err.splitlines()[-1]) == (weights, 'not used: "Note"')
    assert "No column was found for ratio" in run("respondent,left,right,n\nx,a,b,3\n")[1]
    assert run(None, "--column", "n=ratio")[0] == weights


def test_an_unused_column_that_holds_answers_gets_a_warning(run):
    err = run("name,a_vs_b,a_vs_c,Q7,herd size\nx,2,4,2,300\ny,1/3,1,3,90\n")[1]
    assert "column Q7: This column is not used, but its cells look like answers" in err
    assert err.count("look like answers") == 1


def test_a_second_row_replaces_the_first_but_namesakes_stay_apart(run):
    found, err = run(f"Name,Email,{HEADINGS}\nAl,a@x.org,9,9,9\nal,a@x.org,2,4,2\nAl,b@x.org,1/3,1,3\n")
    assert found == expect("al (a@x.org)", "Al (b@x.org)")
    assert 'row 2, column Name, value "Al": This respondent answers again' in err


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("x,2,40,1/2", 'row 2, column net_merit_vs_semen_cost, value "40": A ratio runs from'),
        ("x,2,Strongly agree,1/2", "not an answer that can be read"),
        ("x,2,Net merit,1/2", "says by how much"),
        ("x,2,1 - Net merit extremely,1/2", "does not fit the words"),
        ("x,2,0,5,1/2\ny,2,4,2", "5 cells under 4 headings"),
        ("x,2,,", "Too few pairs"),
        ("", "no answers under the headings"),
    ],
)
def test_bad_input_names_its_cause(run, rows, cause):
    found, err = run(f"respondent,{HEADINGS}\n{rows}\n")
    assert found is None
    assert cause in err


@pytest.mark.parametrize(
    "text",
    [
        "Secret Farm,2,4,2\nOther,1/3,1,3\n",
        "Secret Farm,merit,cost,2\nSecret Farm,merit,type,1/3\n",
        "# Secret, a note, with, commas\n1,2,4,2\n",
        "Secret study\nwho,Q1,Q2\nSecret Farm,2,3\n",
        "who,Q1,Q2\nSecret Farm,Secret vs other,x\n",
    ],
)
def test_an_error_never_quotes_data_or_a_comment_as_the_headings(run, text):
    found, err = run(text)
    assert found is None
    assert "Secret" not in err


def test_namesakes_with_their_own_ids_are_two_people(run):
    found, err = run(f"id,region,{HEADINGS},Name\n1,n,2,4,2,Al\n2,s,1/3,1,3,Al\n")
    assert (found, "warning" in err) == (expect("Al (1)", "Al (2)"), False)


def test_another_question_with_versus_in_it_is_no_objective(run):
    found, err = run(f"Farm,Herd size vs last year,{HEADINGS}\na,Larger,2,4,2\nb,Smaller,1/3,1,3\n")
    assert (found, err.splitlines()[-1]) == (expect("a", "b"), 'not used: "Herd size vs last year"')


def test_a_misspelt_objective_shows_as_pairs_without_a_column(run):
    err = run("Farm,Milk vs Type,Milk vs Health,Tpye vs Health\na,2,1/4,2\n")[1]
    assert "No column was found for Milk vs Tpye, Type vs Health, Type vs Tpye." in err


@pytest.mark.parametrize(
    ("words", "ratio"),
    [
        ("Milk a little more", 2),
        ("Type somewhat more important", 1 / 3),
        ("Milk very much more important", 7),
    ],
)
def test_other_words_for_the_scale(run, words, ratio):
    weights = run(f"Farm,Milk vs Type\na,{words}\n")[0]["a"]
    assert weights["Milk"] / weights["Type"] == pytest.approx(ratio)


@pytest.mark.parametrize(
    "text",
    [
        "respondent,left,right,ratio,2026\nx,a,b,3,1\n",
        "# respondent,left,right,ratio\nx,a,b,3\n",
        "respondent left right ratio\nx a b 3,0\nx b a 0,333\nx a a 1,0\n",
    ],
)
def test_odd_headings_over_a_row_for_each_pair_still_read(run, text):
    assert run(text)[0] == {"x": pytest.approx({"a": 0.75, "b": 0.25})}


def test_a_pair_of_any_objectives_with_numbers_off_the_scale_is_a_fault(run):
    assert 'value "40": A ratio runs from' in run("Farm,Milk vs Type\na,40\n")[1]
