import os
import shutil
import socket
import time

import pytest

PASSWORD = "correct horse battery"


def unavailable(reason):
    """Skip a test whose browser, server or data is missing; where CI is set, that is a failure."""
    if os.environ.get("CI"):
        pytest.fail(reason, pytrace=False)
    pytest.skip(reason)


def program(*names):
    for name in names:
        if found := shutil.which(name):
            return found
    return unavailable(f"{names[0]} is not installed")


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until(condition, what, patience=300):
    """The patience only ends a hung test; it is no measure of speed."""
    asked = time.monotonic()
    give_up = asked + patience
    while not (result := condition()):
        now = time.monotonic()
        assert now < give_up, f"gave up waiting for {what}"
        # A costly question, such as a page, is asked less often, which leaves the cores to the awaited work.
        time.sleep(min(max(0.05, 5 * (now - asked)), 0.5))
        asked = time.monotonic()
    return result
