"""One module for each subcommand, each with `main(argv) -> int`."""

import io
import os
import sys
from collections.abc import Callable, Iterable

from herds.files.records import InputError
from sireweb.api.listener import Listener
from wording import Sentence, Severity, phrase

ERROR = Sentence("command.error", Severity.ERROR, "error: {message}")
WARNING = Sentence("command.warning", Severity.WARNING, "warning: {message}")
WORKING = Sentence("command.working", Severity.NOTE, "working: {stage}")
STAGES = {"kinship": phrase("kinship"), "ideals": phrase("ideals"), "balancing": phrase("balancing")}

BAD_INPUT = 2
IMPOSSIBLE = 3
INTERRUPTED = 130


class CommandFailed(Exception):
    """Ends the command with this message and exit code, and no traceback."""

    def __init__(self, message: str, code: int = BAD_INPUT) -> None:
        super().__init__(message)
        self.code = code


def warn(warnings: Iterable[object]) -> None:
    for warning in warnings:
        print(WARNING(message=str(warning)), file=sys.stderr)


class Terminal(Listener):
    """Standard output is for the result alone."""

    def columns(self, lines: Iterable[str]) -> None:
        for line in lines:
            print(line, file=sys.stderr)

    def warn(self, messages: Iterable[str]) -> None:
        warn(messages)

    def stage(self, name: str) -> None:
        if sys.stderr.isatty():
            print(WORKING(stage=STAGES.get(name, name)), file=sys.stderr)


def run(command: Callable[[list[str]], int], argv: list[str]) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a name that the terminal cannot spell is no crash
    try:
        code = command(argv)
        sys.stdout.flush()
    except (InputError, CommandFailed) as error:
        print(ERROR(message=str(error)), file=sys.stderr)
        return error.code if isinstance(error, CommandFailed) else BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        # The reader left early, as `head` does; keep Python from complaining again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    return code
