"""CDCB's infoANIM and infoEVAL files, which have a row for each animal and key, joined into one table."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from herds.files.body import fill
from herds.files.columns import PEDIGREE, SIRES
from herds.files.defects import RECESSIVES, code_of
from herds.files.file_table import FileTable
from herds.files.formats import CDCB_EVALUATION
from herds.files.grids import Grid
from herds.files.layouts import Layout
from herds.files.published import fixed_table
from herds.files.reading import Choices, Log, refusal
from herds.files.records import Notice
from wording import Sentence, Severity

INFOANIM_NEEDED = Sentence(
    "files.infoanim_needed",
    Severity.ERROR,
    "CDCB's infoEVAL file has no parents or names. Add the infoANIM file that came with it.",
)
INFOEVAL_NEEDED = Sentence(
    "files.infoeval_needed",
    Severity.ERROR,
    "CDCB's infoANIM file has no net merit. Add the infoEVAL file that came with it.",
)
NOT_IN_INFOANIM = Sentence(
    "files.not_in_infoanim",
    Severity.SERIOUS,
    "Animals in infoEVAL but not in infoANIM have no parents here: {number:,}.",
)
AFTER_GPTA = Sentence("files.after_gpta", Severity.PHRASE, "infoEVAL's columns after GPTA")
TWO_RUNS = Sentence(
    "files.two_runs", Severity.ERROR, "{animal} already has {value} for {key}. Use the files of one run."
)

ANIM = ["ID17", "INFORMATION", "VALUE"]
EVAL = ["ID17", "TRAIT", "GPTA"]
ANIM_HEADINGS = {
    "ANIM_NAME": "Name",
    "NAAB_CODE": "NAAB code",
    "EVAL_BREED": "Breed",
    "SEX": "Sex",
    "SIRE17": "Sire",
    "DAM17": "Dam",
    "BIRTH": "Birth date",
} | {key: key for key in ("PED_INB", "GEN_INB", "EXP_FUT_INB", "GEN_FUT_INB", *RECESSIVES)}
NM_RELIABILITY = "NM reliability"  # the column GREL, in the row for net merit


@dataclass
class _Half:
    grids: list[Grid] = field(default_factory=list)
    values: dict[str, dict[str, str]] = field(default_factory=dict)  # animal -> heading -> cell
    rows: dict[str, int] = field(default_factory=dict)
    unread: dict[str, None] = field(default_factory=dict)  # keys, in their order


class GenomicPair:
    def __init__(self) -> None:
        self._anim, self._eval = _Half(), _Half()

    def take(self, grid: Grid) -> bool:
        """Keep the grid for later if it is one of the pair."""
        for _, cells in grid.top[:10]:
            for half, headings in ((self._anim, ANIM), (self._eval, EVAL)):
                if [cell.upper() for cell in cells[:3]] == headings:
                    half.grids.append(grid)
                    return True
        return False

    def tables(self, layout: Layout, choices: Choices, log: Log) -> Iterator[FileTable]:
        anim, evaluation = self._anim, self._eval
        if not anim.grids and not evaluation.grids:
            return
        if not anim.grids:
            message = INFOANIM_NEEDED()
            raise refusal(message, evaluation.grids[0].file)
        if not evaluation.grids and layout is SIRES:
            message = INFOEVAL_NEEDED()
            raise refusal(message, anim.grids[0].file)
        _gather(anim, ANIM_HEADINGS, log)
        if layout is not PEDIGREE:
            _gather(evaluation, None, log)
        file = " + ".join(grid.file for grid in anim.grids + evaluation.grids)
        if strangers := [animal for animal in evaluation.values if animal not in anim.values]:
            message = NOT_IN_INFOANIM(number=len(strangers))
            log.warnings.add(Notice(message, file, value=strangers[0]))
        animals = {
            animal: anim.values.get(animal, {}) | evaluation.values.get(animal, {})
            for animal in anim.values | evaluation.values
        }
        present = dict.fromkeys(heading for values in animals.values() for heading in values)
        headings = list(dict.fromkeys(["Name", "NM", "Sire", "Dam", *present]))
        rows = evaluation.rows | anim.rows
        table = fixed_table(file, CDCB_EVALUATION, ["ID", *headings], layout, choices, log)
        table.unread = list(anim.unread)
        if evaluation.grids:
            table.unread.append("infoEVAL" if layout is PEDIGREE else AFTER_GPTA())
        lines = (
            (rows[animal], [animal, *(values.get(heading, "") for heading in headings)])
            for animal, values in animals.items()
        )
        fill(table, layout, lines)
        yield table


def _gather(half: _Half, headings: dict[str, str] | None, log: Log) -> None:
    for grid in half.grids:
        started = False
        for row, cells in grid.lines():
            animal = cells[0]
            if animal.upper() == "ID17":
                started = True
            if not started or animal.upper() == "ID17" or animal.startswith("#") or not any(cells[1:]):
                continue
            key, value = cells[1].upper(), cells[2] if len(cells) > 2 else ""
            half.rows.setdefault(animal, row)
            values = half.values.setdefault(animal, {})
            heading = key if headings is None else headings.get(key) or (code_of(key) and key)
            if headings is None and key == "NM" and len(cells) > 3 and cells[3] not in ("", "."):
                values.setdefault(NM_RELIABILITY, cells[3])
            if not heading:
                half.unread[key] = None
            if heading and value not in ("", ".") and values.setdefault(heading, value) != value:
                message = TWO_RUNS(animal=animal, value=values[heading], key=key)
                log.faults.add(Notice(message, grid.file, row, key, value))
