"""A model's columns for a group of settings. A change of label or bounds needs no migration."""

from functools import partialmethod
from typing import Any

from django.db import models

from declared.settings import Setting, settings_of
from declared.values import Choice, Number, Switch

_LONGEST_CHOICE = 20


def add_columns(model: type[models.Model], *groups: Any) -> None:
    for setting in settings_of(*groups):
        _column(setting).contribute_to_class(model, setting.name)
        if isinstance(setting.kind, Choice):  # as Django does for a column that lists its choices
            setattr(model, f"get_{setting.name}_display", partialmethod(_label, setting.name, setting.kind))


def _label(row: models.Model, name: str, kind: Choice) -> str:
    value = getattr(row, name)
    return str(kind.labels.get(value, value))


def _column(setting: Setting) -> "models.Field[Any, Any]":
    kind, default = setting.kind, setting.default
    if isinstance(kind, Number):
        column = models.PositiveIntegerField if kind.whole else models.FloatField
        given = {} if default is None else {"default": default}
        return column(null=setting.is_optional, blank=setting.is_optional, **given)
    if isinstance(kind, Switch):
        return models.BooleanField(default=default)
    if isinstance(kind, Choice):
        return models.CharField(max_length=_LONGEST_CHOICE, default=default, blank="" in kind.labels)
    return models.JSONField(default=type(default), blank=True)
