from optimizer.models.barn_link import BarnLink, BarnTap
from optimizer.models.discounts import DiscountUpload
from optimizer.models.frontier import Frontier
from optimizer.models.plan import Plan, Purpose
from optimizer.models.purchase import Purchase
from optimizer.models.review import Remark
from optimizer.models.rules import HerdRules
from optimizer.models.snapshot import Kinship, Payoff, Snapshot
from optimizer.models.study import Comparison, ComparisonEntry, Firmness

__all__ = [
    "BarnLink",
    "BarnTap",
    "Comparison",
    "ComparisonEntry",
    "DiscountUpload",
    "Firmness",
    "Frontier",
    "HerdRules",
    "Kinship",
    "Payoff",
    "Plan",
    "Purchase",
    "Purpose",
    "Remark",
    "Snapshot",
]
