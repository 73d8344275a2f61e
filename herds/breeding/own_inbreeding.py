"""Each animal's own inbreeding, with unknown parents taken as average animals of their time."""

from collections import Counter

import numpy as np

from herds.breeding.breeds import breed_name
from herds.pedigree.composition import breed_share, plain_breed
from herds.pedigree.graph import UNKNOWN, Floats
from herds.pedigree.ids import BREEDS, ParsedIds
from herds.pedigree.kinship import inbreeding
from herds.pedigree.linking import Linked
from herds.pedigree.trends import TRENDS, birth_years, levels_by_year
from wording import Sentence, Severity

_NORTH_AMERICAN = ("USA:", "CAN:")

NEEDS_BREED = Sentence(
    "own_inbreeding.needs_breed",
    Severity.WARNING,
    "Unknown parents count as unrelated: an estimate needs a breed whose trend is on file (--breed), or "
    "--base-inbreeding.",
)
NEEDS_YEARS = Sentence(
    "own_inbreeding.needs_years",
    Severity.WARNING,
    "Unknown parents count as unrelated: an estimate needs birth years, or --base-inbreeding.",
)
HOLSTEINS_ASSUMED = Sentence(
    "own_inbreeding.holsteins_assumed",
    Severity.WARNING,
    "The IDs show no breed, so Holsteins are assumed. Choose another with --breed.",
)
NO_TREND = Sentence(
    "own_inbreeding.no_trend",
    Severity.WARNING,
    "No trend is on file for {breed} cattle, so nothing is added for them.",
)


def estimated_inbreeding(
    linked: Linked, ids: ParsedIds, *, breed: str = "", base: float | None = None
) -> tuple[Floats, list[str]]:
    """As fractions, with warnings. `base`, in percent, is the level of the youngest animals."""
    pedigree, known = linked.pedigree, inbreeding(linked.pedigree)
    labels = [plain_breed(breed or ids[text].breed) for text in linked.ids]
    counts = Counter(label for label in labels if label in BREEDS)
    foreign = any(
        ids[text].kind == "registration" and not ids[text].stem.startswith(_NORTH_AMERICAN)
        for text in linked.ids
    )
    is_dated = bool(linked.years.any())
    breeds = [own for own, _ in sorted(counts.items(), key=lambda item: (-item[1], item[0]))]
    if base is None and not (is_dated and (set(breeds) & TRENDS.keys() or not (breeds or foreign))):
        return known, [NEEDS_BREED() if is_dated else NEEDS_YEARS()]

    warnings: list[str] = []
    if not breeds and base is None:
        warnings.append(HOLSTEINS_ASSUMED())
    years = birth_years(pedigree, linked.years) if is_dated else None
    total = known.copy()
    for own in breeds or ["HO"]:
        if base is None and own not in TRENDS:
            warnings.append(NO_TREND(breed=breed_name(own)))
            continue
        levels = (
            np.ones(len(known)) if years is None else levels_by_year(own if own in TRENDS else "HO", years)
        )
        if base is not None:
            levels = levels * (base / 100 / levels.max()) if levels.any() else levels + base / 100
        weight: Floats | float = 1.0
        if len(breeds) > 1:
            shares = np.nan_to_num(
                breed_share(pedigree, labels, own, np.empty(0, np.intp)), nan=own == breeds[0]
            )
            sire, dam = (
                np.where(side == UNKNOWN, shares, shares[side]) for side in (pedigree.sire, pedigree.dam)
            )
            weight = sire * dam
        total += weight * (inbreeding(pedigree, levels) - known)
    return total, warnings
