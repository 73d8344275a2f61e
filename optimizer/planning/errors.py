"""The one way in which planning fails on sound input."""

from wording import joined


class ImpossiblePlan(Exception):
    """No plan can be given. The message holds the cause and the remedy, one statement a line."""

    def __init__(self, *lines: str) -> None:
        self.message = joined(lines, "\n")
        super().__init__(self.message)
