"""A Celery broker that needs no server: one file for each message.

Kombu's own filesystem transport lets a reader take a half-written file, which ends the worker.
Here a message appears by rename, and belongs to whichever reader manages to delete it.
"""

import time
from contextlib import suppress
from pathlib import Path
from queue import Empty
from typing import Any
from uuid import uuid4

from kombu.transport import virtual
from kombu.utils.json import dumps, loads


class Channel(virtual.Channel):  # type: ignore[misc]
    def _folder(self, queue: str) -> Path:
        folder = Path(self.connection.client.transport_options["folder"], queue)
        folder.mkdir(parents=True, exist_ok=True)
        return folder

    def _messages(self, queue: str) -> list[Path]:
        return sorted(self._folder(queue).glob("*.json"))

    def _put(self, queue: str, message: Any, **_: object) -> None:
        draft = self._folder(queue) / f"{time.time_ns()}-{uuid4().hex}.part"
        try:
            draft.write_text(dumps(message))
            draft.rename(draft.with_suffix(".json"))
        finally:
            draft.unlink(missing_ok=True)  # on a full disk

    def _get(self, queue: str, timeout: float | None = None) -> Any:
        for path in self._messages(queue):
            # ValueError: cut short by a power failure. Its job is sent again.
            with suppress(FileNotFoundError, ValueError):
                content = path.read_bytes()
                path.unlink()
                return loads(content)
        raise Empty

    def _size(self, queue: str) -> int:
        return len(self._messages(queue))

    def _purge(self, queue: str) -> int:
        messages = self._messages(queue)
        for path in messages:
            path.unlink(missing_ok=True)
        return len(messages)


class Transport(virtual.Transport):  # type: ignore[misc]
    Channel = Channel
    driver_type = driver_name = "folder"
    polling_interval = 0.1
    default_connection_params: dict[str, object] = {}  # there is no host, so none is missed
