import os

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.pages import AXE, PHONE
from tests.support import program

PATIENCE_MS = 90_000
# The first is Chromium without its windows and services, and so the lightest.
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
FLAGS = ["--disable-gpu", "--js-flags=--max-opt=1"]  # no page lives long enough to repay optimised code


@pytest.fixture(scope="package")
def browser():
    path = os.environ.get("SIREWEB_TEST_BROWSER") or program(*BROWSERS)
    expect.set_options(timeout=PATIENCE_MS)
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")  # Playwright keeps an event loop in this thread
        chromium = playwright.chromium.launch(executable_path=path, args=FLAGS)
        yield chromium
        chromium.close()


@pytest.fixture
def new_page(browser):
    """Opens a fresh browser profile. A script error or a blocked resource on any page fails the test."""
    contexts, faults = [], []

    def open_page(base_url, viewport=PHONE, **options):
        context = browser.new_context(base_url=base_url, viewport=viewport, **options)
        context.set_default_timeout(PATIENCE_MS)
        context.add_init_script(AXE)
        contexts.append(context)
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not faults
