"""What the files tell about a herd or a list of bulls, before any plan."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from herds.breeding.bulls import merged
from herds.breeding.coverage import LinkReport, link_report
from herds.breeding.tracing import PedigreeSource, Trace
from herds.files.records import CowRecord, SireRecord
from herds.pedigree.graph import Floats, Indices
from herds.pedigree.ids import ParsedIds
from herds.pedigree.matching import Decision

_NOBODY: Indices = np.empty(0, np.intp)


@dataclass(frozen=True, eq=False)
class Overview:
    """The arrays follow the order of the animals given."""

    net_merit: Floats  # for a cow who has none, the estimate
    depth: Floats
    transmits: Mapping[str, Floats]
    links: LinkReport
    warnings: list[str]


def herd_overview(
    cows: Sequence[CowRecord],
    sires: Sequence[SireRecord],
    pedigrees: Sequence[PedigreeSource],
    decisions: Sequence[Decision] = (),
) -> Overview:
    """The link report covers the cows to breed. Raises InputError if two of them are one animal."""
    ids = ParsedIds()
    trace = Trace([cow.id for cow in cows], cows, merged(sires, ids)[0], pedigrees, ids, decisions)
    active = trace.distinct_places([cow for cow in cows if cow.status == "active"])
    return _overview(trace, trace.places(cows), link_report(trace, active, _NOBODY))


def loose_links(
    cows: Sequence[CowRecord],
    candidates: Sequence[SireRecord],
    bulls: Sequence[SireRecord],
    pedigrees: Sequence[PedigreeSource],
    decisions: Sequence[Decision],
) -> LinkReport:
    """As a plan for these cows and candidates would find them."""
    active = [cow for cow in cows if cow.status == "active"]
    trace = Trace([a.id for a in (*active, *candidates)], cows, bulls, pedigrees, ParsedIds(), decisions)
    return link_report(trace, trace.places(active), trace.places(candidates))


def bull_overview(
    shown: Sequence[SireRecord], bulls: Sequence[SireRecord], pedigrees: Sequence[PedigreeSource]
) -> Overview:
    trace = Trace([bull.id for bull in shown], (), bulls, pedigrees, ParsedIds())
    places = trace.places(shown)
    return _overview(trace, places, link_report(trace, _NOBODY, places))


def _overview(trace: Trace, places: Indices, links: LinkReport) -> Overview:
    transmits = {code: chance[places] for code, chance in trace.transmits.items()}
    return Overview(trace.net_merit[places], trace.depth[places], transmits, links, trace.linked.warnings)
