"""Checks every sentence of the project, and every call of one."""

import ast
import tomllib
from collections import Counter
from importlib import import_module
from pathlib import Path
from string import Formatter

import pytest

from wording import Message, Sentence

ROOT = Path(__file__).resolve().parents[2]
PACKAGES = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]["root_packages"]


@pytest.fixture(scope="module")
def modules():
    """Each module, imported, with its syntax tree."""
    paths = [path for package in PACKAGES for path in sorted((ROOT / package).rglob("*.py"))]
    return {
        import_module(".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")): (
            ast.parse(path.read_text(encoding="utf-8"))
        )
        for path in paths
        if path.stem != "__main__" and "migrations" not in path.parts
    }


@pytest.fixture(scope="module")
def sentences(modules):
    return [
        sentence for code, sentence in Sentence.by_code.items() if not code.startswith(("test.", "example."))
    ]


def places(text):
    return {name for _, name, _, _ in Formatter().parse(text) if name is not None}


def value_of(node, module):
    if isinstance(node, ast.Attribute):
        return getattr(value_of(node.value, module), "__dict__", {}).get(node.attr)
    return vars(module).get(node.id) if isinstance(node, ast.Name) else None


def calls(modules):
    for module, tree in modules.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.Call):
                yield f"{module.__name__}:{node.lineno}", value_of(node.func, module), node


def test_both_forms_have_the_same_named_places_and_can_be_filled(sentences):
    assert len(sentences) > 300
    for sentence in sentences:
        forms = [sentence.text, sentence.plural or sentence.text]
        assert places(forms[0]) - {"count"} == places(forms[1]) - {"count"}, sentence.code
        for form in forms:
            assert all(map(str.isidentifier, places(form))), sentence.code
            form.format_map(dict.fromkeys(places(form), 2))


def test_each_code_is_declared_once(modules):
    first_arguments = (node.args[0] for _, called, node in calls(modules) if called is Sentence)
    codes = Counter(code.value for code in first_arguments if isinstance(code, ast.Constant))
    assert len(codes) > 300
    assert [code for code, times in codes.items() if times > 1 or "." not in code] == []


def test_each_call_gives_what_its_sentence_takes(modules):
    direct = [call for call in calls(modules) if type(call[1]) is Sentence]
    assert len(direct) > 300
    for where, sentence, node in direct:
        given = {keyword.arg for keyword in node.keywords} | ({"count"} if node.args else set())
        if None not in given:
            assert given == places(sentence.text) | ({"count"} if sentence.plural else set()), where


def test_no_sentence_is_unused(modules):
    def sentence_in(value):
        if isinstance(value, Message):
            return value.sentence
        return value if isinstance(value, Sentence) else None

    declared, used = set(), set()
    for module, tree in modules.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.Name | ast.Attribute) and (found := sentence_in(value_of(node, module))):
                (used if isinstance(node.ctx, ast.Load) else declared).add(found.code)
    assert len(declared) > 300
    assert declared - used == set()
