"""The demo's people, herd and answers. All of them are made up, and say so."""

from collections.abc import Sequence
from itertools import combinations

from django.db import transaction
from django.utils.crypto import salted_hmac

from accounts.models import Role, User
from herds import store
from herds.breeding.simulation import simulate, tariff, with_products
from herds.files.records import CowRecord, PriceRecord
from herds.models import Herd, SireSummary
from jobs.running import run_job
from optimizer import plan_job
from optimizer.models import HerdRules, Plan
from surveys import ready_made
from surveys.ahp.objectives import INBREEDING, NET_MERIT, SEMEN_COST
from surveys.models import Survey
from surveys.responses import submit

USERNAMES = {role: f"demo-{role}" for role in Role}
SECOND_PRODUCER = f"{USERNAMES[Role.PRODUCER]}-2"
OWN_FARM = "demo-farm"
_MERIT, _INBREEDING, _COST = NET_MERIT.key, INBREEDING.key, SEMEN_COST.key
# A ranking, then first over second, first over third and second over third.
_ANSWERS = [
    ((_MERIT, _INBREEDING, _COST), (2, 5, 3)),
    ((_MERIT, _INBREEDING, _COST), (5, 9, 3)),
    ((_MERIT, _INBREEDING, _COST), (3, 7, 3)),
    ((_MERIT, _INBREEDING, _COST), (1, 4, 4)),
    ((_MERIT, _INBREEDING, _COST), (7, 7, 5)),
    ((_MERIT, _COST, _INBREEDING), (3, 5, 2)),
    ((_MERIT, _COST, _INBREEDING), (6, 7, 1)),
    ((_INBREEDING, _MERIT, _COST), (2, 6, 4)),
    ((_INBREEDING, _MERIT, _COST), (4, 7, 2)),
    ((_INBREEDING, _COST, _MERIT), (5, 2, 4)),
    ((_COST, _MERIT, _INBREEDING), (3, 5, 3)),
    ((_COST, _INBREEDING, _MERIT), (2, 2, 1)),
]


def is_loaded() -> bool:
    return User.objects.filter(username=USERNAMES[Role.ADMIN]).exists()


def load() -> None:
    with transaction.atomic():
        _stock()
    # Solved here, so that the plans are there even when no worker follows.
    for plan in Plan.objects.all():
        run_job(Plan, plan.pk, plan_job.solve)


def renew_password() -> str:
    """The demo accounts' password, which differs from site to site since it comes from the secret key."""
    password = salted_hmac("demo password", "", algorithm="sha256").hexdigest()[:10]
    for user in User.objects.filter(username__in=[*USERNAMES.values(), SECOND_PRODUCER, OWN_FARM]):
        if not user.check_password(password):
            user.set_password(password)
            user.save(update_fields=["password"])
    return password


def _stock() -> None:
    User.objects.create_user(USERNAMES[Role.ADMIN], name="Demo admin", role=Role.ADMIN)
    agent = User.objects.create_user(USERNAMES[Role.AGENT], name="Demo agent", role=Role.AGENT)
    producers = [
        User.objects.create_user(
            USERNAMES[Role.PRODUCER] + (f"-{n}" if n > 1 else ""), name=f"Simulated farm {n:02}"
        )
        for n in range(1, len(_ANSWERS) + 1)
    ]
    agent.producers.set(producers)

    animals = with_products(simulate(cows=76, sires=49, generations=16, seed=1, extras=True))
    summary = SireSummary(name="Simulated Jersey bulls")
    store.store_sires(summary, animals.sires)
    store.store_pedigree("Simulated Jersey pedigree", [animals.pedigree])
    store.store_herd(producers[0], animals.cows, name="Simulated Jersey herd")
    # The first farm keeps to the paper's model, and the second buys as a dairy does today.
    store.store_herd(producers[1], animals.cows, name="Simulated herd with sexed and beef semen")
    discounts = [list(tier) for tier in tariff([(30, 5), (60, 10), (100, 15)])]
    rules = {
        "sexed": 0.4,
        "heifers_needed": 36,
        "pack": 5,
        "discounts": discounts,
        "heifer_calving_ease": 3.0,
    }
    HerdRules.objects.create(herd=Herd.objects.get(producer=producers[1]), **rules)

    survey = Survey.objects.create(
        owner=agent,
        summary=summary,
        title="Simulated Jersey study",
        introduction="This is a demonstration: the farms, cows, bulls and answers are all simulated.",
    )
    for producer, (ranking, ratios) in zip(producers, _ANSWERS, strict=True):
        submit(survey, producer, dict(zip(combinations(ranking, 2), ratios, strict=True)), ranking=ranking)
    _stock_own_farm(animals.cows, summary)


def _stock_own_farm(cows: Sequence[CowRecord], summary: SireSummary) -> None:
    """A farm outside the study: no agent, two herds, its own prices and the ready-made survey."""
    farm = User.objects.create_user(OWN_FARM, name="Simulated self-service farm")
    for name, heifers in (("Simulated milking herd", False), ("Simulated heifers", True)):
        own = [cow for cow in cows if (cow.lactation == 0) == heifers]
        store.store_herd(farm, own, name, herd=Herd())
    HerdRules.objects.create(herd=farm.herds.latest("pk"), heifer_calving_ease=3.0)
    best = sorted(summary.sires(), key=lambda bull: -(bull.net_merit or 0))[:5]
    quoted = [PriceRecord(bull.id, round(0.8 * bull.price)) for bull in best if bull.price]
    store.store_prices(summary, quoted, producer=farm)
    ranking, ratios = _ANSWERS[0]
    judgments = dict(zip(combinations(ranking, 2), ratios, strict=True))
    submit(ready_made.survey_on(summary, farm), farm, judgments, ranking=ranking)
