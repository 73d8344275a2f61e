"""Tells from a heading's words which two objectives it compares."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import islice

from surveys.ahp.priorities import Pair
from surveys.answer_files.names import HUMP, LONGEST_TEXT, Objectives, Words, words

_GAP = r"[\s_.\-]"
VERSUS = re.compile(
    rf"{_GAP}+(?:vs?|v/s|versus|against|compared{_GAP}(?:to|with)|relative{_GAP}to"
    rf"|contra|frente{_GAP}al?|comparad[oa]{_GAP}con){_GAP}+"
    r"|(?-i:(?<=[a-z])Vs(?=[A-Z]))|\s*(?:<-+>|<=>|↔)\s*",
    re.IGNORECASE,
)
JOINER = re.compile(
    rf"{_GAP}+(?:or|than|over|and|to|with|x){_GAP}+| (?:o|y|que) |\s*[/|]\s*|(?<=\w):(?=\w)", re.IGNORECASE
)
QUESTION_NUMBER = re.compile(r"^(?:(?:q|question ?)\d+(?:[._]\d+)*[\s_.:)\-]+|\d+[.):]\s*)", re.IGNORECASE)
LEAD_IN = re.compile(
    r"^.*(?:[:?,;]|\.\s|\s[-–]\s|\b(?:is|are|between|compare|prefer|rate|weigh|importance of)\s)", re.I
)
TAIL = re.compile(r"[:?,;]|\.\s|\s[-–]\s|\s(?:for|on|in|to|when)\s(?:you|choos|select)", re.IGNORECASE)
COMPARATIVE = re.compile(r"\s(?:more|less)(?: important)?$", re.IGNORECASE)
ASIDE = re.compile(r"\([^()]*\)")
NO_ANSWER = frozenset({"comment", "comments", "why", "explain", "timing", "click", "confident", "confidence"})
NO_ANSWER |= {"comentario", "comentarios", "explique", "porque"}
REFERENCE = (
    ["compared", "to"],
    ["compared", "with"],
    ["relative", "to"],
    ["comparado", "con"],
    ["comparada", "con"],
    ["comparacion", "con"],
    ["frente", "a"],
    ["frente", "al"],
)
INVERTED = re.compile(
    r"\b(less important|matters? less|least important|menos importante|importa menos)", re.I
)
AROUND = " _.-*\"'“”()[]¿"
BEFORE_A_NAME = ("the", "higher", "lower", "el", "la", "mayor", "menor")
LONGEST_NAME = 6  # words


@dataclass(frozen=True)
class Named:
    pair: Pair  # a known objective by its key, any other as the heading spells it
    sure: bool  # the heading says "versus", so it is a comparison whatever its cells hold


def named_pair(heading: str, objectives: Objectives) -> Named | None:
    """From "A vs B" or a sentence that names two known objectives."""
    heading = heading[:LONGEST_TEXT]
    if _is_something_else(heading):
        return None
    for part in _parts(heading):
        versus = _sides(part, VERSUS)
        mentioned = _mentioned(part, objectives)
        if len(versus) == 1 and not (mentioned and len(words(part)) > LONGEST_NAME + 1):
            left, right = (objectives.known(side) or side for side in versus[0])
            return Named((left, right), sure=True)
        if mentioned:
            return Named(mentioned, sure=bool(versus))
        for sides in _sides(part, JOINER):
            left, right = map(objectives.known, sides)
            if left and right and left != right:
                return Named((left, right), sure=False)
    return None


def chosen_pair(name: str, objectives: Objectives) -> Pair | None:
    """From what a person says that a column is: the names on each side of "vs" stand as they are."""
    sides = VERSUS.split(name)
    if len(sides) != 2 or not all(map(words, sides)):
        return None
    left, right = (objectives.known(side) or side.strip() for side in sides)
    return left, right


def pairs_by_pattern(headings: Mapping[int, str]) -> dict[int, Pair]:
    """Headings such as cult_fam, cult_jobs and fam_jobs explain each other: their names form triangles."""
    for dropped in range(3):  # words of a prefix, as in ahp_cult_fam
        splits = {at: _splits(heading, dropped) for at, heading in headings.items()}
        partners: defaultdict[Words, set[Words]] = defaultdict(set)
        for left, right in (map(words, pair) for pairs in splits.values() for pair in pairs):
            partners[left].add(right)
            partners[right].add(left)
        found = {}
        for at, pairs in splits.items():
            thirds = {pair: len(partners[words(pair[0])] & partners[words(pair[1])]) for pair in pairs}
            if any(thirds.values()):
                found[at] = max(thirds, key=thirds.__getitem__)
        if found:
            return found
    return {}


def _is_something_else(heading: str) -> bool:
    """A remark on a pair, or a question put the other way round, whose numbers would be misread."""
    own = set(words(heading))
    return bool(own & NO_ANSWER or (INVERTED.search(heading) and own.isdisjoint({"more", "mas"})))


def _parts(heading: str) -> list[str]:
    """A grid's row comes after the question: in brackets from Google Forms, after a dash from Qualtrics."""
    heading = QUESTION_NUMBER.sub("", heading)
    bracketed = re.findall(r"\[([^\[\]]+)\]\s*$", heading)
    plain = ASIDE.sub(" ", heading)
    return [*bracketed, *re.split(r"\s[-–]\s", plain)[1:][-1:], plain, *ASIDE.findall(heading)]


def _sides(text: str, between: re.Pattern[str]) -> list[Pair]:
    """The names on both sides of each joining word, without the question around them."""
    pairs = []
    for joint in islice(between.finditer(text), LONGEST_NAME):
        left = COMPARATIVE.sub("", LEAD_IN.sub("", text[: joint.start()], count=1))
        pair = left.strip(AROUND), TAIL.split(text[joint.end() :])[0].strip(AROUND)
        if all(0 < len(words(side)) <= LONGEST_NAME for side in pair):
            pairs.append(pair)
    return pairs


def _mentioned(text: str, objectives: Objectives) -> Pair | None:
    found, rest = objectives.mentions(text)
    if len(found) != 2:
        return None
    before = [word for word in rest[: rest.index("*")] if word not in BEFORE_A_NAME]
    # A question may name its yardstick first: compared with B, how important is A?
    return (found[1], found[0]) if before[-2:] in REFERENCE else (found[0], found[1])


def _splits(heading: str, dropped: int) -> list[Pair]:
    """Every way to read a heading as two names."""
    if _is_something_else(heading):
        return []
    parts = _parts(heading[:LONGEST_TEXT])
    pairs = [sides for part in parts for sides in _sides(part, JOINER)]
    for part in dict.fromkeys(parts):
        text = HUMP.sub(" ", part)
        spans = [word.span() for word in re.finditer(r"[^\W_]+", text)][dropped:]
        pairs += [
            (text[spans[0][0] : spans[cut - 1][1]], text[spans[cut][0] : spans[-1][1]])
            for cut in range(1, len(spans) if len(spans) <= 2 * LONGEST_NAME else 0)
        ]
    return [
        (left, right)
        for left, right in pairs
        if words(left) != words(right) and not left.isdigit() and not right.isdigit()
    ]
