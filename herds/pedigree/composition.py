"""The share of each animal's genes that comes from a breed."""

from collections.abc import Sequence

import numpy as np

from herds.pedigree.graph import Floats, Indices, PedigreeGraph

CROSSBRED = ("XX", "XD")
_SAME_BREED = {"WW": "HO"}  # red and white Holsteins


def plain_breed(breed: str) -> str:
    return _SAME_BREED.get(breed, breed)


def breed_share(pedigree: PedigreeGraph, breeds: Sequence[str], breed: str, cows: Indices) -> Floats:
    """NaN where nothing shows it. `breeds` is what each animal's row or ID says, or "".

    An animal is of the breed that it is said to be, but for the `cows`: a first cross is often recorded
    under her sire's breed, so theirs only stands in for unknown parents. Half of a crossbred's unknown
    ancestry is taken to be of the breed.
    """
    labels = np.array([plain_breed(text) for text in breeds])
    crossbred = np.isin(labels, CROSSBRED)
    stated = np.where(labels == "", np.nan, np.where(crossbred, 0.5, labels == breed))
    is_settled = ~np.isnan(stated) & ~crossbred
    is_settled[cows] = False
    shares = np.full(len(pedigree) + 1, np.nan)
    for span in pedigree.spans:
        parents = np.array([shares[pedigree.sire[span]], shares[pedigree.dam[span]]])
        parents = np.where(np.isnan(parents), stated[span], parents)
        parents = np.where(np.isnan(parents), parents[::-1], parents)
        shares[span] = np.where(is_settled[span], stated[span], parents.mean(axis=0))
    return shares[:-1]
