from herds.tracking import Straw, record_breeding
from optimizer.season.tank import buy
from tests.sireweb.access import THE_FARM, THE_FARM_AND_LINK

RULES = [
    (THE_FARM, "season: season tank not_bought bought scope"),
    (THE_FARM, "cows: add several cow change remove undo"),
    (THE_FARM_AND_LINK, "season:compare"),
]


def values(world):
    cow = world.plan.herd.cow_rows.get(number=world.cow)
    buy(world.plan, None)
    return {
        "cow_id": cow.pk,
        "insemination_id": record_breeding(cow, Straw(world.bull))[0].pk,
        "purchase_id": world.plan.herd.purchases.get().pk,
    }
