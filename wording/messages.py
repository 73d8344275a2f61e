"""A message is a code, a severity and parameters, and is put into words when it is shown.

>>> SOLD = Sentence("example.sold", Severity.NOTE, "Cow {cows} is sold.", "{count} cows are sold: {cows}.")
>>> message = SOLD(2, cows=Listing(["17", "21"]))
>>> message.code, str(message)
('example.sold', '2 cows are sold: 17 and 21.')
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, ClassVar, Self

from wording import language
from wording.language import ENGLISH, Translations

MOST_NAMED = 10
_CONTEXT = "\x04"  # parts a context from its text in a compiled catalogue


class Severity(StrEnum):
    ERROR = "error"  # nothing was done
    SERIOUS = "serious"  # the result may harm a cow or a calf, unless someone acts
    WARNING = "warning"  # the result may be worse than it looks
    NOTE = "note"  # what was done
    PHRASE = "phrase"  # a label, or a noun phrase that sentences take as a parameter


@dataclass(frozen=True, init=False)
class Listing:
    """Reads as "A, B and 3 more", and keeps the other items for a page that shows them."""

    items: tuple[str, ...]
    most: int
    either: bool  # "or" in place of "and"
    dropped: int  # further items, which were counted but not stored

    def __init__(
        self, items: Iterable[str], most: int = MOST_NAMED, *, either: bool = False, dropped: int = 0
    ) -> None:
        vars(self).update(items=tuple(items), most=most, either=either, dropped=dropped)

    def __len__(self) -> int:
        return len(self.items) + self.dropped

    def __str__(self) -> str:
        return self.worded(language.current())

    def worded(self, translations: Translations) -> str:
        shown = [_worded(item, translations) for item in self.items[: self.most]]
        if rest := len(self) - len(shown):
            shown.append(_MORE(rest).worded(translations))
        if len(shown) < 2:
            return "".join(shown)
        return (_OR if self.either else _AND)(others=", ".join(shown[:-1]), last=shown[-1]).worded(
            translations
        )


Parameter = str | int | float | Listing | tuple[str, ...]


class Sentence:
    """A whole sentence with named places, as `str.format` takes them. Calling it gives a message.

    Stored messages name it by its code, so a code and its parameters' names never change; its words may.
    With a `plural`, the call's first argument is the `count` that chooses the form.
    """

    by_code: ClassVar[dict[str, "Sentence"]] = {}

    def __init__(
        self, code: str, severity: Severity, text: str, plural: str = "", *, context: str = ""
    ) -> None:
        self.code, self.severity, self.text, self.plural = code, severity, text, plural
        self.context = context  # sets a phrase apart from one of the same words and another meaning
        if vars(self.by_code.setdefault(code, self)) != vars(self):
            raise ValueError(f"Two sentences have the code {code}.")

    def __call__(self, count: Any = None, /, **parameters: Parameter) -> "Message":
        return Message(self, parameters if count is None else {"count": int(count), **parameters})

    def worded(self, parameters: Mapping[str, Any], translations: Translations) -> str:
        if self.plural:
            form = translations.ngettext(self.text, self.plural, parameters["count"])
        else:
            form = _translated(self.text, self.context, translations)
        return form.format_map({name: _worded(value, translations) for name, value in parameters.items()})


class _Joint(Sentence):
    def worded(self, parameters: Mapping[str, Any], translations: Translations) -> str:
        return str(parameters["by"]).join(_worded(part, translations) for part in parameters["parts"])


class _Phrase(Sentence):
    def worded(self, parameters: Mapping[str, Any], translations: Translations) -> str:
        return _translated(parameters["text"], parameters.get("context", ""), translations)


class _Uncapitalised(Sentence):
    def worded(self, parameters: Mapping[str, Any], translations: Translations) -> str:
        words = str(_worded(parameters["label"], translations))
        return words[0].lower() + words[1:] if words[1:].islower() else words


class Message(str):
    """As a string it is the English text, which JSON and comparisons see. `str()` words it for the reader."""

    sentence: Sentence
    parameters: Mapping[str, Parameter]

    def __new__(cls, sentence: Sentence, parameters: Mapping[str, Parameter]) -> Self:
        message = super().__new__(cls, sentence.worded(parameters, ENGLISH))
        message.sentence, message.parameters = sentence, parameters
        return message

    def __reduce__(self) -> tuple[Any, ...]:
        return Message, (self.sentence, self.parameters)

    def __str__(self) -> str:
        return self.worded(language.current())

    @property
    def code(self) -> str:
        return self.sentence.code

    @property
    def severity(self) -> Severity:
        """Of joined messages, the gravest."""
        parts = self.parameters["parts"] if isinstance(self.sentence, _Joint) else ()
        own = (
            (part.severity for part in parts if isinstance(part, Message)) if isinstance(parts, tuple) else ()
        )
        return min(own, key=list(Severity).index, default=self.sentence.severity)

    def worded(self, translations: Translations) -> str:
        return self.sentence.worded(self.parameters, translations)


class _Settled(Message):
    """Both as a string and by `str()`, it is the words that it had when it was settled."""

    def __new__(cls, message: Message, words: str) -> Self:
        settled = str.__new__(cls, words)
        settled.sentence, settled.parameters = message.sentence, message.parameters
        return settled

    def __reduce__(self) -> tuple[Any, ...]:
        return _Settled, (Message(self.sentence, self.parameters), self[:])

    def __str__(self) -> str:
        return self[:]


def settled(value: Any) -> Any:
    """`value` with every message in it put into the current language for good, to leave the program."""
    if isinstance(value, Message):
        words = str(value)
        return value if words == value else _Settled(value, words)
    if isinstance(value, list):
        return [settled(item) for item in value]
    return {key: settled(item) for key, item in value.items()} if isinstance(value, dict) else value


def phrase(text: str, context: str = "") -> Message:
    """A label or a heading, which has no parameters and needs no code. A `context` sets a meaning apart."""
    if isinstance(text, Message):
        return text
    return _PHRASE(text=text, context=context) if context else _PHRASE(text=text)


def uncapitalised(label: str) -> Message:
    """As it reads within a sentence: "net merit", but "DPR"."""
    return _UNCAPITALISED(label=label)


def joined(parts: Iterable[str], by: str = " ") -> Message:
    """Whole sentences, one after another. Empty ones are left out."""
    return _JOINT(parts=tuple(filter(None, parts)), by=by)


def abridged(messages: Sequence[str], rest: Sentence) -> list[str]:
    """The first few, then `rest` with the number of the others."""
    others = len(messages) - MOST_NAMED
    return [*messages[:MOST_NAMED], *([rest(others)] if others > 0 else [])]


def _translated(text: str, context: str, translations: Translations) -> str:
    words = text and translations.gettext(f"{context}{_CONTEXT}{text}" if context else text)
    return text if _CONTEXT in words else words


def _worded(value: Any, translations: Translations) -> Any:
    return value.worded(translations) if isinstance(value, Message | Listing) else value


_JOINT = _Joint("wording.joined", Severity.NOTE, "")
_PHRASE = _Phrase("wording.phrase", Severity.PHRASE, "")
_UNCAPITALISED = _Uncapitalised("wording.uncapitalised", Severity.PHRASE, "")
_AND = Sentence("wording.and", Severity.PHRASE, "{others} and {last}")
_OR = Sentence("wording.or", Severity.PHRASE, "{others} or {last}")
_MORE = Sentence("wording.more", Severity.PHRASE, "{count:,} more", "{count:,} more")
