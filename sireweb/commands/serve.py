"""`sireweb serve`: migrate, then run the web server and its workers until Ctrl-C."""

import argparse
from collections.abc import Iterable

import waitress
from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.db import connection
from django.urls import get_resolver

from sireweb import supervisor
from sireweb.commands import CommandFailed, warn
from sireweb.commands.site import open_site, plain_errors

THREADS = 6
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

    proxy = {
        "url_scheme": "https",
        "trusted_proxy": "*",
        "trusted_proxy_headers": "x-forwarded-for x-forwarded-proto",
    }
    host = f"[{options.host}]" if ":" in options.host else options.host
    try:
        server = waitress.create_server(
            get_wsgi_application(),
            listen=f"{host.replace('localhost', '127.0.0.1')}:{options.port}",
            threads=THREADS,
            connection_limit=1000,
            asyncore_use_poll=True,
            ident="",
            **(proxy if settings.BEHIND_TLS else {}),
        )
    except (OSError, ValueError) as error:
        raise CommandFailed(
            f"Cannot listen on {host}:{options.port}: {getattr(error, 'strerror', error)}. "
            "Choose another --port or --host."
        ) from error
    get_resolver().url_patterns  # noqa: B018  # imports every view now, not on the first visitor's time
    if options.host not in LOOPBACK and not settings.SITE_URL:
        warn(["Other machines are refused until SIREWEB_URL holds the address that they will use."])
    address = (
        settings.SITE_URL
        or f"http://{host if options.host in LOOPBACK else '127.0.0.1'}:{server.effective_port}"
    )
    lines = [f"Sireweb is running at {address}/", f"Its files are in {settings.DATA_DIR}", *greeting]
    if path := setup_path():
        lines += ["", f"There is no admin yet. Create the first one at {address}{path}"]
    connection.close()
    with supervisor.workers(options.workers):
        print("\n".join([*lines, "", "Press Ctrl-C to stop."]), flush=True)
        server.run()
    return 0


@plain_errors()
def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="sireweb serve", description="Run the site and its workers.")
    add_options(parser)
    options = parser.parse_args(argv)
    open_site()
    return serve(options)
