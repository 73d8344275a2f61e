"""Small farms with semen types, packs, discounts, team risk and a target, worked out from the definitions."""

import itertools
import math
import random
from collections import Counter
from fractions import Fraction
from functools import cache

from tests.optimizer.planning.enumeration import exact

FEATURES = ("sexed", "beef", "heifers_needed", "by_cow", "pack", "discounts", "team_risk", "near")
EARLIER = (
    "max_sires",
    "min_cows",
    "budget",
    "max_inbreeding",
    "heifer_calving_ease",
    "min_average",
    "tank",
    "lock",
)
CHANCE = {"conventional": Fraction(47, 100), "sexed": Fraction(9, 10), "beef": 0}
COWS, DAIRY, BEEF = "123456", "ABC", "XY"
TARGET = Fraction(1, 2)


class Farm:
    def __init__(self, seed, features):
        draw = random.Random(f"{seed} {sorted(features)}")
        pick, self.features = draw.choice, set(features)
        merits = draw.sample(range(-90, 200), len(COWS))
        self.cows = {
            cow: {
                "net_merit": merit,
                "lactation": pick([0, 2]),
                "STA": draw.randint(-20, 20) / 10,
                "semen": "",
            }
            for cow, merit in zip(COWS, merits, strict=True)
        }
        self.bulls = {
            bull: {
                "net_merit": draw.randint(0, 600),
                "stud": pick(["North", "South"]),
                "reliability": draw.randint(60, 99),
                "STA": draw.randint(-25, 25) / 10,
                "calving_ease": pick([1.5, 2, 3]),
            }
            for bull in DAIRY
        }
        self.bulls |= {"X": {"stud": "North", "calving_ease": 3}, "Y": {"stud": "South", "calving_ease": 1}}
        self.prices = {(bull, "conventional"): pick([8, 12.5, 15, 22]) for bull in DAIRY}
        self.prices |= {(bull, "sexed"): pick([25, 31, 44]) for bull in draw.sample(DAIRY, pick([2, 3]))}
        self.prices |= {("X", "beef"): 5, ("Y", "beef"): 5.5 if seed % 2 else 7}
        self.inbreeding = {(cow, bull): draw.randint(0, 900) / 100 for cow in COWS for bull in DAIRY}
        self.tank = {pick(sorted(self.prices)[:4]): pick([1, 3])} if "tank" in features else {}
        self.tiers = {}
        if "discounts" in features:
            self.tiers = {"North": [(pick([4, 6]), 10), (10, pick([25, 40]))], "South": [(pick([5, 8]), 20)]}
        if "by_cow" in features:
            first, second = draw.sample(COWS, 2)
            self.cows[first]["semen"], self.cows[second]["semen"] = "sexed", "beef"
        values = {
            "sexed": pick([0.2, 0.34, 0.5]),
            "beef": pick([0.2, 0.34]),
            "heifers_needed": pick([2, 3]),
            "pack": pick([2, 5]),
            "max_sires": 2,
            "min_cows": 2,
            "budget": draw.randint(220, 380),
            "max_inbreeding": 7.5,
            "heifer_calving_ease": 2,
            "min_average": {"STA": -0.4},
        }
        self.rules = {"max_share": pick([0.6, 0.8]), "services": pick([2, 1.5])}
        self.rules |= {name: value for name, value in values.items() if name in features}
        self.types = self._types()
        if "lock" in features and self.types:
            cow = pick([cow for cow in COWS if self.types[cow] != "beef"])
            self.rules["locks"] = {
                cow: pick([bull for bull, semen in self.prices if semen == self.types[cow]])
            }
        self.weights = {"net_merit": 4, "inbreeding": 2, "semen_cost": 3}
        self.weights |= {
            key: 2 for key, name in (("STA", "near"), ("team_risk", "team_risk")) if name in features
        }
        self.bill = cache(self._bill)

    def keywords(self, folder):
        """For `sireweb.plan`."""
        bull_rows = [
            {
                "id": bull,
                "semen": semen,
                "price": price,
                "in_tank": self.tank.get((bull, semen), 0),
                **self.bulls[bull],
            }
            for (bull, semen), price in self.prices.items()
        ]
        tables = {
            "herd": [{"id": cow, **figures} for cow, figures in self.cows.items()],
            "sires": bull_rows,
            "inbreeding": [
                {"cow": cow, "sire": bull, "inbreeding": value}
                for (cow, bull), value in self.inbreeding.items()
            ],
            "discounts": [
                {"stud": stud, "min_units": units, "discount": off}
                for stud, own in self.tiers.items()
                for units, off in own
            ],
        }
        files = {}
        for name, rows in tables.items():
            if rows:
                files[name] = folder / f"{name}.csv"
                lines = [list(rows[0]), *([str(row.get(key, "")) for key in rows[0]] for row in rows)]
                files[name].write_text("".join(",".join(line) + "\n" for line in lines))
        weights = {key + ":near:0.5" * (key == "STA"): weight for key, weight in self.weights.items()}
        return files | self.rules | {"weights": weights, "gap": 0, "inbreeding_unit": "percent"}

    def _types(self):
        """None where the heifers needed cannot be had."""
        ranked, size = sorted(COWS, key=lambda cow: -self.cows[cow]["net_merit"]), len(COWS)

        def types(sexed, beef):
            by_rank = ["sexed"] * sexed + ["conventional"] * (size - sexed - beef) + ["beef"] * beef
            return {cow: self.cows[cow]["semen"] or semen for cow, semen in zip(ranked, by_rank, strict=True)}

        def enough(sexed, beef):
            return sum(CHANCE[semen] for semen in types(sexed, beef).values()) >= self.rules["heifers_needed"]

        sexed, beef = (math.floor(exact(self.rules.get(name, 0)) * size) for name in ("sexed", "beef"))
        if "heifers_needed" in self.rules and not {"sexed", "beef"} <= self.features:
            if "sexed" not in self.rules:
                sexed = min((n for n in range(size - beef + 1) if enough(n, beef)), default=0)
            if not enough(sexed, beef):
                return None
            if "beef" not in self.rules:
                beef = max(n for n in range(size - sexed + 1) if enough(sexed, n))
        return types(sexed, beef)

    def services(self, semen):
        return exact(self.rules["services"]) / (Fraction(85, 100) if semen == "sexed" else 1)

    def _bill(self, products):
        """The least bill over every number of extra packs, and the list price of the straws from the tank."""
        pack, bill, from_tank = self.rules.get("pack", 1), 0, 0
        for stud in ("North", "South"):
            least = {}
            for product, cows in Counter(products).items():
                if self.bulls[product[0]]["stud"] == stud:
                    needed, held = math.ceil(cows * self.services(product[1])), self.tank.get(product, 0)
                    least[product] = math.ceil(Fraction(max(0, needed - held), pack)) * pack
                    from_tank += min(needed, held) * exact(self.prices[product])
            tiers, bills = self.tiers.get(stud, []), []
            for padded, extra in itertools.product(least, range(0, 11 + pack if tiers else 1, pack)):
                units = least | {padded: least[padded] + extra}
                off = max((off for start, off in tiers if sum(units.values()) >= start), default=0)
                bills.append(sum(n * exact(self.prices[own]) for own, n in units.items()) * (100 - off) / 100)
            bill += min(bills, default=0)
        return bill, from_tank

    def bulls_for(self, cow):
        rule, semen = self.rules.get, self.types[cow]
        bulls = [
            bull
            for bull, own in self.prices
            if own == semen
            and rule("locks", {}).get(cow, bull) == bull
            and self.inbreeding.get((cow, bull), 0) <= rule("max_inbreeding", 100)
            and (
                self.cows[cow]["lactation"]
                or self.bulls[bull]["calving_ease"] <= rule("heifer_calving_ease", 9)
            )
        ]
        if semen != "beef":
            return bulls

        def at_best_tier(bull):
            off = max((off for _, off in self.tiers.get(self.bulls[bull]["stud"], [])), default=0)
            return self.prices[bull, semen] * (100 - off) / 100

        least = min(self.prices[bull, semen] for bull in bulls)
        return [bull for bull in bulls if self.prices[bull, semen] == least or at_best_tier(bull) < least]

    def figures(self, plan):
        """Each objective, signed so that less is better, and the bill. None if a rule is broken."""
        rule, chosen = self.rules.get, dict(zip(COWS, plan, strict=True))
        dairy = {cow: bull for cow, bull in chosen.items() if self.types[cow] != "beef"}
        counts, size = Counter(dairy.values()), len(dairy)
        bill, from_tank = self.bill(tuple(sorted((bull, self.types[cow]) for cow, bull in chosen.items())))

        def mean(figure):
            return sum(figure(cow, bull) for cow, bull in dairy.items()) / Fraction(size)

        def of_heifers(figure):
            chance = mean(lambda cow, _: CHANCE[self.types[cow]])
            return mean(lambda cow, bull: CHANCE[self.types[cow]] * figure(cow, bull)) / chance

        def calf(column):
            return lambda cow, bull: (exact(self.cows[cow][column]) + exact(self.bulls[bull][column])) / 2

        if (
            max(counts.values()) > max(1, math.floor(exact(rule("max_share")) * size))
            or len(counts) > rule("max_sires", 9)
            or min(counts.values()) < rule("min_cows", 1)
            or bill > rule("budget", math.inf)
            or mean(lambda _, bull: exact(self.bulls[bull]["STA"]))
            < exact(rule("min_average", {"STA": -9})["STA"])
        ):
            return None
        cost = mean(
            lambda cow, bull: exact(self.prices[bull, self.types[cow]]) * self.services(self.types[cow])
        )
        figures = {
            "net_merit": -of_heifers(calf("net_merit")),
            "inbreeding": of_heifers(lambda cow, bull: exact(self.inbreeding[cow, bull])),
            "semen_cost": (bill + from_tank) / len(COWS) if self.features & {"pack", "discounts"} else cost,
            "STA": mean(lambda cow, bull: abs(calf("STA")(cow, bull) - TARGET)),
            "team_risk": sum(
                Fraction(n, size) ** 2 * (100 - self.bulls[bull]["reliability"]) for bull, n in counts.items()
            ),
        }
        return tuple(figures[key] for key in self.weights), bill

    def optimum(self):
        """The ideals, the anti-ideals and the least MINIMAX score; None if there is no plan."""
        plans = itertools.product(*map(self.bulls_for, COWS)) if self.types else ()
        losses = {found[0] for plan in plans if (found := self.figures(plan))}
        if not losses:
            return None
        goals, weights = range(len(self.weights)), list(self.weights.values())
        rows = [min(losses, key=lambda loss, k=k: (loss[k], *loss)) for k in goals]
        ideal, anti = [rows[k][k] for k in goals], [max(row[k] for row in rows) for k in goals]
        score = min(
            max(weights[k] * (loss[k] - ideal[k]) / (anti[k] - ideal[k] or 1) for k in goals)
            for loss in losses
            if all(loss[k] == ideal[k] for k in goals if anti[k] == ideal[k])
        )
        return ideal, anti, score / sum(weights)
