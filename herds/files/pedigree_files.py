"""Pedigree files."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from herds.files.animal_ids import identities, names
from herds.files.bare import UNKNOWN_GROUP
from herds.files.columns import PEDIGREE
from herds.files.dates import births
from herds.files.file_table import FileTable
from herds.files.formats import PLINK
from herds.files.parents import Parents, parents
from herds.files.reading import NO_CHOICES, Choices, Log, Reading, Source
from herds.files.records import Notice, PedigreeRecords
from herds.files.repeats import REPEATED, contradiction
from herds.files.table_loader import headings_of, load_tables
from wording import Sentence, Severity, joined

NO_PARENT_COLUMN = Sentence("files.no_parent_column", Severity.SERIOUS, "No column was found for {key}.")
NAMED_BY_FAMILY = Sentence(
    "files.named_by_family",
    Severity.NOTE,
    "IDs recur in several families, so each animal goes by its family and its ID, as FAM1_1.",
)


def read_pedigree(sources: Sequence[Source], choices: Choices = NO_CHOICES) -> Reading[list[PedigreeRecords]]:
    log = Log()
    return log.finish([_pedigree(table) for table in load_tables(sources, PEDIGREE, choices, log)])


def _pedigree(table: FileTable) -> PedigreeRecords:
    for key, stand_ins in (("sire", ("sire",)), ("dam", ("dam", "mgs", "sire_stack"))):
        if not any(part in column for column in table.candidates for part in stand_ins):
            message = joined([NO_PARENT_COLUMN(key=key), headings_of(table)])
            table.log.warnings.add(Notice(message, table.file))
    ids, aliases = identities(table)
    family = parents(table)
    if table.format.startswith(PLINK) and len(set(ids)) < len(ids):
        _name_by_family(table, ids, family)
    pairs = [(ids[index], alias) for index, others in aliases.items() for alias in others]
    pairs += [pair for row in family.aliases.values() for pair in row]
    records = PedigreeRecords(
        file=table.file,
        ids=ids,
        sires=family.sires,
        dams=family.dams,
        mgs=family.mgs if any(family.mgs) else [],
        mggs=family.mggs if any(family.mggs) else [],
        births=births(table) if "birth_date" in table else [],
        names=names(table) if "name" in table else [],
        rows=table.rows,
        aliases=list(dict.fromkeys(pairs)),
    )
    if len(set(ids)) < len(ids):
        records = _without_repeats(table, records)
    return _without_groups(records)


def _name_by_family(table: FileTable, ids: list[str], family: Parents) -> None:
    """PLINK's IDs need to be unique only within a family."""
    families = table.column(0)
    if len(set(zip(families, ids, strict=True))) > len(set(ids)):
        for column in (ids, family.sires, family.dams):
            column[:] = [animal and f"{name}_{animal}" for name, animal in zip(families, column, strict=True)]
        table.uses[0] = "id"
        message = NAMED_BY_FAMILY()
        table.log.warnings.add(Notice(message, table.file))


def _without_groups(records: PedigreeRecords) -> PedigreeRecords:
    """A group of unknown parents may have a row of its own."""
    groups = {
        at for at, name in enumerate(records.ids) if name[:1] in "-Uu" and UNKNOWN_GROUP.fullmatch(name)
    }
    return _only(records, [at for at in range(len(records.ids)) if at not in groups]) if groups else records


def _without_repeats(table: FileTable, records: PedigreeRecords) -> PedigreeRecords:
    links = {"sire": records.sires, "dam": records.dams, "mgs": records.mgs, "mggs": records.mggs}
    firsts: dict[str, int] = {}
    repeats = []
    for index, animal in enumerate(records.ids):
        first = firsts.setdefault(animal, index)
        if first == index or not animal:
            continue
        repeats.append(index)
        for key, column in links.items():
            if column and column[first] and column[index] and column[first] != column[index]:
                contradiction(table, index, key, animal, column[first], table.file, table.rows[first])
            elif column:
                column[first] = column[first] or column[index]
        if records.births:
            records.births[first] = records.births[first] or records.births[index]
    table.warn(repeats, "id", REPEATED())
    return _only(records, firsts.values())


def _only(records: PedigreeRecords, indexes: Collection[int]) -> PedigreeRecords:
    columns = {
        name: [column[index] for index in indexes]
        for name in ("ids", "sires", "dams", "mgs", "mggs", "births", "names", "rows")
        if (column := getattr(records, name))
    }
    return replace(records, **columns)  # type: ignore[arg-type]
