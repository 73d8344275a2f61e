from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone
from pytest_django.asserts import assertContains, assertNotContains

from accounts.models import User
from surveys.invitations import invite
from surveys.models import Invitation
from surveys.responses import submit
from tests.surveys.studies import MERIT_FIRST, csv_rows, make_producer, make_survey


@pytest.fixture
def invitation(survey, producer):
    return invite(survey, [producer])[0]


def by_link(invitation):
    client = Client()
    client.post(invitation.get_absolute_url())
    return client


def test_a_mail_scanners_visit_opens_no_session_and_leaves_the_link_working(client, invitation, survey):
    assertContains(client.get(invitation.get_absolute_url()), "Open my survey")
    assert client.get(f"/surveys/{survey.pk}/answer/").url.startswith("/sign-in/")
    for _ in range(2):
        assertContains(by_link(invitation).get(f"/surveys/{survey.pk}/answer/?step=1"), "what matters most")


def test_a_link_opens_only_its_own_survey(invitation, survey, agent, producer):
    other = make_survey(agent)
    here, there = (submit(which, producer, MERIT_FIRST) for which in (survey, other))
    client = by_link(invitation)
    assert client.get(f"/responses/{here.pk}/answers/").status_code == 200
    assert client.get(f"/responses/{there.pk}/answers/").status_code == 404
    assert client.get(f"/surveys/{other.pk}/answer/").status_code == 404
    assert client.get("/account/").status_code == 403


def test_a_producer_who_is_signed_in_keeps_their_full_session(as_user, producer, invitation):
    client = as_user(producer)
    client.post(invitation.get_absolute_url())
    assert client.get("/account/").status_code == 200


@pytest.mark.parametrize("ending", ["revoked", "expired"])
def test_an_ended_link_closes_open_sessions_and_stays_dead_when_replaced(
    as_user, agent, invitation, survey, ending
):
    at_once, later = by_link(invitation), by_link(invitation)
    if ending == "revoked":
        as_user(agent).post(f"/invitations/{invitation.pk}/revoke/")
    else:
        Invitation.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    url = f"/surveys/{survey.pk}/answer/"
    assertContains(at_once.get(url, follow=True), "expired or was withdrawn")
    assertContains(as_user(agent).get(f"/invitations/{invitation.pk}/"), "Make a new link")
    renewed = invite(survey, [invitation.producer])[0]
    assert later.get(url).url.startswith("/sign-in/")
    assertContains(Client().post(invitation.get_absolute_url()), "does not work", status_code=404)
    assert by_link(renewed).get(url + "?step=1").status_code == 200


def test_inviting_again_keeps_a_working_link(invitation, survey, producer):
    again = invite(survey, [producer], days=1)[0]
    assert (again.token, again.expires_at) == (invitation.token, invitation.expires_at)


def test_a_producer_who_may_not_sign_in_has_no_working_link(client, invitation, producer):
    User.objects.filter(pk=producer.pk).update(is_active=False)
    assert client.post(invitation.get_absolute_url()).status_code == 404


def test_an_agent_invites_and_sees_only_their_own_producers(as_user, admin, agent, producer, other_producer):
    survey = make_survey(admin)
    theirs = invite(survey, [other_producer])[0]
    client, url = as_user(agent), f"/surveys/{survey.pk}/invitations/"
    refused = client.post(url, {"action": "ticked", "days": 5, "producers": [other_producer.pk]})
    assertContains(refused, "Select a valid choice")
    client.post(url, {"action": "everyone", "days": 5})
    mine = producer.invitations.get()
    assert (mine.expires_at - timezone.now()).days == 4
    for page in (url, url + "cards/", f"/surveys/{survey.pk}/invitations.csv"):
        assertNotContains(client.get(page), "Other Producer")
    assertContains(client.get(url + "cards/"), mine.token)
    assert client.get(f"/invitations/{theirs.pk}/").status_code == 404
    assert client.post(f"/invitations/{theirs.pk}/revoke/").status_code == 404


def test_a_producer_added_while_inviting_is_the_agents_and_is_added_once(as_user, agent, survey):
    for _ in range(2):
        page = as_user(agent).post(
            f"/surveys/{survey.pk}/invitations/", {"action": "new", "name": "Hill Farm"}
        )
    assertContains(page, "already have a producer of this name")
    added = agent.producers.get()
    assert (added.name, added.is_producer, added.has_usable_password()) == ("Hill Farm", True, False)
    assert added.invitations.get().survey == survey


def test_the_list_shows_who_has_answered(as_user, agent, producer, invitation, survey, settings):
    settings.SITE_URL = "https://sireweb.example"
    submit(survey, make_producer(agent, "Hill Farm"), MERIT_FIRST)
    rows = csv_rows(as_user(agent).get(f"/surveys/{survey.pk}/invitations.csv"))
    assert [(row["Producer"], row["Answer"], row["Link"]) for row in rows] == [
        ("Hill Farm", "Answered", ""),
        ("Producer", "Not yet", f"https://sireweb.example/link/{invitation.token}/"),
    ]
