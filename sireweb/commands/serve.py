"""`sireweb serve`: migrate, then run the web server and its workers until Ctrl-C."""

import argparse
import socket
from collections.abc import Iterable

from django.conf import settings
from django.db import connection

from sireweb import supervisor, web
from sireweb.commands import CommandFailed, warn
from sireweb.commands.site import open_site, plain_errors

LOOPBACK = ("127.0.0.1", "localhost", "::1")


def count(text: str) -> int:
    if not 0 <= int(text) < 2**16:
        raise ValueError(text)
    return int(text)


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1", help="address to listen on (default: 127.0.0.1)")
    parser.add_argument("--port", type=count, default=8000, help="0 picks a free one (default: 8000)")
    parser.add_argument("--workers", type=count, default=2, metavar="N", help="Celery workers (default: 2)")


def serve(options: argparse.Namespace, greeting: Iterable[str] = ()) -> int:
    from accounts.first_admin import setup_path  # models load only once Django is set up

    is_ipv6 = ":" in options.host
    host = f"[{options.host}]" if is_ipv6 else options.host
    try:
        family = socket.AF_INET6 if is_ipv6 else socket.AF_INET
        listener = socket.create_server((options.host, options.port), family=family, backlog=1024)
    except OSError as error:
        raise CommandFailed(
            f"Cannot listen on {host}:{options.port}: {error.strerror}. Choose another --port or --host."
        ) from error
    if options.host not in LOOPBACK and not settings.SITE_URL:
        warn(["Other machines are refused until SIREWEB_URL holds the address that they will use."])
    local = host if options.host in LOOPBACK else "127.0.0.1"
    address = settings.SITE_URL or f"http://{local}:{listener.getsockname()[1]}"
    lines = [f"Sireweb is running at {address}/", f"Its files are in {settings.DATA_DIR}", *greeting]
    if path := setup_path():
        lines += ["", f"There is no admin yet. Create the first one at {address}{path}"]
    connection.close()
    servers = web.servers(listener)
    with listener, supervisor.running([*servers, *supervisor.workers(options.workers)]):
        for server in servers:
            server.ready.wait()
        print("\n".join([*lines, "", "Press Ctrl-C to stop."]), flush=True)
        supervisor.wait_forever()
    return 0


@plain_errors()
def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="sireweb serve", description="Run the site and its workers.")
    add_options(parser)
    options = parser.parse_args(argv)
    open_site()
    return serve(options)
