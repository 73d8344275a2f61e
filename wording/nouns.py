"""Counts of things, for a sentence that has several. A sentence with one count has a plural of its own."""

from wording.messages import Sentence, Severity

ANIMALS = Sentence("noun.animals", Severity.PHRASE, "{count:,} animal", "{count:,} animals")
BULLS = Sentence("noun.bulls", Severity.PHRASE, "{count:,} bull", "{count:,} bulls")
COWS = Sentence("noun.cows", Severity.PHRASE, "{count:,} cow", "{count:,} cows")
STRAWS = Sentence("noun.straws", Severity.PHRASE, "{count:,} straw", "{count:,} straws")
UNITS = Sentence("noun.units", Severity.PHRASE, "{count:,} unit", "{count:,} units")
