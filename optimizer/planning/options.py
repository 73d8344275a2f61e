"""The choices and farm rules that a plan is solved under."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from optimizer.engine.problem import Method


@dataclass(frozen=True)
class Options:
    max_share: float = 0.2
    services: float = 2.0
    method: Method = "minimax"
    gap: float | None = None
    time_limit: float = 300.0


@dataclass(frozen=True)
class Rules:
    """Plain JSON values throughout, so `Rules(**stored)` reads what `asdict` wrote."""

    max_inbreeding: float | None = None  # percent
    heifer_calving_ease: float | None = None
    recessive_risk: float | None = 6.25  # percent; this chance of an affected calf or more bars a mating
    use_tank: bool = False
    budget: float | None = None
    min_average: Mapping[str, float] = field(default_factory=dict)
    max_average: Mapping[str, float] = field(default_factory=dict)
    max_sires: int | None = None
    min_cows: int | None = None
    in_tank: Mapping[str, int] = field(default_factory=dict)  # sire ID -> straws; overrides the sire file
    max_units: Mapping[str, int] = field(default_factory=dict)  # likewise
    locks: Mapping[str, str] = field(default_factory=dict)  # cow ID -> sire ID; overrides the herd file
    excluded_sires: list[str] = field(default_factory=list)
    left_out_cows: list[str] = field(default_factory=list)
