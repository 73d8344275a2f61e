from dataclasses import fields

import numpy as np

from herds.files.records import CowRecord, SireRecord


def cow(id, net_merit=100, **more):
    return CowRecord(id=id, net_merit=net_merit, **more)


def bull(id, net_merit=300, price=20, **more):
    return SireRecord(id=id, net_merit=net_merit, price=price, **more)


def percent(data):
    return (data.kinship / 10_000).tolist()


def warning(data, words):
    [found] = [text for text in data.warnings if words in text]
    return found


def contents(value):
    """Everything in a BreedingData, as values that compare with ==."""
    if isinstance(value, np.ndarray):
        return value.dtype, value.shape, value.tobytes()
    if isinstance(value, dict):
        return {key: contents(item) for key, item in value.items()}
    if hasattr(value, "__dataclass_fields__"):
        return {field.name: contents(getattr(value, field.name)) for field in fields(value)}
    return value
