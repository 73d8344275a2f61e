import pytest

from tests.sireweb.world import build


@pytest.fixture
def world(admin, agent, producer, other_producer, run_jobs):
    return build(admin, agent, producer, other_producer, run_jobs)
