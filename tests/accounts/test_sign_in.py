import re

import pytest
from django.core.cache import cache

from accounts.first_admin import setup_path
from accounts.models import LogEntry, User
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
    cache.clear()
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
