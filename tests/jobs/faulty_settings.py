"""The site's settings, for a worker whose jobs go wrong, or wait for the file GO_ON, where a test says."""

import ctypes
import os
import signal
import time

from celery.signals import celeryd_after_setup

from tests.site_settings import *  # noqa: F403


def wait_to_go_on(tick=lambda: None):
    while not os.path.exists(os.environ["GO_ON"]):  # noqa: PTH110
        tick()
        time.sleep(0.05)


@celeryd_after_setup.connect
def hold_plans(**_):
    """Between the ideals and the balancing, so that a test catches a solve however fast the solver is."""
    from jobs.running import Run

    stage = Run.stage

    def holding(run, key, progress=None):
        stage(run, key, progress)
        if key == "balancing" and run.owned.filter(lane=os.environ.get("HELD_LANE")).exists():
            wait_to_go_on(run.tick)

    Run.stage = holding


@celeryd_after_setup.connect
def hold_answer_imports(**_):
    """The first attempt before it queues the stored answers' plans, and the second after. Each says so."""
    from surveys.importing import storing

    announce = storing.announce

    def holding(job, run):
        if job.attempts > 1:
            announce(job, run)
        if job.attempts < 3:
            run.stage("held")
            wait_to_go_on()

    if "HOLD_IMPORTS" in os.environ:
        storing.announce = holding


@celeryd_after_setup.connect
def spoil_the_reader(**_):
    """It does what the name of the uploaded file says."""
    from herds.models import upload as model
    from herds.uploads import workflow

    read = workflow._read

    def faulty(upload, choices):
        if upload.file_names == "crash.csv":
            os.kill(os.getpid(), signal.SIGKILL)
        elif upload.file_names == "freeze.csv":
            ctypes.PyDLL(None).sleep(600)  # native code that keeps Python's lock
        elif upload.file_names == "hang.csv":
            time.sleep(600)
        elif upload.file_names == "slow.csv":
            wait_to_go_on()
        return read(upload, choices)

    workflow._read = faulty
    model.QUICK_DEADLINE = float(os.environ.get("DEADLINE", model.QUICK_DEADLINE))
