from datetime import timedelta

import pytest
from django.utils import timezone

from herds.files.records import CowRecord
from herds.models import Herd
from herds.store import store_herd


def cow(number, **facts):
    return CowRecord(id=str(number), **{"sire": "7JE1", "net_merit": 100.0} | facts)


def ago(**span):
    return timezone.now() - timedelta(**span)


class Farm:
    def __init__(self, producer):
        self.producer = producer

    @property
    def herd(self):
        return Herd.objects.get(producer=self.producer)

    def upload(self, *cows):
        return store_herd(self.producer, cows).lines

    def __getitem__(self, number):
        return self.herd.cow_rows.get(number=str(number), left_at=None)

    def statuses(self):
        return dict(self.herd.cow_rows.filter(left_at=None).values_list("number", "status"))


@pytest.fixture
def farm(producer):
    return Farm(producer)
