"""The kinds of value that a setting takes. Each reads a Python value, or the text that a person typed."""

import math
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from wording import Listing, Message, Sentence, Severity, figure

Unit = Literal["", "percent", "share", "weight", "dollars", "seconds"]

NOT_A = Sentence("value.not_a", Severity.ERROR, '"{value}" is not {wanted}')
NOT_ONE_OF = Sentence("value.not_one_of", Severity.ERROR, '"{value}" is not one of {choices}')
NOT_A_PAIR = Sentence("value.not_a_pair", Severity.ERROR, '"{value}" is not of the form {form}')
NOT_A_SWITCH = Sentence("value.not_a_switch", Severity.ERROR, '"{value}" is neither True nor False')
ANY_NUMBER = Sentence("value.number", Severity.PHRASE, "a number")
WHOLE_FROM = Sentence("value.whole_from", Severity.PHRASE, "a whole number from {low} up")
FROM = Sentence("value.from", Severity.PHRASE, "a number from {low} up")
WHOLE_FROM_TO = Sentence("value.whole_from_to", Severity.PHRASE, "a whole number from {low} to {high}")
ABOVE = Sentence("value.above", Severity.PHRASE, "a number above {low}")
FROM_TO = Sentence("value.from_to", Severity.PHRASE, "a number from {low} to {high}")
ABOVE_TO = Sentence("value.above_to", Severity.PHRASE, "a number above {low} and up to {high}")
PERCENT_FROM_TO = Sentence("value.percent_from_to", Severity.PHRASE, "a percentage from {low} to {high}")
PERCENT_ABOVE_TO = Sentence(
    "value.percent_above_to", Severity.PHRASE, "a percentage above {low} and up to {high}"
)
SHARE = Sentence("value.share", Severity.PHRASE, "a share above 0 and up to 1, such as 0.2 or 20%")
SHARE_FROM = Sentence("value.share_from", Severity.PHRASE, "a share from {low} to 1, such as 0.2 or 20%")

_GROUPED = re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?")
_MOST_WHOLE = 999_999_999  # fits a database's integer


class BadValue(ValueError):
    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message


class ValueKind(ABC):
    @abstractmethod
    def read(self, value: Any) -> Any:
        """The value as it is stored. Raises BadValue."""


@dataclass(frozen=True)
class Number(ValueKind):
    low: float = -math.inf
    high: float = math.inf
    above: bool = False  # `low` itself is not allowed
    whole: bool = False
    unit: Unit = ""
    off: str = ""  # a word that stands for no value

    def read(self, value: Any) -> float | None:
        text = str(value).strip()
        if self.off and text.lower() == self.off:
            return None
        try:
            number = self._parsed(text)
        except ValueError:
            number = math.nan
        if not self.holds(number):
            raise BadValue(NOT_A(value=str(value), wanted=self.wanted))
        return int(number) if self.whole else number

    def _parsed(self, text: str) -> float:
        if self.unit == "dollars":  # also as the messages write them: $1,310
            text = text.removeprefix("$")
            text = text.replace(",", "") if _GROUPED.fullmatch(text) else text
        if self.unit in ("percent", "share", "weight") and text.endswith("%"):
            return float(text[:-1]) * (1 if self.unit == "percent" else 0.01)
        return float(text)

    def holds(self, number: float) -> bool:
        in_range = self.low <= number <= self.high and not (self.above and number == self.low)
        return (
            math.isfinite(number)
            and in_range
            and (not self.whole or (number % 1 == 0 and number <= _MOST_WHOLE))
        )

    @property
    def wanted(self) -> Message:
        if self.low == -math.inf:
            return ANY_NUMBER()
        if self.unit == "share":
            return SHARE() if self.above else SHARE_FROM(low=figure(self.low))
        if self.whole and self.high < math.inf:
            return WHOLE_FROM_TO(low=figure(self.low), high=figure(self.high))
        if self.high == math.inf:
            return (WHOLE_FROM if self.whole else ABOVE if self.above else FROM)(low=figure(self.low))
        sentences = (PERCENT_FROM_TO, PERCENT_ABOVE_TO) if self.unit == "percent" else (FROM_TO, ABOVE_TO)
        return sentences[self.above](low=figure(self.low), high=figure(self.high))


@dataclass(frozen=True)
class Switch(ValueKind):
    def read(self, value: Any) -> bool:
        if value not in (True, False):
            raise BadValue(NOT_A_SWITCH(value=str(value)))
        return bool(value)


@dataclass(frozen=True)
class Choice(ValueKind):
    labels: Mapping[str, str]  # by value; any letter case is read

    def read(self, value: Any) -> str:
        for choice in self.labels:
            if choice.lower() == str(value).strip().lower():
                return choice
        choices = Listing([f'"{choice}"' for choice in self.labels if choice], either=True)
        raise BadValue(NOT_ONE_OF(value=str(value), choices=choices))


@dataclass(frozen=True)
class Text(ValueKind):
    check: Callable[[str], object] = str  # may raise BadValue

    def read(self, value: Any) -> str:
        self.check(str(value))
        return str(value)


@dataclass(frozen=True)
class Texts(ValueKind):
    def read(self, value: Any) -> list[str]:
        return [
            str(item)
            for item in (value if isinstance(value, Iterable) and not isinstance(value, str) else [value])
        ]


@dataclass(frozen=True)
class Pairs(ValueKind):
    """A mapping, which a person types as one or more KEY=VALUE."""

    values: ValueKind
    form: str  # such as COLUMN=VALUE
    keep: Callable[[Any, Any], Any] = lambda _, last: last  # of two values for one key

    def read(self, value: Any) -> dict[str, Any]:
        pairs = value.items() if hasattr(value, "items") else map(self.split, Texts().read(value))
        found: dict[str, Any] = {}
        for key, own in pairs:
            read = self.values.read(own)
            found[str(key)] = self.keep(found[str(key)], read) if str(key) in found else read
        return found

    def split(self, text: str) -> tuple[str, str]:
        key, _, value = (part.strip() for part in text.rpartition("="))
        if not key or not value:
            raise BadValue(NOT_A_PAIR(value=text, form=self.form))
        return key, value
