"""A real SMTP server on loopback, which refuses what a test tells it to."""

import asyncio
import email
import email.policy

import pytest
from aiosmtpd.controller import Controller

from tests.support import free_port


class Inbox:
    def __init__(self):
        self.messages = []
        # (stage, recipient), or ("MAIL", the attempt's number) -> the reply, or None to hang up
        self.refusals = {}
        self.stall = None  # a recipient whose message is taken, but never acknowledged
        self.attempts = 0

    @property
    def recipients(self):
        return [address for addresses, _ in self.messages for address in addresses]

    def refusal(self, server, *key):
        if key in self.refusals and self.refusals[key] is None:
            server.transport.close()
            return "421 Gone"
        return self.refusals.get(key)

    async def handle_MAIL(self, server, session, envelope, address, options):
        self.attempts += 1
        if refusal := self.refusal(server, "MAIL", self.attempts):
            return refusal
        envelope.mail_from = address
        return "250 OK"

    async def handle_RCPT(self, server, session, envelope, address, options):
        if refusal := self.refusal(server, "RCPT", address):
            return refusal
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        if refusal := self.refusal(server, "DATA", envelope.rcpt_tos[0]):
            return refusal
        message = email.message_from_bytes(envelope.content, policy=email.policy.default)
        self.messages.append((envelope.rcpt_tos, message))
        if self.stall in envelope.rcpt_tos:
            await asyncio.Event().wait()
        return "250 OK"


@pytest.fixture
def mail_server():
    server = Controller(Inbox(), hostname="127.0.0.1", port=free_port(), ready_timeout=60)
    server.start()
    yield server
    server.stop()


@pytest.fixture
def smtp(mail_server, settings):
    """The server's inbox, with this process's mail going to it."""
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", mail_server.port
    return mail_server.handler
