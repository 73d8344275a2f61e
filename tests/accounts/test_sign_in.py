# ruff: noqa: F811
import re
import socket
from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.db.models import F

from accounts.first_admin import setup_path
from accounts.models import LogEntry, User
from accounts.sign_in import password_path
from tests.mail_server import mail_server, smtp  # noqa: F401
from tests.support import PASSWORD

NEW = {"new_password1": "a long new phrase", "new_password2": "a long new phrase"}


def sign_in(client, username, password=PASSWORD, address="127.0.0.1"):
    return client.post("/sign-in/", {"username": username, "password": password}, REMOTE_ADDR=address)


def test_a_username_that_a_phone_capitalised_signs_in(client, producer):
    assert sign_in(client, "Producer ").url == "/"


def test_five_wrong_passwords_in_any_case_pause_that_name_at_that_address(client, producer, agent):
    spellings = ["producer", "Producer", "PRODUCER", "producer ", "proDucer"]
    assert [sign_in(client, name, "wrong").status_code for name in spellings] == [200] * 4 + [429]
    paused = sign_in(client, "producer")
    assert (paused.status_code, "Too many tries" in paused.text) == (429, True)
    assert sign_in(client, "producer", address="127.0.0.2").status_code == 302
    assert sign_in(client, "agent").status_code == 302


def test_someone_who_may_no_longer_sign_in_loses_their_open_session(as_user, producer):
    client = as_user(producer)
    User.objects.filter(pk=producer.pk).update(is_active=False)
    assert client.get("/").url == "/sign-in/?next=/"


@pytest.fixture
def mailed_producer(settings, producer):
    settings.EMAIL_CONFIGURED = True
    producer.email = "farm@example.org"
    producer.save()
    return producer


def test_a_mailed_link_sets_a_new_password_once(client, mailed_producer, mailoutbox):
    client.post("/password/", {"email": "Farm@example.org"})
    link = re.search(r"http://testserver(\S+)", mailoutbox[0].body)[1]
    client.post(client.get(link).url, NEW)
    assert "has been used" in client.get(link, follow=True).text
    assert sign_in(client, "producer", NEW["new_password1"]).status_code == 302


def test_asking_again_and_again_sends_one_mail_and_strangers_learn_nothing(
    client, mailed_producer, mailoutbox
):
    addresses = ["farm@example.org", "farm@example.org", "nobody@example.org"]
    assert {client.post("/password/", {"email": email}).url for email in addresses} == {"/sign-in/"}
    assert len(mailoutbox) == 1


def test_without_mail_the_page_says_whom_to_ask(client, db):
    assert "This site sends no e-mail" in client.get("/password/").text


def test_the_setup_link_makes_the_first_admin_and_then_stops_working(client, db):
    path = setup_path()
    fields = {"username": "first", "password1": "a long new phrase", "password2": "a long new phrase"}
    assert client.post("/setup/guessed/", fields).status_code == 404
    assert "Set up the site" in client.post(path, fields, follow=True).text
    assert User.objects.get().is_admin
    assert LogEntry.objects.get().text == "Added first: the first admin."
    assert client.post(path, fields | {"username": "second"}).status_code == 404


def pause(client, username="PRODUCER"):
    assert [sign_in(client, username, "wrong").status_code for _ in range(5)][-1] == 429


def let_minutes_pass(minutes):
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=minutes))


@pytest.mark.parametrize("password", [PASSWORD, "wrong"])
def test_a_try_during_a_pause_does_not_restart_it(client, producer, password):
    pause(client)
    let_minutes_pass(14)
    assert sign_in(client, "producer", password).status_code == 429
    let_minutes_pass(2)
    assert sign_in(client, "producer").status_code == 302


def test_a_new_password_ends_that_persons_pause_alone(client, producer, agent):
    User.objects.filter(pk=producer.pk).update(username="Producer")
    pause(client)
    pause(client, "agent")
    client.post(client.get(password_path(producer)).url, NEW)
    assert sign_in(client, "agent").status_code == 429
    assert sign_in(client, "producer", NEW["new_password1"]).status_code == 302


def test_a_password_that_an_admin_sets_ends_the_pause(client, as_user, admin, producer):
    pause(client)
    fields = {
        "username": "producer",
        "role": "producer",
        "is_active": "on",
        "new_password": "a long new phrase",
    }
    as_user(admin).post(f"/people/{producer.pk}/", fields)
    assert sign_in(client, "producer", fields["new_password"]).status_code == 302


def test_a_producer_with_no_password_is_sent_a_link_to_choose_one(client, mailed_producer, mailoutbox):
    mailed_producer.set_unusable_password()
    mailed_producer.save()
    client.post("/password/", {"email": "farm@example.org"})
    assert 'has none yet. Your username is "producer"' in mailoutbox[0].body
    client.post(client.get(re.search(r"http://testserver(\S+)", mailoutbox[0].body)[1]).url, NEW)
    assert sign_in(client, "producer", NEW["new_password1"]).status_code == 302


def test_password_links_carry_the_sites_own_address(
    client, as_user, admin, mailed_producer, mailoutbox, settings
):
    settings.SITE_URL = "https://bulls.example.org:8443"
    client.post("/password/", {"email": "farm@example.org"})
    page = as_user(admin).post(f"/people/{mailed_producer.pk}/password-link/")
    for text in (mailoutbox[0].body, page.text):
        assert "https://bulls.example.org:8443/password/" in text


def test_a_dead_mail_server_is_owned_up_to_whatever_the_address(client, mailed_producer, smtp, settings):
    port = settings.EMAIL_PORT
    with socket.socket() as deaf:  # bound, but not listening
        deaf.bind(("127.0.0.1", 0))
        settings.EMAIL_PORT = deaf.getsockname()[1]
        for address in ("farm@example.org", "nobody@example.org"):
            assert "cannot send e-mail just now" in client.post("/password/", {"email": address}).text
    settings.EMAIL_PORT = port
    client.post("/password/", {"email": "farm@example.org"})
    assert smtp.recipients == ["farm@example.org"]


def test_a_refused_password_link_is_in_the_admins_log(client, mailed_producer, smtp):
    smtp.refusals["DATA", "farm@example.org"] = "554 No"
    client.post("/password/", {"email": "farm@example.org"})
    assert "not sent. The mail server refused the message (554 No)" in mailed_producer.log_entries.get().text
