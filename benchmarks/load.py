"""Many producers answer within a minute, each with a herd of their own; then one very large portfolio page.

DATABASE_URL and REDIS_URL choose PostgreSQL and Redis. Give it a Redis database that no site is using.
"""

import argparse
import os
import random
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import TYPE_CHECKING

import numpy as np
from django.db import connection

from benchmarks.measure import print_table
from benchmarks.scratch_site import scratch_database, serving
from benchmarks.visitor import Page, Visitor
from herds.breeding.simulation import simulate
from surveys.ahp.objectives import STANDARD

if TYPE_CHECKING:
    from surveys.models import Survey

HERD, BULLS = 150, 100
THINKING = 0.5  # seconds before each of a producer's seven clicks
ARRIVALS = 55  # seconds over which they start, so that all have submitted within a minute
PATIENCE = 900


def stock(producers: int, herd: int, bulls: int) -> tuple["Survey", list[str]]:
    """A new survey, and a personal link for each of as many new producers."""
    from accounts.models import User
    from herds import store
    from herds.models import SireSummary
    from surveys.invitations import invite
    from surveys.models import Survey

    animals = simulate(cows=max(herd, 3000), sires=bulls)
    summary = SireSummary(name="Simulated bulls")
    store.store_sires(summary, animals.sires)
    store.store_pedigree("Simulated pedigree", [animals.pedigree])
    survey = Survey.objects.create(title="Simulated study", summary=summary)
    people = [User.objects.create_user(f"simulated-{survey.pk}-{n}") for n in range(producers)]
    for number, person in enumerate(people):
        store.store_herd(person, random.Random(number).sample(animals.cows, herd))
    return survey, [invitation.get_absolute_url() for invitation in invite(survey, people)]


def take_part(visitor: Visitor, link: str, seed: int) -> Page:
    rng = random.Random(seed)
    ranking = rng.sample([spec.key for spec in STANDARD], len(STANDARD))
    review = visitor.fill_in(link, ranking, [rng.randint(1, 9) for _ in range(3)])
    return visitor.wait_for_plan(visitor.send(review), PATIENCE)


def rush(producers: int, workers: int) -> list[str]:
    survey, links = stock(producers, HERD, BULLS)
    visitors = [Visitor(THINKING) for _ in links]
    with serving(workers) as address, ThreadPoolExecutor(producers) as pool:
        visits = []
        for number, (visitor, link) in enumerate(zip(visitors, links, strict=True)):
            visits.append(pool.submit(take_part, visitor, address + link, number))
            time.sleep(ARRIVALS / producers)
        errors = [error for visit in visits if (error := visit.exception())]
    delivered = sum(not visit.exception() and visit.result().is_portfolio for visit in visits)
    waits = 1000 * np.concatenate([visitor.waits for visitor in visitors])
    spans = [(plan.created_at, plan.finished_at) for plan in survey.plans.all() if plan.finished_at]
    first, last = min(start for start, _ in spans), max(end for _, end in spans)
    return [
        str(workers),
        f"{(max(start for start, _ in spans) - first).total_seconds():.0f} s",
        f"{len(waits):,}",
        f"{len(errors)}{f' ({errors[0]})' if errors else ''}",
        f"{np.median(waits):.0f} ms",
        f"{np.percentile(waits, 95):.0f} ms",
        f"{delivered} of {producers}",
        f"{(last - first).total_seconds():.0f} s",
    ]


def backlog(plans: int, workers: int) -> list[str]:
    """Throughput: how fast the workers clear a queue that is full from the start."""
    from optimizer.versions import draft_plan, queue

    survey, _ = stock(plans, HERD, BULLS)
    keys = [spec.key for spec in STANDARD]
    for number, invitation in enumerate(survey.invitations.all()):
        weights = np.random.default_rng(number).dirichlet([2] * len(keys)).tolist()
        queue(draft_plan(invitation.producer.herds.get(), survey, dict(zip(keys, weights, strict=True))))
    with serving(workers):
        while survey.plans.filter(finished_at=None).exists():
            time.sleep(0.5)
    ends = sorted(plan.finished_at for plan in survey.plans.all() if plan.is_done and plan.finished_at)
    return [
        str(workers),
        f"{len(ends)} of {plans}",
        f"{60 * (len(ends) - 1) / (ends[-1] - ends[0]).total_seconds():.0f}",
    ]


def large_portfolio() -> Iterator[list[str]]:
    _, (link,) = stock(1, 10_000, 300)
    visitor = Visitor()
    with serving(1) as address:
        page = take_part(visitor, address + link, 0)
        for query in ("", "cows/", "cows/?page=200", "cows/?q=99"):
            visitor.waits.clear()
            table = "matings" if query else "portfolio"
            if not all(visitor.open(page.url + query).has_table(table) for _ in range(20)):
                raise SystemExit(f"{page.url}{query} has no {table} table.")
            waits = 1000 * np.array(visitor.waits)
            yield [
                f"`{query}`" if query else "summary",
                f"{np.median(waits):.0f} ms",
                f"{waits.max():.0f} ms",
            ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--producers", type=int, default=200)
    producers = parser.parse_args().producers
    with scratch_database():
        broker = "Redis" if os.environ.get("REDIS_URL") else "the folder broker"
        print(f"{connection.display_name} and {broker}; herds of {HERD} cows, {BULLS} bulls\n")
        headings = [
            "workers",
            "submitted within",
            "pages",
            "errors",
            "median",
            "95th percentile",
            "plans",
            "last plan at",
        ]
        print_table(headings, [rush(producers, workers=2)])
        print()
        print_table(["workers", "plans", "plans a minute"], (backlog(producers // 4, n) for n in (1, 2)))
        print()
        print_table(["portfolio of 10,000 cows", "median", "worst"], large_portfolio())


if __name__ == "__main__":
    main()
