"""A table with a row for each respondent and a column for each pair."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from herds.files import Notice
from herds.files.grids import Line
from herds.files.reading import ROW_TOO_LONG, TOTAL_SKIPPED, refusal
from herds.files.records import reason_of
from surveys.ahp.objectives import ObjectiveSpec
from surveys.ahp.priorities import JudgmentError, Pair, check, ratio_of
from surveys.ahp.scale import STRONGEST, spell
from surveys.answer_files import scales
from surveys.answer_files.answer_cells import CellAnswer, is_blank, read_cell
from surveys.answer_files.answer_records import AnswerChoices, AnswerLog, Respondent
from surveys.answer_files.answer_tables import SHOWN, AnswerTable, Heading
from surveys.answer_files.respondent_columns import TRIALS, Identity
from surveys.answer_files.wide_columns import PairColumn, WideColumns
from wording import Sentence, Severity, joined

TOO_MANY_ROWS = Sentence(
    "answers.too_many_rows",
    Severity.ERROR,
    "The file has more than {count:,} row of answers. Split it.",
    "The file has more than {count:,} rows of answers. Split it.",
)
ROWS_LIKE_THIS = Sentence(
    "answers.rows_like_this", Severity.NOTE, "Rows like this: {rows:,} (also {others})."
)
TRIAL_LEFT_OUT = Sentence(
    "answers.trial_left_out", Severity.NOTE, "This is a preview, a test or spam, and is left out."
)
ROW_WITHOUT_ANSWERS = Sentence(
    "answers.row_without_answers", Severity.NOTE, "This row has no answers, and is left out."
)
CODE_FOR_SIDE = Sentence(
    "answers.code_for_side",
    Severity.ERROR,
    "A code does not say which side was chosen. Export the answers as text.",
)
ROW_DIFFERS = Sentence(
    "answers.row_differs", Severity.ERROR, "This row has already given {ratio} for {left} against {right}."
)
STRENGTH_OFF_SCALE = Sentence(
    "answers.strength_off_scale", Severity.ERROR, "How much more one side matters runs from 1 to 9."
)
NO_STRENGTH = Sentence(
    "answers.no_strength",
    Severity.ERROR,
    "This names a side, but neither it nor the next column says by how much.",
)
TOO_FEW_PAIRS = Sentence(
    "answers.too_few_pairs",
    Severity.WARNING,
    "Too few pairs are answered to give weights, so this row is left out.",
)
PAIR_UNANSWERED = Sentence(
    "answers.pair_unanswered", Severity.WARNING, "A pair is unanswered, so the weights rest on the others."
)
ROW_NAMES_NOBODY = Sentence(
    "answers.row_names_nobody", Severity.NOTE, "This row names nobody, so it goes by its number."
)
ANSWERS_AGAIN = Sentence(
    "answers.answers_again",
    Severity.WARNING,
    "This respondent answers again further down, and only their last row counts.",
)
NO_NAMES = Sentence(
    "answers.no_names",
    Severity.WARNING,
    "No column names the respondents, so they are numbered from 1. If one does, say which, on the import "
    "page or with --column HEADING=respondent.",
)

MOST_ROWS = 100_000
MOST_CELLS = 10_000_000
SUMMARY = re.compile(
    r"(grand )?totals?|averages?|(geo(metric)? ?)?means?|median|sum|count|promedios?|mediana|suma",
    re.IGNORECASE,
)


def read_wide(
    sheet: AnswerTable, specs: Sequence[ObjectiveSpec], choices: AnswerChoices, log: AnswerLog
) -> tuple[list[str], list[Respondent]]:
    most = min(MOST_ROWS, MOST_CELLS // len(sheet.headings))
    lines = list(islice(sheet.body(), most + 1))
    if len(lines) > most:
        raise refusal(TOO_MANY_ROWS(most), sheet.grid.file)
    layout = WideColumns(sheet, [cells for _, cells in lines], specs, choices)
    log.columns = layout.account()
    for fault in layout.faults:
        log.faults.add(fault)
    log.stop_on_faults()
    if sheet.encoding_doubt:
        log.warnings.add(sheet.encoding_doubt)
    layout.warn_of_spare_columns(log)
    return layout.objectives.keys, _RespondentRows(layout, choices, log).read(lines)


class _RespondentRows:
    def __init__(self, layout: WideColumns, choices: AnswerChoices, log: AnswerLog) -> None:
        self.layout, self.choices, self.log = layout, choices, log
        self.file = layout.sheet.grid.file
        self._answers: dict[tuple[str, Pair], CellAnswer] = {}
        self._remarks: defaultdict[str, list[Notice]] = defaultdict(list)

    def read(self, lines: list[Line]) -> list[Respondent]:
        kept = [(count, line) for count, line in enumerate(lines, start=1) if self._is_response(line)]
        numbers = self._numbers([line for _, line in kept])
        scales.ask_about_signs(numbers, self.choices, self.log)
        scales.ask_about_scale(numbers, self.layout.legend(), self.choices, self.log)
        if self.log.questions:
            self.log.stop_on_faults()
        rows = [
            (self.layout.people.identify(line[1], count), line, self._judgments(line)) for count, line in kept
        ]
        self.log.stop_on_faults()
        respondents = self._respondents(rows)
        for message, places in self._remarks.items():
            others = ", ".join(str(place.row) for place in places[1:11]) + (", …" if places[11:] else "")
            more = ROWS_LIKE_THIS(rows=len(places), others=others) if others else ""
            notice = replace(places[0], message=joined([message, more]) if more else message)
            (self.log.warnings if respondents else self.log.faults).add(notice)
        return respondents

    def _is_response(self, line: Line) -> bool:
        row, cells = line
        width = len(self.layout.sheet.headings)
        if any(cells[width:]):
            message = ROW_TOO_LONG(width, cells=len(cells), delimiter=self.layout.sheet.grid.delimiter)
            self.log.faults.add(Notice(message, self.file, row))
            return False
        cells.extend([""] * (width - len(cells)))
        if any(TRIALS.fullmatch(cells[at].lower()) for at in self.layout.trials):
            reason = TRIAL_LEFT_OUT()
        elif SUMMARY.fullmatch(cells[0]) or (cells[0].startswith("#") and not any(cells[1:])):
            reason = TOTAL_SKIPPED()
        elif all(is_blank(cells[comparison.heading.at]) for comparison in self.layout.comparisons):
            reason = ROW_WITHOUT_ANSWERS()
        else:
            return True
        self._remarks[reason].append(Notice("", self.file, row))
        return False

    def _numbers(self, lines: list[Line]) -> dict[float, Notice]:
        numbers: dict[float, Notice] = {}
        for line in lines:
            for comparison in self.layout.comparisons:
                if comparison.strength:
                    continue
                try:
                    number = self._answer(line, comparison.heading, comparison.pair).number
                except ValueError:
                    continue  # reported with the other faults of its row
                if number is not None and number not in numbers:
                    numbers[number] = self._place(line, comparison.heading)
        return numbers

    def _answer(self, line: Line, heading: Heading, pair: Pair) -> CellAnswer:
        cell = line[1][heading.at]
        if (cell, pair) not in self._answers:
            answer = CellAnswer() if is_blank(cell) else read_cell(cell, pair, self.layout.objectives)
            self._answers[cell, pair] = answer
        return self._answers[cell, pair]

    def _judgments(self, line: Line) -> dict[Pair, float]:
        judgments: dict[Pair, float] = {}
        for comparison in self.layout.comparisons:
            heading, (left, right) = comparison.heading, comparison.pair
            try:
                answer = self._answer(line, heading, comparison.pair)
                if comparison.strength and answer.number is not None:
                    raise ValueError(CODE_FOR_SIDE())
                if comparison.strength and answer.side is not None and answer.strength is None:
                    heading = comparison.strength
                    answer = self._with_strength(answer, line, comparison, heading)
                ratio = self._ratio(answer)
                earlier = ratio_of(judgments, left, right)
                if ratio and earlier and not math.isclose(earlier, ratio, rel_tol=0.01):
                    raise ValueError(ROW_DIFFERS(ratio=spell(earlier), left=left, right=right))
            except ValueError as error:
                self.log.faults.add(self._place(line, heading, reason_of(error)))
            else:
                if ratio and not earlier:
                    judgments[left, right] = ratio
        return judgments

    def _with_strength(
        self, side: CellAnswer, line: Line, comparison: PairColumn, heading: Heading
    ) -> CellAnswer:
        much = self._answer(line, heading, comparison.pair)
        strength = much.strength if much.number is None else much.number
        if strength is None:
            return CellAnswer()
        if not 1 <= strength <= STRONGEST:
            raise ValueError(STRENGTH_OFF_SCALE())
        return CellAnswer(side=side.side, strength=strength)

    def _ratio(self, answer: CellAnswer) -> float | None:
        if answer.number is not None:
            return scales.as_ratio(answer.number, self.choices)
        if answer.strength is not None:
            return 1 / answer.strength if answer.side else float(answer.strength)
        if answer.side is not None:
            raise ValueError(NO_STRENGTH())
        return None

    def _respondents(self, rows: list[tuple[Identity, Line, dict[Pair, float]]]) -> list[Respondent]:
        keys = self.layout.objectives.keys
        asked = len({frozenset(comparison.pair) for comparison in self.layout.comparisons})
        try:
            check(keys, {(min(c.pair), max(c.pair)): 1 for c in self.layout.comparisons})
        except JudgmentError as error:
            raise refusal(reason_of(error), self.file) from error
        marks = defaultdict(set)
        for who, _, _ in rows:
            marks[who.name.casefold()].add(who.mark)
        found: dict[str, Respondent] = {}
        for who, line, judgments in rows:
            place = Notice("", self.file, line[0])
            if who.at is not None:
                place = self._place(line, self.layout.sheet.headings[who.at])
            try:
                check(keys, judgments)
            except JudgmentError:
                self._remarks[TOO_FEW_PAIRS()].append(place)
                continue
            if len(judgments) < asked:
                self._remarks[PAIR_UNANSWERED()].append(place)
            name = who.name
            if who.mark and len(marks[name.casefold()] - {""}) > 1:  # namesakes
                name = f"{name} ({who.mark})"
            elif who.at is None and self.layout.people.kinds:
                name = f"Row {line[0]}"
                self._remarks[ROW_NAMES_NOBODY()].append(place)
            if earlier := found.get(name.casefold()):
                message = ANSWERS_AGAIN()
                self._remarks[message].append(earlier.place)
            found[name.casefold()] = Respondent(name, place, judgments, who.aliases, who.numbered)
        if found and not self.layout.people.kinds:
            message = NO_NAMES()
            self.log.warnings.add(Notice(message, self.file))
        return list(found.values())

    def _place(self, line: Line, heading: Heading, message: str = "") -> Notice:
        column = heading.shown or f"#{heading.at + 1}"
        return Notice(message, self.file, line[0], column, line[1][heading.at][:SHOWN])
