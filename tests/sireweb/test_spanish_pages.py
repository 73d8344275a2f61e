"""Every page in Spanish. The check of templates cannot see texts that are made in Python."""

import re

from django.db import transaction

from tests.sireweb.test_access import addresses, crawl
from tests.wording.spanish import english_on

# What the world's people typed or uploaded, and proper names.
NAMES = re.compile(
    r"""Simulated (cow|bull|pedigree|…)|SECRET( program)?|"><img src=x>|^(id|name)$|^English$"""
    r"|(Other )?(Producer|Agent|Admin)\b|Saaty|Mac Roman|OpenAPI|\b(other-)?(agent|producer|admin)\)?$"
)
SWITCH = r'<button name="language" value="en"|id="languages"'  # the barn view's script draws its own


def in_spanish(client):
    client.defaults["HTTP_ACCEPT_LANGUAGE"] = "es"
    return client


def assert_spanish(replies):
    left, pages = {}, 0
    for address, reply in replies:
        if reply["Content-Type"].startswith("text/html") and reply.content:
            left |= dict.fromkeys(english_on(reply.text, NAMES), address)
            pages += 1
            if "<html" in reply.text and not re.search(SWITCH, reply.text):
                left[f"no switch on {address}"] = address
    assert not left, "\n".join(f"{address}: {text}" for text, address in left.items())
    assert pages > 40


def test_no_page_that_a_producer_can_reach_has_english_left(world, as_user, producer):
    assert_spanish(crawl(in_spanish(as_user(producer))))


def test_nor_has_any_route_or_what_it_answers_to_an_empty_form(world, as_user, admin):
    client = in_spanish(as_user(admin))

    def replies():
        session = {name: morsel.value for name, morsel in client.cookies.items()}
        for _, address in addresses(world):
            for send in (client.get, client.post):
                with transaction.atomic():
                    reply = send(address, follow=send == client.post)
                    transaction.set_rollback(True)
                client.cookies.load(session)  # some forms sign the visitor out
                yield address, reply

    assert_spanish(replies())


def test_the_search_finds_english_and_leaves_spanish_alone():
    page = '<p>Padre desconocido</p><p>3 cows</p><a title="Go back">7JE1</a><code>net merit</code><b>Sire</b>'
    assert english_on(page) == ["3 cows", "Go back", "Sire"]
