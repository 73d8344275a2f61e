from django.test import Client

from sireweb.rest import tokens
from tests.sireweb.access import ANYONE, BY_TOKEN, THE_FARM

ITS_PROGRAM = {"owner by token"}

RULES = [
    (THE_FARM, "rest: tokens revoke_token"),
    (ANYONE, "rest:description"),
    (BY_TOKEN, "rest: herds get_locations"),
    (ITS_PROGRAM, "rest: get_mating_recommendations post_single_insemination post_batch_inseminations"),
    (ITS_PROGRAM, "rest: send_herd_file upload confirm_upload plan update_plan plan_job"),
]


def programs(owner, neighbour):
    farms = {"owner by token": owner, "other producer by token": neighbour}
    return {
        who: Client(headers={"Authorization": f"Bearer {tokens.make(farm, 'Program', farm)}"})
        for who, farm in farms.items()
    }


def values(world):
    owner = world.plan.herd.producer
    token = tokens.find(tokens.make(owner, "SECRET program", owner))
    return {"token_id": token.pk, "location_scheme": "sireweb.herd", "location_id": world.plan.herd_id}
