"""Previews and imports the herd files in a folder, and prints the seconds. It runs against any release."""

import sys
import time
from pathlib import Path

from benchmarks.scratch_site import scratch_database


def main() -> None:
    with scratch_database():
        from accounts.models import Role, User
        from herds.files import Source, read_herd
        from herds.store import store_herd

        producer = User.objects.create(username="simulated", role=Role.PRODUCER)
        for name in ("first.csv", "second.csv", "second.csv"):
            started = time.perf_counter()
            for dry_run in (True, False):
                cows = read_herd([Source(name, Path(sys.argv[1], name))]).records
                store_herd(User.objects.get(pk=producer.pk), cows, dry_run=dry_run)
            print(time.perf_counter() - started)


if __name__ == "__main__":
    main()
