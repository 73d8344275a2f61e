"""Random small farms, and every plan for them judged by what each rule says in plain words."""

import itertools
import math
import random
from collections import Counter
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from operator import getitem

from herds.breeding.data import BreedingData
from herds.files.records import CowRecord
from tests.optimizer.planning.farms import bull, farm

RULES = (
    "max_inbreeding",
    "heifer_calving_ease",
    "recessive_risk",
    "max_units",
    "use_tank",
    "budget",
    "min_average",
    "max_average",
    "max_sires",
    "min_cows",
    "locks",
    "excluded_sires",
    "left_out_cows",
)
KEYS = ("net_merit", "inbreeding", "semen_cost")


@cache
def exact(number):
    return Fraction(str(number))


@dataclass(frozen=True)
class Case:
    data: BreedingData
    choices: dict  # keyword arguments of farms.scenario

    def changed(self, **choices):
        return replace(self, choices=self.choices | choices)

    @property
    def cows(self):
        out = self.choices.get("left_out_cows", ())
        return [index for index, cow in enumerate(self.data.cows) if cow.id not in out]

    def plans(self):
        bulls = range(len(self.data.sires))
        hers = ([j for j in bulls if self.allows_mating(i, j)] for i in self.cows)
        allows_order = cache(self.allows_order)  # an order is the same whichever cow gets which bull
        return (plan for plan in itertools.product(*hers) if allows_order(tuple(sorted(plan))))

    def allows(self, plan):
        return all(map(self.allows_mating, self.cows, plan)) and self.allows_order(plan)

    def allows_mating(self, i, j):
        data, rule = self.data, self.choices.get
        cow, sire = data.cows[i], data.sires[j]
        if sire.id in rule("excluded_sires", ()) or rule("locks", {}).get(cow.id, sire.id) != sire.id:
            return False
        if rule("max_inbreeding") is not None and data.kinship[i, j] > exact(rule("max_inbreeding")) * 10_000:
            return False
        easy = rule("heifer_calving_ease")
        if (
            easy is not None
            and cow.lactation == 0
            and (sire.calving_ease is None or sire.calving_ease > easy)
        ):
            return False
        healthy = math.prod(
            1 - data.cow_transmits[c][i] * data.sire_transmits[c][j] for c in data.cow_transmits
        )
        return rule("recessive_risk") is None or 100 * (1 - healthy) < rule("recessive_risk")

    def allows_order(self, plan):
        sires, rule, counts = self.data.sires, self.choices.get, Counter(plan)
        if max(counts.values()) > max(1, math.floor(exact(rule("share")) * len(plan))):
            return False
        if len(counts) > (rule("max_sires") or 99) or min(counts.values()) < (rule("min_cows") or 1):
            return False
        bill = 0
        for j, sire in enumerate(sires):
            used = math.ceil(counts[j] * exact(rule("services")))
            bought, on_sale = max(0, used - sire.in_tank), rule("max_units", {}).get(sire.id, 99)
            one_more_cow_fits = math.ceil((counts[j] + 1) * exact(rule("services"))) <= sire.in_tank + on_sale
            must_finish = rule("use_tank") and sire.id not in rule("excluded_sires", ())
            if bought > on_sale or (must_finish and used < sire.in_tank and one_more_cow_fits):
                return False
            bill += bought * exact(sire.price)

        def mean(column):
            return sum(exact(sires[j].traits[column]) for j in plan) / len(plan)

        return (
            (rule("budget") is None or bill <= exact(rule("budget")))
            and all(mean(column) >= exact(low) for column, low in rule("min_average", {}).items())
            and all(mean(column) <= exact(high) for column, high in rule("max_average", {}).items())
        )

    def losses(self):
        """Each plan's three totals, in whole numbers, and signed so that less is better."""
        data = self.data
        by_bull = [
            [
                (-(data.cows[i].net_merit + sire.net_merit), int(data.kinship[i, j]), round(100 * sire.price))
                for j, sire in enumerate(data.sires)
            ]
            for i in self.cows
        ]
        return {tuple(map(sum, zip(*map(getitem, by_bull, plan), strict=True))) for plan in self.plans()}

    def optimum(self, weights):
        """The ideals, the anti-ideals and the least MINIMAX score; None if there is no plan."""
        losses = self.losses()
        if not losses:
            return None
        rows = [min(losses, key=lambda loss, k=k: (loss[k], *loss)) for k in range(3)]
        ideal, anti = [rows[k][k] for k in range(3)], [max(row[k] for row in rows) for k in range(3)]
        score = min(
            max(weights[KEYS[k]] * (loss[k] - ideal[k]) / (anti[k] - ideal[k] or 1) for k in range(3))
            for loss in losses
            if all(loss[k] == ideal[k] for k in range(3) if anti[k] == ideal[k])
        )
        units, cows = (-1 / 2, 1 / 10_000, self.choices["services"] / 100), len(self.cows)
        ends = {key: (units[k] * ideal[k] / cows, units[k] * anti[k] / cows) for k, key in enumerate(KEYS)}
        return ends, score


def random_case(seed, rules, *, tight=False):
    draw = random.Random(f"{seed} {rules}")
    pick = draw.choice
    herd = [
        CowRecord(id=f"{i}", net_merit=draw.randint(-90, 200), lactation=pick([0, 0, 2, None]))
        for i in range(5)
    ]
    sires = [
        bull(
            name,
            draw.randint(-50, 600),
            pick([8, 12.5, 15, 22, 30]),
            calving_ease=pick([1.5, 2, 2.5, 3.1, None]),
            in_tank=pick([0, 0, 1, 3, 7 if tight else 2]),
            traits={"DPR": draw.randint(-20, 30) / 10, "SCS": draw.randint(260, 320) / 100},
        )
        for name in "ABCD"
    ]
    chances = [0, 0, 0, 0.125, 0.25, 0.5]
    data = farm(
        herd,
        sires,
        [[draw.randint(0, 9000) / 1000 for _ in sires] for _ in herd],
        cow_transmits={code: [pick(chances) for _ in herd] for code in ("JH1", "JNS")},
        sire_transmits={code: [pick(chances + [0.5] * 6 * tight) for _ in sires] for code in ("JH1", "JNS")},
    )
    values = {
        "max_inbreeding": pick([2, 3.5] if tight else [4, 5.5]),
        "heifer_calving_ease": pick([1.5, 2] if tight else [2, 2.5]),
        "recessive_risk": pick([6.25, 12.5]),
        "max_units": {
            name: draw.randint(0, 2 if tight else 4) for name in draw.sample("ABCD", 2 + 2 * tight)
        },
        "use_tank": True,
        "budget": draw.randint(0, 60) if tight else draw.randint(70, 150),
        "min_average": {"DPR": pick([1.4, 2.2] if tight else [0.9, 1.3])},
        "max_average": {"SCS": pick([2.7, 2.8] if tight else [2.9, 3])},
        "max_sires": pick([1, 2] if tight else [2, 3]),
        "min_cows": pick([3, 4]) if tight else 2,
        "locks": {cow: pick("AB" if tight else "ABC") for cow in draw.sample("0123", 4 if tight else 1)},
        "excluded_sires": ["D"],
        "left_out_cows": ["4"],
    }
    base = {"share": pick([0.4, 0.6, 0.8]), "services": pick([2, 1.5, 1.1]), "recessive_risk": None}
    return Case(data, base | {rule: values[rule] for rule in rules})
