"""The `language` keyword, and so the --language flag."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from typing import ParamSpec, TypeVar

from declared.settings import declare
from declared.values import Choice
from sireweb.api.keywords import Keywords
from wording.language import LANGUAGES, speaking
from wording.messages import settled

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


@dataclass(frozen=True)
class Language:
    language: str = declare(
        "",
        Choice({"": "", **LANGUAGES}),
        "The language of messages, text and workbooks",
        "JSON keys and CSV headings are always in English.",
    )


def speaks(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Runs it in the language that its keyword names. What it raises stays in that language."""

    @wraps(function)
    def run(*args: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        code = Keywords({"language": keywords.get("language")}, Language).of(Language).language
        with speaking(code):
            try:
                return function(*args, **keywords)
            except Exception as error:
                if code and hasattr(error, "message"):
                    error.message = settled(error.message)
                    error.args = (error.message,)
                raise

    return run
