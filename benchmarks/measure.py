"""Run a command in its own process, and measure its time and peak memory."""

import os
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

import psutil


@dataclass(frozen=True)
class Measurement:
    seconds: float
    cpu_seconds: float
    peak_mb: float  # of the largest single process; Linux never reports less than the caller was using
    stdout: str
    cut_off: bool


def measure(
    command: Sequence[str],
    *,
    cut_off: float | None = None,
    env: Mapping[str, str] | None = None,
    quiet: bool = False,
) -> Measurement:
    """A command that fails raises CalledProcessError; one that outlasts `cut_off` seconds is stopped."""
    with tempfile.TemporaryFile("w+") as output:
        started = time.perf_counter()
        process = subprocess.Popen(
            command,
            stdout=output,
            stderr=subprocess.DEVNULL if quiet else None,
            env=env,
            start_new_session=True,
        )
        stopped = threading.Event()
        unreaped = [0]

        def stop() -> None:
            stopped.set()
            with suppress(psutil.Error):
                unreaped.extend(child.memory_info().rss for child in psutil.Process(process.pid).children())
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)

        timer = threading.Timer(threading.TIMEOUT_MAX if cut_off is None else cut_off, stop)
        timer.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
        except KeyboardInterrupt:
            stop()
            raise
        finally:
            timer.cancel()
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode and not stopped.is_set():
            raise subprocess.CalledProcessError(process.returncode, command)
        output.seek(0)
        peak = max(usage.ru_maxrss * (1 if psutil.MACOS else 1024), *unreaped)
        return Measurement(
            seconds, usage.ru_utime + usage.ru_stime, peak / 1e6, output.read(), stopped.is_set()
        )


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """A Markdown table, each row printed as soon as it is measured."""
    print("| " + " | ".join(headings) + " |\n|" + "---|" * len(headings), flush=True)
    for row in rows:
        print("| " + " | ".join(row) + " |", flush=True)
