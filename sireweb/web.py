"""One web process, as a child of the supervisor. It shares the socket that its argument names.

Waitress takes in a whole request before it spends a thread on it, so phones on weak connections hold up no
one. Gunicorn's threads wait for each body, and a few stalled ones stop the site.
"""

import gc
import os
import socket
import sys
from collections.abc import Callable

import waitress
from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

from sireweb.supervisor import Child, report_to_supervisor

THREADS = 4
MOST_PROCESSES = 4
BEHIND_PROXY = {
    "url_scheme": "https",
    "trusted_proxy": "*",
    "trusted_proxy_headers": "x-forwarded-for x-forwarded-proto",
}


def prepare(listener: socket.socket) -> Callable[[], None]:
    """Load the site, and give the function that serves it until interrupted."""
    server = waitress.create_server(
        get_wsgi_application(),
        sockets=[listener],
        threads=THREADS,
        connection_limit=500,
        asyncore_use_poll=True,
        ident="",
        **(BEHIND_PROXY if settings.BEHIND_TLS else {}),
    )
    get_resolver().url_patterns  # noqa: B018  # imports every view now, not on the first visitor's time
    gc.freeze()  # spares every later collection a walk through all of Django and NumPy
    run: Callable[[], None] = server.run
    return run


def servers(listener: socket.socket) -> list[Child]:
    """One process uses one core, so each core gets one."""
    count = min(os.cpu_count() or 1, MOST_PROCESSES)
    return [Child("sireweb.web", str(listener.fileno()), (listener.fileno(),)) for _ in range(count)]


if __name__ == "__main__":
    serve = prepare(socket.socket(fileno=int(sys.argv[1])))
    report_to_supervisor()
    serve()
