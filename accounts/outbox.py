"""Hands messages to the mail server one at a time, and tells one message's trouble from the server's."""

import logging
import smtplib
from contextlib import suppress
from typing import Self

from django.core.mail import EmailMessage, get_connection

from wording import Message, Sentence, Severity

SERVER_FAILED = Sentence("mail.server_failed", Severity.ERROR, "The mail server failed ({reply}).")
SENDER_REFUSED = Sentence(
    "mail.sender_refused", Severity.ERROR, "The mail server refused the site's own address ({reply})."
)
ADDRESS_REFUSED = Sentence(
    "mail.address_refused", Severity.ERROR, "The mail server refused the address ({reply})."
)
MESSAGE_REFUSED = Sentence(
    "mail.message_refused", Severity.ERROR, "The mail server refused the message ({reply})."
)
UNWRITABLE_ADDRESS = Sentence(
    "mail.unwritable_address",
    Severity.ERROR,
    "This address, or the sender's, cannot be written in an e-mail.",
)
BROKE_OFF = Sentence(
    "mail.broke_off",
    Severity.ERROR,
    "The mail server broke off ({reply}), so the message has probably not arrived.",
)

logger = logging.getLogger(__name__)

SENDER_REFUSALS = 5  # in a row, after which the trouble is plainly not one message's


class _SendingFailed(Exception):
    def __init__(self, cause: Message) -> None:
        super().__init__(cause)
        self.cause = cause


class MessageFailed(_SendingFailed):
    """This message did not go, and the next may. The text is for the person who sent it."""


class ServerFailed(_SendingFailed):
    """No message can go."""


class Outbox:
    def __init__(self) -> None:
        self._backend = get_connection()
        self._used = False  # the open connection has carried a message
        self._sender_refusals = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._hang_up()

    def connect(self) -> None:
        """Servers hang up after some number of messages, which is no fault of the next recipient."""
        if self._used and (smtp := getattr(self._backend, "connection", None)):
            try:
                smtp.noop()
            except OSError:
                self._hang_up()
        try:
            self._backend.open()
        except (OSError, ValueError) as error:
            logger.warning("The mail server failed: %s", error)
            raise ServerFailed(SERVER_FAILED(reply=_reply(error))) from error

    def send(self, message: EmailMessage) -> None:
        """Call `connect` first."""
        try:
            self._backend.send_messages([message])
        except (OSError, ValueError) as error:
            was_used = self._used
            self._hang_up()  # after a refusal, the state of the conversation is anyone's guess
            if not isinstance(error, smtplib.SMTPSenderRefused):
                self._sender_refusals = 0
                raise MessageFailed(_cause(error)) from error
            if was_used:  # perhaps a limit on one connection; nothing has gone yet
                self.connect()
                self.send(message)
                return
            self._sender_refusals += 1
            failure = ServerFailed if self._sender_refusals >= SENDER_REFUSALS else MessageFailed
            raise failure(SENDER_REFUSED(reply=_reply(error))) from error
        self._used, self._sender_refusals = True, 0

    def _hang_up(self) -> None:
        self._used = False
        with suppress(OSError):
            self._backend.close()


def _cause(error: Exception) -> Message:
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        return ADDRESS_REFUSED(reply=_reply(error))
    if isinstance(error, smtplib.SMTPResponseException):
        return MESSAGE_REFUSED(reply=_reply(error))
    if isinstance(error, ValueError):
        return UNWRITABLE_ADDRESS()
    return BROKE_OFF(reply=_reply(error))


def _reply(error: Exception) -> str:
    """The server's own words, where there are any."""
    if isinstance(error, smtplib.SMTPRecipientsRefused) and error.recipients:
        error = smtplib.SMTPResponseException(*next(iter(error.recipients.values())))
    text = str(error) or type(error).__name__
    if isinstance(error, smtplib.SMTPResponseException):
        words = error.smtp_error
        text = f"{error.smtp_code} {words.decode(errors='replace') if isinstance(words, bytes) else words}"
    return " ".join(text.replace("\0", "").split())[:200]
