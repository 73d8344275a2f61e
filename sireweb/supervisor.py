"""Keeps child processes running, and takes them along when it goes. It serves no request and does no job."""

import logging
import os
import select
import signal
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import datetime
from types import FrameType

from django.conf import settings
from django.db import Error, connection
from django.utils import timezone

from sireweb.commands import warn

logger = logging.getLogger(__name__)
GRACE = 3  # seconds to finish a job at shutdown; an unfinished one is queued again
RESTART_PAUSE = 1
PULSE = 0.25  # seconds between a child's signs of life
LEAST_PATIENCE = 10


@dataclass(frozen=True)
class Child:
    """A module to run, which calls `report_to_supervisor`."""

    module: str
    argument: str
    descriptors: tuple[int, ...] = ()
    ready: threading.Event = field(default_factory=threading.Event)

    def start(self, line: socket.socket) -> subprocess.Popen[bytes]:
        # A group of its own, so that Ctrl-C reaches the supervisor alone. -P ignores the working folder.
        command = [sys.executable, "-P", "-m", self.module, self.argument]
        return subprocess.Popen(command, stdin=line.fileno(), pass_fds=self.descriptors, process_group=0)

    def ended(self, pid: int, started_at: datetime, *, died: bool) -> None:
        """Called once for each process that is gone."""


class WorkerChild(Child):
    def ended(self, pid: int, started_at: datetime, *, died: bool) -> None:
        from jobs.models import worker_name  # models load only once Django is set up
        from jobs.recovery import worker_ended

        try:
            worker_ended(worker_name(pid), started_at, died=died)
        except Error as error:
            logger.warning("A worker's end was not recorded, so its job waits out the silence: %s", error)
        finally:
            connection.close()


def workers(count: int) -> list[Child]:
    """With two or more, the first takes quick jobs only."""
    lanes = ("quick" if count > 1 and n == 0 else "quick,heavy" for n in range(count))
    return [WorkerChild("sireweb.worker", queues) for queues in lanes]


def _keep(child: Child, stopping: threading.Event) -> None:
    while not stopping.is_set():
        try:
            _run_once(child, stopping)
        except OSError as error:
            logger.error("Cannot start %s: %s", child.module, error)
        stopping.wait(RESTART_PAUSE)


def _run_once(child: Child, stopping: threading.Event) -> None:
    started_at = timezone.now()
    ours, theirs = socket.socketpair()
    with ours, theirs, child.start(theirs) as process:
        _watch(child, process, ours, stopping)
        died = not stopping.is_set()
        process.terminate()
        try:
            process.wait(GRACE)
        except subprocess.TimeoutExpired:
            process.kill()
    if died:
        logger.warning("A process of %s ended (code %s), and is replaced.", child.module, process.returncode)
    child.ended(process.pid, started_at, died=died)


def _watch(
    child: Child, process: subprocess.Popen[bytes], line: socket.socket, stopping: threading.Event
) -> None:
    """Until the process ends or freezes, as in native code that lets none of its threads run."""
    patience = max(3 * settings.JOB_SILENCE, LEAST_PATIENCE) / PULSE
    missed = None  # pulses, not seconds: a clock would also count the time that the machine slept
    while process.poll() is None and not stopping.is_set():
        if select.select([line], [], [], PULSE)[0]:
            line.recv(4096)
            missed = 0
            child.ready.set()
        elif missed is not None and (missed := missed + 1) > patience:
            logger.error("A process of %s is frozen.", child.module)
            process.kill()
            return


def _interrupt(_signal: int, _frame: FrameType | None) -> None:
    raise KeyboardInterrupt


@contextmanager
def running(children: Sequence[Child]) -> Iterator[None]:
    """Run the children while the block does. Ctrl-C or a request to terminate ends it quietly."""
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # respect nohup
            signal.signal(number, _interrupt)
    if os.geteuid() == 0:
        warn(["Sireweb is running as root. Host a real site under an ordinary user."])
    stopping = threading.Event()
    keepers = [threading.Thread(target=_keep, args=(child, stopping), daemon=True) for child in children]
    for keeper in keepers:
        keeper.start()
    try:
        yield
    except KeyboardInterrupt:
        pass
    finally:
        stopping.set()
        for keeper in keepers:
            keeper.join()


def wait_forever() -> None:
    while True:
        time.sleep(3600)


def report_to_supervisor() -> None:
    """Show signs of life from now on, and end when the supervisor does, even if it was killed."""

    def pulse() -> None:
        line = sys.stdin.fileno()
        with suppress(OSError):
            while os.write(line, b".") and not select.select([line], [], [], PULSE)[0]:
                pass
        os._exit(1)

    threading.Thread(target=pulse, daemon=True).start()
