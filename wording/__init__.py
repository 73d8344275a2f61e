"""Text for people, kept as data until it is shown. Every layer uses it, and it imports none of them."""

from wording.figures import dollars, figure
from wording.messages import Listing, Message, Sentence, Severity, joined, phrase, uncapitalised
from wording.storage import restored, stored

__all__ = [
    "Listing",
    "Message",
    "Sentence",
    "Severity",
    "dollars",
    "figure",
    "joined",
    "phrase",
    "restored",
    "stored",
    "uncapitalised",
]
