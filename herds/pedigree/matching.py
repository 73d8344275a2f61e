"""Finds the links that files leave loose: a bare registration, a second stud code, a parent given by name.

A wrong link is as bad as a missed one. So one is made only where a single animal fits and nothing
contradicts it, or where a person has confirmed it. Any other likeness becomes a suggestion.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from operator import attrgetter

from herds.pedigree.doubts import BARN_NUMBER, doubt, is_impossible, same_sire
from herds.pedigree.ids import ParsedIds, natural_key
from herds.pedigree.likenesses import MOST_SUGGESTIONS, REGISTRATION_DIGITS, Likeness, Names, by_id, by_name
from herds.pedigree.lookalikes import PAIRED_STUDS, ROLES, Animal, Directory, number_of, stud_and_bull
from herds.pedigree.parentage import HERD, Lookup, ParentageRow, alias_rows
from wording import Sentence, Severity

_CERTAIN: tuple[Likeness, ...] = ("number", "company", "name", "short name")
# The strongest first.
_REASONS: dict[Likeness, Sentence] = {
    "number": Sentence("match.number", Severity.PHRASE, "The registration has this number"),
    "company": Sentence("match.company", Severity.PHRASE, "The same company's other stud code"),
    "name": Sentence("match.name", Severity.PHRASE, "The name is the same"),
    "short name": Sentence("match.short_name", Severity.PHRASE, "The full name ends with it"),
    "code": Sentence("match.code", Severity.PHRASE, "The same number at another stud"),
    "similar name": Sentence("match.similar_name", Severity.PHRASE, "The name is similar"),
    "confirmed": Sentence("match.confirmed", Severity.PHRASE, "Confirmed"),
}
_ANCESTORS = attrgetter(*ROLES)
_HABIT = 3  # this many cows' numbers do not all fit registrations by chance

DOUBTED = Sentence("match.doubted", Severity.PHRASE, "{animal}, but {doubt}")


@dataclass(frozen=True)
class Decision:
    """A person's word on whether the ancestor written as `text` is the animal with the ID `animal`."""

    text: str
    animal: str
    accepted: bool = True


@dataclass(frozen=True)
class Match:
    animal: Animal
    likeness: Likeness
    doubt: str = ""  # what speaks against it

    @property
    def id(self) -> str:
        return self.animal.ids[0]

    @property
    def reason(self) -> str:
        return _REASONS[self.likeness]()

    @property
    def is_confirmed(self) -> bool:
        return self.likeness == "confirmed"

    @property
    def label(self) -> str:
        animal = f"{self.id} ({self.animal.name})" if self.animal.name else self.id
        return DOUBTED(animal=animal, doubt=self.doubt) if self.doubt else animal


@dataclass(frozen=True)
class LooseId:
    text: str
    link: Match | None
    suggestions: tuple[Match, ...] = ()
    cows: int = 0  # whose rows have it


class Matcher:
    """`listed` holds the rows of the herd and of every bull list; the pedigrees are asked as needed."""

    def __init__(
        self,
        listed: Sequence[ParentageRow],
        pedigrees: Sequence[Lookup],
        names: Sequence[Names],
        decisions: Iterable[Decision],
        ids: ParsedIds,
    ) -> None:
        self._listed, self._pedigrees, self._names, self._ids = listed, pedigrees, names, ids
        self._confirmed: dict[str, str] = {}
        self._refused: set[frozenset[str]] = set()
        for decision in decisions:
            if decision.accepted:
                self._confirmed[ids[decision.text].stem] = decision.animal
            else:
                self._refused.add(frozenset((ids[decision.text].stem, ids[decision.animal].stem)))
        self._examined: set[str] = set()
        self._without_row: set[str] = set()
        self._aliases: list[tuple[str, str]] = []
        self._respelled: dict[str, str] = {}
        self.found: list[LooseId] = []

    def examine(self, traced: Sequence[ParentageRow]) -> list[str]:
        """Looks at the IDs that are new among these rows. Returns the IDs that its links lead to."""
        subjects = self._subjects(traced)
        if not subjects:
            return []
        rows = [*self._listed, *(row for row in traced if not row.record)]
        likenesses = self._likenesses(subjects, rows)
        if not likenesses:
            return []
        stems = {*likenesses, *chain.from_iterable(likenesses.values())}
        directory = Directory(self._about(stems, rows), self._ids)
        judged = [self._judge(subjects[stem], likenesses[stem], directory) for stem in sorted(likenesses)]
        found = [
            loose for loose in self._wary_of_numbers(judged, directory) if loose.link or loose.suggestions
        ]
        self.found += [replace(loose, cows=self._cows_with(loose.text, directory)) for loose in found]
        links = [(loose.text, loose.link.id) for loose in found if loose.link]
        for text, animal in links:
            parsed = self._ids[text]
            if parsed.kind == "barn" and parsed.stem in self._without_row:
                self._respelled[parsed.stem] = animal
            else:
                self._aliases.append((text, animal))
        return list(chain.from_iterable(links))

    def applied(self, rows: Sequence[ParentageRow]) -> Sequence[ParentageRow]:
        """The rows with the links made."""
        if self._respelled:
            rows = [self._respell(row) for row in rows]
        return [*rows, *alias_rows(self._aliases, "", HERD)] if self._aliases else rows

    def _cows_with(self, text: str, directory: Directory) -> int:
        stem = self._ids[text].stem
        rows = [*directory.rows(stem), *(row for row, _ in directory.calves(stem))]
        return len({row.id for row in rows if row.record and row.rank == HERD})

    def _respell(self, row: ParentageRow) -> ParentageRow:
        sire, dam, mgs, mggs = (self._respelled.get(self._ids[text].stem, text) for text in row[1:5])
        return row._replace(sire=sire, dam=dam, mgs=mgs, mggs=mggs)

    def _subjects(self, traced: Sequence[ParentageRow]) -> dict[str, str]:
        """Stem -> a spelling, for ancestors with no row and for listed IDs that may have a second form."""
        ids = self._ids
        listed = [row for row in traced if row.record]
        own = {row.id for row in traced}.union(*(row.own_ids for row in listed))
        named = set(chain.from_iterable(map(_ANCESTORS, traced))) - own - {""}
        with_row = {ids[text].stem for text in own} if named else set()
        loose = {text for text in named if ids[text].stem not in with_row}
        self._without_row.update(ids[text].stem for text in loose)
        doubled = {
            text
            for text in {text for row in listed for text in (*row.own_ids, *row[1:5])}
            if (parsed := ids[text]).stem in self._confirmed
            or self._is_long_number(text)
            or (parsed.kind == "naab" and stud_and_bull(parsed)[0] in PAIRED_STUDS)
        }
        subjects = {ids[text].stem: text for text in sorted(loose | doubled, reverse=True)}
        return {stem: text for stem, text in subjects.items() if stem not in self._examined}

    def _likenesses(
        self, subjects: dict[str, str], rows: Sequence[ParentageRow]
    ) -> dict[str, dict[str, Likeness]]:
        """Stem -> the stems that resemble it, and how. Adds the bare numbers it finds to `subjects`."""
        ids, before = self._ids, set(self._examined)
        names = [text for stem, text in subjects.items() if stem in self._without_row and stem[0] == "#"]
        resemblances = [
            *by_id(subjects, rows, self._pedigrees, ids),
            *by_name(names, self._listed, self._names),
            *(
                (subjects[stem], self._confirmed[stem], "confirmed")
                for stem in subjects.keys() & self._confirmed
            ),
        ]
        found: dict[str, dict[str, Likeness]] = {}
        for text, animal, likeness in resemblances:
            stem, other = ids[text].stem, ids[animal].stem
            # Of two stud codes, the one that lacks a row asks for the other.
            defers = other in before or (
                other in subjects and self._precedence(other) < self._precedence(stem)
            )
            if stem == other or stem in before or (likeness == "company" and defers):
                continue
            if likeness != "code" or stem in self._without_row:
                subjects.setdefault(stem, text)
                found.setdefault(stem, {}).setdefault(other, likeness)
        self._examined |= subjects.keys()
        return found

    def _precedence(self, stem: str) -> tuple[bool, str]:
        return stem not in self._without_row, stem

    def _about(self, stems: Collection[str], rows: Sequence[ParentageRow]) -> Iterator[ParentageRow]:
        ids = self._ids
        yield from (row for row in rows if any(ids[text].stem in stems for text in (*row.own_ids, *row[1:5])))
        yield from (row for lookup in self._pedigrees for row in lookup(stems))

    def _judge(self, text: str, likenesses: dict[str, Likeness], directory: Directory) -> LooseId:
        ids, stem = self._ids, self._ids[text].stem
        own, calves = directory.animals([stem])[0], directory.calves(stem)
        chosen = self._confirmed.get(stem, "")
        matches = []
        for animal in directory.animals(likenesses):
            stems = {ids[spelling].stem for spelling in animal.ids}
            if stem in stems or any(frozenset((stem, other)) in self._refused for other in stems):
                continue
            if chosen and any(ids[chosen].may_be(ids[spelling]) for spelling in animal.ids):
                return LooseId(text, Match(animal, "confirmed"))
            found = [likenesses[other] for other in stems if other in likenesses]
            if found and not is_impossible(own, animal, calves, ids):
                likeness = min(found, key=list(_REASONS).index)
                matches.append(Match(animal, likeness, doubt(own, animal, calves, ids)))
        if chosen:  # he has left the files, and nobody else may take his place
            return LooseId(text, Match(Animal((chosen,)), "confirmed"))
        fitting = [match for match in matches if match.likeness in _CERTAIN and not match.doubt]
        # Cows and bulls share names, and a pedigree's row does not say which it is about.
        if len(fitting) == 1 and (fitting[0].likeness in ("number", "company") or fitting[0].animal.sex):
            return LooseId(text, fitting[0])
        matches.sort(key=lambda match: (bool(match.doubt), -match.animal.year, natural_key(match.id)))
        return LooseId(text, None, tuple(matches[:MOST_SUGGESTIONS]))

    def _wary_of_numbers(self, judged: list[LooseId], directory: Directory) -> Iterator[LooseId]:
        """A number that could be a barn number links only if the rows agree, or most of the herd's fit."""
        weak = {loose.text for loose in judged if self._may_be_barn_number(loose, directory)}
        numbered = [row.id for row in self._listed if row.rank == HERD and self._is_long_number(row.id)]
        is_habit = len(weak.intersection(numbered)) >= max(_HABIT, len(numbered) / 2)
        for loose in judged:
            stem, is_long = self._ids[loose.text].stem, self._is_long_number(loose.text)
            is_confirmed = loose.link is not None and loose.link.is_confirmed
            is_short = bool(number_of(self._ids[loose.text])) and not is_long and not is_confirmed
            if is_short and not any(ROLES[role][0] == "M" for _, role in directory.calves(stem)):
                continue  # a dam who has left the herd
            if loose.link and loose.text in weak and not (is_habit and is_long):
                loose = LooseId(loose.text, None, (replace(loose.link, doubt=BARN_NUMBER()),))
            yield loose

    def _is_long_number(self, text: str) -> bool:
        return len(number_of(self._ids[text])) >= REGISTRATION_DIGITS

    def _may_be_barn_number(self, loose: LooseId, directory: Directory) -> bool:
        if not loose.link or loose.link.likeness != "number":
            return False
        if not self._is_long_number(loose.text):
            return True
        ids, stem = self._ids, self._ids[loose.text].stem
        own, other = directory.animals([stem])[0], loose.link.animal
        if own.sex == "M" or same_sire(own, other, ids) or own.year == other.year != 0:
            return False
        if cows := [row for row in directory.rows(stem) if row.record]:
            # In a registration column it is what it seems.
            return any(ids[row.id].stem == stem for row in cows)
        return len(number_of(ids[loose.text])) == REGISTRATION_DIGITS
