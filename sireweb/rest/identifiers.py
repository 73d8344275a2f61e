"""An ID with the scheme that ICAR's messages want beside it."""

import re

from herds.models import Herd
from herds.pedigree.ids import parse
from sireweb.rest.icar_schemas import HERD_SCHEME, Identifier

_WELL_KNOWN = {
    "usa.ain": re.compile(r"840\d{12}"),
    "std.iso.11785": re.compile(r"\d{15}"),
    "icar.Interbull": re.compile(r"[A-Z]{3}([A-Z]{3}|\d{3})[MF][A-Z\d]{12}"),
}
_OWN = {"naab": "sireweb.naab", "registration": "sireweb.registration", "barn": "sireweb.farm-id"}


def of_animal(text: str) -> Identifier:
    """The ID stays as the farm's files spell it, so that the farm's software knows it."""
    known = (scheme for scheme, form in _WELL_KNOWN.items() if form.fullmatch(text))
    return Identifier(scheme=next(known, _OWN[parse(text).kind]), id=text)


def of_herd(herd: Herd) -> Identifier:
    return Identifier(scheme=HERD_SCHEME, id=str(herd.pk))
