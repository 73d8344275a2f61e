"""Every page in Spanish. The check of templates cannot see texts that are made in Python."""

import re

from tests.sireweb.test_access import addresses, crawl
from tests.wording.spanish import english_on

# What the world's people typed or uploaded, and proper names.
NAMES = re.compile(
    r"""Simulated (cow|bull|pedigree|…)|SECRET( program)?|"><img src=x>|^(id|name)$|(Other )?(Producer|Agent)\b"""
    r"|Admin\b|^English$|Saaty|Mac Roman|OpenAPI"
)


def test_no_page_has_english_left(world, as_user, admin, producer):
    left = {}
    for user in (admin, producer):
        client = as_user(user)
        client.defaults["HTTP_ACCEPT_LANGUAGE"] = "es"
        replies = dict(crawl(client))
        if user == admin:
            replies |= {address: client.get(address) for _, address in addresses(world)}
        for address, reply in replies.items():
            if reply["Content-Type"].startswith("text/html") and reply.content:
                left |= dict.fromkeys(english_on(reply.text, NAMES), address)
    assert not left, "\n".join(f"{address}: {text}" for text, address in left.items())


def test_the_search_finds_english_and_leaves_spanish_alone():
    page = '<p>Padre desconocido</p><p>3 cows</p><a title="Go back">7JE1</a><code>net merit</code><b>Sire</b>'
    assert english_on(page) == ["3 cows", "Go back", "Sire"]
