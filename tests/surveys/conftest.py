import pytest

from tests.surveys.studies import make_survey


@pytest.fixture
def survey(agent):
    return make_survey(agent)
