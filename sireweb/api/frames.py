"""DataFrames on the way in and out."""

import os
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from herds.files import Source

if TYPE_CHECKING:
    import pandas as pd

OneInput: TypeAlias = "str | os.PathLike[str] | pd.DataFrame"
Input: TypeAlias = "OneInput | Sequence[OneInput] | None"


def each(given: Input) -> "list[OneInput]":
    return [] if given is None else list(given) if isinstance(given, list | tuple) else [given]  # type: ignore[list-item]


@contextmanager
def as_sources(given: Input, role: str) -> Iterator[list[Source]]:
    """A DataFrame goes through the same readers as a file, so it is checked and reported on alike."""
    inputs = each(given)
    if all(isinstance(one, str | os.PathLike) for one in inputs):
        yield [_path(one) for one in inputs]
        return
    with tempfile.TemporaryDirectory() as folder:
        names = [f"{role} {number}" if len(inputs) > 1 else role for number in range(1, len(inputs) + 1)]
        yield [
            _path(one) if isinstance(one, str | os.PathLike) else _written(one, name, Path(folder))
            for one, name in zip(inputs, names, strict=True)
        ]


def _path(path: Any) -> Source:
    return Source(os.fspath(path), Path(path))


def _written(frame: Any, name: str, folder: Path) -> Source:
    import pandas as pd

    if not isinstance(frame, pd.DataFrame):
        raise TypeError(f"{name} must be a path or a DataFrame, not {type(frame).__name__}.")
    # Row numbers are no data, but an index of IDs is.
    is_matrix = name.startswith("inbreeding") and all(map(pd.api.types.is_float_dtype, frame.dtypes))
    is_named = any(frame.index.names) and set(frame.index.names).isdisjoint(frame.columns)
    is_text = not any(frame.index.names) and not pd.api.types.is_integer_dtype(frame.index)
    has_id = any(str(heading).lower() == "id" for heading in frame.columns)
    label = "id" if is_text and not is_matrix and not has_id and frame.index.nlevels == 1 else None
    # The mark makes it UTF-8 whatever encoding is given for the files beside it.
    frame.to_csv(
        folder / name, index=is_named or is_text or is_matrix, index_label=label, encoding="utf-8-sig"
    )
    return Source(f"{name} (DataFrame)", folder / name)


def frame(rows: Sequence[Any]) -> "pd.DataFrame":
    import pandas as pd

    return pd.DataFrame(rows)
