"""Marks each test by the fixtures that it uses, and puts the slow files first."""

from collections import Counter

import pytest

SERVER_FIXTURES = {"start", "new_site", "live_server", "redis_server", "postgres_server", "mail_server"}


def pytest_itemcollected(item):
    if "browser" in item.fixturenames:
        item.add_marker("browser")
    if SERVER_FIXTURES.intersection(item.fixturenames):
        item.add_marker("server")


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(items):
    """Browser files share one launch. Quick files come last, so that parallel runs end together."""
    yield
    slow = Counter(item.path for item in items if item.get_closest_marker("server"))
    in_browser = {item.path for item in items if item.get_closest_marker("browser")}
    items.sort(key=lambda item: (item.path not in in_browser, -slow[item.path], item.path))
