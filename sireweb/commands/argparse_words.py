"""Python has no catalogue for argparse's own texts, so ours holds those that people meet."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager

from wording import phrase

_TEXTS = {
    text[:]: text
    for text in (
        phrase("usage: "),
        phrase("options"),
        phrase("positional arguments"),
        phrase("show this help message and exit"),
        phrase("the following arguments are required: %s"),
        phrase("unrecognized arguments: %s"),
        phrase("argument %(argument_name)s: %(message)s"),
        phrase("expected one argument"),
        phrase("expected at least one argument"),
    )
}


@contextmanager
def argparse_translated() -> Iterator[None]:
    names = vars(argparse)
    own = names["_"]  # its gettext
    names["_"] = lambda text: str(_TEXTS[text]) if text in _TEXTS else own(text)
    try:
        yield
    finally:
        names["_"] = own
