import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from urllib.request import Request, urlopen

from tests.servers import clean_env

ROOT = Path(__file__).resolve().parents[2]


def test_a_wheel_built_from_the_images_files_runs_the_demo_outside_the_checkout(start, tmp_path):
    source, installed = tmp_path / "source", tmp_path / "installed"
    source.mkdir()
    for name in (line[1:] for line in (ROOT / ".dockerignore").read_text().split() if line.startswith("!")):
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, source / name)
    pip = [
        sys.executable,
        "-m",
        "pip",
        "install",
        "--quiet",
        "--no-index",
        "--no-deps",
        "--no-build-isolation",
    ]
    subprocess.run([*pip, "--target", installed, source], check=True, capture_output=True)
    shutil.rmtree(source)

    # -S skips the .pth file that points at the checkout; the libraries come by path instead.
    env = clean_env(
        SIREWEB_DATA_DIR=tmp_path / "data", PYTHONPATH=f"{installed}:{sysconfig.get_path('purelib')}"
    )
    command = [sys.executable, "-S", installed / "bin/sireweb"]
    site = start("demo", "--port", 0, "--workers", 0, command=command, env=env, cwd=tmp_path)
    for path, expected in [
        ("/sign-in/", b"The right bull for each cow"),
        ("/static/sireweb/site.css", b":root"),
        ("/static/django_htmx/htmx-2.min.js", b"htmx"),
    ]:
        with urlopen(site.address + path) as reply:
            assert expected in reply.read()
    with urlopen(Request(site.address + "/sign-in/", headers={"Accept-Language": "es"})) as reply:
        assert b"El toro adecuado para cada vaca" in reply.read()
