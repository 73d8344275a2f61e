"""Choosing the animals that a plan is made for, and saying who was left out."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from declared.settings import settings_of
from herds.breeding.breeds import Breeds
from herds.breeding.data import KINSHIP_SCALE, BreedingData
from herds.files.records import InputError
from optimizer.engine.problem import Floats, Ints, Objective
from optimizer.planning.errors import ImpossiblePlan
from optimizer.planning.labels import named_bulls, named_cows
from optimizer.planning.limits.base import NO_LIMIT
from optimizer.planning.limits.cows import LeavesOut
from optimizer.planning.limits.pairs import MATING
from optimizer.planning.notes import rule_notes
from optimizer.planning.options import Options, Rules
from optimizer.planning.scenario import Scenario
from optimizer.planning.traits import column_values
from surveys.ahp.objectives import INBREEDING, NET_MERIT, SEMEN_COST, STANDARD, ObjectiveSpec
from wording import Listing, Sentence, Severity

BUDGET_WITHOUT_PRICES = Sentence(
    "budget.without_prices",
    Severity.ERROR,
    "A budget needs prices, and no bull has one. Add prices or set a default price, or drop the budget.",
)
NO_COW_LEFT = Sentence(
    "plan.no_cow_left",
    Severity.ERROR,
    "No cow is left to breed. Add cows to the herd, or leave fewer of them out.",
)
EXCLUDED = Sentence("bulls.excluded", Severity.NOTE, "Left out on request: {bulls}.")
LACKS_FIGURE = Sentence(
    "bulls.lacks_figure", Severity.NOTE, "Left out for lack of a figure for {trait}: {bulls}."
)
NO_BULL_LEFT = Sentence("plan.no_bull_left", Severity.ERROR, "No bull is left to choose from.")
EXCLUDE_FEWER = Sentence("plan.exclude_fewer", Severity.NOTE, "Exclude fewer bulls, or ask for fewer traits.")
LOCKED_BUT_ABSENT = Sentence(
    "locks.cow_absent", Severity.WARNING, "Locked to a bull, but not among the cows to breed: {cows}."
)
LOCK_LOST = Sentence(
    "locks.bull_lost",
    Severity.ERROR,
    "A locked mating needs a bull that is excluded, unpriced or short of a trait: {matings}.",
)
RELEASE_OR_RESTORE = Sentence(
    "locks.release_or_restore", Severity.NOTE, "Release the mating, or bring the bull back into the list."
)


def build_scenario(
    data: BreedingData, objectives: Sequence[ObjectiveSpec], rules: Rules, options: Options
) -> Scenario:
    """The standard three objectives always lead, since ties are broken in their order."""
    standard = {spec.key for spec in STANDARD}
    # Sorted, so that the order in which traits were typed breaks no tie.
    traits = sorted((spec for spec in objectives if spec.key not in standard), key=lambda spec: spec.key)
    rules, warnings = _respelled(rules, data), list(data.warnings)
    rows = _choose_cows(data, rules, warnings)
    needed = ["net_merit", "price", *(spec.key for spec in traits), *rules.min_average, *rules.max_average]
    is_priced = any(sire.price is not None for sire in data.sires)
    if not is_priced and rules.budget is not None:
        raise InputError(BUDGET_WITHOUT_PRICES())
    columns = {
        column: column_values(data.sires, column)
        if is_priced or column != "price"
        else np.zeros(len(data.sires))
        for column in needed
    }
    kept = _choose_sires(data, rules, columns, warnings)
    columns = {column: values[kept] for column, values in columns.items()}
    cows = tuple(data.cows[row] for row in rows)
    sires = tuple(data.sires[column] for column in kept)

    def chosen(pairs: NDArray[np.int32]) -> NDArray[np.int32]:
        return pairs if pairs.shape == (len(rows), len(kept)) else pairs[np.ix_(rows, kept)]

    inbreeding = chosen(data.kinship) / (KINSHIP_SCALE / 100)
    merit = data.cow_net_merit[rows]
    supply = (rules.max_units.get(sire.id, sire.max_units) for sire in sires)
    locks = _locks(data, rules, rows, kept, warnings)
    cow_breeds, sire_breeds = _breeds(data, rows, kept, locks)
    return Scenario(
        cows=cows,
        sires=sires,
        objectives=(
            _objective(NET_MERIT, columns["net_merit"] / 2, offset=float(merit.mean()) / 2),
            _objective(INBREEDING, inbreeding),
            _objective(SEMEN_COST, columns["price"] * options.services),
            *(_objective(spec, columns[spec.key]) for spec in traits),
        ),
        rules=rules,
        options=options,
        cow_net_merit=merit,
        estimated=data.estimated[rows],
        inbreeding=inbreeding,
        recessive_risk=_recessive_risk(data, rows, kept),
        columns=columns,
        in_tank=np.array([min(rules.in_tank.get(sire.id, sire.in_tank), NO_LIMIT) for sire in sires]),
        max_units=np.array([NO_LIMIT if units is None else min(units, NO_LIMIT) for units in supply]),
        locks=locks,
        warnings=(*warnings, *rule_notes(cows, sires, data.sires, rules)),
        cow_breeds=cow_breeds,
        sire_breeds=sire_breeds,
        assumed_prices=frozenset(data.assumed_prices),
        inbreeding_basis=data.inbreeding_basis,
        inbreeding_is_floor=data.inbreeding_is_floor,
        before_estimate=None if data.before_estimate is None else chosen(data.before_estimate),
    )


def _respelled(rules: Rules, data: BreedingData) -> Rules:
    """Rules outlive uploads, and a later file may know an animal by another of its IDs."""

    def cow(spelling: str) -> str:
        return spelling if (index := data.find_cow(spelling)) is None else data.cows[index].id

    def sire(spelling: str) -> str:
        return spelling if (index := data.find_sire(spelling)) is None else data.sires[index].id

    return replace(
        rules,
        in_tank={sire(bull): straws for bull, straws in sorted(rules.in_tank.items())},
        max_units={sire(bull): units for bull, units in sorted(rules.max_units.items())},
        locks={cow(her): bull and sire(bull) for her, bull in sorted(rules.locks.items())},
        excluded_sires=list(map(sire, rules.excluded_sires)),
        left_out_cows=list(map(cow, rules.left_out_cows)),
    )


def _objective(spec: ObjectiveSpec, values: Floats, offset: float = 0.0) -> Objective:
    return Objective(spec.key, spec.label, spec.direction, values, offset)


def _choose_cows(data: BreedingData, rules: Rules, warnings: list[str]) -> Ints:
    out = np.zeros(len(data.cows), np.bool_)
    notes = []
    for setting in settings_of(rules):
        if isinstance(rule := setting.effect, LeavesOut) and (value := getattr(rules, setting.name)):
            if (these := np.asarray(rule.which(data.cows, value), np.bool_) & ~out).any():
                notes.append(rule.note(cows=named_cows(data.cows[i].id for i in np.flatnonzero(these))))
            out |= these
    if out.all():
        raise ImpossiblePlan(NO_COW_LEFT(), *notes)
    warnings += notes
    return np.flatnonzero(~out)


def _choose_sires(
    data: BreedingData, rules: Rules, columns: Mapping[str, Floats], warnings: list[str]
) -> Ints:
    asked = set(rules.excluded_sires)
    reasons = [(EXCLUDED, "", np.array([sire.id in asked for sire in data.sires]))]
    reasons += [(LACKS_FIGURE, column, np.isnan(values)) for column, values in columns.items()]
    kept = np.ones(len(data.sires), dtype=np.bool_)
    notes = []
    for sentence, column, out in reasons:
        if ids := [data.sires[index].id for index in np.flatnonzero(out & kept)]:
            notes.append(sentence(trait=column, bulls=named_bulls(ids)))
        kept &= ~out
    if not kept.any():
        raise ImpossiblePlan(NO_BULL_LEFT(), *notes, EXCLUDE_FEWER())
    warnings += notes
    return np.flatnonzero(kept)


def _locks(data: BreedingData, rules: Rules, rows: Ints, kept: Ints, warnings: list[str]) -> dict[int, int]:
    wanted = {data.cows[cow].id: data.sires[sire].id for cow, sire in data.locked.items()} | dict(rules.locks)
    cows = {data.cows[row].id: index for index, row in enumerate(rows)}
    sires = {data.sires[column].id: index for index, column in enumerate(kept)}
    if absent := sorted(cow for cow, sire in wanted.items() if sire and cow not in cows):
        warnings.append(LOCKED_BUT_ABSENT(cows=named_cows(absent)))
    locks = {cow: wanted[cow] for cow in cows if wanted.get(cow)}
    if lost := [MATING(cow=cow, bull=sire) for cow, sire in locks.items() if sire not in sires]:
        raise ImpossiblePlan(LOCK_LOST(matings=Listing(lost)), RELEASE_OR_RESTORE())
    return {cows[cow]: sires[sire] for cow, sire in locks.items()}


def _breeds(data: BreedingData, rows: Ints, kept: Ints, locks: Mapping[int, int]) -> tuple[Breeds, Breeds]:
    """A lock is the farm's own choice, across breeds too."""
    if not data.cow_breeds:
        return (), ()
    of_bulls = tuple(data.sire_breeds[column] for column in kept)
    of_cows = (of_bulls[locks[at]] if at in locks else data.cow_breeds[row] for at, row in enumerate(rows))
    return tuple(of_cows), of_bulls


def _recessive_risk(data: BreedingData, rows: Ints, kept: Ints) -> NDArray[np.float32] | None:
    """The chance of a calf with any of the defects, which are taken to be inherited independently."""
    risk = None
    for code in sorted(data.cow_transmits.keys() & data.sire_transmits.keys()):
        from_cow, from_sire = data.cow_transmits[code][rows], data.sire_transmits[code][kept]
        if from_cow.any() and from_sire.any():
            if risk is None:
                risk = np.zeros((len(rows), len(kept)), dtype=np.float32)
            pairs = np.ix_(from_cow > 0, from_sire > 0)
            risk[pairs] += (100 - risk[pairs]) * np.outer(from_cow[from_cow > 0], from_sire[from_sire > 0])
    return risk
