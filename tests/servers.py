"""Real servers and `sireweb` processes that a test starts, and may stop or kill."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import quote

import psutil
import redis
from django.db import connection

from tests import forked
from tests.support import free_port, program, unavailable, wait_until

SIREWEB = [sys.executable, "-m", "sireweb"]
SITE_VARIABLES = ("SIREWEB_", "DJANGO_", "DATABASE_URL", "REDIS_URL", "EMAIL_", "PG", "CELERY_")


def clean_env(**variables):
    kept = {name: value for name, value in os.environ.items() if not name.startswith(SITE_VARIABLES)}
    return kept | {name: str(value) for name, value in variables.items()}


def quick_env(**variables):
    return clean_env(**{"DJANGO_SETTINGS_MODULE": "tests.site_settings"} | variables)


def env_of_tests(**variables):
    """For a process that shares this test's database, files and broker."""
    db = connection.settings_dict
    url = f"sqlite:///{db['NAME']}"
    if connection.vendor == "postgresql":
        url = (
            f"postgres://{db['USER']}:{quote(db['PASSWORD'])}@{db['HOST']}:{db['PORT'] or 5432}/{db['NAME']}"
        )
    return quick_env(DATABASE_URL=url, SIREWEB_DATA_DIR=os.environ["SIREWEB_DATA_DIR"], **variables)


def sireweb(*args, env, code=0, command=None):
    """Runs it to its end, as a fork unless a `command` is given."""
    words = list(map(str, args))
    if command:
        done = subprocess.run([*command, *words], env=env, capture_output=True, text=True, check=False)
    else:
        done = forked.run(words, env)
    assert done.returncode == code, done.stdout + done.stderr
    assert "Traceback" not in done.stderr
    return done


class Process:
    """A fork, unless it has a `command` or the real settings."""

    def __init__(self, args, env, command=None, cwd=None):
        self.log = log = tempfile.NamedTemporaryFile("a+")  # noqa: SIM115
        words = list(map(str, args))
        if command or cwd or "DJANGO_SETTINGS_MODULE" not in env:
            words = [*(command or SIREWEB), *words]
            self.popen = subprocess.Popen(words, env=env, cwd=cwd, stdout=log, stderr=log)
        else:
            self.popen = forked.Command(words, env, log.name, log.name)

    @property
    def output(self):
        return os.pread(self.log.fileno(), 10**7, 0).decode()

    def wait_for(self, text):
        wait_until(lambda: text in self.output or self.popen.poll() is not None, text)
        assert text in self.output, self.output

    @property
    def address(self):
        self.wait_for("Press Ctrl-C")
        return self.output.split("running at ")[1].split()[0].rstrip("/")

    def children(self):
        return psutil.Process(self.popen.pid).children()

    def workers(self):
        return self._running("sireweb.worker")

    def web_processes(self):
        return self._running("sireweb.web")

    def _running(self, module):
        found = []
        for child in self.children():
            with suppress(psutil.NoSuchProcess):  # also one that has ended, and is not yet waited for
                if child.status() != psutil.STATUS_ZOMBIE and module in (child.name(), *child.cmdline()):
                    found.append(child)
        return found

    @contextmanager
    def asleep(self):
        family = [psutil.Process(self.popen.pid), *self.children()]
        for process in family:
            process.suspend()
        yield
        for process in family:
            process.resume()

    def interrupt(self):
        self.popen.send_signal(signal.SIGINT)
        return self.popen.wait(60)

    def kill(self):
        if self.popen.poll() is None:
            family = self.children()
            self.popen.kill()
            for child in family:
                with suppress(psutil.NoSuchProcess):
                    child.kill()
            self.popen.wait()


class Redis:
    def __init__(self):
        self.program = program("redis-server")
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self.popen = None

    def start(self):
        options = ["--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        self.popen = subprocess.Popen([self.program, *options], stdout=subprocess.DEVNULL)
        wait_until(self._answers, "Redis")

    def _answers(self):
        with suppress(redis.ConnectionError), redis.Redis.from_url(self.url) as client:
            return client.ping()

    def waiting(self, queue):
        with redis.Redis.from_url(self.url) as client:
            return client.llen(queue)

    def stop(self):
        self.popen.kill()
        self.popen.wait()


class Postgres:
    """A throwaway cluster with the user and database `sireweb`."""

    PASSWORD = "p@ss/w:rd #1"

    def __init__(self):
        found = [*sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb")), shutil.which("initdb")]
        self.bin = Path(found[0]).parent if found[0] else unavailable("PostgreSQL is not installed")
        self.user = "postgres" if os.geteuid() == 0 else None  # it refuses to run as root
        self.folder = Path(tempfile.mkdtemp(prefix="sireweb-postgres-"))
        self.port = free_port()
        self.url = f"postgres://sireweb:{quote(self.PASSWORD, safe='')}@127.0.0.1:{self.port}/sireweb"

    def _run(self, name, *args):
        env = clean_env(PGPASSWORD=self.PASSWORD)
        subprocess.run([self.bin / name, *args], user=self.user, cwd=self.folder, env=env, check=True)

    def create(self):
        (self.folder / "password").write_text(self.PASSWORD)
        if self.user:
            shutil.chown(self.folder, self.user)
        self._run(
            "initdb",
            "-D",
            "db",
            "-U",
            "sireweb",
            "--pwfile",
            "password",
            "-A",
            "password",
            "-N",
            "-E",
            "UTF8",
        )
        self.start()
        self._run("createdb", "-h", "127.0.0.1", "-p", str(self.port), "-U", "sireweb", "sireweb")

    def start(self):
        options = f"-h 127.0.0.1 -p {self.port} -k {self.folder} -F"
        self._run("pg_ctl", "start", "-s", "-w", "-D", "db", "-l", "log", "-o", options)

    def stop(self):
        if (self.folder / "db/postmaster.pid").exists():
            self._run("pg_ctl", "stop", "-s", "-D", "db", "-m", "immediate")
