"""Decides which spellings, across all the files, are one animal."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from herds.pedigree.ids import BREEDS, Id, ParsedIds, natural_key
from herds.pedigree.parentage import HERD, OTHERS_NAMED, PEDIGREE, SIRE_LIST, ParentageRow
from wording import Listing, Sentence, Severity

_ALSO_A_STUD = "777"  # a sexed code that some bulls have as their own

UNCLEAR = Sentence(
    "ids.unclear",
    Severity.SERIOUS,
    "These IDs could each mean more than one animal, so they are not linked: {ids}. Write them with their"
    " breed and sex.",
)
COW_AND_BULL = Sentence(
    "ids.cow_and_bull", Severity.NOTE, "These IDs name both a cow and a bull, taken to be two animals: {ids}."
)
MISMATCHED = Sentence(
    "ids.mismatched",
    Severity.WARNING,
    "These pairs of IDs are given for one animal but lead to different registration numbers, so they are "
    "kept apart: {pairs}.",
)
PAIR = Sentence("ids.pair", Severity.PHRASE, "{first} with {second}")


class Identities:
    """Numbers the animals from 0, in an order that the order of the rows does not affect.

    Nearly every stem is spelled one way and is its animal's key. The rest are doubtful, and their keys add
    the breed, sex and form, taken from the spelling or else from where it stands.
    """

    def __init__(self, rows: Sequence[ParentageRow], ids: ParsedIds) -> None:
        self._ids = ids
        listed_rows = [row for row in rows if row.record]
        named = chain(map(OTHERS_NAMED, rows), (row.own_ids for row in listed_rows))
        texts = dict.fromkeys(filter(None, chain([row.id for row in rows], chain.from_iterable(named))))
        self._shared_numbers = self._barn_numbers_of_both_sexes(rows, listed_rows)
        self._doubtful: dict[str, set[Id]] = {stem: set() for stem in self._shared_numbers}
        self._unclear: set[str] = set()
        self._mismatched: list[str] = []
        self._joined: dict[str, str] = {}

        keys = self._plain_keys(texts)
        owners = self._add_doubtful_keys(rows, texts, keys) if self._doubtful else {}
        self._join_aliases(listed_rows)
        self._join_pairs([row for row in rows if row.same_as], keys)
        self._join_forms(owners, keys)

        roots = sorted([key for key in keys if key not in self._joined])
        self.labels = [keys[key] for key in roots]
        self._numbers = dict(zip(roots, range(len(roots)), strict=True))
        self._numbers.update({key: self._numbers[self._root(key)] for key in self._joined})
        self._undoubted = {text: self._numbers.get(ids[text].stem) for text in texts}

    def animal(self, text: str, sex: str, row: ParentageRow) -> int:
        """The animal meant by a spelling that stands in this row, in a column for this sex."""
        number = self._undoubted[text]
        return self._numbers[self._key(text, sex, row)] if number is None else number

    def warnings(self) -> Iterator[str]:
        if self._unclear:
            yield UNCLEAR(ids=Listing(sorted(self._unclear, key=natural_key)))
        if self._shared_numbers:
            numbers = sorted((text for text, _ in self._shared_numbers.values()), key=natural_key)
            yield COW_AND_BULL(ids=Listing(numbers))
        if self._mismatched:
            yield MISMATCHED(pairs=Listing(self._mismatched))

    def _barn_numbers_of_both_sexes(
        self, rows: Sequence[ParentageRow], listed_rows: Sequence[ParentageRow]
    ) -> dict[str, tuple[str, str]]:
        """Stem -> the cow's spelling, and the sex of the animal that a pedigree row with that ID is about."""
        ids = self._ids
        own = sorted(text for row in listed_rows if row.rank == HERD for text in row.own_ids)
        cows = {ids[text].stem: text for text in own if ids[text].kind == "barn"}
        if not cows:
            return {}
        males = {text for row in rows for text in (row.sire, row.mgs, row.mggs)}
        males.update(text for row in listed_rows if row.rank == SIRE_LIST for text in row.own_ids)
        shared = cows.keys() & {ids[text].stem for text in males if text}
        if not shared:
            return {}
        sires = {ids[row.sire].stem for row in rows if row.rank >= PEDIGREE}
        sires -= {ids[row.dam].stem for row in rows if row.rank >= PEDIGREE}
        return {stem: (cows[stem], "M" if stem in sires else "F") for stem in shared}

    def _plain_keys(self, texts: Iterable[str]) -> dict[str, str]:
        """Each undoubted stem with a spelling of it. Notes the doubtful ones on the way."""
        keys: dict[str, str] = {}
        for text in texts:
            parsed = self._ids[text]
            if (other := keys.setdefault(parsed.stem, text)) is not text:
                keys[parsed.stem] = min(text, other)
                if self._ids[other] != parsed:
                    self._doubtful.setdefault(parsed.stem, set()).update((self._ids[other], parsed))
        for stem in self._doubtful:
            del keys[stem]
        return keys

    def _key(self, text: str, sex: str, row: ParentageRow) -> str:
        parsed = self._ids[text]
        variants = self._doubtful.get(parsed.stem)
        if variants is None:
            return parsed.stem
        book = parsed.herd_book
        if not book and (books := {variant.herd_book for variant in variants} - {""}):
            beside = (self._ids[other].breed for other in (*row.own_ids, row.same_as))
            breed = (row.record and row.record.breed) or next(filter(None, beside), "")
            if breed in books or breed in BREEDS:
                book = breed
            elif len(books) == 1:
                book = min(books)
            else:
                self._unclear.add(text)
        if parsed.stem in self._shared_numbers:
            sex = sex or self._shared_numbers[parsed.stem][1]
        elif {variant.sex for variant in variants if variant.herd_book in ("", book)} >= {"M", "F"}:
            # Older herd books number their bulls and their cows separately.
            sex = parsed.sex or sex
            if not sex:
                self._unclear.add(text)
        else:
            sex = ""
        return f"{parsed.stem}\0{book}\0{sex}\0{parsed.form}"

    def _add_doubtful_keys(
        self, rows: Sequence[ParentageRow], texts: Iterable[str], keys: dict[str, str]
    ) -> dict[str, list[ParentageRow]]:
        """Returns each such key with the rows that describe its animal."""
        owners: dict[str, list[ParentageRow]] = {}
        doubtful = {text for text in texts if self._ids[text].stem in self._doubtful}

        def add(text: str, sex: str, row: ParentageRow) -> list[ParentageRow]:
            key = self._key(text, sex, row)
            keys[key] = min(text, keys.get(key, text))
            return owners.setdefault(key, [])

        for row in rows:
            for text in doubtful.intersection(row.own_ids):
                add(text, row.sex, row).extend(() if row.same_as else (row,))
            for text, sex in zip(OTHERS_NAMED(row), ("M", "F", "M", "M", ""), strict=True):
                if text in doubtful:
                    add(text, sex, row)
        return owners

    def _join_aliases(self, listed_rows: Sequence[ParentageRow]) -> None:
        claims: dict[str, set[str]] = defaultdict(set)
        informal: set[str] = set()
        if all(len(row.own_ids) == 1 for row in listed_rows):
            return
        for row in listed_rows:
            main = self._key(row.id, row.sex, row)
            for text in row.own_ids:
                key = self._key(text, row.sex, row)
                claims[key].add(main)
                if self._ids[text].kind == "barn":
                    informal.add(key)
        for key, mains in claims.items():
            # A word such as GRADE in a registration column is nobody's ID.
            if len(mains) == 1 or key not in informal:
                for main in mains:
                    self._join(key, main)

    def _join_pairs(self, rows: Sequence[ParentageRow], keys: dict[str, str]) -> None:
        """One mistyped code beside a sire's registration must not make two bulls one."""
        pairs = {
            (self._key(row.id, "", row), self._key(row.same_as, "", row))
            for row in rows
            if row.id < row.same_as
        }
        registered = self._registered(keys) if pairs else set()
        for pair in sorted(pairs):
            roots = set(map(self._root, pair))
            stated = all(self._ids[keys[key]].kind == "registration" for key in pair)
            if len(roots & registered) == 2 and not stated:
                self._mismatched.append(PAIR(first=keys[pair[0]], second=keys[pair[1]]))
                continue
            self._join(*pair)
            if roots & registered:
                registered.add(min(roots))

    def _join_forms(self, owners: dict[str, list[ParentageRow]], keys: dict[str, str]) -> None:
        """Joins 507JE1 to 7JE1, and 0412 to 412, unless the files show them to be two animals."""
        registered = self._registered(keys) if owners else set()
        plainest: dict[str, str] = {}
        for key in sorted(owners):
            rest, _, form = key.rpartition("\0")
            other = plainest.setdefault(rest, key)
            may_differ = form == _ALSO_A_STUD or self._ids[keys[key]].kind == "barn"
            differ = {self._root(key), self._root(other)} <= registered or any(
                (a.rank, a.file) == (b.rank, b.file) and (may_differ or self._have_other_sires(a, b))
                for a in owners[key]
                for b in owners[other]
            )
            if not differ:
                self._join(key, other)

    def _registered(self, keys: dict[str, str]) -> set[str]:
        return {self._root(key) for key, text in keys.items() if self._ids[text].kind == "registration"}

    def _have_other_sires(self, a: ParentageRow, b: ParentageRow) -> bool:
        return bool(a.sire and b.sire) and self._ids[a.sire].stem != self._ids[b.sire].stem

    def _root(self, key: str) -> str:
        while key in self._joined:
            key = self._joined[key]
        return key

    def _join(self, a: str, b: str) -> None:
        first, second = sorted((self._root(a), self._root(b)))
        if first != second:
            self._joined[second] = first
