"""Runs a short `sireweb` command in a process of its own, forked from one that has the libraries loaded.

Loading them is most of such a command's work. The settings, the apps and the command still load afresh.
"""

import multiprocessing
import os
import subprocess
import sys
import tempfile
from pathlib import Path

LOADED = """
    celery.app.base celery.fixups.django celery.signals environ pytest
    django.contrib.admin django.core.management.commands.migrate django.db.backends.sqlite3.base django.test
    herds.breeding herds.files optimizer.planning
"""
FORKS = multiprocessing.get_context("forkserver")
FORKS.set_forkserver_preload([*LOADED.split(), __name__])


def run(args, env):
    with tempfile.TemporaryDirectory() as folder:
        outputs = [Path(folder, name) for name in ("stdout", "stderr")]
        process = FORKS.Process(target=_command, args=(args, env, outputs), daemon=True)
        process.start()
        process.join()
        return subprocess.CompletedProcess(args, process.exitcode, *(path.read_text() for path in outputs))


def _command(args, env, outputs):
    from django.conf import settings
    from django.db import connections

    from sireweb.cli import main

    for number, path in enumerate(outputs, 1):
        os.dup2(os.open(path, os.O_WRONLY | os.O_CREAT), number)
    os.environ.clear()
    os.environ.update(env)
    assert not settings.configured
    code = main(args)
    if settings.configured:
        connections.close_all()  # as the interpreter's exit would, which a fork skips
    sys.exit(code)
