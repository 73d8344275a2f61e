"""Headings and objectives as words."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from herds.files.words import unaccented
from surveys.ahp.objectives import MAX_OBJECTIVES, STANDARD, ObjectiveSpec
from wording import Sentence, Severity, phrase
from wording.language import LANGUAGES, catalogue

SELF_COMPARISON = Sentence("answers.self_comparison", Severity.ERROR, "An objective is compared with itself.")
NO_OBJECTIVE = Sentence("answers.no_objective", Severity.ERROR, "The objective is missing.")
UNKNOWN_OBJECTIVE = Sentence(
    "answers.unknown_objective", Severity.ERROR, "This is not one of the survey's objectives: {objectives}."
)
TOO_MANY_OBJECTIVES = Sentence(
    "answers.too_many_objectives",
    Severity.ERROR,
    "A file names at most {count} objective. So far: {objectives}.",
    "A file names at most {count} objectives. So far: {objectives}.",
)

Words = tuple[str, ...]
LONGEST_TEXT = 1000  # of a heading or an answer that is searched for words
HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
# Words that leave an objective what it is, as in "lower inbreeding level".
FILLERS = frozenset(
    {
        *("the", "of", "higher", "high", "lower", "low", "less", "more", "level", "rate"),
        *("el", "la", "de", "del", "mayor", "menor", "mas", "menos", "nivel"),
    }
)
OTHER_NAMES = {
    "net_merit": ("nm", "lifetime net merit"),
    "inbreeding": ("endogamia",),
    "semen_cost": ("semen price", "semen costs", "costo de semen", "precio del semen", "precio de semen"),
}


@lru_cache(maxsize=4096)
def words(text: str) -> Words:
    """Without case, accents or punctuation. `NetMerit`, `net_merit` and `Net merit` are the same."""
    bare = unaccented(HUMP.sub(" ", text[:LONGEST_TEXT]))
    return tuple(re.findall(r"[^\W_]+", bare.casefold()))


def one_line(text: str) -> str:
    return re.sub(r"[\s\x00-\x1f]+", " ", text).strip()


class Objectives:
    """A survey's objectives by key or label, or with none given, whichever the file names."""

    def __init__(self, specs: Sequence[ObjectiveSpec]) -> None:
        self.fixed = bool(specs)
        self.keys = [spec.key for spec in specs]
        self._spellings = {_fold(spec.label): spec.key for spec in specs}
        self._spellings |= {_fold(key): key for key in self.keys}
        self._phrases: dict[Words, str] = {}
        for spec in specs or STANDARD:
            labels = (phrase(spec.label).worded(catalogue(code)) for code in LANGUAGES)
            for name in (*OTHER_NAMES.get(spec.key, ()), *labels):
                self._phrases[words(name)] = spec.key
        self._phrases |= {words(spec.key): spec.key for spec in specs or STANDARD}

    def key(self, name: str) -> str:
        if not name:
            raise ValueError(NO_OBJECTIVE())
        if _fold(name) not in self._spellings:
            if self.fixed:
                raise ValueError(UNKNOWN_OBJECTIVE(objectives=", ".join(self.keys)))
            if len(self.keys) == MAX_OBJECTIVES:
                raise ValueError(TOO_MANY_OBJECTIVES(MAX_OBJECTIVES, objectives=", ".join(self.keys)))
            self.keys.append(name)
            self._spellings[_fold(name)] = name
        return self._spellings[_fold(name)]

    def learn(self, name: str, key: str) -> None:
        self._phrases.setdefault(words(name), key)

    def known(self, name: str) -> str:
        """The objective that a heading means by this name, or "". A survey's may go by part of its name."""
        if words(name) in self._phrases:
            return self._phrases[words(name)]
        own = set(words(name)) - FILLERS
        same = {key for phrase, key in self._phrases.items() if own == set(phrase) - FILLERS}
        wider = {key for phrase, key in self._phrases.items() if self.fixed and own < set(phrase)}
        found = same or wider
        return found.pop() if own and len(found) == 1 else ""

    def mentions(self, text: str, among: Iterable[str] = ()) -> tuple[list[str], list[str]]:
        """The objectives that a text names, in order, and its words with a "*" in the place of each."""
        wanted = set(among)
        phrases = [p for p, key in self._phrases.items() if p and (not wanted or key in wanted)]
        phrases.sort(key=len, reverse=True)
        found, rest, left = [], [], words(text)
        while left:
            phrase = next((phrase for phrase in phrases if left[: len(phrase)] == phrase), ())
            if phrase:
                found.append(self._phrases[phrase])
            rest.append("*" if phrase else left[0])
            left = left[len(phrase) or 1 :]
        return list(dict.fromkeys(found)), rest


def _fold(name: str) -> str:
    return re.sub(r"[\s_-]+", " ", name).casefold()
