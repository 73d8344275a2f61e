"""Cows through a season: who is who from file to file, and what happens to each."""

from herds.tracking.events import Straw, cancel_breeding, record_breeding, set_pen, set_status
from herds.tracking.roster import Roster

__all__ = ["Roster", "Straw", "cancel_breeding", "record_breeding", "set_pen", "set_status"]
