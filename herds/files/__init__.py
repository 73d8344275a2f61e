"""Reads herd, bull, pedigree, price and inbreeding files, telling their format by content."""

from herds.files.bulls import read_prices, read_sires
from herds.files.cows import read_herd
from herds.files.dates import parse_ratio
from herds.files.inbreeding import read_inbreeding
from herds.files.pedigrees import read_pedigree
from herds.files.reading import Choices, ReadError, Reading, Source
from herds.files.records import InputError, Notice
from herds.files.rows import Row, read_rows

__all__ = [
    "Choices",
    "InputError",
    "Notice",
    "ReadError",
    "Reading",
    "Row",
    "Source",
    "parse_ratio",
    "read_herd",
    "read_inbreeding",
    "read_pedigree",
    "read_prices",
    "read_rows",
    "read_sires",
]
