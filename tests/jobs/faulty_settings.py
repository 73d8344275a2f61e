"""The site's settings, for a worker whose reader does what the name of the uploaded file says."""

import ctypes
import os
import signal
import time

from celery.signals import celeryd_after_setup

from sireweb.settings import *  # noqa: F403


@celeryd_after_setup.connect
def spoil_the_reader(**_):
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
            while not os.path.exists(os.environ["GO_ON"]):  # noqa: PTH110
                time.sleep(0.05)
        return read(upload, choices)

    workflow._read = faulty
    model.QUICK_DEADLINE = float(os.environ.get("DEADLINE", model.QUICK_DEADLINE))
