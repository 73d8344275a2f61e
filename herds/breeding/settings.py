"""What a farm chooses before its kinship is worked out. A change to any of these makes a new snapshot."""

from dataclasses import dataclass
from typing import Literal

from declared.settings import declare
from declared.values import Choice, Number, Switch
from herds.breeding.breeds import ANY_BREED
from herds.breeding.price_lists import MOST_PRICE
from herds.pedigree.ids import BREEDS


@dataclass(frozen=True)
class HerdSettings:
    default_price: float | None = declare(
        None,
        Number(0, MOST_PRICE, above=True, unit="dollars"),
        "Default price of a straw",
        "For bulls with no price, who are otherwise left out. Plans mark it as assumed.",
        section="Bulls",
    )
    cross: bool = declare(
        False,
        Switch(),
        "Allow crossing",
        "Any cow may get a bull of any breed on offer. Otherwise each gets her own breed.",
        section="Bulls",
    )
    crossbreds: str = declare(
        "",
        Choice({"": "The herd's commonest breed", **BREEDS, ANY_BREED: "Any breed"}),
        "Bulls for crossbred cows",
        section="Bulls",
    )
    unknown_parents: Literal["estimate", "unrelated"] = declare(
        "estimate",
        Choice({"estimate": "Estimate their kinship", "unrelated": "Take them as unrelated"}),
        "Unknown parents",
        "Taking them as unrelated shows only the inbreeding that the pedigree records.",
        section="Inbreeding",
    )
    base_inbreeding: float | None = declare(
        None,
        Number(0, 50, unit="percent"),
        "The breed's inbreeding",
        "Used if the bulls have no expected future inbreeding. Holsteins: 9.6; Jerseys: 7.6.",
        section="Inbreeding",
    )
    generations: int | None = declare(
        None,
        Number(1, whole=True),
        "Generations of pedigree to use",
        "Without a number, every known one. Fewer generations hide some inbreeding.",
        section="Inbreeding",
    )
