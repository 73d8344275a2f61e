"""A plan through its season: the tank, what was bred, and how versions differ."""
