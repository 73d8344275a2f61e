"""Messages as JSON values. A plain string, as the first release stored them, stays one."""

from typing import Any

from wording.messages import Listing, Message, Sentence

_MESSAGE = "$message"
MOST_STORED = 200  # of a listing's items, so that a row does not grow with the file that it describes


def stored(value: Any) -> Any:
    """`value` with every message in it as data, however deep in lists and dicts."""
    if isinstance(value, Message):
        parameters = {name: _parameter(own) for name, own in value.parameters.items()}
        return {_MESSAGE: value.code, "parameters": parameters, "english": value[:]}
    if isinstance(value, list | tuple):
        return [stored(item) for item in value]
    return {key: stored(item) for key, item in value.items()} if isinstance(value, dict) else value


def restored(value: Any) -> Any:
    if isinstance(value, list):
        return [restored(item) for item in value]
    if not isinstance(value, dict):
        return value
    if value.keys() != {_MESSAGE, "parameters", "english"}:  # a file's headings may be keys too
        return {key: restored(item) for key, item in value.items()}
    try:
        parameters = {name: _restored_parameter(own) for name, own in value["parameters"].items()}
        return Message(Sentence.by_code[value[_MESSAGE]], parameters)
    except KeyError:  # a sentence that is gone, or that has gained a parameter
        return value["english"]


def _parameter(value: Any) -> Any:
    if isinstance(value, Listing):
        items = value.items[: max(value.most, MOST_STORED)]
        shape = {"most": value.most, "either": value.either, "dropped": len(value) - len(items)}
        return {"items": stored(items), **shape}
    return value.item() if hasattr(value, "item") else stored(value)  # a NumPy number


def _restored_parameter(value: Any) -> Any:
    if isinstance(value, dict) and "items" in value:
        return Listing(
            restored(value["items"]), value["most"], either=value["either"], dropped=value.get("dropped", 0)
        )
    return tuple(restored(value)) if isinstance(value, list) else restored(value)
