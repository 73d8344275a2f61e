"""`sireweb worker`: workers without the web server, for a site that is served elsewhere."""

import argparse
import socket

from sireweb import supervisor
from sireweb.commands import CommandFailed
from sireweb.commands.site import open_site, plain_errors


def _check() -> int:
    from jobs.models import Worker  # models load only once Django is set up

    if not Worker.alive().filter(name__startswith=f"{socket.gethostname()}:").exists():
        raise CommandFailed("No worker is alive on this machine.", code=1)
    return 0


@plain_errors()
def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="sireweb worker", description="Run Celery workers until stopped.")
    parser.add_argument("--workers", type=int, default=2, metavar="N", help="how many (default: 2)")
    parser.add_argument("--check", action="store_true", help="only ask whether one is alive on this machine")
    options = parser.parse_args(argv)
    if options.workers < 1:
        parser.error("--workers must be 1 or more")
    open_site(migrate=False)
    if options.check:
        return _check()
    with supervisor.running(supervisor.workers(options.workers)):
        supervisor.wait_forever()
    return 0
