"""The translation in use. The site plugs in Django's, which follows each request; the default is English."""

from gettext import NullTranslations
from typing import Protocol


class Translations(Protocol):
    def gettext(self, message: str, /) -> str: ...

    def ngettext(self, singular: str, plural: str, number: int, /) -> str: ...


ENGLISH: Translations = NullTranslations()
_in_use = ENGLISH


def use(translations: Translations) -> None:
    global _in_use
    _in_use = translations


def current() -> Translations:
    return _in_use
