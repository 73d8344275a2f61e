"""Keeps Celery workers running as child processes, and takes them along when it goes."""

import os
import signal
import subprocess
import sys
import threading
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

from sireweb.commands import warn

GRACE = 3  # seconds to finish a job at shutdown; an unfinished one is queued again later
RESTART_PAUSE = 1
WORKER_NICENESS = 5  # pages come before solving


def _start(queues: str) -> subprocess.Popen[bytes]:
    # Its own session, so that Ctrl-C reaches the supervisor alone. -P: no module from the working folder.
    command = [sys.executable, "-P", "-m", "sireweb.supervisor", queues]
    return subprocess.Popen(command, stdin=subprocess.PIPE, start_new_session=True)


def _keep(queues: str, stopping: threading.Event) -> None:
    while not stopping.is_set():
        with _start(queues) as child:
            while child.poll() is None and not stopping.wait(0.2):
                pass
            child.terminate()
            try:
                child.wait(GRACE)
            except subprocess.TimeoutExpired:
                child.kill()
        stopping.wait(RESTART_PAUSE)


def _interrupt(_signal: int, _frame: FrameType | None) -> None:
    raise KeyboardInterrupt


@contextmanager
def workers(count: int) -> Iterator[None]:
    """Run `count` workers while the block does. With two or more, the first takes quick jobs only."""
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # respect nohup
            signal.signal(number, _interrupt)
    if os.geteuid() == 0:
        warn(["Sireweb is running as root. Host a real site under an ordinary user."])
    stopping = threading.Event()
    lanes = ["quick" if count > 1 and n == 0 else "quick,heavy" for n in range(count)]
    keepers = [threading.Thread(target=_keep, args=(queues, stopping), daemon=True) for queues in lanes]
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


def _end_with_supervisor() -> None:
    os.read(sys.stdin.fileno(), 1)  # returns when the pipe closes, even if the supervisor was killed outright
    os._exit(1)


def _work(queues: str) -> None:
    from celery.exceptions import SecurityWarning

    from sireweb.celery import app

    threading.Thread(target=_end_with_supervisor, daemon=True).start()
    warnings.simplefilter("ignore", SecurityWarning)  # about root; the supervisor has said it once
    os.nice(WORKER_NICENESS)
    # The solo pool makes one process the unit that solves, dies and is replaced.
    options = "--pool solo --concurrency 1 --without-gossip --without-mingle --without-heartbeat"
    app.start(["--quiet", "worker", "--queues", queues, *options.split()])


if __name__ == "__main__":
    _work(sys.argv[1])
