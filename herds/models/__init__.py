from herds.models.herd import CowList, Herd, SuppliedInbreeding
from herds.models.pedigree import Pedigree, PedigreeRow
from herds.models.sires import Price, SireList, SireSummary

__all__ = [
    "CowList",
    "Herd",
    "Pedigree",
    "PedigreeRow",
    "Price",
    "SireList",
    "SireSummary",
    "SuppliedInbreeding",
]
