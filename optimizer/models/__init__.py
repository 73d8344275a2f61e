from optimizer.models.plan import Plan, Purpose
from optimizer.models.snapshot import Payoff, Snapshot
from optimizer.models.study import Comparison, ComparisonEntry, Firmness

__all__ = ["Comparison", "ComparisonEntry", "Firmness", "Payoff", "Plan", "Purpose", "Snapshot"]
