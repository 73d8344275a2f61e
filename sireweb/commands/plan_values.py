"""Parsers for the values that `sireweb plan` takes."""

import argparse
import math
import re
from collections.abc import Callable
from pathlib import Path

from herds.breeding.breeds import ANY_BREED
from herds.breeding.bulls import MOST_PRICE
from herds.pedigree.ids import BREEDS
from herds.pedigree.matching import Decision
from optimizer.planning.traits import fold
from surveys.ahp.objectives import MAX_OBJECTIVES, STANDARD, ObjectiveSpec


def number(wanted: str, holds: Callable[[float], bool], *, percent_is: float = 0) -> Callable[[str], float]:
    """A parser for a finite number. `percent_is` says what "1%" stands for, where that may be typed."""

    def parse(text: str) -> float:
        digits, scale = text.strip(), 1.0
        if percent_is and digits.endswith("%"):
            digits, scale = digits[:-1], percent_is
        try:
            value = float(digits) * scale
        except ValueError:
            value = math.nan
        if not (math.isfinite(value) and holds(value)):
            raise argparse.ArgumentTypeError(f'"{text}" is not {wanted}')
        return value

    return parse


def count(text: str) -> int:
    return int(
        number("a whole number from 1 up", lambda value: 1 <= value < 1e9 and value.is_integer())(text)
    )


any_number = number("a number", lambda _: True)
not_negative = number("a number from 0 up", lambda value: value >= 0)
share = number(
    "a share above 0 and up to 1, such as 0.2 or 20%", lambda value: 0 < value <= 1, percent_is=0.01
)
services = number("a number of services from 1 to 20", lambda value: 1 <= value <= 20)
seconds = number("a number of seconds above 0", lambda value: value > 0)
percent = number("a percentage from 0 to 100", lambda value: 0 <= value <= 100, percent_is=1)
weight = number("a weight from 0 up", lambda value: 0 <= value < 1e12, percent_is=0.01)


def amount(text: str) -> float:
    """Dollars, also as the messages write them: $1,310."""
    digits = text.strip().removeprefix("$")
    grouped = re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?", digits)
    return not_negative(digits.replace(",", "") if grouped else digits)


def price(text: str) -> float:
    return number(f"a price above 0 and up to {MOST_PRICE:,}", lambda value: 0 < value <= MOST_PRICE)(
        text.strip().removeprefix("$")
    )


def crossbreds(text: str) -> str:
    if text.upper() not in (*BREEDS, ANY_BREED.upper(), ""):
        raise argparse.ArgumentTypeError(f'"{text}" is not one of {", ".join(BREEDS)} or {ANY_BREED}')
    return text.upper() if text.upper() in BREEDS else text.lower()


def risk(text: str) -> float | None:
    parse = number(
        'a percentage above 0 and up to 100, or "off"', lambda value: 0 < value <= 100, percent_is=1
    )
    return None if text.lower() == "off" else parse(text)


def _assignment(text: str, example: str) -> tuple[str, str]:
    column, _, value = text.rpartition("=")
    if not column.strip():
        raise argparse.ArgumentTypeError(f'"{text}" is not of the form {example}')
    return column.strip(), value


def average(text: str) -> tuple[str, float]:
    column, value = _assignment(text, "COLUMN=VALUE")
    return column, any_number(value)


def decision(text: str, *, accepted: bool) -> Decision:
    parent, animal = _assignment(text, "PARENT=ID")
    if not animal.strip():
        raise argparse.ArgumentTypeError(f'"{text}" is not of the form PARENT=ID')
    return Decision(parent, animal.strip(), accepted)


def _objective(name: str) -> ObjectiveSpec:
    column, _, suffix = name.rpartition(":")
    direction = suffix.strip().lower()
    if not column or direction not in ("min", "max"):
        column, direction = name, ""
    column = column.strip()
    for spec in STANDARD:
        if fold(column) == fold(spec.key):
            if direction not in ("", spec.direction):
                raise argparse.ArgumentTypeError(f"the direction of {spec.key} is always {spec.direction}")
            return spec
    return ObjectiveSpec(column, column, "min" if direction == "min" else "max")


def weights(text: str) -> dict[ObjectiveSpec, float]:
    chosen: dict[ObjectiveSpec, float] = {}
    for part in filter(str.strip, text.split(",")):
        name, value = _assignment(part, "net_merit=0.6 (decimals take a point; commas part the objectives)")
        spec = _objective(name)
        if any(fold(spec.key) == fold(other.key) for other in chosen):
            raise argparse.ArgumentTypeError(f"{spec.key} is weighed twice")
        chosen[spec] = weight(value)
    if len(chosen) > MAX_OBJECTIVES:
        raise argparse.ArgumentTypeError(
            f"at most {MAX_OBJECTIVES} objectives can be weighed, not {len(chosen)}"
        )
    if not any(chosen.values()):
        raise argparse.ArgumentTypeError("at least one weight must be above 0")
    return chosen


def output_path(text: str) -> Path:
    path = Path(text)
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise argparse.ArgumentTypeError(f'"{text}" must end in .csv or .xlsx')
    if not path.parent.is_dir():
        raise argparse.ArgumentTypeError(f'there is no folder "{path.parent}"')
    return path
