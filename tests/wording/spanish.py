"""Finds English in what should be Spanish: any word that no Spanish catalogue has."""

import io
import re
from functools import cache
from pathlib import Path

import django
from babel.messages.mofile import read_mo

from translating import catalogue
from translating.unmarked import visible
from wording.language import CATALOGUES

DJANGO = Path(django.__file__).parent
# Names, flags, codes, files and addresses.
NO_WORDS = re.compile(r"\S*[\d_=/@]\S*|\S+\.[a-z]{2,4}\b|--[\w-]+|\b[A-Z]+\b|\{.*?\}|%\(\w+\)s|<[^<>]*>")


def words(text):
    return set(re.findall(r"[^\W\d]{2,}", NO_WORDS.sub(" ", text).lower()))


@cache
def vocabulary():
    """Less the English that our messages quote, such as the names of columns."""
    folders = (DJANGO / "conf/locale", DJANGO / "contrib/auth/locale", CATALOGUES)
    compiled = (io.BytesIO((folder / "es/LC_MESSAGES/django.mo").read_bytes()) for folder in folders)
    entries = (entry for file in compiled for entry in read_mo(file) if entry.id)
    known = words(" ".join(form for entry in entries for form in catalogue.forms(entry.string)))
    return known - {
        "sire",
        "cow",
        "stud",
        "free",
        "carrier",
        "left",
        "right",
        "respondent",
        "discount",
        "the",
    }


def english_in(texts, names=""):
    """The texts that have such a word, apart from what the pattern of `names` matches."""
    return [text for text in texts if words(re.sub(names, "", text)) - vocabulary()]


def english_on(page, names=""):
    return english_in(visible(page), names)
