"""One cell as an answer: a number, or the words of a choice."""

import re
from dataclasses import dataclass

from herds.files import parse_ratio
from herds.files.numbers import NO_VALUE
from surveys.ahp.priorities import Pair
from surveys.answer_files.names import Objectives, words
from wording import Sentence, Severity

NOT_AN_ANSWER = Sentence(
    "answers.not_an_answer",
    Severity.ERROR,
    'This is not an answer that can be read. Write a number, or words such as "{objective} strongly more '
    'important".',
)
NUMBER_AGAINST_WORDS = Sentence(
    "answers.number_against_words",
    Severity.ERROR,
    "The number does not fit the words or the scale of 1 to 9. Leave only one.",
)

UNANSWERED = NO_VALUE | {"-99", "don't know", "don’t know", "not sure", "no answer", "no opinion", "skipped"}
UNANSWERED |= {"no sé", "no se", "no sabe", "sin respuesta", "sin opinión"}
SPANISH = {
    word: english.split()
    for english, spanish in {
        "equal": "igual iguales igualmente mismo misma indiferente",
        "slightly": "apenas ligeramente levemente poco",
        "moderately": "moderadamente moderada moderado algo",
        "strongly": "mucho fuerte fuertemente",
        "very strongly": "muchisimo",
        "extremely": "extremadamente extrema extremo absolutamente",
        "very": "muy",
        "more": "mas",
        "less": "menos",
        "left": "izquierda primero primera",
        "right": "derecha segundo segunda",
        "": "es son el la lo los un de que y entre ambos ambas tener mayor menor veces opcion lado "
        "importa importan importante importantes importancia prefiero",
    }.items()
    for word in spanish.split()
}
STRENGTHS = {
    1: "equal equally same neither indifferent",
    2: "slight slightly little weak weakly",
    3: "moderate moderately somewhat",
    5: "strong strongly much",
    9: "extreme extremely absolute absolutely",
}
STRENGTH_OF = {word: strength for strength, names in STRENGTHS.items() for word in names.split()}
SIDE_WORDS = {"left": 0, "first": 0, "right": 1, "second": 1}
LETTERS = {"a": 0, "b": 1}
GLUE = re.compile(
    r"\*|a|is|are|the|they|both|and|of|to|as|for|than|over|very|more|less|higher|lower|times|x|about|option|side"
    r"|important|importance|matters?|prefer(s|red|ence)?|favou?r(s|ed)?"
)
NUMBER = re.compile(r"(?<![^\W_])[-−+]?\d+(?:[./]\d+)?(?=x?\b)")


@dataclass(frozen=True)
class CellAnswer:
    number: float | None = None  # a bare number, whose meaning depends on the file's scale
    side: int | None = None  # the favoured one: 0 for the left and 1 for the right
    strength: float | None = None  # 1 to 9, given in words or beside a side


def is_blank(cell: str) -> bool:
    return cell.lower() in UNANSWERED


def read_cell(cell: str, pair: Pair, objectives: Objectives) -> CellAnswer:
    """Raises ValueError with the reason."""
    if (answer := _in_words(cell, pair, objectives)) is not None:
        return answer
    try:
        return CellAnswer(number=parse_ratio(cell))
    except ValueError:
        if any(map(str.isdigit, cell)) and len(words(cell)) < 4 and not re.search(r"[^\W\d]{4}", cell):
            raise
        raise ValueError(NOT_AN_ANSWER(objective=pair[0])) from None


def _in_words(cell: str, pair: Pair, objectives: Objectives) -> CellAnswer | None:
    if not any(map(str.isalpha, cell)):
        return None
    if not objectives.mentions(cell, pair)[0]:
        cell = re.sub(r"^([ABab])(\d)$", r"\1 \2", cell)
    named, rest = objectives.mentions(cell, pair)
    rest = [english for word in rest for english in SPANISH.get(word, [word])]
    numbers = NUMBER.findall(cell) if any(re.fullmatch(r"\d+x?", word) for word in rest) else []
    rest = [word for word in rest if not re.fullmatch(r"\d+x?", word)]
    sides = [pair.index(key) for key in named]
    markers = SIDE_WORDS if named or "little" in rest else SIDE_WORDS | LETTERS
    sides += [markers[word] for word in rest if word in markers]
    others = [w for w in rest if not (w in markers or w in STRENGTH_OF or GLUE.fullmatch(w))]
    if others:  # perhaps a short name, as "cost" for the semen cost
        if sides or not (key := objectives.known(" ".join(others))) or key not in pair:
            return None
        sides = [pair.index(key)]
    strength = _strength(rest)
    if len(numbers) > 1 or not (sides or strength or {"more", "less"} & set(rest)):
        return None
    if numbers:
        number = abs(parse_ratio(numbers[0]))
        number = 1 / number if 0 < number < 1 else number
        if strength != 1 and (not 1 <= number <= 9 or (strength and abs(number - strength) > 1)):
            raise ValueError(NUMBER_AGAINST_WORDS())
        if not sides and "more" not in rest and "less" not in rest and strength != 1:
            return CellAnswer(number=parse_ratio(numbers[0]))  # "5 - Strong": the words add nothing
        strength = 1 if strength == 1 else number
    if "less" in rest:
        return CellAnswer(side=1 - sides[0] if sides else 1, strength=strength)
    return CellAnswer(side=sides[0] if sides else None, strength=strength)


def _strength(rest: list[str]) -> float | None:
    """Two grades, as in "moderately to strongly", mean the step between them."""
    grades = [
        7 if STRENGTH_OF[word] == 5 and before == "very" else STRENGTH_OF[word]
        for before, word in zip(["", *rest], rest, strict=False)
        if word in STRENGTH_OF
    ]
    return sum(grades) / len(grades) if grades else None
