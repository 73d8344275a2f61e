"""A plan's warnings as a ranked list: a line for each, what to do about it, and the rest behind a link."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from optimizer.concerns.lists import lists_in, shortened, split, with_names
from optimizer.concerns.topics import IMPLIED, TOPICS, Topic
from optimizer.planning.proof import what_is_proven
from optimizer.planning.report import Report
from optimizer.site_words import for_site
from wording import Listing, Message, Severity

_BY_CODE = {code: topic for topic in TOPICS for code in topic.codes.split()}
_OTHER = Topic("", None)


@dataclass(frozen=True)
class Concern:
    topic: Topic
    messages: list[str]

    @property
    def severity(self) -> Severity:
        if self.topic.line:
            return self.topic.line.severity
        if isinstance(first := self.messages[0], Message):
            return first.severity
        return Severity.NOTE if self.topic is _OTHER else Severity.WARNING

    @property
    def needs_action(self) -> bool:
        return self.severity != Severity.NOTE

    @property
    def line(self) -> str:
        first, line = self.messages[0], self.topic.line
        if line and "{" not in line.text:
            return str(line())
        if not (line and isinstance(first, Message)):
            return shortened(first)
        count = sum(map(_count, self.messages))
        return str(Message(line, {**_subject(first).parameters, "count": count}))

    def details(self, names: Mapping[str, str]) -> list[tuple[str, list[Listing]]]:
        """What the line leaves out: the fuller words, if any, and the animals."""
        if self.topic.place == "solver":  # its figures belong with the solver's details
            return []
        parts = (split(with_names(message, names)) for message in self.messages)
        return [
            ("" if words == self.line else words, lists)
            for words, lists in parts
            if lists or words != self.line
        ]


def ranked(warnings: Iterable[str]) -> list[Concern]:
    concerns: list[Concern] = []
    gathering: dict[Topic, Concern] = {}
    for warning in map(for_site, warnings):
        if isinstance(warning, Message) and warning.code in IMPLIED:
            continue
        topic = _topic(warning)
        if topic in gathering:
            gathering[topic].messages.append(warning)
        else:
            concerns.append(Concern(topic, [warning]))
            if topic.line:
                gathering[topic] = concerns[-1]
    severities, topics = list(Severity), [*TOPICS, _OTHER]
    return sorted(concerns, key=lambda one: (severities.index(one.severity), topics.index(one.topic)))


def concerns_of(report: Report) -> list[Concern]:
    unproven = [what_is_proven(report)] if report["status"] == "time_limit" else []
    return ranked([*report["warnings"], *unproven])


def _subject(message: Message) -> Message:
    """Of joined sentences, the first says what they are about."""
    parts = message.parameters.get("parts")
    return (
        _subject(parts[0])
        if isinstance(parts, tuple) and parts and isinstance(parts[0], Message)
        else message
    )


def _topic(warning: str) -> Topic:
    if not isinstance(warning, Message):
        return next(
            (topic for topic in TOPICS if any(words in warning for words in topic.first_release)), _OTHER
        )
    subject = _subject(warning)
    if isinstance(reason := subject.parameters.get("reason"), Message):  # for which bulls are left out
        subject = reason
    return _BY_CODE.get(subject.code.removeprefix("site."), _OTHER)


def _count(message: str) -> int:
    """How many animals or matings it is about."""
    if isinstance(message, Message) and isinstance(count := message.parameters.get("count"), int):
        return count
    return sum(len(animals) for animals in lists_in(message) if not animals.either) or 1
