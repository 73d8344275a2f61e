"""Keeps messages in the database as data, so that they are worded for whoever reads them later."""

from functools import cache
from typing import Any

from django.db import models
from django.utils.module_loading import autodiscover_modules

from wording import restored, stored


class MessagesField(models.JSONField[Any, Any]):
    """JSON that may hold messages at any depth. Text that was stored as plain English stays so."""

    def get_prep_value(self, value: Any) -> Any:
        return super().get_prep_value(_without_nul(stored(value)))

    def from_db_value(self, value: Any, expression: Any, connection: Any) -> Any:
        _declare_sentences()
        return restored(super().from_db_value(value, expression, connection))


@cache
def _declare_sentences() -> None:
    """A sentence is known once its module is imported, and some are otherwise imported by workers only."""
    autodiscover_modules("tasks")


def _without_nul(value: Any) -> Any:
    """PostgreSQL cannot store one, and a message may quote any file."""
    if isinstance(value, list):
        return [_without_nul(item) for item in value]
    if isinstance(value, dict):
        return {key: _without_nul(item) for key, item in value.items()}
    return value.replace("\0", "") if isinstance(value, str) else value
