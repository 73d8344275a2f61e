"""Hears what a call has to say while it works."""

import logging
from collections.abc import Iterable

from wording import Message, Severity

logger = logging.getLogger("sireweb")


class Listener:
    """Logs to the "sireweb" logger, whose warnings Python prints unless logging is set up otherwise."""

    def columns(self, lines: Iterable[str]) -> None:
        """How the files' columns were read."""
        self._log(lines)

    def warn(self, messages: Iterable[str]) -> None:
        self._log(messages)

    def stage(self, name: str) -> None:
        logger.debug("working: %s", name)

    def _log(self, messages: Iterable[str]) -> None:
        for message in messages:
            is_note = isinstance(message, Message) and message.severity == Severity.NOTE
            logger.log(logging.INFO if is_note else logging.WARNING, "%s", message)
