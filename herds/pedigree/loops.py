"""Finds animals that are their own ancestors, and cuts the links that make them so."""

from collections.abc import Callable, Iterator

import numpy as np

from herds.files.records import PedigreeRecords
from herds.pedigree.graph import UNKNOWN, Indices, layers
from herds.pedigree.ids import natural_key
from herds.pedigree.wording import abridged, listed

_MOST_IN_A_LOOP = 30
Link = tuple[int, int]  # 0 for the sire or 1 for the dam, and the child


def cut_loops(parents: Indices, years: Indices, label: Callable[[int], str]) -> list[str]:
    """Changes `parents` (a row of sires and a row of dams) in place, and says what was cut."""
    warnings = []
    for side, child in np.argwhere(parents == np.arange(parents.shape[1])).tolist():
        parents[side, child] = UNKNOWN
        warnings.append(
            f"{label(child)} is recorded as its own {('sire', 'dam')[side]}. That link is ignored."
        )

    def opening(links: list[Link]) -> str:
        names = sorted({label(child) for _, child in links}, key=natural_key)
        return f"The pedigree has a loop: {listed(names, _MOST_IN_A_LOOP)} are their own ancestors."

    for links in _loops(parents):
        # No animal is born in the same year as its parent, so the years are enough.
        if impossible := [link for link in links if 0 < years[link[1]] <= years[parents[link]]]:
            reasons = [
                f"{label(parents[side, child])} (born {years[parents[side, child]]}) cannot be the "
                f"{('sire', 'dam')[side]} of {label(child)} (born {years[child]})"
                for side, child in impossible
            ]
            outcome = "that link is" if len(reasons) == 1 else "those links are"
            warnings.append(f"{opening(links)} {listed(reasons)}, so {outcome} ignored.")
            parents[tuple(np.transpose(impossible))] = UNKNOWN
    for links in _loops(parents):
        warnings.append(f"{opening(links)} Birth dates do not show which link is wrong, so all are ignored.")
        parents[tuple(np.transpose(links))] = UNKNOWN
    return abridged(warnings, "loop")


def looped(records: PedigreeRecords) -> list[str]:
    """The IDs that one file, as it spells them, makes their own ancestors."""
    place = {text: row for row, text in enumerate(records.ids)}
    parents = np.array(
        [[place.get(text, UNKNOWN) for text in column] for column in (records.sires, records.dams)], np.intp
    )
    return sorted({records.ids[child] for links in _loops(parents) for _, child in links}, key=natural_key)


def _loops(parents: Indices) -> Iterator[list[Link]]:
    """The links within each group of animals that descend from one another."""
    unplaced = layers(parents[0], parents[1]) < 0
    if not unplaced.any():
        return
    # Imported late: it takes longer than a whole small plan, and few pedigrees have a loop.
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    sides, children = np.nonzero((parents != UNKNOWN) & unplaced)
    elders = parents[sides, children]
    graph = coo_array((np.ones(len(children)), (children, elders)), shape=(len(unplaced),) * 2)
    _, group = connected_components(graph, connection="strong")
    inside = group[children] == group[elders]
    loops: dict[int, list[Link]] = {}
    for side, child in zip(sides[inside].tolist(), children[inside].tolist(), strict=True):
        loops.setdefault(group[child], []).append((side, child))
    yield from loops.values()
