import json
import re
import signal
import socket
from contextlib import ExitStack
from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import urlopen

import psutil
import pytest

from tests.servers import SIREWEB, clean_env, sireweb
from tests.support import wait_until


def health(address):
    try:
        with urlopen(f"{address}/health/") as reply:
            return reply.status, json.load(reply)
    except HTTPError as error:
        with error:
            return error.status, json.load(error)


def running(processes):
    return [
        p for p in processes if p.is_running() and p.as_dict(["status"])["status"] != psutil.STATUS_ZOMBIE
    ]


@pytest.fixture
def env(new_site, tmp_path):
    return new_site(tmp_path)


def test_a_new_site_offers_its_first_admin_and_ctrl_c_stops_everything(start, tmp_path):
    site = start("serve", "--port", 0, env=clean_env(SIREWEB_DATA_DIR=tmp_path))
    wait_until(lambda: health(site.address)[0] == 200, "a healthy site")
    with urlopen(re.search(r"Create the first one at (\S+)", site.output)[1]) as page:
        assert b"Create the admin" in page.read()
        assert "default-src 'none'" in page.headers["Content-Security-Policy"]
        assert "unsafe" not in page.headers["Content-Security-Policy"]
    children = site.children()
    assert len(site.workers()) == 2
    assert site.interrupt() == 0
    assert running(children) == []
    assert "Traceback" not in site.output


def test_workers_do_not_outlive_a_server_that_is_killed(start, env):
    site = start("serve", "--port", 0, "--workers", 1, env=env, command=SIREWEB)
    wait_until(lambda: health(site.address)[0] == 200, "a healthy site")
    children = site.children()
    site.popen.kill()
    assert children
    assert wait_until(lambda: not running(children), "the children's end")


def test_health_names_the_missing_worker(start, env):
    site = start("serve", "--port", 0, "--workers", 0, env=env)
    assert health(site.address) == (503, {"database": True, "broker": True, "worker": False})


def test_a_port_in_use_is_a_plain_error(env):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        error = sireweb("serve", "--port", taken.getsockname()[1], env=env, code=2).stderr
    assert "Choose another --port" in error


def test_an_admin_can_be_made_at_the_command_line(env):
    sireweb("createsuperuser", "--no-input", "--username", "boss", env=env)
    assert sireweb("shell", "-v0", "-c", "print(User.objects.get().role)", env=env).stdout == "admin\n"


def test_the_supervisor_serves_nothing_and_replaces_every_web_process(start, env):
    site = start("serve", "--port", 0, "--workers", 1, env=env)
    wait_until(lambda: health(site.address)[0] == 200, "a healthy site")
    first, workers = site.web_processes(), site.workers()
    for process in first:
        process.kill()
    wait_until(lambda: not running(first), "their end")
    assert health(site.address)[0] == 200  # the request waits for a new one
    assert site.workers() == workers
    site.popen.send_signal(signal.SIGSTOP)
    assert [health(site.address)[0] for _ in range(10)] == [200] * 10


def test_phones_that_stall_while_sending_hold_up_no_one(start, env):
    site = start("serve", "--port", 0, "--workers", 0, env=env)
    with ExitStack() as stack:
        for _ in range(40):
            phone = stack.enter_context(socket.create_connection(("127.0.0.1", urlsplit(site.address).port)))
            phone.sendall(b"POST /sign-in/ HTTP/1.1\r\nHost: localhost\r\nContent-Length: 99\r\n\r\nab")
        assert health(site.address)[1]["database"]
