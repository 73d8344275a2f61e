import pytest

from tests.built_once import built_once
from tests.sireweb.world import build


@pytest.fixture
def world(admin, agent, producer, other_producer, run_jobs):
    people = (admin, agent, producer, other_producer)
    return built_once(lambda: build(*people, run_jobs), *people)
