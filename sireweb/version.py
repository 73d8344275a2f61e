"""The one place that holds the release's number. The build reads it from here."""

__version__ = "1.1.0"
