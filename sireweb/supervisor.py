"""Keeps child processes running, and takes them along when it goes."""

import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from types import FrameType

from sireweb.commands import warn

GRACE = 3  # seconds to finish a job at shutdown; an unfinished one is queued again later
RESTART_PAUSE = 1


@dataclass(frozen=True)
class Child:
    """A module to run, which calls `end_with_supervisor` first."""

    module: str
    argument: str
    descriptors: tuple[int, ...] = ()

    def start(self) -> subprocess.Popen[bytes]:
        # A group of its own, so that Ctrl-C reaches the supervisor alone. -P ignores the working folder.
        command = [sys.executable, "-P", "-m", self.module, self.argument]
        return subprocess.Popen(command, stdin=subprocess.PIPE, pass_fds=self.descriptors, process_group=0)


def workers(count: int) -> list[Child]:
    """With two or more, the first takes quick jobs only."""
    return [Child("sireweb.worker", "quick" if count > 1 and n == 0 else "quick,heavy") for n in range(count)]


def _keep(child: Child, stopping: threading.Event) -> None:
    while not stopping.is_set():
        with child.start() as process:
            while process.poll() is None and not stopping.wait(0.2):
                pass
            process.terminate()
            try:
                process.wait(GRACE)
            except subprocess.TimeoutExpired:
                process.kill()
        stopping.wait(RESTART_PAUSE)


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


def end_with_supervisor() -> None:
    def watch() -> None:
        os.read(sys.stdin.fileno(), 1)  # returns when the pipe closes, even if the supervisor was killed
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
