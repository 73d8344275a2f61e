"""Each animal's results for recessive defects, from every column that has some."""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

from herds.files.defects import DEFECTS, code_of, defect_named
from herds.files.file_table import RECESSIVE, FileTable
from herds.files.formats import AISS
from herds.files.numbers import NO_VALUE
from herds.files.reading import Question, for_rows
from herds.files.recessive_cells import MINUS, RESULT_WORDS, Said, read_list, read_result, standard
from herds.files.words import plain
from wording import Listing, Sentence, Severity, phrase

CODE_IGNORED = Sentence(
    "files.code_ignored", Severity.SERIOUS, "{code} is not a code that Sireweb knows. It is ignored."
)
CODE_TAKEN = Sentence(
    "files.code_taken",
    Severity.WARNING,
    "{code} is not a code that Sireweb knows. It is taken as a recessive of that name.",
)
WHICH_RESULT = Sentence(
    "files.which_result",
    Severity.ERROR,
    "What does this say of {recessives}: free, carrier, affected or untested? Answer on the upload page, "
    'or as in --cell "{cell}=free".',
)
WHICH_RECESSIVES = Sentence(
    "files.which_recessives",
    Severity.ERROR,
    "Which recessives does this mean? Write JH1C for a carrier and JH1F for an animal tested free. Answer "
    'on the upload page, or as in --cell "{cell}=JH1C".',
)

ANSWERS = {
    "free": phrase("Tested free"),
    "carrier": phrase("Carrier"),
    "affected": phrase("Two copies"),
    "untested": phrase("Not tested"),
}
# As headings these more often mean milk fever, days pregnant and the like.
OTHERWISE_TRAITS = {"mf", "dp", "bl", "cv", "cn", "ll", "xi"}
DECIMAL = re.compile(r"[-+]?\d*[.,]\d*[1-9]\d*%?|-\d+|\d{2,}")


def recessives(table: FileTable, breeds: list[str]) -> list[dict[str, int]]:
    """Where two columns differ, the one with more copies is believed."""
    results: list[dict[str, int]] = [{} for _ in table.rows]
    typed = table.format != AISS
    swiss = [breed == "BS" for breed in breeds]
    for position in table.all_positions("carrier"):
        for is_swiss in set(swiss):
            indexes = [index for index, found in enumerate(swiss) if found == is_swiss]
            read = partial(read_list, swiss=is_swiss, takes_unlisted=typed)
            _add(table, position, indexes, read, results)
    for position, code in result_columns(table).items():
        table.uses[position] = RECESSIVE + code
        _add(table, position, range(len(results)), _result_reader(table, position, code), results)
    return results


def result_columns(table: FileTable) -> dict[int, str]:
    """The columns that are each about one defect, with its code."""
    told = {at: name for at, name in table.told.items() if name in DEFECTS or code_of(name)}
    named = {at: code for at in table.other_positions() if (code := defect_named(table.headings[at]))}
    filled = {at: {cell for cell in set(table.column(at)) if cell.lower() not in NO_VALUE} for at in named}
    sure = {
        at: code
        for at, code in named.items()
        if len(plain(table.headings[at])) > 2 and not _holds_a_trait(filled[at])
    }

    def holds_results(at: int) -> bool:
        cells = filled[at]
        if 2 * sum(not read_result(cell, named[at]).doubt for cell in cells) <= len(cells):
            return False
        if not all(cell.removesuffix(".0").isdigit() for cell in cells):
            return not any(map(DECIMAL.fullmatch, cells))
        counts = all(not read_result(cell, named[at]).doubt for cell in cells)
        return counts and (bool(sure) or plain(table.headings[at]) not in OTHERWISE_TRAITS)

    return told | {at: code for at, code in named.items() if at in sure or holds_results(at)}


def answer_key(text: str) -> str:
    """One answer settles what a minus sign means after any defect."""
    return "-minus" if MINUS.fullmatch(text.strip()) else " ".join(text.casefold().split())


def _holds_a_trait(cells: set[str]) -> bool:
    return 2 * sum(bool(DECIMAL.fullmatch(cell)) for cell in cells) > len(cells)


def _result_reader(table: FileTable, position: int, code: str) -> Callable[[str], Said]:
    cells = {cell.upper() for cell in set(table.column(position))}
    heading = plain(table.headings[position])
    asks_if_free = "free" in heading or "libre" in heading
    # T is "tested free" to a breed association and "true" to R. A dash is a blank, unless plus signs occur.
    unclear = {"T"} if {"T", "F"} <= cells else set()
    unclear |= {"-"} if "+" in cells else set()
    unclear |= {"NO", "N", "FALSE", "FALSO", "F", "0", "1"} if asks_if_free else set()

    def read(cell: str) -> Said:
        if cell.upper() in unclear:
            return Said(doubt=cell, subjects=[code])
        if asks_if_free and standard(cell) in ("YES", "Y", "TRUE", "T", "X", "S"):
            return Said({code: 0})
        # To a breed association, S is a homozygote.
        return read_result("YES" if cell.upper() == "S" and "portador" in heading else cell, code)

    return read


def _add(
    table: FileTable,
    position: int,
    indexes: Iterable[int],
    read: Callable[[str], Said],
    results: list[dict[str, int]],
) -> None:
    column = table.column(position)
    rows: dict[str, list[int]] = {}
    for index in indexes:
        rows.setdefault(column[index], []).append(index)
    unlisted: dict[str, list[int]] = {}
    open_questions: dict[str, tuple[Question, list[int]]] = {}
    for cell, places in rows.items():
        said = read(cell)
        if said.doubt:
            question = _question(table, said)
            if answered := _answered(said, question.answer):
                said = answered
            else:
                open_questions.setdefault(answer_key(said.doubt), (question, []))[1].extend(places)
        for word in said.unlisted:
            unlisted.setdefault(word, []).extend(places)
        for index in places:
            result = results[index]
            for code, copies in said.results.items():
                result[code] = max(copies, result.get(code, 0))
    for question, places in open_questions.values():
        table.fault(min(places), position, for_rows(_asking(question), len(places)))
    unknown = CODE_IGNORED if table.format == AISS else CODE_TAKEN
    for word, places in unlisted.items():
        table.warn(sorted(places), position, unknown(code=word))


def _question(table: FileTable, said: Said) -> Question:
    key = answer_key(said.doubt)
    answers = {answer_key(text): answer for text, answer in table.choices.cells.items()}
    question = Question(said.doubt, said.subjects, answers.get(key, ""))
    table.log.unclear.setdefault(key, question)
    return question


def _answered(said: Said, answer: str) -> Said | None:
    """The answer is one result for the defects in doubt, or the cell written out clearly."""
    word = plain(standard(answer)).upper()
    settled = replace(said, results=dict(said.results), doubt="")
    if word in RESULT_WORDS and (said.subjects or RESULT_WORDS[word] is None):
        for code in said.subjects:
            settled.add(code, RESULT_WORDS[word])
        return settled
    written = read_list(answer)
    if not answer or written.doubt:
        return None
    return replace(settled, results=settled.results | written.results, unlisted=written.unlisted)


def _asking(question: Question) -> str:
    cell = " ".join(question.text.split())
    if question.subjects:
        return WHICH_RESULT(recessives=Listing(question.subjects, len(DEFECTS)), cell=cell)
    return WHICH_RECESSIVES(cell=cell)
