"""A table with a row for each pair that a respondent compared."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress

from herds.files import Choices, Notice, Row, Source, parse_ratio, read_rows
from herds.files.numbers import NO_VALUE
from herds.files.records import reason_of
from herds.files.words import plain
from surveys.ahp.objectives import ObjectiveSpec
from surveys.ahp.priorities import JudgmentError, check, ratio_of
from surveys.ahp.scale import spell
from surveys.answer_files import respondent_columns, scales
from surveys.answer_files.answer_records import COLUMNS, AnswerChoices, AnswerLog, Respondent
from surveys.answer_files.answer_tables import AnswerTable, Heading
from surveys.answer_files.names import SELF_COMPARISON, Objectives, one_line
from wording import Sentence, Severity

NO_RESPONDENT = Sentence("answers.no_respondent", Severity.ERROR, "The respondent is missing.")
NO_RATIO = Sentence(
    "answers.no_ratio", Severity.WARNING, "There is no ratio, so this pair counts as unanswered."
)
RESPONDENT_DIFFERS = Sentence(
    "answers.respondent_differs",
    Severity.ERROR,
    "{respondent} has already given {ratio} for {left} against {right}.",
)

_THING = "(objetivo|criterio|objective|criterion|criteria|item|option|attribute|factor|trait|side)"
SPELLINGS = {
    "left": re.compile(rf"{_THING}?(left|first|izquierd[oa]){_THING}?|{_THING}[a1]"),
    "right": re.compile(rf"{_THING}?(right|second|derech[oa]){_THING}?|{_THING}[b2]"),
    "ratio": re.compile(
        r"(saaty|ahp|pairwise)?(ratio|judge?ment|value|score|answer|rating|comparison)(value)?"
        r"|razon|valor|respuesta|comparacion"
    ),
}


def long_columns(sheet: AnswerTable, choices: AnswerChoices) -> dict[str, Heading]:
    """Those of COLUMNS that the sheet has: as the person says, else by that very name, else by its words."""
    chosen = sheet.chosen(choices)
    found = {name.lower(): sheet.headings[at] for at, name in chosen.items() if name.lower() in COLUMNS}
    free = [heading for heading in sheet.headings if heading.texts and heading.at not in chosen]
    for key in COLUMNS:
        exact = [heading for heading in free if plain(heading.texts[0]) == key]
        if key == "respondent":
            kinds = {
                h.at: kind
                for h in free
                if (kind := respondent_columns.kind_of(h)) and not kind.endswith("st name")
            }
            alike = [sheet.headings[at] for at in respondent_columns.People(kinds).kinds]
        else:
            alike = [heading for heading in free if SPELLINGS[key].fullmatch(plain(heading.texts[0]))]
        if exact or alike:
            found.setdefault(key, (exact or alike)[0])
    return found


def read_long(
    source: Source, sheet: AnswerTable, specs: Sequence[ObjectiveSpec], choices: AnswerChoices, log: AnswerLog
) -> tuple[list[str], list[Respondent]]:
    found = long_columns(sheet, choices)
    uses = {heading.at: key for key, heading in found.items()}
    log.columns = [h.used_as(uses.get(h.at, "")) for h in sheet.headings if h.texts]
    names = {key: key if plain(h.texts[0]) == key else h.texts[0] for key, h in found.items()}
    table = read_rows(
        source,
        list(names.values()),
        Choices(sheet=choices.sheet and sheet.grid.sheet, encoding=choices.encoding),
    )
    for warning in table.warnings:
        log.warnings.add(warning)
    rows = _PairRows(names, Objectives(specs), choices, log)
    scales.ask_about_signs(rows.numbers(table.records), choices, log)
    log.stop_on_faults()
    for row in table.records:
        if fault := rows.add(row):
            log.faults.add(fault)
    log.stop_on_faults()
    for respondent in rows.respondents.values():
        try:
            check(rows.objectives.keys, respondent.judgments)
        except JudgmentError as error:
            log.faults.add(respondent.notice(reason_of(error)))
    return rows.objectives.keys, list(rows.respondents.values())


class _PairRows:
    def __init__(
        self, names: dict[str, str], objectives: Objectives, choices: AnswerChoices, log: AnswerLog
    ) -> None:
        self.names, self.objectives, self.choices, self.log = names, objectives, choices, log
        self.respondents: dict[str, Respondent] = {}

    def numbers(self, rows: Sequence[Row]) -> dict[float, Notice]:
        column = self.names["ratio"]
        first: dict[str, Row] = {}
        for row in rows:
            first.setdefault(row.cells[column], row)
        numbers: dict[float, Notice] = {}
        for cell, row in first.items():
            with suppress(ValueError):
                numbers.setdefault(parse_ratio(cell), row.notice(column, ""))
        return numbers

    def add(self, row: Row) -> Notice | None:
        def notice(key: str, message: str) -> Notice:
            return row.notice(self.names[key], message)

        cells = {key: row.cells[name] for key, name in self.names.items()}
        if not (name := one_line(cells["respondent"])):
            return notice("respondent", NO_RESPONDENT())
        respondent = self.respondents.setdefault(name.casefold(), Respondent(name, notice("respondent", "")))
        pair = []
        for side in ("left", "right"):
            known = self.objectives.known(cells[side]) if self.objectives.fixed else ""
            try:
                pair.append(self.objectives.key(known or cells[side]))
            except ValueError as error:
                return notice(side, reason_of(error))
        left, right = pair
        if cells["ratio"].lower() in NO_VALUE:
            self.log.warnings.add(notice("ratio", NO_RATIO()))
            return None
        try:
            ratio = scales.as_ratio(parse_ratio(cells["ratio"]), self.choices)
        except ValueError as error:
            return notice("ratio", reason_of(error))
        if left == right:  # the diagonal of a whole matrix
            return None if ratio == 1 else notice("right", SELF_COMPARISON())
        earlier = ratio_of(respondent.judgments, left, right)
        if earlier is None:
            respondent.judgments[left, right] = ratio
        elif not math.isclose(earlier, ratio, rel_tol=0.01):
            return notice(
                "ratio",
                RESPONDENT_DIFFERS(respondent=respondent.id, ratio=spell(earlier), left=left, right=right),
            )
        return None
