"""A command's flags, made from declared settings. They pass on the text as typed, once it is seen to read."""

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import Any

from declared.settings import Setting, settings_of
from declared.values import BadValue, Choice, Number, Pairs, Switch, Texts
from wording import Sentence, Severity, joined, language

DEFAULT = Sentence("flag.default", Severity.NOTE, "Default: {value}.")
TURNS_OFF = Sentence("flag.turns_off", Severity.NOTE, '"{word}" turns it off.')

_METAVARS = {"percent": "PERCENT", "share": "SHARE", "dollars": "DOLLARS", "seconds": "SECONDS"}
FILES: dict[str, Any] = {"type": Path, "nargs": "+", "action": "extend", "metavar": "FILE", "default": []}


def gettext(text: str) -> str:
    """For argparse, which takes plain strings. A command builds its parser once the language is known."""
    return language.current().gettext(text)


def checked(read: Callable[[str], object]) -> Callable[[str], str]:
    def check(text: str) -> str:
        try:
            read(text)
        except BadValue as error:
            raise argparse.ArgumentTypeError(str(error.message)) from None
        return text

    return check


def add_flags(parser: argparse.ArgumentParser, title: str, *groups: Any) -> None:
    flags = parser.add_argument_group(title)
    for setting in settings_of(*groups):
        if setting.has_flag:
            flag = "--" + setting.keyword.replace("_", "-")
            flags.add_argument(flag, default=argparse.SUPPRESS, help=_help(setting), **_shape(setting))


def _help(setting: Setting) -> str:
    parts = [setting.description]
    if isinstance(setting.kind, Number | Choice) and setting.default:
        parts.append(DEFAULT(value=str(setting.default)))
    if isinstance(setting.kind, Number) and setting.kind.off:
        parts.append(TURNS_OFF(word=setting.kind.off))
    return str(joined(parts)).replace("%", "%%")


def _shape(setting: Setting) -> dict[str, Any]:
    kind = setting.kind
    if isinstance(kind, Switch):
        return {"action": "store_true"}
    shape: dict[str, Any] = {"type": checked(kind.read), "metavar": setting.metavar}
    if isinstance(kind, Texts):
        return shape | {"nargs": "+", "action": "extend"}
    if isinstance(kind, Pairs):
        return shape | {"action": "append", "metavar": kind.form}
    if isinstance(kind, Choice):
        return shape | {"metavar": setting.metavar or "|".join(filter(None, kind.labels))}
    return shape | {"metavar": setting.metavar or _METAVARS.get(getattr(kind, "unit", ""), "N")}
