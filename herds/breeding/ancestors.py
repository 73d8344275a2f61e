"""Why a mating is inbred."""

import numpy as np

from herds.breeding.data import BreedingData, CommonAncestor
from herds.pedigree.ids import natural_key
from herds.pedigree.paths import contributions
from wording import phrase


def common_ancestors(data: BreedingData, cow_index: int, sire_index: int) -> list[CommonAncestor]:
    """Largest share first. The shares add up to the pedigree's figure, which a supplied table may not."""
    lineage = data.lineage
    if lineage is None:
        return []
    cow, sire = int(lineage.cows[cow_index]), int(lineage.sires[sire_index])
    animals, shares = contributions(lineage.pedigree, cow, sire)
    to_cow, to_sire = (lineage.pedigree.distances(np.array([animal])) for animal in (cow, sire))
    ancestors = [
        CommonAncestor(
            id=lineage.ids[animal],
            name=lineage.names[animal] if lineage.ids[animal] else phrase("Unrecorded dam"),
            inbreeding=100 * share,
            to_cow=int(to_cow[animal]),
            to_sire=int(to_sire[animal]),
        )
        for animal, share in zip(animals.tolist(), shares.tolist(), strict=True)
    ]
    return sorted(ancestors, key=lambda ancestor: (-ancestor.inbreeding, natural_key(ancestor.id)))
