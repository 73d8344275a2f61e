"""Who may open each route, an area to a module.

A module has `RULES`, a list of (people, route names), and may have `values(world)` for their parameters.
"""

ADMIN = {"admin"}
THEIR_STAFF = ADMIN | {"agent"}
STAFF = THEIR_STAFF | {"unassigned agent"}
THE_FARM = THEIR_STAFF | {"owner"}
THE_FARM_AND_LINK = THE_FARM | {"owner by link"}
WITH_PASSWORD = STAFF | {"owner", "other producer"}
SIGNED_IN = WITH_PASSWORD | {"owner by link"}
BY_TOKEN = {"owner by token", "other producer by token"}
ANYONE = SIGNED_IN | BY_TOKEN | {"stranger"}
