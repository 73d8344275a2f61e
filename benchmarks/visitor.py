"""A producer with a personal link, over plain HTTP: for the load benchmark and process tests."""

import gzip
import html
import re
import time
from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import urlencode, urljoin
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

PATIENCE = 120  # seconds for one page


@dataclass(frozen=True)
class Page:
    url: str
    text: str

    def form(self) -> tuple[str, dict[str, str]]:
        """The address and hidden fields of the first form below the page's header."""
        form = self.text.partition("<main")[2].partition("<form")[2].partition("</form>")[0]
        action = re.search(r'action="([^"]*)"', form.partition(">")[0])
        hidden = re.findall(r'<input type="hidden" name="(\w+)" value="([^"]*)"', form)
        return urljoin(self.url, action[1] if action else ""), {name: html.unescape(v) for name, v in hidden}

    @property
    def poll_seconds(self) -> int | None:
        trigger = re.search(r'hx-trigger="every (\d+)s"', self.text)
        return int(trigger[1]) if trigger else None

    @property
    def is_portfolio(self) -> bool:
        return self.has_table("portfolio")

    def has_table(self, name: str) -> bool:
        return f'id="{name}"' in self.text


class Visitor:
    def __init__(self, pause: float = 0) -> None:
        self.pause = pause  # before each answer
        self.waits: list[float] = []  # from each click to its page, redirects included
        self._opener = build_opener(ProxyHandler({}), HTTPCookieProcessor())

    def open(self, url: str, fields: dict[str, str] | None = None) -> Page:
        request = Request(url, urlencode(fields).encode() if fields else None, {"Accept-Encoding": "gzip"})
        started = time.perf_counter()
        with self._opener.open(request, timeout=PATIENCE) as reply:
            body = reply.read()
        self.waits.append(time.perf_counter() - started)
        return Page(
            reply.url, (gzip.decompress(body) if reply.headers["Content-Encoding"] else body).decode()
        )

    def send(self, page: Page, **fields: str) -> Page:
        time.sleep(self.pause)
        action, hidden = page.form()
        return self.open(action, hidden | fields)

    def fill_in(self, link: str, ranking: Sequence[str], strengths: Sequence[int]) -> Page:
        """Answers every question, and stops at the page with the button that submits them."""
        page = self.send(self.open(link))
        for key in ranking[:-1]:
            page = self.send(page, objective=key)
        for strength in strengths:
            page = self.send(page, strength=str(strength))
        return page

    def wait_for_plan(self, page: Page, patience: float) -> Page:
        give_up = time.monotonic() + patience
        while not page.is_portfolio and page.poll_seconds and time.monotonic() < give_up:
            time.sleep(page.poll_seconds)
            page = self.open(page.url)
        return page
