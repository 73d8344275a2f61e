"""The one way in which planning fails on sound input."""


class ImpossiblePlan(Exception):
    """No plan can be given. The message holds the cause and the remedy, one statement a line."""
