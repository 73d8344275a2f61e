"""Of the columns that identify a cow, picks the one that her barn goes by."""

from herds.files.animal_ids import OFFICIAL_ID, UNKNOWN
from herds.files.file_table import FileTable

BARN_WORDS = {"farm", "barn", "management"}


def prefer_barn_ids(table: FileTable) -> None:
    """Headings alone do not tell: "Farm ID" may be the farm's, and "Animal ID" a registration."""
    if "id" in (table.told.get(position) for position in table.candidates.get("id", ())):
        return
    headed = table.candidates.get("id", [])
    telling = [at for at in headed if _tells_apart(table, at)]
    official = [at for at in headed if _is_official(table, at)]
    barn = [at for at in telling if at not in official]
    if barn and "animal" in _words(table, barn[0]):
        barn.sort(key=lambda at: not _words(table, at) & BARN_WORDS)
    if not barn and (official or not headed):
        names = [at for at in table.candidates.get("name", ()) if "barn" in _words(table, at)]
        others = [at for at in (*table.candidates.get("ear_tag", ()), *names) if at not in table.told]
        barn = [at for at in others if _tells_apart(table, at, whole=True) and not _is_official(table, at)]
    chosen = next(iter(barn or telling), None)
    if chosen is None and headed and _is_the_farms(table, headed[0]):
        table.assign(headed[0], "")
    elif chosen is not None:
        table.assign(chosen, "id")
        for at in official:
            if at != chosen:
                table.assign(at, "registration")


def _words(table: FileTable, position: int) -> frozenset[str]:
    return table.layout.words(table.headings[position])


def _filled(table: FileTable, position: int) -> list[str]:
    return [cell for cell in table.column(position) if cell.lower() not in UNKNOWN]


def _tells_apart(table: FileTable, position: int, *, whole: bool = False) -> bool:
    """The best-headed column may repeat a cow, which is reported later. Another has to be flawless."""
    cells = _filled(table, position)
    if position == table.positions.get("id") and not whole:
        return 2 * len(set(cells)) > len(cells)
    enough = len(cells) == len(table.rows) or (not whole and 2 * len(cells) > len(table.rows))
    return enough and len(set(cells)) == len(cells)


def _is_official(table: FileTable, position: int) -> bool:
    cells = _filled(table, position)
    return 2 * sum(bool(OFFICIAL_ID.fullmatch(cell)) for cell in cells) > len(cells)


def _is_the_farms(table: FileTable, position: int) -> bool:
    others = [table.positions[key] for key in ("registration", "ear_tag") if key in table]
    return "farm" in _words(table, position) and any(_tells_apart(table, at) for at in others)
