import pytest

from tests.built_once import built_once
from tests.sireweb.world import build


@pytest.fixture
@built_once
def world(admin, agent, producer, other_producer, run_jobs):
    return build(admin, agent, producer, other_producer, run_jobs)
