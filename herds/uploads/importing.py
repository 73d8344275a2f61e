"""Reads files and hands their records to the store."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from pathlib import PurePath
from typing import Any, NotRequired, TypedDict

from accounts.models import User
from herds import store
from herds.files import Choices, InputError, Notice, ReadError, Reading, Source, limits
from herds.files.file_table import BLANK
from herds.files.reading import NO_CHOICES, TableFound
from herds.models import Herd, SireSummary
from herds.models.upload import Kind
from herds.store import Changes
from herds.store.herds import stored_herd
from herds.uploads.kinds import KINDS
from wording import Sentence, Severity

NEEDS_SUMMARY = Sentence("uploads.needs_summary", Severity.ERROR, "A price list needs a sire summary.")
NEEDS_PRODUCER = Sentence("uploads.needs_producer", Severity.ERROR, "This kind of file needs a producer.")
NEEDS_HERD = Sentence(
    "uploads.needs_herd", Severity.ERROR, "{producer} has no herd yet. Upload the herd first."
)

FINDINGS_VERSION = 2  # in version 1, each message is its English text


class UploadFindings(TypedDict):
    """What a preview or an import found, as stored with the upload."""

    version: int
    tables: list[dict[str, Any]]  # herds.files.reading.TableFound
    faults: list[dict[str, Any]]  # herds.files.Notice
    warnings: list[str]
    changes: list[str]
    # Findings that were stored earlier lack these.
    alerts: NotRequired[list[str]]  # the warnings about unused columns
    questions: NotRequired[list[dict[str, Any]]]  # herds.files.reading.Question
    held: NotRequired[list[str]]  # why a program's file waits for a person


@dataclass
class Destination:
    kind: str
    producer: User | None = None  # with one, bulls and prices too are that farm's alone
    summary: SireSummary | None = None
    name: str = ""
    herd: Herd | None = None  # an unsaved one is a further herd; none is the producer's first

    def store(
        self, records: Any, *, dry_run: bool = False, on_progress: Callable[[float], None] = lambda done: None
    ) -> Changes:
        """`records` are whatever the kind's reader returns."""
        if self.kind == Kind.HERD:
            producer = self._producer()
            self.herd = self.herd or stored_herd(producer, None, self.name) or Herd()
            return store.store_herd(producer, records, self.name, herd=self.herd, dry_run=dry_run)
        if self.kind == Kind.INBREEDING:
            return store.store_inbreeding(self._herd(), records, dry_run=dry_run)
        if self.kind == Kind.PEDIGREE:
            herd = self._herd() if self.producer else None
            return store.store_pedigree(self.name, records, herd, on_progress=on_progress, dry_run=dry_run)
        if self.kind == Kind.SIRES:
            # Going by name keeps a repeated upload from making a second summary.
            new = SireSummary(name=self.name, producer=self.producer)
            self.summary = self.summary or summary_named(self.name, self.producer) or new
            return store.store_sires(self.summary, records, dry_run=dry_run)
        if self.summary is None:
            raise InputError(NEEDS_SUMMARY())
        overlay_for = None if self.summary.producer_id else self.producer
        return store.store_prices(self.summary, records, producer=overlay_for, dry_run=dry_run)

    def _producer(self) -> User:
        if self.producer is None:
            raise InputError(NEEDS_PRODUCER())
        return self.producer

    def _herd(self) -> Herd:
        self.herd = stored_herd(self._producer(), self.herd)
        if self.herd is None:
            raise InputError(NEEDS_HERD(producer=str(self.producer)))
        return self.herd


def import_files(
    kind: str,
    sources: Sequence[Source],
    *,
    producer: User | None = None,
    summary: SireSummary | None = None,
    name: str = "",
    herd: Herd | None = None,
    choices: Choices = NO_CHOICES,
) -> Changes:
    """Import at once, with no preview and no record of an upload. An unsaved summary is saved."""
    reading = KINDS[kind].read(sources, choices)
    producer = producer or (herd.producer if herd else None)
    if kind in (Kind.SIRES, Kind.PRICES):
        producer = None  # these go to the summary itself, as programs expect
    destination = Destination(kind, producer, summary, name or default_name(kind, sources[0].name), herd)
    changes = destination.store(reading.records)
    return Changes(changes.lines, [*(warning.with_place for warning in reading.warnings), *changes.warnings])


def default_name(kind: str, file_name: str) -> str:
    """Summaries and pedigrees are known by their names; a herd goes by its producer's."""
    return PurePath(file_name).stem[:150] if kind in (Kind.SIRES, Kind.PEDIGREE) else ""


def summary_named(name: str, producer: User | None = None) -> SireSummary | None:
    """Among the farm's own, or with no farm among the shared ones."""
    return SireSummary.every.filter(producer=producer, name__iexact=name).order_by("pk").last()


def findings(read: Reading[Any] | ReadError, outcome: Changes | InputError) -> UploadFindings:
    changes = outcome if isinstance(outcome, Changes) else Changes([], [])
    return UploadFindings(
        version=FINDINGS_VERSION,
        tables=[asdict(table) for table in read.tables],
        faults=[asdict(fault) for fault in outcome.faults] if isinstance(outcome, InputError) else [],
        warnings=[*(warning.with_place for warning in read.warnings), *changes.warnings],
        changes=list(changes.lines),
        alerts=[warning.with_place for warning in read.warnings if _is_alert(warning, read.tables)],
        questions=[asdict(question) for question in read.questions[: limits.LISTED_NOTICES]],
    )


def _is_alert(warning: Notice, tables: Sequence[TableFound]) -> bool:
    return any(warning.message.startswith(doubt) for table in tables for doubt in table.doubts.values())


def column_uses(table: dict[str, Any]) -> list[str]:
    """A stored table's `uses`. One from before there were any has only its mapping."""
    keys = {heading: key for key, heading in table["mapping"].items()}
    return table.get("uses") or [keys.get(heading, "" if heading else BLANK) for heading in table["headings"]]
