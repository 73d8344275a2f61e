"""Tells which heading is which of a kind of file's columns."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

from herds.files import limits
from herds.files.words import Vocabulary, plain
from wording import Message

IDENTIFIERS = ("id", "naab", "registration", "ear_tag")


@dataclass(frozen=True)
class KnownColumn:
    """A heading is this column if it has the words of one spelling, and any others are `optional`."""

    key: str
    label: str
    spellings: str = ""  # best first, separated by commas
    optional: str = ""
    # What a second such column does: nothing, fill the blanks of the first, or add to it.
    second: Literal["", "fills", "adds"] = ""
    preferred: str = ""  # words that put a heading before the others
    avoided: str = ""

    @cached_property
    def phrases(self) -> list[str]:
        """The key comes first, unless the spellings give it another place."""
        others = [spelling for spelling in self.spellings.split(",") if spelling]
        key = self.key.replace("_", " ")
        return others if plain(key) in map(plain, others) else [key, *others]


class _Fit(NamedTuple):
    """How well a heading fits a column. Less is better."""

    by_words: bool
    further_words: int
    phrase: int


@dataclass(frozen=True)
class Layout:
    noun: Message  # with its article
    columns: tuple[KnownColumn, ...]
    required: tuple[tuple[str, ...], ...]  # one column of each group
    names: str = "$^"  # what a sheet or a zipped file of this kind tends to be called
    last_resort_id: str = ""  # headings that identify the animal only when nothing else does
    keeps_other_columns: bool = False
    row_limit: int = limits.LISTED_ANIMALS
    by_words: bool = True  # if not, a heading is one of the spellings, in their order

    @cached_property
    def by_key(self) -> dict[str, KnownColumn]:
        return {column.key: column for column in self.columns}

    def match(self, headings: Sequence[str]) -> dict[str, int]:
        """Column key -> position among the headings."""
        return {key: positions[0] for key, positions in self.candidates(headings).items()}

    def candidates(self, headings: Sequence[str], settled: Collection[str] = ()) -> dict[str, list[int]]:
        """Column key -> every position that could be it, best first. `settled` keys are known otherwise."""
        fits = {at: fit for at, heading in enumerate(headings) if (fit := self._best_fit(heading))}
        if "id" in self.by_key and {*settled, *(key for _, key in fits.values())}.isdisjoint(IDENTIFIERS):
            fits |= self._last_resort(headings, fits)
        found: dict[str, list[int]] = {column.key: [] for column in self.columns}
        for at in sorted(fits, key=lambda at: self._order(headings[at], *fits[at])):
            found[fits[at][1]].append(at)
        return {key: positions for key, positions in found.items() if positions}

    def missing(self, found: Mapping[str, object]) -> list[str]:
        return [group[0] for group in self.required if not any(key in found for key in group)]

    def words(self, heading: str) -> frozenset[str]:
        return self._words(heading) if self.by_words else frozenset()

    def is_matched_by_words(self, heading: str) -> bool:
        """Rather than being one of the spellings."""
        fit = self._best_fit(heading)
        return bool(fit and fit[0].by_words)

    @cached_property
    def _words(self) -> Callable[[str], frozenset[str]]:
        phrases = [phrase for column in self.columns for phrase in (*column.phrases, column.optional)]
        return lru_cache(maxsize=4096)(Vocabulary([*phrases, *self.last_resort_id.split(",")]).words)

    @cached_property
    def _best_fit(self) -> Callable[[str], tuple[_Fit, str] | None]:
        spelled = {plain(phrase) for column in self.columns for phrase in column.phrases}

        @lru_cache(maxsize=4096)
        def best(heading: str) -> tuple[_Fit, str] | None:
            if plain(heading) not in spelled and (plain(heading).isdigit() or not self.words(heading)):
                return None
            fits = [
                (fit, column.key)
                for column in self.columns
                if (fit := self._fit(heading, column.phrases, column.optional))
            ]
            return min(fits, key=lambda fit: fit[0][:2], default=None)

        return best

    def _fit(self, heading: str, phrases: Sequence[str], optional: str) -> _Fit | None:
        text, words = plain(heading), self.words(heading)
        allowed = set(optional.split())
        fits = []
        for index, phrase in enumerate(phrases):
            needed = self.words(phrase)
            if text and text == plain(phrase):
                return _Fit(False, 0, index)
            if needed and needed <= words <= needed | allowed:
                fits.append(_Fit(True, len(words - needed), index))
        return min(fits, default=None)

    def _order(self, heading: str, fit: _Fit, key: str) -> tuple[int, ...]:
        column, words = self.by_key[key], self.words(heading)
        avoided, preferred = (bool(words & set(some.split())) for some in (column.avoided, column.preferred))
        return (avoided, not preferred, fit.by_words, fit.phrase, fit.further_words)

    def _last_resort(
        self, headings: Sequence[str], fits: Mapping[int, tuple[_Fit, str]]
    ) -> dict[int, tuple[_Fit, str]]:
        phrases = self.last_resort_id.split(",")
        found = [
            (fit, at)
            for at, heading in enumerate(headings)
            if self.words(heading) and (fit := self._fit(heading, phrases, "code number"))
        ]
        if not found:
            return {}
        fit, at = min(found)
        # A list that calls its bulls sires means their own names by "Sire name".
        renamed = "sire" in self.words(headings[at]) and "name" in self.by_key
        names = {other: (old, "name") for other, (old, key) in fits.items() if renamed and key == "sire_name"}
        return names | {at: (fit, "id")}
