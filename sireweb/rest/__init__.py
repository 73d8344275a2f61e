"""The JSON API for herd software, and the page for its tokens."""
