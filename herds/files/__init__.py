"""Reads herd, bull, pedigree, price and inbreeding files, telling their format by content."""

from herds.files.any_table import Row, read_rows
from herds.files.bull_lists import read_prices, read_sires
from herds.files.dates import parse_ratio
from herds.files.discount_lists import read_discounts
from herds.files.herd_lists import read_herd
from herds.files.inbreeding_tables import read_inbreeding
from herds.files.mating_lists import read_matings
from herds.files.pedigree_files import read_pedigree
from herds.files.reading import Choices, ReadError, Reading, Source
from herds.files.records import InputError, Notice

__all__ = [
    "Choices",
    "InputError",
    "Notice",
    "ReadError",
    "Reading",
    "Row",
    "Source",
    "parse_ratio",
    "read_discounts",
    "read_herd",
    "read_inbreeding",
    "read_matings",
    "read_pedigree",
    "read_prices",
    "read_rows",
    "read_sires",
]
