import pytest

from tests.built_once import built_once
from tests.farms import queued_plan
from tests.rest.programs import program_of


@pytest.fixture
@built_once
def plan(producer, run_jobs):
    plan = queued_plan(producer)
    run_jobs()
    plan.refresh_from_db()
    return plan


@pytest.fixture
def program(producer):
    return program_of(producer)
