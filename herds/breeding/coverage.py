"""How much of the ancestry was found. A missed link hides inbreeding, so it must not pass unseen."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from herds.breeding.tracing import Trace
from herds.pedigree.graph import UNKNOWN, Indices
from herds.pedigree.ids import natural_key
from herds.pedigree.matching import Match
from wording import Listing, Sentence, Severity, joined
from wording.messages import abridged
from wording.nouns import BULLS, COWS

AFFECTING = Sentence("links.affecting", Severity.PHRASE, "{id} ({affected})")
NO_PEDIGREE = Sentence(
    "links.none",
    Severity.SERIOUS,
    "No pedigree was found for any cow or bull, so every mating counts as 0% inbred.",
)
NO_PEDIGREE_ESTIMATED = Sentence(
    "links.none_but_estimated",
    Severity.SERIOUS,
    "No pedigree was found for any cow or bull, so no close mating can be seen.",
)
NO_PEDIGREE_FOR_COWS = Sentence(
    "links.none_for_cows",
    Severity.SERIOUS,
    "No pedigree was found for any cow, so no close mating can be seen.",
)
PEDIGREE_ADVICE = Sentence(
    "links.advice",
    Severity.NOTE,
    "A herd file with each cow's sire and maternal grandsire would help most. If you gave a pedigree, "
    "check that it uses the herd and sire files' IDs.",
)
SIRES = Sentence("links.sires", Severity.PHRASE, "{count:,} sire", "{count:,} sires")
DAMS = Sentence("links.dams", Severity.PHRASE, "{count:,} dam", "{count:,} dams")
FOUND_OF = Sentence("links.found_of", Severity.PHRASE, "{sires} and {dams} of {animals}")
FOUND = Sentence("links.found", Severity.NOTE, "Parents found on file: {counts}.")
COWS_WITHOUT_PARENTS = Sentence(
    "links.cows_without_parents",
    Severity.WARNING,
    "No parent is known for {count:,} cow, so her close relatives may be missed: {animals}.",
    "No parent is known for {count:,} cows, so their close relatives may be missed: {animals}.",
)
BULLS_WITHOUT_PARENTS = Sentence(
    "links.bulls_without_parents",
    Severity.WARNING,
    "No parent is known for {count:,} bull, so his close relatives may be missed: {animals}.",
    "No parent is known for {count:,} bulls, so their close relatives may be missed: {animals}.",
)
ENDS = Sentence(
    "links.ends",
    Severity.WARNING,
    "These ancestors have no row in any file, so their lines end there and inbreeding may be understated:"
    " {ancestors}.",
)
ENDS_ESTIMATED = Sentence(
    "links.ends_estimated",
    Severity.NOTE,
    "These ancestors have no row in any file, so their lines end there and the rest is estimated: "
    "{ancestors}.",
)
TAKEN_AS = Sentence("links.taken_as", Severity.PHRASE, "{text} as {animal}")
LINKED = Sentence(
    "links.made", Severity.NOTE, "Linked, since only one animal fits and nothing contradicts it: {links}."
)
NOT_LINKED = Sentence("links.question", Severity.SERIOUS, "{parent} is not linked. It may be {animals}.")
MORE_MATCHES = Sentence(
    "links.more_questions",
    Severity.NOTE,
    "Not listed: {count:,} more likely match.",
    "Not listed: {count:,} more likely matches.",
)
HOW_TO_MATCH = Sentence(
    "links.how_to_match",
    Severity.NOTE,
    "Confirm or reject a likely match on the herd's page of unmatched parents, or with --match.",
)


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
        return joined([COWS(self.cows) if self.cows else "", BULLS(self.bulls) if self.bulls else ""], ", ")

    @property
    def label(self) -> str:
        return AFFECTING(id=self.id, affected=self.affected) if self.affected else self.id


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
        groups = [group for group in (self.cows, self.bulls) if group.animals]
        if groups and all(len(found.without_parents) == found.animals for found in groups):
            none = (
                NO_PEDIGREE_FOR_COWS
                if not self.bulls.animals
                else NO_PEDIGREE_ESTIMATED
                if estimated
                else NO_PEDIGREE
            )
            yield joined([none(), PEDIGREE_ADVICE()])
            return
        if any(min(found.sires, found.dams) < found.animals for found in groups):
            counts = (
                FOUND_OF(sires=SIRES(found.sires), dams=DAMS(found.dams), animals=noun(found.animals))
                for found, noun in ((self.cows, COWS), (self.bulls, BULLS))
                if found.animals
            )
            yield FOUND(counts=joined(counts, "; "))
        for found, sentence in ((self.cows, COWS_WITHOUT_PARENTS), (self.bulls, BULLS_WITHOUT_PARENTS)):
            if names := found.without_parents:
                yield sentence(len(names), animals=Listing(names))
        if ancestors := [unmatched.label for unmatched in self.unmatched]:
            yield (
                ENDS_ESTIMATED(ancestors=Listing(ancestors, 3))
                if estimated
                else ENDS(ancestors=Listing(ancestors))
            )

    def _loose_warnings(self) -> Iterator[str]:
        links = ((one.id, one.link) for one in self.matched if one.link and not one.link.is_confirmed)
        if made := [TAKEN_AS(text=text, animal=link.label) for text, link in links]:
            yield LINKED(links=Listing(made))
        asked = [
            NOT_LINKED(
                parent=one.label, animals=Listing((match.label for match in one.suggestions), either=True)
            )
            for one in self.questions
        ]
        yield from abridged(asked, MORE_MATCHES)
        if asked:
            yield HOW_TO_MATCH()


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
