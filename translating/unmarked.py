"""Finds words in a template that no translation tag covers."""

import re
from collections.abc import Iterator
from html.parser import HTMLParser

from django.template.base import Lexer, TokenType

_READ_OUT = {"alt", "aria-label", "aria-valuetext", "placeholder", "title", "label", "hx-confirm"}
_NOT_PROSE = {"code", "script", "style"}
_COVERING = ("blocktranslate", "blocktrans", "comment")
_SAME_EVERYWHERE = re.compile(r"\b(Sireweb|Excel|OpenAPI|[A-Z][A-Z\d]+)\b|\.(csv|xlsx|zip)\b|\w+\.json\b")
_CLASS_BLOCK = re.compile(r"{% block width %}.*?{% endblock %}")
# English grammar, and words given to a filter or to an included template.
_SPLICED = re.compile(
    r"""\|pluralize|\|yesno:["'][^"']*[A-Z ]"""
    r"""|(?:\|default(?:_if_none)?:|\w=)["'](?:[A-Z][a-z]|[a-z]+ [a-z]+ )[^"']*"""
)


class _Visible(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.texts: list[str] = []
        self._inside = ""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.texts += (value for name, value in attrs if value and name in _READ_OUT)
        if tag in _NOT_PROSE or ("translate", "no") in attrs:
            self._inside = self._inside or tag

    def handle_endtag(self, tag: str) -> None:
        if tag == self._inside:
            self._inside = ""

    def handle_data(self, data: str) -> None:
        if not self._inside:
            self.texts.append(data)


def visible(markup: str) -> list[str]:
    """What a person reads or hears of a page, apart from code and what has translate="no"."""
    parser = _Visible()
    parser.feed(markup)
    parser.close()
    return [words for text in parser.texts if (words := " ".join(text.split()))]


def unmarked(source: str) -> Iterator[str]:
    markup, covered = [], False
    for token in Lexer(_CLASS_BLOCK.sub("", source)).tokenize():
        if token.token_type == TokenType.TEXT:
            markup.append(" " if covered else token.contents)
        elif token.token_type != TokenType.COMMENT:
            markup.append(" ")
            yield from _SPLICED.findall(token.contents)
            tag = token.contents.partition(" ")[0] if token.token_type == TokenType.BLOCK else ""
            if tag.removeprefix("end") in _COVERING:
                covered = not tag.startswith("end")
    for words in visible("".join(markup)):
        if re.search(r"[A-Za-z]{2}", _SAME_EVERYWHERE.sub("", words)):
            yield words
