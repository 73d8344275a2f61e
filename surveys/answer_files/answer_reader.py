"""Tells which of the two layouts a file has, and reads it."""

from collections.abc import Sequence

from herds.files import InputError, Notice, Reading, Source
from herds.files.reading import refusal
from surveys.ahp.objectives import ObjectiveSpec
from surveys.answer_files.answer_records import (
    COLUMNS,
    AnswerChoices,
    AnswerFile,
    AnswerLog,
    AnswersError,
    Respondent,
)
from surveys.answer_files.answer_tables import AnswerTable, sheets
from surveys.answer_files.long import long_columns, read_long
from surveys.answer_files.wide import read_wide
from surveys.answer_files.wide_columns import WideColumns
from wording import Listing, Sentence, Severity, joined

LAYOUTS = Sentence(
    "answers.layouts",
    Severity.NOTE,
    "A file of answers has a column for each pair, headed like net_merit_vs_inbreeding, or the columns "
    "respondent, left, right and ratio.",
)
NO_ANSWERS = Sentence("answers.no_answers", Severity.ERROR, "There are no answers under the headings.")
OTHER_TABLES = Sentence(
    "answers.other_tables", Severity.WARNING, "Only this table is read. These hold answers too: {tables}."
)
CHOOSE_SHEET = Sentence(
    "answers.choose_sheet", Severity.NOTE, "Choose the sheet on the import page or with --sheet."
)
NO_SUCH_HEADING = Sentence("answers.no_such_heading", Severity.ERROR, 'No column is headed "{heading}".')
NO_HEADINGS = Sentence("answers.no_headings", Severity.ERROR, "No row of headings was found.")
COLUMNS_NEEDED = Sentence(
    "answers.columns_needed",
    Severity.ERROR,
    "No column was found for {keys}. Rename a heading, or say which it is, on the import page or with "
    "--column HEADING={key}.",
)
NO_PAIRS = Sentence("answers.no_pairs", Severity.ERROR, "No heading names a pair of objectives.")
SAY_PAIRS = Sentence(
    "answers.say_pairs",
    Severity.NOTE,
    "Say what each column compares, on the import page or with --column HEADING=A_vs_B.",
)

NO_CHOICES = AnswerChoices()


def read_answers(
    source: Source, specs: Sequence[ObjectiveSpec] = (), choices: AnswerChoices = NO_CHOICES
) -> Reading[AnswerFile]:
    """Raises AnswersError with every fault. What it returns gives weights for each respondent."""
    log = AnswerLog()
    try:
        keys, respondents = _read(source, specs, choices, log)
        log.stop_on_faults()
        if not respondents:
            raise refusal(NO_ANSWERS(), source.name)
    except InputError as error:
        raise AnswersError(error.faults, log.columns, log.questions) from error
    return log.finish(AnswerFile(keys, respondents, tuple(log.columns), tuple(log.doubts)))


def _read(
    source: Source, specs: Sequence[ObjectiveSpec], choices: AnswerChoices, log: AnswerLog
) -> tuple[list[str], list[Respondent]]:
    found = sheets(source, choices)
    long = [sheet for sheet in found if len(long_columns(sheet, choices)) == len(COLUMNS)]
    if long:
        best = max(long, key=lambda sheet: bool(sheet.sample))
        _check_chosen(best, choices, log)
        return read_long(source, best, specs, choices, log)
    pairs = [(sheet, _pair_columns(sheet, specs, choices)) for sheet in found]
    wide = [(sheet, count) for sheet, count in pairs if count]
    if not wide:
        raise _no_layout(source, found, specs, choices, log)
    best = max(wide, key=lambda item: (bool(item[0].sample), item[0].full, item[1]))[0]
    _check_chosen(best, choices, log)
    if others := {sheet.grid.file for sheet, _ in wide if sheet.sample} - {best.grid.file}:
        message = OTHER_TABLES(tables=", ".join(sorted(others)))
        if best.grid.sheet:
            message = joined([message, CHOOSE_SHEET()])
        log.doubt(Notice(message, best.grid.file))
    return read_wide(best, specs, choices, log)


def _pair_columns(sheet: AnswerTable, specs: Sequence[ObjectiveSpec], choices: AnswerChoices) -> int:
    """A title or a remark may name a pair too, so a row that is not the first full one needs two."""

    def count(said: AnswerChoices) -> int:
        layout = WideColumns(sheet, sheet.sample, specs, said)
        return len(layout.comparisons) + len(layout.faults)

    return count(choices) if sheet.full or count(NO_CHOICES) > 1 else 0


def _check_chosen(sheet: AnswerTable, choices: AnswerChoices, log: AnswerLog) -> None:
    for name in choices.columns:
        if not any(heading.goes_by(name.strip()) for heading in sheet.headings):
            log.faults.add(Notice(NO_SUCH_HEADING(heading=name), sheet.grid.file))


def _no_layout(
    source: Source,
    found: list[AnswerTable],
    specs: Sequence[ObjectiveSpec],
    choices: AnswerChoices,
    log: AnswerLog,
) -> InputError:
    headed = [sheet for sheet in found if sheet.full and len(sheet.headings) > 1]
    if not headed:
        return refusal(joined([NO_HEADINGS(), LAYOUTS()]), source.name)
    sheet = max(headed, key=lambda sheet: (len(long_columns(sheet, choices)), len(sheet.headings)))
    _check_chosen(sheet, choices, log)
    long = long_columns(sheet, choices)
    if {"left", "right"} & set(long):
        uses = {heading.at: key for key, heading in long.items()}
        log.columns = [h.used_as(uses.get(h.at, "")) for h in sheet.headings if h.texts]
        missing = [key for key in COLUMNS if key not in long]
        message = COLUMNS_NEEDED(keys=Listing(missing, either=True), key=missing[0])
    else:
        log.columns = WideColumns(sheet, sheet.sample, specs, choices).account()
        message = joined([NO_PAIRS(), LAYOUTS(), SAY_PAIRS()])
    return InputError([*log.faults.listed(), Notice(message, sheet.grid.file)])
