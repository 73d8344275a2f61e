import email
import email.policy
import re

import pytest
from aiosmtpd.controller import Controller

from benchmarks.visitor import Visitor
from tests.farms import survey_with_herd
from tests.servers import env_of_tests
from tests.support import PASSWORD, free_port


class Inbox(list):
    async def handle_DATA(self, server, session, envelope):
        self.append(
            (envelope.rcpt_tos, email.message_from_bytes(envelope.content, policy=email.policy.default))
        )
        return "250 OK"


@pytest.fixture
def mail_server():
    server = Controller(Inbox(), hostname="127.0.0.1", port=free_port(), ready_timeout=60)
    server.start()
    yield server
    server.stop()


def test_an_invitation_and_a_password_link_arrive_by_smtp(transactional_db, start, mail_server, producer):
    producer.email = "farm@example.org"
    producer.save()
    survey = survey_with_herd(producer)
    survey.title = "Été\r\nBcc: other@example.org"
    survey.save()
    env = env_of_tests(EMAIL_URL=f"smtp://127.0.0.1:{mail_server.port}", EMAIL_FROM="office@example.org")
    address = start("serve", "--port", 0, "--workers", 0, env=env).address
    visitor = Visitor()

    visitor.send(visitor.open(f"{address}/password/"), email="farm@example.org")
    visitor.send(visitor.open(f"{address}/sign-in/"), username="agent", password=PASSWORD)
    roster = visitor.open(f"{address}/surveys/{survey.pk}/invitations/")
    token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', roster.text)[1]
    visitor.open(roster.url, {"csrfmiddlewaretoken": token, "action": "everyone", "days": "30"})

    (_, reset), (recipients, invitation) = mail_server.handler
    assert (recipients, invitation["From"]) == (["farm@example.org"], "office@example.org")
    assert invitation["Subject"] == "Survey: Été Bcc: other@example.org"
    for message, words in ((reset, "Set the password"), (invitation, "Open my survey")):
        link = re.search(rf"{address}\S+", message.get_content())[0]
        assert words in Visitor().open(link).text
