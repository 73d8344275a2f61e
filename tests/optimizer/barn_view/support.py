from dataclasses import replace
from datetime import timedelta
from uuid import uuid4

from django.test import Client
from django.utils import timezone

from optimizer.barn_view.herd_copy import CowRow
from tests.optimizer.small_farm import ACE, BOLT, CEDAR, STOCK, solved_plan

FACTS = {
    "2": {"pen": "1", "pregnancy": "open", "locked_sire": ACE},
    "9": {"aliases": ("840003000451234",), "pen": "1", "pregnancy": "open", "locked_sire": BOLT},
    "10": {"pen": "2", "pregnancy": "pregnant", "locked_sire": CEDAR},
    "11": {"pen": "2", "pregnancy": "open", "locked_sire": BOLT},
}


def barn_plan(producer, run_jobs, **rules):
    """Each cow is locked to a bull, so that the tests know the plan without asking for it."""
    cows = [replace(cow, **FACTS[cow.id]) for cow in STOCK.cows]
    return solved_plan(producer, run_jobs, replace(STOCK, cows=cows), **rules)


class Phone:
    """Speaks to the site as the page's scripts do."""

    def __init__(self, address, client=None):
        self.address, self.client = address, client or Client(enforce_csrf_checks=True)
        self.fetch()

    def fetch(self):
        answer = self.client.get(self.address + "herd.json").json()
        self.visitor, self.tag, self.herd = answer["visitor"], answer["tag"], answer["herd"]
        self.straws = self.herd["straws"]
        self.cows = {row[1]: CowRow(*row)._asdict() for row in self.herd["cows"]}
        return self

    def bulls(self, number):
        return [self.straws[place]["name"] for place in self.cows[number]["choices"]]

    def tap(self, number, bull=None, *, ago=timedelta(), sexed=False, **fields):
        return {
            "key": uuid4().hex,
            "herd": self.visitor["herd"],
            "cow": {"id": self.cows[number]["id"], "number": number},
            "at": (timezone.now() - ago).isoformat(),
            "undone": False,
            **({"straw": {"bull": bull, "sexed": sexed}} if bull else {}),
            **fields,
        }

    def post(self, *records, now=None):
        body = {"now": (now or timezone.now()).isoformat(), "records": records}
        return self.client.post(self.address + "records/", body, content_type="application/json")

    def send(self, *records, now=None):
        return self.post(*records, now=now).json()["refusals"]


def undone(record):
    return record | {"undone": True}


def breedings(herd):
    return sorted(herd.inseminations.filter(cancelled=False).values_list("cow__number", "bull"))
