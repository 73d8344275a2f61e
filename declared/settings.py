"""A setting is a field of a frozen dataclass, declared with all that a flag, a form or a plan needs of it."""

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, field, fields
from typing import Any, TypeVar

from declared.values import BadValue, ValueKind
from wording import Sentence, Severity, joined, phrase

Group = TypeVar("Group")

BAD_SETTING = Sentence("setting.bad", Severity.ERROR, "{name}: {fault}.")


@dataclass(frozen=True)
class Setting:
    name: str
    default: Any
    kind: ValueKind
    label: str
    help: str = ""
    section: str = ""  # of its page; "" for one that has a form of its own, or none
    keyword: str = ""  # in Python, and with dashes the flag; the name unless given
    metavar: str = ""
    has_flag: bool = True
    most_on_site: float | None = None  # where a shared server needs a tighter bound
    effect: Any = None  # how it bars or limits; the layer that declares it gives this its meaning

    @property
    def is_optional(self) -> bool:
        return self.default is None or bool(getattr(self.kind, "off", ""))

    @property
    def description(self) -> str:
        return joined([joined([self.label, "."], by=""), self.help])

    def read(self, value: Any) -> Any:
        """None turns an optional setting off, and leaves any other at its default."""
        if value is None:
            return None if self.is_optional else copy(self.default)
        try:
            read = self.kind.read(value)
        except BadValue as error:
            raise BadValue(BAD_SETTING(name=self.keyword, fault=error.message)) from None
        return tuple(read) if isinstance(self.default, tuple) else read


def declare(default: Any, kind: ValueKind, label: str, help: str = "", **more: Any) -> Any:
    """A dataclass field. `more` holds the further fields of Setting."""
    words = {"label": phrase(label), "help": phrase(help), "section": phrase(more.pop("section", ""))}
    metadata = {"setting": {"default": default, "kind": kind, **words, **more}}
    if isinstance(default, dict | list):
        return field(default_factory=default.copy, metadata=metadata)
    return field(default=default, metadata=metadata)


def redeclare(group: Any, name: str, **changes: Any) -> Any:
    """Another group's setting, for a use that differs a little."""
    return declare(**next(own for own in fields(group) if own.name == name).metadata["setting"] | changes)


def settings_of(*groups: Any) -> list[Setting]:
    return [
        Setting(**{"name": own.name, "keyword": own.name} | own.metadata["setting"])
        for group in groups
        for own in fields(group)
    ]


def from_keywords(group: type[Group], keywords: Mapping[str, Any]) -> Group:
    """Takes its own among the keywords. Raises BadValue."""
    return group(**{s.name: s.read(keywords[s.keyword]) for s in settings_of(group) if s.keyword in keywords})


def from_attributes(group: type[Group], holder: object) -> Group:
    return group(**{setting.name: getattr(holder, setting.name) for setting in settings_of(group)})


def changed(values: Any) -> dict[str, Any]:
    """Those not at their default: what is the same before and after a release that adds a setting."""
    return {
        s.name: getattr(values, s.name) for s in settings_of(values) if getattr(values, s.name) != s.default
    }
