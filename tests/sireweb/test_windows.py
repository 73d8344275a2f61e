"""No Windows machine runs the tests, so Python is stripped of what it lacks there."""

import json
import sys

import pytest

from tests.servers import clean_env, sireweb

WITHOUT_POSIX = """
import os, select, signal, subprocess, sys
for name in "fcntl grp pty pwd readline resource syslog termios tty".split():
    sys.modules[name] = None
for module, names in {
    os: "chown fork geteuid getpgid getuid killpg mkfifo nice pread sched_getaffinity setsid sysconf wait4",
    signal: "SIGALRM SIGCHLD SIGHUP SIGKILL SIGPIPE SIGQUIT SIGUSR1 alarm pthread_sigmask setitimer",
    select: "epoll poll",
}.items():
    for name in names.split():
        vars(module).pop(name, None)
from sireweb.cli import main
sys.exit(main())
"""
FILES = {
    "herd.csv": "id,net_merit,sire\n1,100,A\n2,200,B\n",
    "sires.csv": "id,net_merit,price\nA,500,20\nB,400,10\n",
    "pedigree.csv": "id,sire,dam\nA,,\nD,A,\nX,A,D\n",
    "answers.csv": "respondent,left,right,ratio\nr,net_merit,inbreeding,3\n",
}


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, content in FILES.items():
        (tmp_path / name).write_text(content)
    env, command = clean_env(SIREWEB_DATA_DIR=tmp_path / "site"), [sys.executable, "-c", WITHOUT_POSIX]
    return lambda words, code=0: sireweb(*words.split(), env=env, command=command, code=code)


@pytest.mark.parametrize("command", ["serve", "demo", "worker"])
def test_the_site_says_where_it_runs(run, tmp_path, command):
    assert "under WSL or Docker" in run(command, code=2).stderr
    assert not (tmp_path / "site").exists()


def test_the_three_file_commands_work(run):
    plan = "plan --herd herd.csv --sires sires.csv --weights net_merit=1,inbreeding=1 --max-share 1 --json"
    assert len(json.loads(run(f"{plan} --max-sires 1 --out plan.xlsx").stdout)["matings"]) == 2
    assert "25" in run("inbreeding --pedigree pedigree.csv").stdout
    assert "0.75" in run("weights answers.csv --json").stdout
