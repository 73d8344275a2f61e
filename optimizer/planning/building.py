"""Choosing the animals that a plan is made for, and saying who was left out."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from declared.settings import settings_of
from herds.breeding.candidates import cows_to_breed
from herds.breeding.cow_traits import cow_values
from herds.breeding.data import KINSHIP_SCALE, BreedingData
from herds.files.records import InputError
from optimizer.engine.problem import Floats, Ints
from optimizer.planning.errors import ImpossiblePlan
from optimizer.planning.labels import named_bulls, named_cows
from optimizer.planning.limits.base import NO_LIMIT
from optimizer.planning.limits.cows import LeavesOut
from optimizer.planning.limits.pairs import MATING
from optimizer.planning.notes import rule_notes, unused_products
from optimizer.planning.objectives import RELIABILITY, objectives_of
from optimizer.planning.options import Options, Rules
from optimizer.planning.products import Product, by_product, has_types, products_of
from optimizer.planning.scenario import Scenario
from optimizer.planning.semen_types import BEEF
from optimizer.planning.traits import column_values
from optimizer.planning.type_checks import check_types
from surveys.ahp.objectives import STANDARD, TEAM_RISK, ObjectiveSpec
from wording import Listing, Sentence, Severity

BUDGET_WITHOUT_PRICES = Sentence(
    "budget.without_prices",
    Severity.ERROR,
    "A budget needs prices, and no bull has one. Add prices or set a default price, or drop the budget.",
)
RISK_WITHOUT_RELIABILITY = Sentence(
    "weights.risk_without_reliability",
    Severity.ERROR,
    'Team risk has a weight, but no bull has a reliability. Add a column "reliability", in percent.',
)
ONLY_SEXED = Sentence(
    "types.only_sexed",
    Severity.ERROR,
    "The bulls have only sexed semen. Set the share for sexed semen to 1 (100%), or add conventional prices.",
)
LOCK_OF_OTHER_TYPE = Sentence(
    "locks.other_type",
    Severity.ERROR,
    "Cow {cow} is locked to {bull}, who has no semen of the type that is set for her. Change one of the two.",
)
TRAIT_ESTIMATED = Sentence(
    "cows.trait_estimated",
    Severity.WARNING,
    "{trait} is estimated for {count:,} cow, from ancestors or else the herd's mean.",
    "{trait} is estimated for {count:,} cows, from ancestors or else the herd's mean.",
)
NO_COW_LEFT = Sentence(
    "plan.no_cow_left",
    Severity.ERROR,
    "No cow is left to breed. Add cows to the herd, or leave fewer of them out.",
)
COVERS_PREGNANT = Sentence(
    "cows.covers_pregnant",
    Severity.NOTE,
    "The order has straws for {count:,} pregnant or dry cow, who needs none until she has calved.",
    "The order has straws for {count:,} pregnant or dry cows, who need none until they have calved.",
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
    standard = {spec.key for spec in STANDARD}
    # Sorted, so that the order in which traits were typed breaks no tie.
    further = sorted((spec for spec in objectives if spec.key not in standard), key=lambda spec: spec.key)
    rules, warnings = _respelled(rules, data), list(data.warnings)
    with_types = has_types(data, rules)
    rules = replace(
        rules,
        in_tank=by_product(rules.in_tank, data, with_types=with_types),
        max_units=by_product(rules.max_units, data, with_types=with_types),
    )
    rows = _choose_cows(data, rules, warnings)
    offered = list(products_of(data, with_types=with_types))
    warnings += unused_products(data, offered)
    columns = _columns(offered, further, rules)
    kept = _choose_products(offered, rules, columns, warnings)
    products = [offered[place] for place in kept]
    cows, bulls = tuple(data.cows[row] for row in rows), np.array([product.bull for product in products])
    locks = _locks(data, rules, rows, products, warnings)
    fixed = {at: semen for at, cow in enumerate(cows) if (semen := rules.semen.get(cow.id, cow.semen))}

    def chosen(pairs: NDArray[np.int32]) -> NDArray[np.int32]:
        if len(rows) == len(pairs) and np.array_equal(bulls, np.arange(pairs.shape[1])):
            return pairs
        values: NDArray[np.int32] = pairs[np.ix_(rows, bulls.clip(max=pairs.shape[1] - 1))]
        values[:, bulls >= pairs.shape[1]] = 0  # beef bulls
        return values

    supply = (rules.max_units.get(product.key, product.record.max_units) for product in products)
    scenario = Scenario(
        cows=cows,
        sires=tuple(product.record for product in products),
        objectives=(),
        rules=rules,
        options=options,
        cow_net_merit=data.cow_net_merit[rows],
        estimated=data.estimated[rows],
        inbreeding=chosen(data.kinship) / (KINSHIP_SCALE / 100),
        recessive_risk=_recessive_risk(data, rows, bulls),
        columns={column: values[kept] for column, values in columns.items()},
        in_tank=np.array([min(rules.in_tank.get(p.key, p.record.in_tank), NO_LIMIT) for p in products]),
        max_units=np.array([NO_LIMIT if units is None else min(units, NO_LIMIT) for units in supply]),
        locks={},
        warnings=(),
        assumed_prices=frozenset(data.assumed_prices),
        inbreeding_basis=data.inbreeding_basis,
        inbreeding_is_floor=data.inbreeding_is_floor,
        before_estimate=None if data.before_estimate is None else chosen(data.before_estimate),
        semen=tuple(product.semen for product in products) if with_types else (),
        fixed_semen=fixed if with_types else {},
        targets={spec.key: spec.target for spec in further if spec.target is not None},
    )
    scenario = _with_breeds(_with_locks(scenario, locks), data, rows, bulls)
    check_types(scenario)
    cow_traits = {}
    for trait in scenario.targets:
        values, missing = cow_values(data, trait)
        cow_traits[trait] = values[rows]
        if count := (missing[rows] & scenario.dairy_cows).sum():
            warnings.append(TRAIT_ESTIMATED(count, trait=trait))
    warnings += rule_notes(scenario, offered)
    return replace(
        scenario, objectives=tuple(objectives_of(scenario, further, cow_traits)), warnings=tuple(warnings)
    )


def _respelled(rules: Rules, data: BreedingData) -> Rules:
    """Rules outlive uploads, and a later file may know an animal by another of its IDs."""

    def cow(spelling: str) -> str:
        return spelling if (index := data.find_cow(spelling)) is None else data.cows[index].id

    def sire(spelling: str) -> str:
        return spelling if (index := data.find_sire(spelling)) is None else data.offered[index].id

    return replace(
        rules,
        locks={cow(her): bull and sire(bull) for her, bull in sorted(rules.locks.items())},
        semen={cow(her): semen for her, semen in sorted(rules.semen.items())},
        excluded_sires=list(map(sire, rules.excluded_sires)),
        left_out_cows=list(map(cow, rules.left_out_cows)),
    )


def _columns(
    products: Sequence[Product], further: Sequence[ObjectiveSpec], rules: Rules
) -> dict[str, Floats]:
    """NaN where a dairy bull lacks a figure. A beef bull needs none but his price."""
    records, dairy = [product.record for product in products], np.array([p.semen != BEEF for p in products])
    if not dairy.any():
        raise ImpossiblePlan(ONLY_SEXED())
    prices = np.array([record.price for record in records], np.float64)
    if np.isnan(prices).all() and rules.budget is not None:
        raise InputError(BUDGET_WITHOUT_PRICES())
    columns = {"net_merit": column_values(records, "net_merit"), "price": np.nan_to_num(prices)}
    for name in (*(spec.key for spec in further), *rules.min_average, *rules.max_average):
        if name == TEAM_RISK.key:
            columns[RELIABILITY] = np.array([record.reliability for record in records], np.float64)
            if np.isnan(columns[RELIABILITY]).all():
                raise InputError(RISK_WITHOUT_RELIABILITY())
        elif name not in columns:
            columns[name] = column_values(records, name)
    return {
        name: values if name == "price" else np.where(dairy, values, 0.0) for name, values in columns.items()
    }


def _choose_cows(data: BreedingData, rules: Rules, warnings: list[str]) -> Ints:
    out = np.array([cow.status != "active" for cow in data.cows])  # since their kinship was worked out
    notes = cows_to_breed(compress(data.cows, out))[1]
    for setting in settings_of(rules):
        if isinstance(rule := setting.effect, LeavesOut) and (value := getattr(rules, setting.name)):
            if (these := np.asarray(rule.which(data.cows, value), np.bool_) & ~out).any():
                notes.append(rule.note(cows=named_cows(data.cows[i].id for i in np.flatnonzero(these))))
            out |= these
    if out.all():
        raise ImpossiblePlan(NO_COW_LEFT(), *notes)
    if pregnant := sum(cow.is_pregnant for cow in compress(data.cows, ~out)):
        notes.append(COVERS_PREGNANT(pregnant))
    warnings += notes
    return np.flatnonzero(~out)


def _choose_products(
    products: Sequence[Product], rules: Rules, columns: Mapping[str, Floats], warnings: list[str]
) -> Ints:
    ids = [product.record.id for product in products]
    reasons = [(EXCLUDED, "", np.isin(ids, rules.excluded_sires))]
    reasons += [(LACKS_FIGURE, column, np.isnan(values)) for column, values in columns.items()]
    kept = np.ones(len(products), dtype=np.bool_)
    notes = []
    for sentence, column, out in reasons:
        if bulls := dict.fromkeys(ids[index] for index in np.flatnonzero(out & kept)):
            notes.append(sentence(trait=column, bulls=named_bulls(bulls)))
        kept &= ~out
    if all(products[place].semen == BEEF for place in np.flatnonzero(kept).tolist()):
        raise ImpossiblePlan(NO_BULL_LEFT(), *notes, EXCLUDE_FEWER())
    warnings += notes
    return np.flatnonzero(kept)


def _locks(
    data: BreedingData, rules: Rules, rows: Ints, products: Sequence[Product], warnings: list[str]
) -> dict[int, str]:
    """Cow -> the ID of her bull."""
    wanted = {data.cows[cow].id: data.offered[sire].id for cow, sire in data.locked.items()} | dict(
        rules.locks
    )
    cows = {data.cows[row].id: index for index, row in enumerate(rows)}
    if absent := sorted(cow for cow, sire in wanted.items() if sire and cow not in cows):
        warnings.append(LOCKED_BUT_ABSENT(cows=named_cows(absent)))
    locks = {cow: wanted[cow] for cow in cows if wanted.get(cow)}
    bulls = {product.record.id for product in products}
    if lost := [MATING(cow=cow, bull=sire) for cow, sire in locks.items() if sire not in bulls]:
        raise ImpossiblePlan(LOCK_LOST(matings=Listing(lost)), RELEASE_OR_RESTORE())
    return {cows[cow]: sire for cow, sire in locks.items()}


def _with_locks(scenario: Scenario, locks: Mapping[int, str]) -> Scenario:
    """A locked cow keeps her type if her bull has it, and else takes the type that he has."""
    columns = {}
    for cow, bull in locks.items():
        own = scenario.product_for(cow, bull)
        if own is None and cow in scenario.fixed_semen:
            raise ImpossiblePlan(LOCK_OF_OTHER_TYPE(cow=scenario.cows[cow].id, bull=bull))
        columns[cow] = scenario.sire_index[bull] if own is None else own
    fixed = {cow: scenario.semen[column] for cow, column in columns.items() if scenario.semen}
    return replace(scenario, locks=columns, fixed_semen={**scenario.fixed_semen, **fixed})


def _with_breeds(scenario: Scenario, data: BreedingData, rows: Ints, bulls: Ints) -> Scenario:
    """A lock is the farm's own choice, across breeds too."""
    if not data.cow_breeds:
        return scenario
    of_bulls = tuple(data.sire_breeds[bull] if bull < len(data.sires) else "" for bull in bulls)
    locks = scenario.locks
    of_cows = (of_bulls[locks[at]] if at in locks else data.cow_breeds[row] for at, row in enumerate(rows))
    return replace(scenario, cow_breeds=tuple(of_cows), sire_breeds=of_bulls)


def _recessive_risk(data: BreedingData, rows: Ints, kept: Ints) -> NDArray[np.float32] | None:
    """The chance of a calf with any of the defects, which are taken to be inherited independently."""
    risk = None
    for code in sorted(data.cow_transmits.keys() & data.sire_transmits.keys()):
        from_cow = data.cow_transmits[code][rows]
        from_sire = np.pad(data.sire_transmits[code], (0, len(data.beef_sires)))[kept]
        if from_cow.any() and from_sire.any():
            if risk is None:
                risk = np.zeros((len(rows), len(kept)), dtype=np.float32)
            pairs = np.ix_(from_cow > 0, from_sire > 0)
            risk[pairs] += (100 - risk[pairs]) * np.outer(from_cow[from_cow > 0], from_sire[from_sire > 0])
    return risk
