"""No container engine is assumed: the Compose file is validated, and its own commands run on real servers."""

import os
import re
import subprocess
import sys
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlencode

import yaml

from tests.servers import SIREWEB, clean_env, sireweb
from tests.support import PASSWORD, free_port, program, wait_until

ROOT = Path(__file__).resolve().parents[2]
COMPOSE = ROOT / "docker-compose.yml"
SERVICES = yaml.safe_load(COMPOSE.read_text())["services"]
PUBLIC = "sires.example.org"


def test_the_compose_file_follows_the_specification():
    validate = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec", COMPOSE]
    done = subprocess.run(validate, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout


def test_no_secret_has_a_default_and_the_image_drops_root():
    passwords = [
        value
        for service in SERVICES.values()
        for name, value in service.get("environment", {}).items()
        if "PASSWORD" in name
    ]
    assert len(passwords) == 4
    assert all(value.startswith("${POSTGRES_PASSWORD:?") for value in passwords)
    assert re.findall(r"^USER (.*)", (ROOT / "Dockerfile").read_text(), re.M) == ["sireweb"]


def through_proxy(port, method, path, fields=None, **headers):
    """What a TLS proxy passes on."""
    headers = {"Host": PUBLIC, "X-Forwarded-Proto": "https", "X-Forwarded-For": "203.0.113.9"} | headers
    if fields:
        headers |= {"Content-Type": "application/x-www-form-urlencoded", "Origin": f"https://{PUBLIC}"}
    connection = HTTPConnection("127.0.0.1", port)
    connection.request(method, path, urlencode(fields or {}) or None, headers)
    reply = connection.getresponse()
    text = reply.read().decode()
    connection.close()
    return reply, text


def test_the_compose_commands_run_a_site_behind_a_tls_proxy(start, postgres_server, redis_server, tmp_path):
    port = free_port()
    dot_env = {"SIREWEB_URL": f"https://{PUBLIC}", "POSTGRES_PASSWORD": postgres_server.PASSWORD}
    addresses = {
        "@postgres:5432": f"@127.0.0.1:{postgres_server.port}",
        "//redis:6379": f"//127.0.0.1:{redis_server.port}",
        "0.0.0.0": "127.0.0.1",
        "8000": str(port),
        "5432": str(postgres_server.port),
        "6379": str(redis_server.port),
    }

    def here(text):
        text = re.sub("|".join(map(re.escape, addresses)), lambda found: addresses[found[0]], text)
        return re.sub(r"\$\{(\w+).*\}", lambda found: dot_env.get(found[1], ""), text)

    path = os.pathsep.join([str(Path(sys.executable).parent), str(postgres_server.bin), os.environ["PATH"]])
    variables = {name: here(value) for name, value in SERVICES["web"]["environment"].items()}
    env = clean_env(SIREWEB_DATA_DIR=tmp_path, PATH=path, **variables)

    def healthy(service):
        command = [here(word) for word in SERVICES[service]["healthcheck"]["test"][1:]]
        return subprocess.run(command, env=env, capture_output=True, check=False).returncode == 0

    assert healthy("postgres")
    assert healthy("redis")
    sireweb(command=SERVICES["migrate"]["command"], env=env)
    assert "no issues" in sireweb("check", "--deploy", "--fail-level", "WARNING", env=env).stdout
    web = start(command=[here(word) for word in SERVICES["web"]["command"]], env=env)
    assert web.address == f"https://{PUBLIC}"
    assert (healthy("web"), healthy("worker")) == (False, False)
    assert SERVICES["worker"]["volumes"] == []
    far = env | {"SIREWEB_DATA_DIR": str(tmp_path / "worker")}
    worker = start(command=SERVICES["worker"]["command"], env=far)
    wait_until(lambda: healthy("worker") and healthy("web"), "healthy services")

    setup = re.search(r"/setup/\w+/", web.output)[0]
    form, text = through_proxy(port, "GET", setup)
    cookie = form.getheader("Set-Cookie")
    assert "Secure" in cookie
    assert "max-age=31536000" in form.getheader("Strict-Transport-Security")
    token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', text)[1]
    fields = {"csrfmiddlewaretoken": token, "username": "boss", "password1": PASSWORD, "password2": PASSWORD}
    made, _ = through_proxy(port, "POST", setup, fields, Cookie=cookie.split(";")[0])
    assert (made.status, made.getheader("Location")) == (302, "/")
    plain, _ = through_proxy(port, "GET", "/sign-in/", **{"X-Forwarded-Proto": "http"})
    assert plain.getheader("Location") == f"https://{PUBLIC}/sign-in/"
    assert through_proxy(port, "GET", "/sign-in/", Host="other.example.org")[0].status == 400

    postgres_server.stop()
    reply, text = through_proxy(port, "GET", "/health/")
    assert (reply.status, text) == (503, '{"database": false, "broker": true, "worker": false}')
    postgres_server.start()
    wait_until(lambda: healthy("web"), "the site to find its database again")

    def as_the_manual_says(verb, **options):
        manual = (ROOT / "docs/hosting.md").read_text()
        service, words = re.search(rf"docker compose .* -T (\w+) (sireweb {verb} .*?) [<>] ", manual).groups()
        assert service in SERVICES
        return subprocess.run(words.split(), env=env, capture_output=True, check=True, **options).stdout

    archive = as_the_manual_says("backup")
    web.kill()
    worker.kill()
    sireweb("createsuperuser", "--no-input", "--username", "later", env=env)
    as_the_manual_says("restore", input=archive)
    assert sireweb("shell", "-v0", "-c", "print(*User.objects.all())", env=env).stdout == "boss\n"


def test_files_that_belong_to_another_user_are_named_with_the_remedy(tmp_path):
    """As after `docker compose cp`, or a command run as root. Root first gives up its right to all files."""
    command, env = SIREWEB, clean_env(SIREWEB_DATA_DIR=tmp_path)
    if os.geteuid() == 0:
        command = [program("setpriv"), "--bounding-set=-dac_override,-dac_read_search", *SIREWEB]
    (tmp_path / "site.zip").touch(0)
    refusal = sireweb("restore", tmp_path / "site.zip", env=env, command=command, code=2).stderr
    assert "pipe it in: sireweb restore - <" in refusal
    for name in ("secret-key", "sireweb.sqlite3"):
        (tmp_path / name).touch()
        (tmp_path / name).chmod(0)
        refusal = sireweb("serve", "--port", 0, env=env, command=command, code=2).stderr
        assert (name in refusal, "chown -R" in refusal) == (True, True)
