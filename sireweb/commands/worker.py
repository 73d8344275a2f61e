"""`sireweb worker`: workers without the web server, for a site that is served elsewhere."""

import argparse

from sireweb import supervisor
from sireweb.commands.site import open_site


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="sireweb worker", description="Run Celery workers until stopped.")
    parser.add_argument("--workers", type=int, default=2, metavar="N", help="how many (default: 2)")
    options = parser.parse_args(argv)
    if options.workers < 1:
        parser.error("--workers must be 1 or more")
    open_site(migrate=False)
    with supervisor.workers(options.workers):
        supervisor.wait_forever()
    return 0
