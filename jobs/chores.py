"""Clearing away what is no longer needed. A receiver of `due` may run in several workers at once."""

from django.dispatch import Signal

due = Signal()


def do_chores() -> None:
    due.send_robust(None)  # logs a receiver that fails, and goes on to the next
