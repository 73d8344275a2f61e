"""Runs a `sireweb` command in a process of its own, forked from one that has the libraries loaded.

Loading them is most of a test's work with a command. The settings, the apps and the command still load
afresh. On Linux a forked supervisor also forks its workers and web processes, which then run as usual.
"""

import gc
import multiprocessing
import os
import runpy
import signal
import subprocess
import sys
import tempfile
import threading
import time
import traceback
from contextlib import suppress
from pathlib import Path

LOADED = """
    celery.app.base celery.apps.worker celery.bin.celery celery.concurrency.solo celery.fixups.django
    celery.signals celery.worker.consumer kombu.transport.redis environ highspy psycopg pydantic.main pytest
    waitress xlsxwriter
    django.contrib.admin django.core.management.commands.migrate django.db.backends.sqlite3.base django.test
    herds.breeding herds.files optimizer.planning surveys.ahp surveys.answer_files
"""
FORKS = multiprocessing.get_context("forkserver")
FORKS.set_forkserver_preload([*LOADED.split(), __name__])


class Fork:
    """As much of `Popen` as the tests and the supervisor use. A subclass gives `pid` and `poll`."""

    def wait(self, timeout=float("inf")):
        give_up = time.monotonic() + timeout
        while (code := self.poll()) is None:
            if time.monotonic() > give_up:
                raise subprocess.TimeoutExpired("sireweb", timeout)
            time.sleep(0.01)
        return code

    @property
    def returncode(self):
        return self.poll()

    def send_signal(self, number):
        if self.poll() is None:
            with suppress(ProcessLookupError):
                os.kill(self.pid, number)

    def terminate(self):
        self.send_signal(signal.SIGTERM)

    def kill(self):
        self.send_signal(signal.SIGKILL)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.wait()


class Command(Fork):
    def __init__(self, args, env, stdout, stderr):
        self._process = FORKS.Process(target=_command, args=(args, env, (stdout, stderr)), daemon=True)
        self._process.start()
        self.pid = self._process.pid

    def poll(self):
        return self._process.exitcode


def run(args, env):
    with tempfile.TemporaryDirectory() as folder:
        outputs = [Path(folder, name) for name in ("stdout", "stderr")]
        code = Command(args, env, *outputs).wait()
        return subprocess.CompletedProcess(args, code, *(path.read_text() for path in outputs))


def _command(args, env, outputs):
    gc.freeze()  # a collection would copy every page that it visits
    from django.conf import settings
    from django.db import connections

    from sireweb.cli import NEED_POSIX, main

    for number, path in enumerate(outputs, 1):
        os.dup2(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_APPEND), number)
    os.environ.clear()
    os.environ.update(env)
    assert not settings.configured
    if args and args[0] in NEED_POSIX and sys.platform == "linux":
        _fork_the_children()
    code = main(args)
    if settings.configured:
        connections.close_all()  # as the interpreter's exit would, which a fork skips
    sys.exit(code)


def _fork_the_children():
    from sireweb import supervisor

    alone = threading.Lock()  # no child may inherit a database connection that another thread has open
    ended = supervisor.WorkerChild.ended

    def start(child, line):
        with alone:
            return _Child(child, line)

    def ended_alone(*args, **kwargs):
        with alone:
            ended(*args, **kwargs)

    supervisor.Child.start, supervisor.WorkerChild.ended = start, ended_alone


class _Child(Fork):
    """What `Child.start` gives, but named after its module, since it has no command line of its own."""

    def __init__(self, child, line):
        self._code = None
        self.pid = os.fork()
        if not self.pid:
            try:
                self._become(child, line)
            except SystemExit as end:
                os._exit(end.code or 0)
            except BaseException:
                traceback.print_exc()
                os._exit(1)
            os._exit(0)

    @staticmethod
    def _become(child, line):
        gc.freeze()
        Path("/proc/self/comm").write_text(child.module)
        os.setpgid(0, 0)
        signal.signal(signal.SIGINT, signal.default_int_handler)
        for number in (signal.SIGTERM, signal.SIGHUP):
            signal.signal(number, signal.SIG_DFL)
        os.dup2(line.fileno(), 0)
        nothing = os.open(os.devnull, os.O_RDWR)
        for path in list(Path("/proc/self/fd").iterdir()):
            if int(path.name) not in (0, 1, 2, *child.descriptors):
                os.dup2(nothing, int(path.name))  # not closed, for the supervisor's objects still name it
        sys.stdin = open(0)  # noqa: SIM115
        sys.argv[1:] = [child.argument]
        sys.modules.pop(child.module, None)
        runpy.run_module(child.module, run_name="__main__")

    def poll(self):
        if self._code is None and (ended := os.waitpid(self.pid, os.WNOHANG))[0]:
            self._code = os.waitstatus_to_exitcode(ended[1])
        return self._code


if __name__ == "__main__":
    # For a command that must start cold, as under `unshare`, but whose children need not.
    from sireweb.cli import main

    _fork_the_children()
    sys.exit(main())
