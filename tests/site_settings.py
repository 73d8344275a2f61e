"""The real settings, less some work that no test is about. The tests' sites start faster on them."""

import gc
import os

gc.set_threshold(20_000)  # starting and migrating make many objects, and little garbage
os.environ["CELERY_SKIP_CHECKS"] = "1"  # Django's system checks, which each worker would repeat

from sireweb.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["tests.hashers.QuickHasher"]
