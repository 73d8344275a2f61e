"""Puts records in the database. Each import is all or nothing, and repeating it changes nothing."""

from herds.store.changes import Changes
from herds.store.cows import store_herd, store_inbreeding
from herds.store.pedigrees import remove_pedigree, store_pedigree
from herds.store.sires import store_prices, store_selection, store_sires

__all__ = [
    "Changes",
    "remove_pedigree",
    "store_herd",
    "store_inbreeding",
    "store_pedigree",
    "store_prices",
    "store_selection",
    "store_sires",
]
