"""From a linked herd, its rules and a producer's weights to a plan as plain JSON. Imports no Django."""

from optimizer.planning.building import build_scenario
from optimizer.planning.errors import ImpossiblePlan
from optimizer.planning.options import Options, Rules
from optimizer.planning.report import Report
from optimizer.planning.reporting import assess
from optimizer.planning.scenario import Scenario
from optimizer.planning.solving import StoredPayoff, make_payoff, make_report

__all__ = [
    "ImpossiblePlan",
    "Options",
    "Report",
    "Rules",
    "Scenario",
    "StoredPayoff",
    "assess",
    "build_scenario",
    "make_payoff",
    "make_report",
]
