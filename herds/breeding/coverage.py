"""How much of the ancestry was found. A missed link hides inbreeding, so it must not pass unseen."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from herds.breeding.evidence import published_efi
from herds.breeding.tracing import Trace
from herds.files.records import SireRecord
from herds.pedigree.graph import UNKNOWN, Floats, Indices
from herds.pedigree.ids import natural_key
from herds.pedigree.matching import Match
from herds.pedigree.wording import MOST_NAMED, abridged, counted, listed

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
    """An ancestor's ID as a file writes it, with the cows and bulls that it affects."""

    id: str
    cows: int
    bulls: int
    link: Match | None = None
    suggestions: tuple[Match, ...] = ()

    @property
    def affected(self) -> str:
        return ", ".join(counted(n, noun) for n, noun in ((self.cows, "cow"), (self.bulls, "bull")) if n)

    def __str__(self) -> str:
        return f"{self.id} ({self.affected})" if self.affected else self.id


@dataclass(frozen=True)
class LinkReport:
    """Its lists put those that affect most cows first."""

    cows: Found
    bulls: Found
    unmatched: list[Unmatched]  # parents and maternal grandsires with no row
    matched: list[Unmatched]  # loosely written IDs that were linked
    questions: list[Unmatched]  # those that resemble an animal on file

    def warnings(self, *, estimated: bool = False) -> Iterator[str]:
        yield from self._loose_warnings()
        groups = [group for group in ((self.cows, "cow"), (self.bulls, "bull")) if group[0].animals]
        if groups and all(len(found.without_parents) == found.animals for found, _ in groups):
            effect = "no close mating can be seen" if estimated else "every mating counts as 0% inbred"
            yield (
                f"No pedigree was found for any {' or '.join(noun for _, noun in groups)}, so {effect}. "
                "A herd file with each cow's sire and maternal grandsire would help most. If you gave a "
                "pedigree, check that it uses the herd and sire files' IDs."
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
                effect = "close relatives may be missed" if estimated else "inbreeding may be understated"
                count = counted(len(names), noun)
                yield f"No parent is known for {count}, so their {effect}: {listed(names)}."
        if self.unmatched:
            effect = "the rest is estimated" if estimated else "inbreeding may be understated"
            names = [str(unmatched) for unmatched in self.unmatched]
            yield (
                f"These ancestors have no row in any file, so their lines end there and {effect}: "
                f"{listed(names, 3 if estimated else MOST_NAMED)}."
            )

    def _loose_warnings(self) -> Iterator[str]:
        if made := [
            f"{one.id} as {one.link}" for one in self.matched if one.link and not one.link.is_confirmed
        ]:
            yield f"Linked, since only one animal fits and nothing contradicts it: {listed(made)}."
        asked = [
            f"{one} is not linked. It may be {' or '.join(map(str, one.suggestions))}."
            for one in self.questions
        ]
        yield from abridged(asked, "likely match")
        if asked:
            yield "Confirm or reject a likely match on the herd's page of unmatched parents, or with --match."


def link_report(trace: Trace, cows: Indices, bulls: Indices) -> LinkReport:
    linked = trace.linked
    sire, dam = (np.append(parent, UNKNOWN) for parent in (linked.pedigree.sire, linked.pedigree.dam))
    on_file = np.append(linked.on_file, False)
    missing = np.append(linked.named, False) & ~on_file

    def found(animals: Indices) -> Found:
        orphans = animals[(sire[animals] == UNKNOWN) & (dam[animals] == UNKNOWN)]
        counts = (int(on_file[parent[animals]].sum()) for parent in (sire, dam))
        return Found(len(animals), next(counts), next(counts), [linked.ids[a] for a in orphans.tolist()])

    def affected(animals: Indices) -> Indices:
        dams = dam[animals]
        near = np.sort([animals, sire[animals], dams, sire[dams], sire[dam[dams]]], axis=0)
        return np.bincount(near[np.diff(near, axis=0, prepend=UNKNOWN) > 0], minlength=len(missing))

    of_cows, of_bulls = affected(cows), affected(bulls)
    unmatched = [
        Unmatched(linked.ids[animal], int(of_cows[animal]), int(of_bulls[animal]))
        for animal in np.flatnonzero((of_cows + of_bulls) * missing).tolist()
    ]
    matched = [Unmatched(one.text, one.cows, 0, one.link) for one in trace.loose if one.link]
    asked = [one for one in trace.loose if not one.link]
    questions = [
        Unmatched(one.text, int(of_cows[animal]), int(of_bulls[animal]), None, one.suggestions)
        for one, animal in zip(asked, trace.places_of([one.text for one in asked]), strict=True)
    ]
    for group in (unmatched, matched, questions):
        group.sort(key=lambda u: (-u.cows, -u.bulls, natural_key(u.id)))
    return LinkReport(found(cows), found(bulls), unmatched, matched, questions)


def floor_warnings(sires: Sequence[SireRecord], sire_depth: Floats, cow_depth: Floats) -> Iterator[str]:
    """Says which file would help most. With no pedigree at all, the link report does."""
    if not (sire_depth.any() or cow_depth.any()):
        return
    if not np.median(cow_depth):
        remedy = "A herd file with each cow's sire and maternal grandsire would help most."
    elif any(map(published_efi, sires)):
        remedy = "The bulls have an expected future inbreeding, so let Sireweb estimate unknown parents."
    else:
        remedy = (
            "A bull list with expected future inbreeding (EFI), such as NAAB's or CDCB's, would help most. "
            "Failing that, give the breed's level of inbreeding."
        )
    yield (
        "The pedigrees are thin, so each calf is at least as inbred as shown, and probably several points "
        f"more. {remedy}"
    )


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
