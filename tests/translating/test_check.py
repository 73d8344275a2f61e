"""`python -m translating`, on a copy of the catalogue and templates of its own."""

import ast
import sys

import pytest
from babel.messages.catalog import Catalog, Message

from translating import __main__ as command
from translating import catalogue, sources
from translating.sources import Marked, in_python, in_template
from translating.unmarked import unmarked


@pytest.fixture
def project(tmp_path, monkeypatch, capsys):
    """Runs the command on one template, and gives its exit code and its faults."""
    page, path = tmp_path / "templates/page.html", tmp_path / "django.po"
    page.parent.mkdir()
    catalogue.write(Catalog("es", fuzzy=False), path)
    monkeypatch.setattr(sources, "ROOT", tmp_path)
    monkeypatch.setattr(sources, "marked", lambda: list(in_template("page.html", page.read_text())))
    monkeypatch.setattr(catalogue, "path_of", lambda code: path)
    monkeypatch.setattr(command.os, "environ", {})
    monkeypatch.setattr(command.django, "setup", lambda: None)

    def run(template, *flags):
        page.write_text(template)
        monkeypatch.setattr(sys, "argv", ["translating", *flags])
        return command.main(), capsys.readouterr().out.splitlines()[:-1]

    run.path = path
    return run


def test_a_new_text_fails_the_check_until_it_is_marked_translated_and_compiled(project):
    marked = "<p>{% translate 'Open cows' %}</p>"
    assert project("<p>Open cows</p>", "--check") == (1, ["templates/page.html: not marked: Open cows"])
    assert project(marked, "--check") == (1, ["page.html: untranslated: Open cows"])
    assert "Open cows" not in project.path.read_text()

    assert project(marked)[0] == 1
    before = project.path.read_text()
    project.path.write_text(before.replace('cows"\nmsgstr ""', 'cows"\nmsgstr "Vacas abiertas"'))
    assert project(marked, "--check") == (1, ["django.po: not compiled; run `make translations`"])
    assert project(marked) == project(marked, "--check") == (0, [])
    assert b"Vacas abiertas" in project.path.with_suffix(".mo").read_bytes()

    assert project("", "--check") == (1, ["no longer used: Open cows"])


@pytest.mark.parametrize(
    ("english", "spanish", "fault"),
    [
        ("{cow} is dry", "{cow} está seca", ""),
        ("{cow} is dry", "{vaca} está seca", "placeholders or markup differ"),
        ("{price:,.2f}", "{price}", "placeholders or markup differ"),
        ("<b>%(n)s</b>", "%(n)s", "placeholders or markup differ"),
        ("%(share)s%% off", "%(share)s%% menos, o 5% más", "placeholders or markup differ"),
        (("{count} cow", "{count} cows"), ("una vaca", "{count} vacas"), ""),
        (("{count} cow", "{count} cows"), ("una vaca", ""), "untranslated"),
    ],
)
def test_a_translation_keeps_its_places(english, spanish, fault):
    assert catalogue.fault_of(Message(english, spanish)) == fault


@pytest.mark.parametrize(
    ("template", "found"),
    [
        ('<img alt="A bull" src="bull.png">', ["A bull"]),
        ("{{ n }} cow{{ n|pluralize }}", ["|pluralize", "cow"]),
        ('{{ name|default:"No name" }}', ['|default:"No name']),
        ("{% blocktranslate %}Cow {{ id }}{% endblocktranslate %} <code>--top</code> NAAB {# note #}", []),
    ],
)
def test_words_outside_the_tags_are_found(template, found):
    assert list(unmarked(template)) == found


def test_python_texts_are_found_with_their_plurals_and_contexts():
    source = 'phrase("Open", context="cow"); ngettext("a cow", "cows", n); pgettext("verb", "Open"); log("x")'
    assert list(in_python("a.py", ast.parse(source))) == [
        Marked("a.py", "Open", context="cow"),
        Marked("a.py", "a cow", "cows"),
        Marked("a.py", "Open", context="verb"),
    ]
