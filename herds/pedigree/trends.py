"""A breed's mean inbreeding by year of birth, which stands in for unknown parents (VanRaden 1992)."""

import numpy as np

from herds.pedigree.graph import UNKNOWN, Floats, Indices, PedigreeGraph

GENERATION_YEARS = 4
_UNDATED = 1_000_000
# US cows from 2000 to 2021: CDCB, as printed in Wisconsin Holstein News, June/July 2021. The line starts
# at 0 in 1960, the base year of CDCB's pedigrees, and ends with Lactanet's figure for Canadian heifers.
_US_HOLSTEINS = (
    4.5, 4.6, 4.8, 4.9, 5.0, 5.1, 5.2, 5.3, 5.4, 5.5, 5.7, 5.8, 5.9, 6.1, 6.3, 6.6, 6.9,
    7.3, 7.7, 8.2, 8.7, 9.0,
)  # fmt: skip
_HOLSTEIN = {1960: 0.0, **dict(enumerate(_US_HOLSTEINS, 2000)), 2023: 9.61}
# Canadian heifers born in 2018 and 2023 (Lactanet).
_OTHERS = {"JE": (6.65, 7.59), "BS": (6.98, 7.06), "AY": (6.37, 6.85), "GU": (6.69, 7.49)}

# Breed -> year -> percent. Before 2018 the other breeds follow the shape of the Holstein line.
TRENDS = {"HO": _HOLSTEIN} | {
    breed: {year: percent * early / _HOLSTEIN[2018] for year, percent in _HOLSTEIN.items() if year <= 2018}
    | {2023: late}
    for breed, (early, late) in _OTHERS.items()
}


def levels_by_year(breed: str, years: Indices) -> Floats:
    """As fractions. A year beyond the last published one keeps that year's figure."""
    trend = TRENDS[breed]
    return np.interp(years, list(trend), list(trend.values())) / 100


def birth_years(pedigree: PedigreeGraph, recorded: Indices) -> Indices:
    """A year for every animal, never before its parents'. Needs one recorded year; 0 is an unknown one.

    An undated animal was born a generation before its first calf. With no dated descendant it was born a
    generation after its younger parent, and with no dated relative at all, in the last recorded year.
    """
    latest = int(recorded.max())
    years = np.append(np.where(recorded > 0, recorded, _UNDATED), _UNDATED)
    _date_ancestors(pedigree, years)
    dated = np.where(years == _UNDATED, -_UNDATED, years)
    for span in pedigree.spans:
        parents = np.maximum(dated[pedigree.sire[span]], dated[pedigree.dam[span]])
        dated[span] = np.where(dated[span] > 0, dated[span], np.minimum(parents + GENERATION_YEARS, latest))
    childless = np.ones(len(years), np.bool_)
    childless[pedigree.sire] = childless[pedigree.dam] = False
    years = np.where(childless & (years == _UNDATED), np.where(dated > 0, dated, latest), years)
    _date_ancestors(pedigree, years)
    years[UNKNOWN] = 0
    for span in pedigree.spans:
        years[span] = np.maximum(
            years[span], np.maximum(years[pedigree.sire[span]], years[pedigree.dam[span]])
        )
    return years[:-1]


def _date_ancestors(pedigree: PedigreeGraph, years: Indices) -> None:
    is_open = years == _UNDATED
    for span in reversed(pedigree.spans[1:]):
        for parent in (pedigree.sire[span], pedigree.dam[span]):
            reached = is_open[parent] & (years[span] < _UNDATED) & (parent != UNKNOWN)
            np.minimum.at(years, parent[reached], years[span][reached] - GENERATION_YEARS)
