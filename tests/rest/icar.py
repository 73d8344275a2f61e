"""Checks a message against ICAR's own schemas."""

import json
from datetime import datetime
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

from jsonschema import Draft7Validator, FormatChecker
from referencing import Registry
from referencing.jsonschema import DRAFT7

from tests.shared_data import shared

FORMATS = FormatChecker(())


@FORMATS.checks("date-time", ValueError)
def _in_utc(text):
    return text.endswith("Z") and datetime.fromisoformat(text)


@FORMATS.checks("uri")
def _whole(text):
    return bool(urlsplit(text).netloc)


def _read(uri):
    return DRAFT7.create_resource(json.loads(Path(url2pathname(urlsplit(uri).path)).read_text("utf-8-sig")))


def checked(message, schema):
    root = {"$ref": shared(f"icar/{schema}.json").resolve().as_uri()}
    Draft7Validator(root, registry=Registry(retrieve=_read), format_checker=FORMATS).validate(message)
    return message
