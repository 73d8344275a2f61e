"""Finds every text that is marked for translation."""

import ast
import dataclasses
import io
import re
from collections.abc import Iterable, Iterator
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

from babel.messages.extract import DEFAULT_KEYWORDS, extract
from django.utils.translation.template import templatize

from declared.settings import settings_of
from declared.values import Choice
from herds.files.standard_traits import standard_traits
from wording import Sentence

ROOT = Path(__file__).resolve().parent.parent
PACKAGES = ("wording", "declared", "accounts", "jobs", "herds", "surveys", "optimizer", "sireweb")
# What each function's leading arguments are.
_CALLS = {
    **dict.fromkeys(("_", "gettext", "gettext_lazy", "gettext_noop"), ("text",)),
    "phrase": ("text", "context"),
    **dict.fromkeys(("ngettext", "ngettext_lazy"), ("text", "plural")),
    **dict.fromkeys(("pgettext", "pgettext_lazy"), ("context", "text")),
    **dict.fromkeys(("npgettext", "npgettext_lazy"), ("context", "text", "plural")),
}


class Marked(NamedTuple):
    place: str
    text: str
    plural: str = ""
    context: str | None = None


def templates() -> list[Path]:
    return sorted(path for path in (ROOT / "templates").rglob("*.*") if not path.name.startswith("."))


def marked() -> list[Marked]:
    """Django must be set up. Each file's texts come together, in the order that it has them."""
    found: list[Marked] = []
    declared_in: dict[str, str] = {}
    for path in (path for package in PACKAGES for path in sorted((ROOT / package).rglob("*.py"))):
        if "migrations" in path.parts or path.name == "__main__.py":
            continue
        place = path.relative_to(ROOT).as_posix()
        tree = ast.parse(path.read_text(encoding="utf-8"))
        module = import_module(place.removesuffix(".py").removesuffix("/__init__").replace("/", "."))
        found += [*in_python(place, tree), *_in_settings(place, vars(module).values(), module.__name__)]
        declared_in |= dict.fromkeys(_first_arguments(tree, "Sentence"), place)
    # Taken from the running program, since some are built in comprehensions.
    found += (
        Marked(declared_in.get(code, code), sentence.text, sentence.plural, sentence.context or None)
        for code, sentence in Sentence.by_code.items()
    )
    found += (
        Marked("herds/files/standard_traits.csv", text[:])
        for trait in standard_traits()
        for text in (trait.name, trait.unit, trait.explanation)
    )
    for path in templates():
        found += in_template(path.relative_to(ROOT).as_posix(), path.read_text(encoding="utf-8"))
    return sorted((one for one in found if one.text), key=lambda one: one.place)


def in_python(place: str, tree: ast.AST) -> Iterator[Marked]:
    for name, call in _calls(tree):
        texts = [
            own.value for own in call.args if isinstance(own, ast.Constant) and isinstance(own.value, str)
        ]
        texts += (str(getattr(own.value, "value", "")) for own in call.keywords if own.arg == "context")
        if name in _CALLS and call.args and isinstance(call.args[0], ast.Constant):
            yield Marked(place, **dict(zip(_CALLS[name], texts, strict=False)))


def in_template(place: str, source: str) -> Iterator[Marked]:
    # Django rewrites a template as calls of gettext among filler, which Babel can read once it is flush left.
    calls = re.sub(r"(?m)^[ \t]+", "", templatize(source, origin=place))
    for _, text, _, context in extract("python", io.BytesIO(calls.encode()), DEFAULT_KEYWORDS):
        forms = (text,) if isinstance(text, str) else text
        yield Marked(place, forms[0], "".join(forms[1:2]), context)


def _in_settings(place: str, members: Iterable[Any], module: str) -> Iterator[Marked]:
    for group in members:
        if not (isinstance(group, type) and dataclasses.is_dataclass(group) and group.__module__ == module):
            continue
        if all("setting" in field.metadata for field in dataclasses.fields(group)):
            for setting in settings_of(group):
                choices = setting.kind.labels if isinstance(setting.kind, Choice) and setting.section else {}
                for text in (setting.section, setting.label, setting.help, *choices.values()):
                    yield Marked(place, text[:])


def _calls(tree: ast.AST) -> Iterator[tuple[str, ast.Call]]:
    calls = (node for node in ast.walk(tree) if isinstance(node, ast.Call))
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        yield getattr(call.func, "id", None) or getattr(call.func, "attr", ""), call


def _first_arguments(tree: ast.AST, function: str) -> Iterator[Any]:
    for name, call in _calls(tree):
        if name == function and call.args and isinstance(call.args[0], ast.Constant):
            yield call.args[0].value
