"""Keyword arguments that come from declared settings."""

import difflib
import inspect
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from declared.settings import Group, from_keywords, settings_of
from declared.values import BadValue
from herds.files import InputError

Function = TypeVar("Function", bound=Callable[..., Any])


def takes(*groups: Any) -> Callable[[Function], Function]:
    """Shows the settings in the function's signature and docstring, for `help()` and for completion."""

    def declare(function: Function) -> Function:
        signature, settings = inspect.signature(function), settings_of(*groups)
        *own, _ = signature.parameters.values()
        more = [
            inspect.Parameter(s.keyword, inspect.Parameter.KEYWORD_ONLY, default=s.default) for s in settings
        ]
        lines = (f"{setting.keyword}: {setting.description}" for setting in settings)
        function.__doc__ = "\n".join([inspect.cleandoc(function.__doc__ or ""), "", *lines])
        vars(function)["__signature__"] = signature.replace(parameters=[*own, *more])
        return function

    return declare


class Keywords:
    def __init__(self, given: Mapping[str, Any], *groups: Any) -> None:
        known = [setting.keyword for setting in settings_of(*groups)]
        for name in given.keys() - set(known):
            hint = "".join(f" Did you mean {near!r}?" for near in difflib.get_close_matches(name, known, 1))
            raise TypeError(f"There is no keyword {name!r}.{hint}")
        self._given = given

    def of(self, group: type[Group]) -> Group:
        try:
            return from_keywords(group, self._given)
        except BadValue as error:
            raise InputError(error.message) from None
