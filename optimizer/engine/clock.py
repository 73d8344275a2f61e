"""The outer deadline, and the caller's chance to cancel."""

import time
from collections.abc import Callable, Generator
from typing import TypeVar

Result = TypeVar("Result")
Tick = Callable[[], None]
# A search that pauses now and then, so that others can take turns with it.
Steps = Generator[None, None, Result]

POLL_SECONDS = 0.05  # between ticks, while another thread works


class OutOfTime(Exception):
    """The deadline has passed; whoever holds the best plan so far catches this."""


class OutOfWork(Exception):
    """A brief goal has had its share of work. Unlike time, that is the same on any machine."""


class Clock:
    def __init__(self, seconds: float, on_tick: Tick | None = None) -> None:
        self._deadline = self._last_deadline = time.monotonic() + seconds
        self._on_tick = on_tick
        self._extended: Callable[[], bool] = bool

    def left(self) -> float:
        return max(0.0, (self._last_deadline if self._extended() else self._deadline) - time.monotonic())

    def share(self, fraction: float, unless: Callable[[], bool] = bool) -> "Clock":
        """A clock for one stage, which leaves the rest of the time to later stages `unless` that holds."""
        stage = Clock(self.left() * fraction, self._on_tick)
        stage._last_deadline, stage._extended = self._deadline, unless
        return stage

    def tick(self) -> None:
        if self._on_tick is not None:
            self._on_tick()
        if not self.left():
            raise OutOfTime
