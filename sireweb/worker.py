"""One Celery worker, as a child of the supervisor. Its argument lists its queues."""

import gc
import os
import sys
import warnings

from celery.exceptions import SecurityWarning
from celery.signals import worker_ready

from sireweb.celery import app
from sireweb.supervisor import report_to_supervisor

NICENESS = 10  # pages come before solving
# The solo pool makes one process the unit that solves, dies and is replaced.
OPTIONS = "--pool solo --concurrency 1 --without-gossip --without-mingle --without-heartbeat"

if __name__ == "__main__":
    report_to_supervisor()
    warnings.simplefilter("ignore", SecurityWarning)  # about root; the supervisor has said it once
    os.nice(NICENESS)
    worker_ready.connect(lambda **_: gc.freeze(), weak=False)  # later collections skip Django and NumPy
    app.start(["--quiet", "worker", "--queues", sys.argv[1], *OPTIONS.split()])
