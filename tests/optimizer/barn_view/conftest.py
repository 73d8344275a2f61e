import pytest
from django.urls import reverse

from optimizer.barn_view import links
from tests.built_once import built_once
from tests.optimizer.barn_view.support import Phone, barn_plan


@pytest.fixture
@built_once
def plan(producer, run_jobs):
    return barn_plan(producer, run_jobs)


@pytest.fixture
def herd(plan):
    return plan.herd


@pytest.fixture
def link(herd, producer):
    return links.make(herd, "Night shift", producer)


@pytest.fixture
def phone(link):
    return Phone(link.get_absolute_url())


@pytest.fixture
def owners_phone(herd, producer, as_user):
    return Phone(reverse("barn_view:herd", args=[herd.pk]), as_user(producer))
