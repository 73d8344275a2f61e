"""Taking the list of animals out of a message, in any language."""

import re
from collections.abc import Iterator, Mapping

from optimizer.site_words import rebuilt
from wording import Listing, Message

_ANIMALS = {"ancestors", "animals", "bulls", "cows", "dams", "ids", "links", "matings", "pairs"}  # parameters
_MARK = "\ue000"
_ASIDE = re.compile(rf" \({_MARK}\)|: {_MARK}(?=\.|$)")  # where a sentence can do without it
# "Left out: 7 bulls (A, B and 5 more)." or else "... understated: A (2 cows) and B (1 cow)."
_ENGLISH_LISTS = (
    re.compile(r" \([^()]*(, | and )[^()]*\)(?=\.$)"),
    re.compile(r"(\. [A-Z][a-z ]+)?: .*(, | and ).*(?=\.$)"),
)
_SHORT = 80  # letters


def lists_in(text: object) -> Iterator[Listing]:
    if isinstance(text, tuple):
        for part in text:
            yield from lists_in(part)
    elif isinstance(text, Message):
        for name, value in text.parameters.items():
            if isinstance(value, Listing) and name in _ANIMALS:
                yield value
            else:
                yield from lists_in(value)


def split(text: str) -> tuple[str, list[Listing]]:
    """The words for the reader, and the lists that were taken out of them."""

    def marked(message: Message) -> str:
        lists = {
            name
            for name, value in message.parameters.items()
            if isinstance(value, Listing) and name in _ANIMALS
        }
        return Message(message.sentence, {**message.parameters, **dict.fromkeys(lists, _MARK)})

    words = _ASIDE.sub("", str(rebuilt(text, marked)))
    return (str(text), []) if _MARK in words else (words, list(lists_in(text)))


def shortened(text: str) -> str:
    """Plain English, as the first release stored it, loses a long list at its end."""
    if isinstance(text, Message):
        return split(text)[0]
    pattern = next((pattern for pattern in _ENGLISH_LISTS if pattern.search(text)), None)
    return pattern.sub("", text) if pattern and len(text) > _SHORT else text


def with_names(text: str, names: Mapping[str, str]) -> str:
    """The bulls that it lists by ID lead with their names."""

    def named(item: str) -> str:
        if isinstance(item, Message):
            return item
        animal, space, remark = item.partition(" (")
        return names.get(animal, animal) + space + remark

    def change(message: Message) -> str:
        parameters = dict(message.parameters)
        of_bulls = "animals" if message.code == "links.bulls_without_parents" else "bulls"
        if isinstance(bulls := parameters.get(of_bulls), Listing):
            parameters[of_bulls] = Listing(map(named, bulls.items), bulls.most, dropped=bulls.dropped)
        if message.code == "links.affecting":
            parameters["id"] = named(str(parameters["id"]))
        return Message(message.sentence, parameters)

    changed: str = rebuilt(text, change)
    return changed
