"""The real settings, on a data folder and a broker of this test process's own."""

import atexit
import os
import shutil
import tempfile

os.environ["SIREWEB_DATA_DIR"] = tempfile.mkdtemp(prefix="sireweb-test-")
atexit.register(shutil.rmtree, os.environ["SIREWEB_DATA_DIR"], ignore_errors=True)
for name in ("REDIS_URL", "EMAIL_URL", "SIREWEB_URL"):
    os.environ.pop(name, None)
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads spin, in every process that loads NumPy

from tests.site_settings import *  # noqa: E402, F403
from tests.site_settings import DATA_DIR, DATABASES  # noqa: E402

# On disk, so that a worker process can share it.
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
DATABASES["default"]["CONN_MAX_AGE"] = 0
# A job's heartbeat comes from another thread, which a test's open transaction would block or blind.
JOB_SILENCE = 1800
WHITENOISE_AUTOREFRESH = True  # or each test client would first list all the static files
