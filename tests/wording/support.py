import re
from contextlib import contextmanager

from wording import language


class Shouting:
    """A made-up language, in which the words of a sentence are upper case and its parameters are not."""

    def gettext(self, message):
        return re.sub(
            r"\{[^}]*\}|[^{]+", lambda part: part[0] if part[0][0] == "{" else part[0].upper(), message
        )

    def ngettext(self, singular, plural, number):
        return self.gettext(singular if number == 1 else plural)


@contextmanager
def shouting():
    before = language.current()
    language.use(Shouting())
    try:
        yield
    finally:
        language.use(before)
