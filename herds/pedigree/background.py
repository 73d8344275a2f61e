"""The kinship that a thin pedigree hides, from expected future inbreeding (EFI) or the breed's level.

A calf's inbreeding is f = k + (1 - k) g, where k is the known kinship of cow i and bull j, and g the chance
that genes which the pedigree shows as distinct are identical after all. A bull's EFI is his mean f with the
breed's cows, so his g with a typical cow is the part of it that the pedigree does not already show:

    g = (e[j] - s r[j] + u[i] + 0.4 m[i] u[j] + 0.2 u[i] m[j]) / (1 - s r[j]),  at least 0

r  An animal's mean known kinship with a reference group, the breed's listed bulls. The herd would not do:
   among one sire's daughters, r would cancel the very kinship that must be avoided.
s  How much of the pair's pedigree is known, relative to the bull's with the reference group. It is 0 for a
   cow with no recorded parent, whose calf gets his whole EFI.
u  An animal's EFI less r, less what is usual for a pedigree as complete as its own. An animal with no EFI
   takes its parents' mean, so that a sire's EFI counts for his daughters.
e  The bull's EFI. Without one, it is r and the usual remainder and u.
m  The regression, over the reference group, of kinship with the animal on EFI. A high EFI comes from the
   breed's main sires, so it matters most to a mate who is known to descend from them.

The constants were set on simulated breeds, and `benchmarks/inbreeding.py` scores them on others.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from herds.pedigree.graph import Floats, Indices, PedigreeGraph
from herds.pedigree.kinship import summed_kinship

Singles = NDArray[np.float32]

_GENERATIONS = 5  # over which completeness is counted
_FULL_DEPTH = 10.0  # complete generations that show about all of a breed's inbreeding
_MOST_SHOWN = 4.0  # times the share of the level that a pedigree of its depth usually shows
_PRIOR_BULLS = 10  # a short list is a poor sample of the breed, so what is usual counts as this many bulls
_EFI_SPREAD = 0.01  # the usual standard deviation
_HER_LINE, _HIS_LINE = 0.4, 0.2
_HERD_SHARE = 0.3  # of the herd's mean u counts; the rest is the lead that bulls have over all cows
_EXPLAINED = (0.7, 0.85)  # shares of the level between which a deep pedigree comes to count as complete
_TIED_IN = 0.6  # a herd that shows less than this share of the expected k lacks links to the bulls


@dataclass(frozen=True, eq=False)
class Hidden:
    """g for some cows by some bulls, as factors, so that it can be taken a few cows at a time."""

    shown: tuple[Singles, Singles]  # s r
    total: tuple[Singles, Singles]

    def chance(self, cows: slice) -> Singles:
        shown = self.shown[0][cows] @ self.shown[1]
        hidden = self.total[0][cows] @ self.total[1]
        hidden -= shown
        hidden /= np.subtract(1, shown, out=shown).clip(min=0.5, out=shown)
        return hidden.clip(0, 0.5, out=hidden)


class Background:
    """For the bulls of one breed. `level`, the breed's mean, and `efi` (NaN where unknown) are fractions."""

    def __init__(
        self, pedigree: PedigreeGraph, named: NDArray[np.bool_], reference: Indices, efi: Floats, level: float
    ) -> None:
        # The product of two animals' rows is the share of their common ancestry that could be known.
        self._known = pedigree.completeness(named, _GENERATIONS) / np.sqrt(_GENERATIONS)
        self._with_reference = self._known @ self._known[reference].mean(axis=0)
        self._shown = _kinship_with(reference, pedigree, named, level)

        typical = float(self._with_reference[reference].mean())
        explained = float(self._shown[reference].mean()) / typical if typical else 0.0
        ramp = float(np.interp(explained, np.multiply(_EXPLAINED, level), (0, 1)))
        # 0 where the pedigree is deep and accounts for the breed's level, so that nothing is left to add.
        still_open = 1 - ramp * self._with_reference**2
        usual = level - self._with_reference * (explained + ramp * typical**2 * (level - explained))
        self._excess = pedigree.inherit(efi - self._shown - usual) * still_open
        self._efi = self._shown + usual + self._excess

        rated = reference[~np.isnan(efi[reference])]
        above = efi[rated] - efi[rated].sum() / max(len(rated), 1)
        self._line = summed_kinship(pedigree, rated, above / (above @ above + _PRIOR_BULLS * _EFI_SPREAD**2))

    def hidden(self, cows: Indices, bulls: Indices, mean_known: float) -> Hidden:
        """`mean_known` is the mean k of these matings."""
        with_reference = self._with_reference[bulls]
        shown = self._known[bulls].T * (self._shown[bulls] / np.where(with_reference > 0, with_reference, 1))
        known = self._known[cows]
        if (expected := float(known.mean(axis=0) @ shown.mean(axis=1))) > 0:
            known = known * min(1.0, mean_known / expected / _TIED_IN)
        hers, his = self._excess[cows], self._excess[bulls]
        her_line, his_line = (self._line[side] - self._line[side].mean() for side in (cows, bulls))
        of_cows = (np.ones(len(cows)), hers - (1 - _HERD_SHARE) * hers.mean(), _HER_LINE * her_line)
        of_bulls = (self._efi[bulls], 1 + _HIS_LINE * his_line, his)
        return Hidden(
            shown=(known.astype(np.float32), shown.astype(np.float32)),
            total=(np.array(of_cows, np.float32).T, np.array(of_bulls, np.float32)),
        )


def _kinship_with(
    reference: Indices, pedigree: PedigreeGraph, named: NDArray[np.bool_], level: float
) -> Floats:
    """r, for every animal."""
    depth = pedigree.depth(named)
    depth = np.minimum(depth, depth[reference].mean())
    prior = level * np.interp(depth, (2, _FULL_DEPTH), (0, 1))
    size = len(reference)
    others = size - np.bincount(reference, minlength=len(pedigree))
    # 1 - exp(-x) takes back what the rough sum overstates, as for inbreeding that builds up steadily.
    mean = -np.expm1(-summed_kinship(pedigree, reference, np.ones(size)) / size)
    shown = (mean * size + prior * _PRIOR_BULLS) / (others + _PRIOR_BULLS)
    # A list of one family shows more kinship than so shallow a pedigree could show with the breed.
    capped: Floats = np.minimum(shown, level * np.maximum(depth, 0.75) * _MOST_SHOWN / _FULL_DEPTH)
    return capped
