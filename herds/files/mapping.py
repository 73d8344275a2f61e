"""Which column is which: by the headings' words, except where a person has said otherwise."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from herds.files.defects import defect_named
from herds.files.layouts import Layout
from herds.files.words import plain

IGNORE = "ignore"
# Besides column key -> heading, a stored mapping may hold this prefix and a heading -> what it is read as.
BY_HEADING = "column:"


@dataclass(frozen=True)
class ColumnMap:
    candidates: dict[str, list[int]]  # column key -> positions, best first
    told: dict[int, str]  # what a person named: a column key, a recessive's code, or IGNORE

    @property
    def positions(self) -> dict[str, int]:
        return {key: positions[0] for key, positions in self.candidates.items()}


def label(headings: Sequence[str], position: int) -> str:
    return headings[position] or f"column {position + 1}"


def labels(headings: Sequence[str]) -> list[str]:
    return [label(headings, position) for position in range(len(headings))]


def meaning(name: str, layout: Layout) -> str:
    """The column key, the recessive's code or IGNORE that a name stands for here, if any."""
    for column in layout.columns:
        if plain(name) in (plain(column.key), plain(column.label)):
            return column.key
    if plain(name) in (IGNORE, "ignorar"):
        return IGNORE
    defect = defect_named(name) if "carrier" in layout.by_key else ""
    return defect or next(iter(layout.candidates([name], settled=["id"])), "")


def find_heading(headings: Sequence[str], wanted: str) -> int | None:
    for fold in (lambda text: " ".join(text.casefold().split()), plain):
        found = [at for at, heading in enumerate(headings) if heading and fold(heading) == fold(wanted)]
        if len(found) == 1 and fold(wanted):
            return found[0]
    return None


def map_columns(
    headings: Sequence[str],
    cells: Sequence[str],
    layout: Layout,
    named: Mapping[str, str],
    stored: Mapping[str, str] | None = None,
) -> ColumnMap:
    """`cells` are matched by their words. `named` (heading -> name) and `stored` go by `headings`."""
    stored = stored or {}
    places = {heading.casefold(): at for at, heading in enumerate(headings) if heading} if stored else {}
    chosen = {
        places[heading.casefold()]: key
        for key, heading in stored.items()
        if key in layout.by_key and heading.casefold() in places
    }
    by_heading = {
        key.removeprefix(BY_HEADING): name for key, name in stored.items() if key.startswith(BY_HEADING)
    }
    further = {at: name for at, name in _told(headings, by_heading, layout).items() if at not in chosen}
    first = _told(headings, named, layout)
    told = first | {at: name for at, name in (chosen | further).items() if at not in first}

    found: dict[str, list[int]] = {}
    for at, key in told.items():
        if key in layout.by_key:
            replaces = at in further and not layout.by_key[key].second
            found[key] = [at] if replaces else [*found.get(key, []), at]
    rest = ["" if at in told else cell for at, cell in enumerate(cells)] if told else cells
    # A mapping that was stored before a column existed says nothing about that column.
    for key, positions in layout.candidates(rest, settled=found).items():
        if key not in stored and (key not in found or layout.by_key[key].second == "adds"):
            found[key] = [*found.get(key, []), *positions]
    return ColumnMap({key: found[key] for key in layout.by_key if key in found}, told)


def _told(headings: Sequence[str], named: Mapping[str, str], layout: Layout) -> dict[int, str]:
    return {
        at: meant
        for heading, name in named.items()
        if (at := find_heading(headings, heading)) is not None and (meant := meaning(name, layout))
    }
