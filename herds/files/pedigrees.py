"""Pedigree files."""

from collections.abc import Sequence
from dataclasses import replace

from herds.files.columns import PEDIGREE
from herds.files.dates import births
from herds.files.identity import identities, names, parents
from herds.files.loading import listing, load_tables
from herds.files.reading import NO_CHOICES, Choices, Log, Reading, Source
from herds.files.records import Notice, PedigreeRecords
from herds.files.repeats import REPEATED, contradiction
from herds.files.table import Table


def read_pedigree(sources: Sequence[Source], choices: Choices = NO_CHOICES) -> Reading[list[PedigreeRecords]]:
    log = Log()
    return log.finish([_pedigree(table) for table in load_tables(sources, PEDIGREE, choices, log)])


def _pedigree(table: Table) -> PedigreeRecords:
    for key, stand_ins in (("sire", ("sire_naab",)), ("dam", ("dam_number", "mgs", "mgs_naab"))):
        if not any(column in table for column in (key, *stand_ins, "sire_stack")):
            message = f"No column was found for {key}. The headings are: {listing(table.headings)}."
            table.log.warnings.add(Notice(message, table.file))
    ids, aliases = identities(table)
    family = parents(table)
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
    return records if len(set(ids)) == len(ids) else _without_repeats(table, records)


def _without_repeats(table: Table, records: PedigreeRecords) -> PedigreeRecords:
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
    table.warn(repeats, "id", REPEATED)
    columns = {
        name: [column[index] for index in firsts.values()]
        for name in ("ids", "sires", "dams", "mgs", "mggs", "births", "names", "rows")
        if (column := getattr(records, name))
    }
    return replace(records, **columns)  # type: ignore[arg-type]
