from tests.sireweb.access import THE_FARM, THE_FARM_AND_LINK

RULES = [
    (THE_FARM, "season: season tank not_bought bought scope"),
    (THE_FARM, "cows: add several cow change remove undo"),
    (THE_FARM_AND_LINK, "season:compare"),
]


def values(world):
    breeding = world.insemination
    return {"cow_id": breeding.cow_id, "insemination_id": breeding.pk, "purchase_id": world.purchase.pk}
