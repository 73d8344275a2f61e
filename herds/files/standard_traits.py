"""The traits of US evaluations, from the table beside this file."""

import csv
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, Literal

from herds.files.words import plain
from wording import Sentence, Severity, phrase, uncapitalised

TITLE = Sentence("trait.title", Severity.PHRASE, "{heading}: {name} ({unit})")

_DRESSING = re.compile(r"^g?pta(?=..)|(?<=..)g?pta$")


@dataclass(frozen=True)
class StandardTrait:
    code: str
    name: str
    unit: str
    better: Literal["max", "min", ""]  # "" where the best is in between, or a matter of taste
    explanation: str


def standard_trait(heading: str) -> StandardTrait | None:
    known, text = _by_heading(), plain(heading)
    return known.get(text) or known.get(_DRESSING.sub("", text))


def trait_key(heading: str) -> str:
    """The same for all headings of one trait, such as STA and PTA Stature."""
    trait = standard_trait(heading)
    return trait.code if trait else re.sub(r"[\s_-]+", "", heading).casefold()


def standard_traits() -> list[StandardTrait]:
    return list(dict.fromkeys(_by_heading().values()))


@cache
def _by_heading() -> dict[str, StandardTrait]:
    with Path(__file__).with_suffix(".csv").open(encoding="utf-8", newline="") as file:
        rows: list[Any] = list(csv.DictReader(file, delimiter="|"))
    return {
        plain(heading): StandardTrait(
            row["code"], phrase(row["name"]), phrase(row["unit"]), row["better"], phrase(row["explanation"])
        )
        for row in rows
        for heading in filter(None, (row["code"], row["name"], *row["other_headings"].split(",")))
    }


def trait_title(heading: str) -> str:
    """For a list to choose from."""
    trait = standard_trait(heading)
    if trait is None:
        return heading.replace("_", " ")
    return TITLE(heading=heading, name=uncapitalised(trait.name), unit=trait.unit)
