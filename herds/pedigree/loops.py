"""Finds animals that are their own ancestors, and cuts the links that make them so."""

from collections.abc import Callable, Iterator

import numpy as np

from herds.files.records import PedigreeRecords
from herds.pedigree.graph import UNKNOWN, Indices, layers
from herds.pedigree.ids import natural_key
from wording import Listing, Message, Sentence, Severity, joined
from wording.messages import abridged

_MOST_IN_A_LOOP = 30
Link = tuple[int, int]  # 0 for the sire or 1 for the dam, and the child

OWN_SIRE = Sentence(
    "pedigree.own_sire", Severity.WARNING, "{animal} is recorded as its own sire. That link is ignored."
)
OWN_DAM = Sentence(
    "pedigree.own_dam", Severity.WARNING, "{animal} is recorded as its own dam. That link is ignored."
)
LOOP = Sentence(
    "pedigree.loop", Severity.WARNING, "The pedigree has a loop: {animals} are their own ancestors."
)
YOUNG_SIRE = Sentence(
    "pedigree.young_sire",
    Severity.PHRASE,
    "{parent} (born {parent_year}) cannot be the sire of {animal} (born {year})",
)
YOUNG_DAM = Sentence(
    "pedigree.young_dam",
    Severity.PHRASE,
    "{parent} (born {parent_year}) cannot be the dam of {animal} (born {year})",
)
CUT = Sentence(
    "pedigree.links_cut",
    Severity.WARNING,
    "{reasons}, so that link is ignored.",
    "{reasons}, so those links are ignored.",
)
ALL_CUT = Sentence(
    "pedigree.loop_cut", Severity.WARNING, "Birth dates do not show which link is wrong, so all are ignored."
)
MORE_LOOPS = Sentence(
    "pedigree.more_loops",
    Severity.NOTE,
    "Not listed: {count:,} more loop.",
    "Not listed: {count:,} more loops.",
)


def cut_loops(parents: Indices, years: Indices, label: Callable[[int], str]) -> list[str]:
    """Changes `parents` (a row of sires and a row of dams) in place, and says what was cut."""
    warnings: list[str] = []
    for side, child in np.argwhere(parents == np.arange(parents.shape[1])).tolist():
        parents[side, child] = UNKNOWN
        warnings.append((OWN_SIRE, OWN_DAM)[side](animal=label(child)))

    def opening(links: list[Link]) -> Message:
        names = sorted({label(child) for _, child in links}, key=natural_key)
        return LOOP(animals=Listing(names, _MOST_IN_A_LOOP))

    for links in _loops(parents):
        # No animal is born in the same year as its parent, so the years are enough.
        if impossible := [link for link in links if 0 < years[link[1]] <= years[parents[link]]]:
            reasons = [
                (YOUNG_SIRE, YOUNG_DAM)[side](
                    parent=label(parents[side, child]),
                    parent_year=int(years[parents[side, child]]),
                    animal=label(child),
                    year=int(years[child]),
                )
                for side, child in impossible
            ]
            warnings.append(joined([opening(links), CUT(len(reasons), reasons=Listing(reasons))]))
            parents[tuple(np.transpose(impossible))] = UNKNOWN
    for links in _loops(parents):
        warnings.append(joined([opening(links), ALL_CUT()]))
        parents[tuple(np.transpose(links))] = UNKNOWN
    return abridged(warnings, MORE_LOOPS)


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
