"""The translation in use. The site plugs in Django's, which follows each request; the default is English."""

import gettext
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import Protocol


class Translations(Protocol):
    def gettext(self, message: str, /) -> str: ...

    def ngettext(self, singular: str, plural: str, number: int, /) -> str: ...


LANGUAGES = {"en": "English", "es": "Español"}  # each by its own name
CATALOGUES = Path(__file__).with_name("locale")
DOMAIN = "django"  # the one name under which Django looks for a catalogue

ENGLISH: Translations = gettext.NullTranslations()
_in_use = ENGLISH
_spoken: ContextVar[str | None] = ContextVar("spoken", default=None)


def use(translations: Translations) -> None:
    global _in_use
    _in_use = translations


def current() -> Translations:
    code = _spoken.get()
    return catalogue(code) if code else _in_use


@cache
def catalogue(code: str) -> Translations:
    return ENGLISH if code == "en" else gettext.translation(DOMAIN, CATALOGUES, [code])


@contextmanager
def speaking(code: str | None) -> Iterator[None]:
    """Words messages in this language, without Django. None leaves the language as it is."""
    token = _spoken.set(code or _spoken.get())
    try:
        yield
    finally:
        _spoken.reset(token)
