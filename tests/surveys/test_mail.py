# ruff: noqa: F811
import socket

import pytest
from pytest_django.asserts import assertContains, assertNotContains

from jobs.models import State
from surveys.invitations import revoke
from surveys.models import Invitation, Mailing
from surveys.responses import submit
from tests.mail_server import mail_server, smtp  # noqa: F401
from tests.servers import env_of_tests
from tests.support import wait_until
from tests.surveys.studies import MERIT_FIRST, make_producer
from tests.wording.support import shouting


@pytest.fixture
def farms(agent, settings):
    settings.EMAIL_CONFIGURED = True
    make_producer(agent, "No Address")
    return [make_producer(agent, name, email=f"{name.lower()}@example.org") for name in ("Ash", "Birch")]


@pytest.fixture
def press(as_user, agent, survey, run_jobs):
    def post(button, value="", wait=True):
        url, client = f"/surveys/{survey.pk}/invitations/", as_user(agent)
        if button == "invite":
            page = client.post(url, {"action": "everyone", "days": 30}).url
        else:
            page = client.post(url + "send/", {button: value}).url
        if wait:
            run_jobs()
        return client.get(page)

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
    with shouting():
        assertContains(press("stop"), "THE MAIL SERVER FAILED")
    assertContains(page, "E-mail 2 unsent links")
    settings.EMAIL_BACKEND = working
    press("unsent")
    assert len(mailoutbox) == 2


def test_the_request_sends_nothing_and_two_clicks_are_one_mailing(farms, press, mailoutbox, run_jobs):
    assertContains(press("invite", wait=False), "Sending the e-mails")
    assertNotContains(press("unsent", wait=False), "unsent link")
    assert (mailoutbox, Mailing.objects.count()) == ([], 1)
    revoke(farms[0].invitations.get())
    run_jobs()
    assert [message.to for message in mailoutbox] == [[farms[1].email]]


def test_a_mailing_that_is_stopped_leaves_its_links_unsent(farms, press, mailoutbox):
    press("invite", wait=False)
    assertContains(press("stop"), "E-mail 2 unsent links")
    assert mailoutbox == []


@pytest.mark.parametrize(
    ("stage", "reply", "cause"),
    [
        ("MAIL", "451 Not now", "own address (451 Not now)"),
        ("RCPT", "550 No such user", "refused the address (550 No such user)"),
        ("RCPT", "421 Closing", "refused the address (421 Closing)"),
        ("RCPT", None, "broke off"),
        ("DATA", "554 Looks like <spam>", "refused the message (554 Looks like &lt;spam&gt;)"),
        ("DATA", "452 Mailbox full", "refused the message (452 Mailbox full)"),
        ("DATA", None, "broke off"),
    ],
)
def test_one_refusal_at_any_stage_blocks_nobody_else(farms, press, smtp, stage, reply, cause):
    smtp.refusals[stage, 1 if stage == "MAIL" else "ash@example.org"] = reply
    page = press("invite")
    assertContains(page, "Sent 1 e-mail ")
    with shouting():
        assertContains(press("stop"), "(ash@example.org): THE MAIL SERVER ")
    assert cause in page.text.partition("Ash</a> (ash@example.org): ")[2].partition("</li>")[0]
    assert smtp.recipients == ["birch@example.org"]
    smtp.refusals.clear()
    assertNotContains(press("unsent"), "failed")
    assert smtp.recipients == ["birch@example.org", "ash@example.org"]


def test_a_limit_on_one_connection_is_nobodys_failure(farms, press, smtp):
    smtp.refusals["MAIL", 2] = "421 Too many messages"
    assertContains(press("invite"), "Sent 2 e-mails")


def test_a_server_that_refuses_the_sender_is_not_tried_for_everyone(farms, press, smtp, agent):
    for number in range(8):
        make_producer(agent, f"Farm {number}", email=f"{number}@example.org")
    smtp.refusals |= {("MAIL", number): "530 Sign in first" for number in range(20)}
    assertContains(press("invite"), "E-mail 10 unsent links")
    assert (smtp.attempts, "530 Sign in first" in Mailing.objects.get().error) == (5, True)


@pytest.mark.django_db(transaction=True)
def test_a_worker_killed_mid_message_sends_nothing_twice_and_says_what_is_in_doubt(
    farms, press, smtp, mail_server, start, agent
):
    make_producer(agent, "Cedar", email="cedar@example.org")
    smtp.stall = "birch@example.org"
    press("invite", wait=False)
    env = env_of_tests(SIREWEB_JOB_SILENCE=5, EMAIL_URL=f"smtp://127.0.0.1:{mail_server.port}")
    supervisor = start("worker", "--workers", 1, env=env)
    wait_until(lambda: smtp.stall in smtp.recipients, "the second message")
    supervisor.workers()[0].kill()
    wait_until(Mailing.objects.filter(state=State.DONE, attempts=2).exists, "the second attempt")
    supervisor.kill()
    assert smtp.recipients == ["ash@example.org", "birch@example.org", "cedar@example.org"]
    assertContains(press("unsent"), "(birch@example.org): Sending was interrupted")
    smtp.stall = None
    assertContains(press("again", Invitation.objects.get(producer=farms[1]).token), "E-mailed to birch@")
    assert smtp.recipients[3:] == ["birch@example.org"]


def test_a_site_without_mail_offers_cards_instead(farms, press, settings, mailoutbox):
    settings.EMAIL_CONFIGURED = False
    assertContains(press("invite"), "Print 3 QR cards")
    assert mailoutbox == []
