"""How much of the ancestry was found. A missed link hides inbreeding, so it must not pass unseen."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from herds.files.records import SireRecord
from herds.pedigree.graph import UNKNOWN, Floats, Indices
from herds.pedigree.ids import natural_key
from herds.pedigree.linking import Linked
from herds.pedigree.wording import counted, listed

# A pedigree is shallow below this depth in complete generations, or below this share of the usual depth.
SHALLOW = 2.0
_SHALLOW_SHARE = 0.6


@dataclass(frozen=True)
class Found:
    """A parent is found when a file has a row for it, so that the line can go on."""

    animals: int
    sires: int
    dams: int
    without_parents: list[str]


@dataclass(frozen=True)
class Unmatched:
    id: str
    cows: int
    bulls: int

    def __str__(self) -> str:
        affected = [counted(n, noun) for n, noun in ((self.cows, "cow"), (self.bulls, "bull")) if n]
        return f"{self.id} ({', '.join(affected)})"


@dataclass(frozen=True)
class LinkReport:
    cows: Found
    bulls: Found
    unmatched: list[Unmatched]  # parents and maternal grandsires with no row; most cows first

    def warnings(self) -> Iterator[str]:
        groups = [group for group in ((self.cows, "cow"), (self.bulls, "bull")) if group[0].animals]
        if groups and all(len(found.without_parents) == found.animals for found, _ in groups):
            yield (
                f"No pedigree was found for any {' or '.join(noun for _, noun in groups)}, so every mating "
                "counts as 0% inbred. Add a pedigree, or check that it uses the herd and sire files' IDs."
            )
            return
        if any(min(found.sires, found.dams) < found.animals for found, _ in groups):
            counts = (
                f"{counted(f.sires, 'sire')} and {counted(f.dams, 'dam')} of {counted(f.animals, noun)}"
                for f, noun in groups
            )
            yield f"Parents found on file: {'; '.join(counts)}."
        for found, noun in groups:
            if names := found.without_parents:
                yield (
                    f"No parent is known for {counted(len(names), noun)}, so their inbreeding may be "
                    f"understated: {listed(names)}."
                )
        if self.unmatched:
            yield (
                "These ancestors have no row in any file, so their lines end there and inbreeding may be "
                f"understated: {listed([str(unmatched) for unmatched in self.unmatched])}."
            )


def link_report(linked: Linked, cows: Indices, bulls: Indices) -> LinkReport:
    sire, dam = (np.append(parent, UNKNOWN) for parent in (linked.pedigree.sire, linked.pedigree.dam))
    on_file = np.append(linked.on_file, False)
    missing = np.append(linked.named, False) & ~on_file

    def found(animals: Indices) -> Found:
        orphans = animals[(sire[animals] == UNKNOWN) & (dam[animals] == UNKNOWN)]
        counts = (int(on_file[parent[animals]].sum()) for parent in (sire, dam))
        return Found(len(animals), next(counts), next(counts), [linked.ids[a] for a in orphans.tolist()])

    def affected(animals: Indices) -> Indices:
        dams = dam[animals]
        near = np.sort([sire[animals], dams, sire[dams], sire[dam[dams]]], axis=0)
        once = np.diff(near, axis=0, prepend=UNKNOWN) > 0
        return np.bincount(near[once & missing[near]], minlength=len(missing))

    of_cows, of_bulls = affected(cows), affected(bulls)
    unmatched = [
        Unmatched(linked.ids[animal], int(of_cows[animal]), int(of_bulls[animal]))
        for animal in np.flatnonzero(of_cows + of_bulls).tolist()
    ]
    unmatched.sort(key=lambda u: (-u.cows, -u.bulls, natural_key(u.id)))
    return LinkReport(found(cows), found(bulls), unmatched)


def shallow_warnings(sires: Sequence[SireRecord], sire_depth: Floats, cow_depth: Floats) -> Iterator[str]:
    if not (sire_depth.any() or cow_depth.any()):
        return
    usual = max(float(np.median(sire_depth)), float(np.median(cow_depth)))
    shallow = np.flatnonzero(sire_depth < max(SHALLOW, _SHALLOW_SHARE * usual))
    if len(shallow):
        order = shallow[np.argsort(sire_depth[shallow], kind="stable")]
        names = [f"{sires[place].id} ({sire_depth[place]:.1f})" for place in order.tolist()]
        yield (
            f"Shallow pedigrees may make {counted(len(names), 'bull')} look less related to the herd than is "
            f"true. Complete generations known: {listed(names)}."
        )
    if (typical := float(np.median(cow_depth))) < SHALLOW:
        yield (
            f"The cows' pedigrees are shallow (typically {typical:.1f} complete generations), so true "
            "inbreeding is likely to be higher than shown."
        )
