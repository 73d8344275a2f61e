"""Turns the records of a herd, its bulls and their pedigrees into what a plan is solved from."""

from declared.size import MAX_PAIRS
from herds.breeding.ancestors import common_ancestors
from herds.breeding.assembly import assemble
from herds.breeding.candidates import Selection
from herds.breeding.data import KINSHIP_SCALE, BreedingData, CommonAncestor
from herds.breeding.snapshot import dump, load
from herds.pedigree.ids import natural_key
from herds.pedigree.matching import Decision

__all__ = [
    "KINSHIP_SCALE",
    "MAX_PAIRS",
    "BreedingData",
    "CommonAncestor",
    "Decision",
    "Selection",
    "assemble",
    "common_ancestors",
    "dump",
    "load",
    "natural_key",
]
