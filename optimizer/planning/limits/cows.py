"""A rule that leaves cows out of the plan."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from declared.settings import Setting
from herds.files.records import CowRecord
from optimizer.planning.limits.base import Limit
from wording import Sentence

if TYPE_CHECKING:  # a scenario holds the rules, which are declared with these
    from optimizer.planning.scenario import Scenario


@dataclass(frozen=True)
class LeavesOut:
    which: Callable[[Sequence[CowRecord], Any], ArrayLike]  # a truth for each cow, given the setting's value
    note: Sentence  # with {cows}

    def in_force(self, scenario: Scenario, setting: Setting) -> Sequence[Limit]:
        """None: the cows are gone before there is a scenario."""
        return []
