from herds.models.herd import Herd
from herds.models.sires import SireSummary

__all__ = ["Herd", "SireSummary"]
