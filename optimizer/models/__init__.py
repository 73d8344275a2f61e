from optimizer.models.plan import Plan, Purpose
from optimizer.models.snapshot import Payoff, Snapshot

__all__ = ["Payoff", "Plan", "Purpose", "Snapshot"]
