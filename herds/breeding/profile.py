"""One animal, as all the files together describe it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from herds.breeding.tracing import PedigreeSource, Trace
from herds.files.records import AnimalRecord, CowRecord, SireRecord
from herds.pedigree.graph import UNKNOWN
from herds.pedigree.ids import IdIndex, ParsedIds
from herds.pedigree.kinship import inbreeding
from herds.pedigree.linking import Linked
from herds.pedigree.matching import Decision
from wording import phrase

GENERATIONS_SHOWN = 3


@dataclass(frozen=True)
class Recessive:
    code: str
    copies: int | None  # None if untested
    carrying: float  # the chance that the ancestors' tests give an untested animal

    @property
    def result(self) -> str:
        results = (phrase("free", "of a recessive"), phrase("carrier"), phrase("two copies"))
        return phrase("untested") if self.copies is None else results[self.copies]


@dataclass(frozen=True)
class Relative:
    id: str  # "" for a dam who is known only as the link to a grandsire
    name: str
    year: int
    on_file: bool
    parents: "list[tuple[str, Relative | None]]"


@dataclass(frozen=True)
class Profile:
    animal: Relative
    record: AnimalRecord | None  # None for an animal that only a pedigree has
    net_merit: float  # for a cow who has none, the estimate
    inbreeding: float  # percent
    depth: float
    ancestors: int
    recessives: list[Recessive]
    warnings: list[str]

    @property
    def is_cow(self) -> bool:
        return isinstance(self.record, CowRecord)

    @property
    def traits(self) -> list[tuple[str, str]]:
        traits = self.record.traits if isinstance(self.record, SireRecord) else {}
        return [(name, f"{value:.10g}") for name, value in traits.items()]


def recessives(tests: Mapping[str, int], transmits: Mapping[str, float]) -> list[Recessive]:
    """The animal's own tests, and whatever else an ancestor or herd mate is known to carry."""
    codes = sorted({*tests, *transmits})
    return [Recessive(code, tests.get(code), min(1, 2 * transmits.get(code, 0))) for code in codes]


def profile(
    spelling: str,
    cows: Sequence[CowRecord],
    bulls: Sequence[SireRecord],
    pedigrees: Sequence[PedigreeSource],
    *,
    male: bool = False,
    decisions: Sequence[Decision] = (),
) -> Profile | None:
    """None unless the ID fits one animal with a row. If a cow and a bull share it, `male` decides."""
    trace = Trace([spelling], cows, bulls, pedigrees, ParsedIds(), decisions)
    linked = trace.linked
    records: dict[int, AnimalRecord] = {place: record for record, place in trace.records}
    known: dict[int, list[str]] = {}
    for row, place in zip(linked.rows, linked.animal_of_row.tolist(), strict=True):
        known.setdefault(place, []).extend(row.own_ids)
    # IdIndex gives a main ID that two animals share to the later one.
    places = sorted(
        known, key=lambda place: place in records and isinstance(records[place], SireRecord) == male
    )
    found = IdIndex([linked.ids[place], *known[place]] for place in places).find(spelling)
    if found is None:
        return None
    animal = places[found]
    line = linked.pedigree.ancestors(np.array([animal]))
    record = records.get(animal)
    chances = {code: float(chance[animal]) for code, chance in trace.transmits.items()}
    return Profile(
        animal=_relative(linked, animal, GENERATIONS_SHOWN),
        record=record,
        net_merit=float(trace.net_merit[animal]),
        inbreeding=100 * float(inbreeding(linked.pedigree.only(line))[-1]),
        depth=float(trace.depth[animal]),
        ancestors=int(linked.named[line[:-1]].sum()),
        recessives=recessives(record.recessives if record else {}, chances),
        warnings=linked.warnings,
    )


def _relative(linked: Linked, animal: int, generations: int) -> Relative:
    links = {"Sire": int(linked.pedigree.sire[animal]), "Dam": int(linked.pedigree.dam[animal])}
    parents = [
        (role, None if parent == UNKNOWN else _relative(linked, parent, generations - 1))
        for role, parent in links.items()
        if generations and max(links.values()) != UNKNOWN
    ]
    year, on_file = int(linked.years[animal]), bool(linked.on_file[animal])
    return Relative(linked.ids[animal], linked.names[animal], year, on_file, parents)
