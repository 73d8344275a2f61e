"""Every route, as everyone. The table in `access` is written apart from the views' rules, to check them."""

import html
import re
from importlib import import_module
from pkgutil import iter_modules
from urllib.parse import urldefrag, urljoin, urlsplit

import pytest
from django.db import connection, transaction
from django.http import HttpResponse
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import URLResolver, get_resolver, path, reverse

from accounts.sign_in import password_path
from optimizer.models import Plan, Purpose
from surveys.invitations import invite
from surveys.models import Survey
from tests.sireweb import access
from tests.sireweb.access import ADMIN
from tests.sireweb.access.rest import programs
from tests.sireweb.world import MARKUP, by_link
from tests.support import PASSWORD

AREAS = [import_module(f"{access.__name__}.{module.name}") for module in iter_modules(access.__path__)]
COUNTING = r'UPDATE "rest_token" SET "(requests|minute_began)"'  # for the rate limit


def expected():
    """Route name -> who gets in. A first word that ends in a colon is the namespace of the rest."""
    table = {}
    for people, names in (rule for area in AREAS for rule in area.RULES):
        words = names.split()
        space = words.pop(0) if words[0].endswith(":") else ""
        table |= {space + word: people for word in words}
    return table


def routes(patterns=None, space="", parameters=()):
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        names = (*parameters, *pattern.pattern.converters)
        if isinstance(pattern, URLResolver):
            inner = f"{pattern.namespace}:" if pattern.namespace else space
            yield from routes(pattern.url_patterns, inner, names)
        else:
            yield f"{space}{pattern.name}", names, pattern.callback


def test_every_route_has_a_rule_of_its_own_and_one_in_this_table():
    assert sorted(name for name, _, _ in routes()) == sorted(expected())
    assert [name for name, _, view in routes() if not hasattr(view, "access")] == []


urlpatterns = [path("forgotten/", lambda request: HttpResponse("open")), *get_resolver().url_patterns]


@pytest.mark.urls(__name__)
def test_a_view_that_declares_no_rule_is_closed_even_to_an_admin(as_user, admin):
    assert as_user(admin).get("/forgotten/").status_code == 403


def addresses(world):
    owner = world.plan.herd.producer
    values = {
        "producer_id": owner.pk,
        "person_id": owner.pk,
        "herd_id": world.plan.herd_id,
        "summary_id": world.plan.summary_id,
        "pedigree_id": world.pedigree.pk,
        "upload_id": world.upload.pk,
        "survey_id": world.survey.pk,
        "response_id": world.plan.response_id,
        "invitation_id": world.invitation.pk,
        "import_id": world.answer_import.pk,
        "plan_id": world.plan.pk,
        "comparison_id": world.comparison.pk,
        "token": world.invitation.token,
        "uidb64": password_path(owner).split("/")[2],
        "kind": "herd",
        "table": "responses",
        "extension": "xlsx",
    }
    for area in AREAS:
        values |= area.values(world) if hasattr(area, "values") else {}
    for name, parameters, _ in routes():
        query = {"id": world.bull if name == "herds:bull" else world.cow, "cow": world.cow, "kind": "herd"}
        yield name, reverse(name, kwargs={key: values[key] for key in parameters}, query=query)


@pytest.fixture
def visitors(world, as_user, admin, agent, other_agent, producer, other_producer):
    people = {
        "other producer": other_producer,
        "unassigned agent": other_agent,
        "owner": producer,
        "agent": agent,
        "admin": admin,
    }
    clients = {who: as_user(user) for who, user in people.items()}
    clients |= programs(producer, other_producer)
    return clients | {"stranger": Client(), "owner by link": by_link(world.invitation)}


def attempt(client, method, address, world):
    """Whether the request got in. Whatever it changed is undone."""
    cookies = {name: morsel.value for name, morsel in client.cookies.items()}
    with transaction.atomic(), CaptureQueriesContext(connection) as queries:
        reply = getattr(client, method)(address, {"trial": world.trial.pk} if method == "post" else None)
        transaction.set_rollback(True)
    client.cookies.load(cookies)
    if reply.status_code in (401, 403, 404, 405) or reply.get("Location", "").startswith("/sign-in/?next="):
        assert b"SECRET" not in reply.content.partition(b"<main")[2], address
        assert b"SECRET" not in reply.content or not address.startswith("/api/"), address
        writes = [q["sql"] for q in queries if q["sql"].startswith(("INSERT", "UPDATE", "DELETE"))]
        assert [sql for sql in writes if not re.match(COUNTING, sql)] == [], address
        return False
    return True


def test_each_route_lets_in_exactly_those_it_should(world, visitors):
    # An answer on file would let the neighbour and their agent see the survey itself.
    world.neighbours_plan.response.delete()
    admitted = {
        name: {
            who
            for who, client in visitors.items()
            if [method for method in ("get", "post") if attempt(client, method, address, world)]
        }
        for name, address in addresses(world)
    }
    assert admitted == expected()


def crawl(client):
    """Every page and download within reach of the home page, once for each kind of query."""
    waiting, seen = ["/"], set()
    while waiting:
        address = waiting.pop()
        parts = urlsplit(address)
        kind = (parts.path, re.sub(r"=[^&]*", "", parts.query))
        if kind not in seen:
            seen.add(kind)
            reply = client.get(address, follow=True)
            assert reply.status_code == 200, address
            yield address, reply
            if reply["Content-Type"].startswith("text/html"):
                here = reply.redirect_chain[-1][0] if reply.redirect_chain else address
                links = re.findall(r'<a [^>]*?href="([^"]*)"', reply.text)
                waiting += [urldefrag(urljoin(here, html.unescape(link))).url for link in links]


@pytest.mark.parametrize("who", ["other producer", "unassigned agent"])
def test_nothing_private_shows_to_those_who_share_the_survey_and_the_bulls(world, visitors, admin, who):
    Survey.objects.update(owner=admin)
    pages = dict(crawl(visitors[who]))
    assert world.neighbours_plan.get_absolute_url() + "chart/" in pages
    assert [address for address, reply in pages.items() if b"SECRET" in reply.content] == []


@pytest.mark.parametrize("who", ["owner", "owner by link", "agent", "admin"])
def test_every_link_works_and_users_text_stays_text(world, visitors, who):
    pages = dict(crawl(visitors[who]))
    assert b"SECRET&quot;&gt;&lt;img" in pages[world.plan.get_absolute_url() + "chart/"].content
    for address, reply in pages.items():
        if reply["Content-Type"].startswith("text/html"):
            assert MARKUP[2:] not in reply.text, address
        else:
            assert re.fullmatch(r'attachment; filename="[\w-]+\.\w+"', reply["Content-Disposition"]), address


def test_a_comparison_plan_is_hidden_unless_both_producers_are_in_sight(world, visitors):
    mixed = Plan.objects.filter(
        purpose=Purpose.COMPARISON, herd=world.plan.herd, response=world.neighbours_plan.response
    )
    address = mixed.get().get_absolute_url()
    assert {who for who, client in visitors.items() if client.get(address).status_code == 200} == ADMIN


def test_a_plan_from_a_groups_weights_is_for_whoever_made_the_comparison(world, visitors, admin):
    address = Plan.objects.get(herd=world.plan.herd, response=None, created_by=admin).get_absolute_url()
    assert {who for who, client in visitors.items() if client.get(address).status_code == 200} == ADMIN


def test_a_link_opens_no_plan_of_the_same_producers_other_survey(world, producer, agent):
    other = Survey.objects.create(owner=agent, title="Other", summary=world.survey.summary)
    client = by_link(invite(other, [producer])[0])
    for address in (world.plan.get_absolute_url(), f"/surveys/{world.survey.pk}/answer/"):
        assert client.get(address).status_code == 404


def test_signing_in_with_a_password_lifts_a_links_limits(world, producer):
    client = by_link(world.invitation)
    assert client.get("/account/").status_code == 403
    client.post("/sign-in/", {"username": "producer", "password": PASSWORD})
    assert client.get("/account/").status_code == 200
