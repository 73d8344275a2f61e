# ruff: noqa: F811
import re

from benchmarks.visitor import Visitor
from tests.farms import survey_with_herd
from tests.mail_server import mail_server  # noqa: F401
from tests.servers import env_of_tests
from tests.support import PASSWORD, wait_until


def test_an_invitation_and_a_password_link_arrive_by_smtp(transactional_db, start, mail_server, producer):
    producer.email = "farm@example.org"
    producer.save()
    survey = survey_with_herd(producer)
    survey.title = "Été\r\nBcc: other@example.org"
    survey.save()
    env = env_of_tests(EMAIL_URL=f"smtp://127.0.0.1:{mail_server.port}", EMAIL_FROM="office@example.org")
    address = start("serve", "--port", 0, "--workers", 1, env=env).address
    visitor = Visitor()

    visitor.send(visitor.open(f"{address}/password/"), email="farm@example.org")
    visitor.send(visitor.open(f"{address}/sign-in/"), username="agent", password=PASSWORD)
    roster = visitor.open(f"{address}/surveys/{survey.pk}/invitations/")
    token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', roster.text)[1]
    visitor.open(roster.url, {"csrfmiddlewaretoken": token, "action": "everyone", "days": "30"})

    wait_until(lambda: len(mail_server.handler.messages) == 2, "the invitation")
    (_, reset), (recipients, invitation) = mail_server.handler.messages
    assert (recipients, invitation["From"]) == (["farm@example.org"], "office@example.org")
    assert invitation["Subject"] == "Survey: Été Bcc: other@example.org"
    for message, words in ((reset, "Set the password"), (invitation, "Open my survey")):
        link = re.search(rf"{address}\S+", message.get_content())[0]
        assert words in Visitor().open(link).text
