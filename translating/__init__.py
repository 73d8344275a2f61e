"""Keeps the catalogues in wording/locale in step with the source. A tool for developers; not installed."""
