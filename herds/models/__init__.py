from herds.models.cow import BreedingStatus, Cow, Insemination
from herds.models.farm_choice import FarmChoice
from herds.models.herd import CowList, Herd, ParentMatch, SuppliedInbreeding
from herds.models.pedigree import Pedigree, PedigreeRow
from herds.models.sires import Price, SireList, SireSummary
from herds.models.upload import ColumnMapping, Upload, UploadFile

__all__ = [
    "BreedingStatus",
    "ColumnMapping",
    "Cow",
    "CowList",
    "FarmChoice",
    "Herd",
    "Insemination",
    "ParentMatch",
    "Pedigree",
    "PedigreeRow",
    "Price",
    "SireList",
    "SireSummary",
    "SuppliedInbreeding",
    "Upload",
    "UploadFile",
]
