"""A plan's messages as the site gives them.

The planner writes for the command line, where a share is 0.5 and a trait is a column. The site's boxes take
50, and its pages call a trait by its name.
"""

from collections.abc import Callable
from typing import Any

from optimizer.goals import trait_name
from wording import Listing, Message, Sentence, Severity, uncapitalised

_SITE = "site."
_ON_SITE = {
    sentence.code.removeprefix(_SITE): sentence
    for sentence in (
        Sentence(
            "site.share.advice",
            Severity.NOTE,
            "Raise the share limit to {percent}% ({count:,} cow a bull).",
            "Raise the share limit to {percent}% ({count:,} cows a bull).",
        ),
        Sentence(
            "site.share.advice_by_breed", Severity.NOTE, "Raise the share limit to {percent}% of each breed."
        ),
        Sentence(
            "site.types.advice",
            Severity.NOTE,
            "Set the share for sexed semen to {sexed_percent}% and that for beef to {beef_percent}%.",
        ),
        Sentence(
            "site.types.lower_beef",
            Severity.NOTE,
            "Lower the share for beef to {percent}%, or that for sexed semen.",
        ),
        Sentence(
            "site.types.only_sexed",
            Severity.ERROR,
            "The bulls have only sexed semen. Set the share for sexed semen to 100%, or add "
            "conventional prices.",
        ),
        Sentence(
            "site.tank.empty",
            Severity.WARNING,
            "The tank was to be used up, but it holds no straws of a candidate bull.",
        ),
    )
}
_NEED_THE_COLUMN = {"traits.unknown"}  # which is about the heading itself


def rebuilt(text: Any, change: Callable[[Message], str]) -> Any:
    """`text` with `change` applied to each message in it, from the inside out. Plain text stays."""
    if isinstance(text, tuple):
        return tuple(rebuilt(part, change) for part in text)
    if isinstance(text, Listing):
        return Listing(rebuilt(text.items, change), text.most, either=text.either, dropped=text.dropped)
    if isinstance(text, Message):
        parameters = {name: rebuilt(own, change) for name, own in text.parameters.items()}
        return change(Message(text.sentence, parameters))
    return text


def for_site(text: str) -> str:
    return rebuilt(text, _reworded) or ""


def _reworded(message: Message) -> str:
    parameters = dict(message.parameters)
    if type(trait := parameters.get("trait")) is str and trait and message.code not in _NEED_THE_COLUMN:
        parameters["trait"] = uncapitalised(trait_name(trait))
    return Message(_ON_SITE.get(message.code, message.sentence), parameters)
