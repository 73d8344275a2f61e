"""A trait's value for each cow, for corrective mating."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from herds.breeding.data import BreedingData
from herds.files.standard_traits import trait_key
from herds.pedigree.graph import Floats


def cow_values(data: BreedingData, trait: str) -> tuple[Floats, NDArray[np.bool_]]:
    """Her own, else as her net merit is estimated: the parents' mean, with the herd's for an unknown animal.

    Also which are estimated.
    """
    key = trait_key(trait)
    matches: dict[str, bool] = {}

    def value(traits: Mapping[str, float]) -> float:
        for heading in traits.keys() - matches.keys():
            matches[heading] = trait_key(heading) == key
        return traits.get(trait, next((traits[heading] for heading in traits if matches[heading]), np.nan))

    own = np.array([value(cow.traits) for cow in data.cows])
    missing = np.isnan(own)
    mean = 0.0 if missing.all() else float(own[~missing].mean())
    if (lineage := data.lineage) is None:
        return np.where(missing, mean, own), missing
    known = np.full(len(lineage.pedigree), np.nan)
    known[list(lineage.traits)] = [value(traits) for traits in lineage.traits.values()]
    known[lineage.sires], known[lineage.cows] = [value(bull.traits) for bull in data.sires], own
    return lineage.pedigree.inherit(known, mean)[lineage.cows], missing
