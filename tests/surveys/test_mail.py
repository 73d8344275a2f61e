import smtplib
import socket

import pytest
from django.core.mail.backends.locmem import EmailBackend
from pytest_django.asserts import assertContains

from surveys import mail
from surveys.models import Invitation
from surveys.responses import submit
from tests.surveys.studies import MERIT_FIRST, make_producer


class PickyServer(EmailBackend):
    def send_messages(self, messages):
        if messages[0].to == ["ash@example.org"]:
            raise smtplib.SMTPRecipientsRefused({})
        return super().send_messages(messages)


class DroppingServer(EmailBackend):
    def send_messages(self, messages):
        if messages[0].to == ["birch@example.org"]:
            raise smtplib.SMTPServerDisconnected("gone")
        return super().send_messages(messages)


@pytest.fixture
def farms(agent, settings):
    settings.EMAIL_CONFIGURED = True
    make_producer(agent, "No Address")
    return [make_producer(agent, name, email=f"{name.lower()}@example.org") for name in ("Ash", "Birch")]


@pytest.fixture
def press(as_user, agent, survey):
    def post(button):
        url = f"/surveys/{survey.pk}/invitations/"
        if button == "invite":
            return as_user(agent).post(url, {"action": "everyone", "days": 30}, follow=True)
        return as_user(agent).post(url + "send/", {button: ""}, follow=True)

    return post


def test_each_address_gets_its_own_link_once(farms, press, mailoutbox):
    press("invite")
    assertContains(press("unsent"), "nothing to send")
    assert [message.to for message in mailoutbox] == [[farm.email] for farm in farms]
    for farm, message in zip(farms, mailoutbox, strict=True):
        assert f"http://testserver/link/{farm.invitations.get().token}/" in message.body


def test_a_title_stays_text_in_the_subject_and_the_body(farms, press, survey, mailoutbox):
    survey.title = "Bulls & <cows>\r\nBcc: x@example.org"
    survey.save()
    press("invite")
    message = mailoutbox[0].message()
    assert (message["Subject"], message["Bcc"]) == ("Survey: Bulls & <cows> Bcc: x@example.org", None)
    assert "Bulls & <cows>" in mailoutbox[0].body


def test_a_reminder_goes_once_a_day_to_those_who_have_not_answered(farms, press, survey, mailoutbox):
    press("invite")
    submit(survey, farms[0], MERIT_FIRST)
    press("reminder")
    press("reminder")
    assert [(message.subject, message.to) for message in mailoutbox[2:]] == [
        ("Reminder: Bulls", [farms[1].email])
    ]


def test_with_the_mail_server_down_the_links_are_kept_and_sent_later(farms, press, settings, mailoutbox):
    working = settings.EMAIL_BACKEND
    with socket.socket() as deaf:  # bound, but not listening
        deaf.bind(("127.0.0.1", 0))
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = deaf.getsockname()
        page = press("invite")
    assertContains(page, "The mail server failed")
    assertContains(page, "E-mail 2 unsent links")
    settings.EMAIL_BACKEND = working
    press("unsent")
    assert len(mailoutbox) == 2


@pytest.mark.parametrize(
    ("server", "report", "mailed"),
    [("PickyServer", "refused for: Ash.", "Birch"), ("DroppingServer", "failed (gone)", "Ash")],
)
def test_only_a_message_that_went_counts_as_sent(farms, press, settings, server, report, mailed):
    settings.EMAIL_BACKEND = f"{__name__}.{server}"
    assertContains(press("invite"), report)
    assert Invitation.objects.exclude(mailed_at=None).get().producer.name == mailed


def test_a_slow_server_leaves_the_rest_for_the_next_press(farms, press, monkeypatch, mailoutbox):
    monkeypatch.setattr(mail, "PATIENCE", -1)
    assertContains(press("invite"), "1 are still to go")
    press("unsent")
    assert len(mailoutbox) == 2


def test_a_site_without_mail_offers_cards_instead(farms, press, settings, mailoutbox):
    settings.EMAIL_CONFIGURED = False
    assertContains(press("invite"), "Print 3 QR cards")
    assert mailoutbox == []
