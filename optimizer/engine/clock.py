"""The outer deadline, and the caller's chance to cancel."""

import time
from collections.abc import Callable

Tick = Callable[[], None]

POLL_SECONDS = 0.05  # between ticks, while another thread works


class OutOfTime(Exception):
    """The deadline has passed; whoever holds the best plan so far catches this."""


class Clock:
    def __init__(self, seconds: float, on_tick: Tick | None = None) -> None:
        self._deadline = time.monotonic() + seconds
        self._on_tick = on_tick

    def left(self) -> float:
        return max(0.0, self._deadline - time.monotonic())

    def share(self, fraction: float) -> "Clock":
        """A clock for one stage, which leaves the rest of the time to the stages after it."""
        return Clock(self.left() * fraction, self._on_tick)

    def notify(self) -> None:
        if self._on_tick is not None:
            self._on_tick()

    def tick(self) -> None:
        self.notify()
        if not self.left():
            raise OutOfTime
