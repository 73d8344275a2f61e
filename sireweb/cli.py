"""The `sireweb` command. Each subcommand is imported only when used, so planning starts without Django."""

import argparse
import atexit
import gc
import os
import signal
import sys
from importlib import import_module

from sireweb.commands import BAD_INPUT, run
from sireweb.commands.argparse_words import argparse_translated
from sireweb.version import __version__
from wording.language import LANGUAGES, speaking

COMMANDS = {
    "plan": "choose a bull for each cow, from files",
    "weights": "turn pairwise answers into weights",
    "inbreeding": "print each animal's inbreeding",
    "heifers": "work out the heifer calves that a herd needs",
    "demo": "run the site on a simulated herd",
    "serve": "run the site and its workers",
    "worker": "run workers alone",
    "backup": "write the whole site to a zip file",
    "restore": "read a backup into this site",
}
ON_FILES = ("plan", "weights", "inbreeding", "heifers")
NEED_POSIX = ("demo", "serve", "worker")
ON_WINDOWS = (
    "error: The site does not run on Windows itself. Run it under WSL or Docker. "
    "The commands plan, weights, inbreeding and heifers do run here."
)


def usage() -> str:
    lines = "\n".join(f"  {name:<12}{purpose}" for name, purpose in COMMANDS.items())
    return (
        f"usage: sireweb COMMAND [options]\n\n{lines}\n\n"
        "`sireweb COMMAND --help` lists the options, and `sireweb --version` names the release.\n"
        "Django's commands work too: see `sireweb help`."
    )


def _language_in(args: list[str]) -> str | None:
    """Read ahead of the other flags, so that their help and their faults are in that language too."""
    parser = argparse.ArgumentParser(add_help=False)
    parser.add_argument("--language", nargs="?", default="", const="")
    code = parser.parse_known_args(args)[0].language.strip().lower()
    return code if code in LANGUAGES else None


def main(argv: list[str] | None = None) -> int:
    args = sys.argv[1:] if argv is None else argv
    if not args or args[0] in ("-h", "--help"):
        print(usage())
        return 0
    if args[0] in ("--version", "version"):
        print(f"sireweb {__version__}")
        return 0
    if args[0] in NEED_POSIX and (sys.platform == "win32" or not hasattr(signal, "SIGHUP")):
        print(ON_WINDOWS, file=sys.stderr)
        return BAD_INPUT
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "sireweb.settings")
    if args[0] in ON_FILES:
        # These are short, and make many objects but little garbage.
        gc.set_threshold(50_000)
        atexit.register(gc.freeze)
    if args[0] in COMMANDS:
        with speaking(_language_in(args) if args[0] in ON_FILES else None), argparse_translated():
            return run(import_module(f"sireweb.commands.{args[0]}").main, args[1:])
    return run(import_module("sireweb.commands.site").django_command, args)
