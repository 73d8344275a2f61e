"""`sireweb.inbreeding`: each animal's own inbreeding, from pedigrees."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from declared.settings import declare, redeclare
from declared.values import Choice
from herds.breeding.own_inbreeding import estimated_inbreeding
from herds.breeding.settings import HerdSettings
from herds.files import read_pedigree
from herds.pedigree import kinship
from herds.pedigree.ids import BREEDS, ParsedIds, natural_key
from herds.pedigree.linking import link_files
from herds.pedigree.parentage import registrations
from herds.pedigree.trends import TRENDS
from sireweb.api.frames import Input
from sireweb.api.input_files import Reader, ReadingOptions
from sireweb.api.keywords import Keywords, takes
from sireweb.api.languages import Language, speaks
from sireweb.api.listener import Listener
from wording import Sentence, Severity
from wording.messages import settled

if TYPE_CHECKING:
    import pandas as pd

IDLE_BASE = Sentence(
    "own_inbreeding.idle_base",
    Severity.WARNING,
    "--base-inbreeding counts only with --unknown-parents estimate.",
)


@dataclass(frozen=True)
class EstimateOptions:
    unknown_parents: str = redeclare(HerdSettings, "unknown_parents", default="unrelated")
    base_inbreeding: float | None = redeclare(
        HerdSettings, "base_inbreeding", help="Of the youngest animals."
    )
    breed: str = declare(
        "",
        Choice({"": ""} | {breed: BREEDS[breed] for breed in TRENDS}),
        "The breed",
        "For an estimate, if the IDs show none.",
    )


GROUPS = (EstimateOptions, ReadingOptions, Language)


def by_id(pedigree: Input, listener: Listener, **settings: Any) -> tuple[list[tuple[str, float]], list[str]]:
    """Each ID with its percentage, in natural order; and the warnings."""
    keywords = Keywords(settings, *GROUPS)
    options, reader = keywords.of(EstimateOptions), Reader(keywords.of(ReadingOptions), listener)
    files = reader.read(read_pedigree, pedigree) or []
    warnings, ids = reader.finish(), ParsedIds()
    linked = link_files(files, ids)
    if options.unknown_parents == "estimate":
        fractions, notes = estimated_inbreeding(
            linked, ids, breed=options.breed, base=options.base_inbreeding
        )
    else:
        fractions, notes = (
            kinship.inbreeding(linked.pedigree),
            [] if options.base_inbreeding is None else [IDLE_BASE()],
        )
    warnings += [*linked.warnings, *notes]
    listener.warn(warnings)
    spelled = {new: old for records in files for old, new in registrations(records, ids).items()}
    rows = zip((spelled.get(text, text) for text in linked.ids), (100 * fractions).tolist(), strict=True)
    return sorted((row for row in rows if row[0]), key=lambda row: natural_key(row[0])), settled(warnings)


@takes(*GROUPS)
@speaks
def inbreeding(pedigree: Input, *, listener: Listener | None = None, **settings: Any) -> "pd.Series[float]":
    """The inbreeding, in percent, of every animal that the pedigrees name, by ID. Raises InputError.

    `pedigree` is a path, a DataFrame, or a list of them, of which the first is believed. The warnings are in
    the result's `attrs["warnings"]`. The keywords are the flags of `sireweb inbreeding`:
    """
    import pandas as pd

    rows, warnings = by_id(pedigree, listener or Listener(), **settings)
    index = pd.Index([name for name, _ in rows], name="id")
    series = pd.Series([percent for _, percent in rows], index, dtype=float, name="inbreeding")
    series.attrs["warnings"] = warnings
    return series
