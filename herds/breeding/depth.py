"""What to say when pedigrees are shallow and nothing is estimated."""

from collections.abc import Iterator, Sequence

import numpy as np

from herds.breeding.evidence import published_efi
from herds.files.records import SireRecord
from herds.pedigree.graph import Floats
from wording import Listing, Sentence, Severity, joined

# A pedigree is shallow below this depth in complete generations, or below this share of the usual depth.
SHALLOW = 2.0
_SHALLOW_SHARE = 0.6

FLOOR = Sentence(
    "inbreeding.floor",
    Severity.WARNING,
    "The pedigrees are thin, so each calf is at least as inbred as shown, and probably several points more.",
)
ADD_SIRES = Sentence(
    "inbreeding.add_sires",
    Severity.NOTE,
    "A herd file with each cow's sire and maternal grandsire would help most.",
)
LET_ESTIMATE = Sentence(
    "inbreeding.let_estimate",
    Severity.NOTE,
    "The bulls have an expected future inbreeding, so let Sireweb estimate unknown parents.",
)
ADD_EFI = Sentence(
    "inbreeding.add_efi",
    Severity.NOTE,
    "A bull list with expected future inbreeding (EFI), such as NAAB's or CDCB's, would help most. "
    "Failing that, give the breed's level of inbreeding.",
)
SHALLOW_BULLS = Sentence(
    "inbreeding.shallow_bulls",
    Severity.WARNING,
    "Shallow pedigrees may make {count:,} bull look less related to the herd than is true. Complete "
    "generations known: {bulls}.",
    "Shallow pedigrees may make {count:,} bulls look less related to the herd than is true. Complete "
    "generations known: {bulls}.",
)
SHALLOW_COWS = Sentence(
    "inbreeding.shallow_cows",
    Severity.WARNING,
    "The cows' pedigrees are shallow (typically {depth:.1f} complete generations), so true inbreeding is "
    "likely to be higher than shown.",
)


def floor_warnings(sires: Sequence[SireRecord], sire_depth: Floats, cow_depth: Floats) -> Iterator[str]:
    """Says which file would help most. With no pedigree at all, the link report does."""
    if not (sire_depth.any() or cow_depth.any()):
        return
    remedy = LET_ESTIMATE if any(map(published_efi, sires)) else ADD_EFI
    yield joined([FLOOR(), remedy() if np.median(cow_depth) else ADD_SIRES()])


def shallow_warnings(sires: Sequence[SireRecord], sire_depth: Floats, cow_depth: Floats) -> Iterator[str]:
    if not (sire_depth.any() or cow_depth.any()):
        return
    usual = max(float(np.median(sire_depth)), float(np.median(cow_depth)))
    shallow = np.flatnonzero(sire_depth < max(SHALLOW, _SHALLOW_SHARE * usual))
    if len(shallow):
        order = shallow[np.argsort(sire_depth[shallow], kind="stable")]
        names = [f"{sires[place].id} ({sire_depth[place]:.1f})" for place in order.tolist()]
        yield SHALLOW_BULLS(len(names), bulls=Listing(names))
    if (typical := float(np.median(cow_depth))) < SHALLOW:
        yield SHALLOW_COWS(depth=typical)
