from tests.sireweb.access import STAFF, THE_FARM, THE_FARM_AND_LINK, THEIR_STAFF

RULES = [
    (THEIR_STAFF, "review: ask_for_changes approve edit_mating"),
    (THEIR_STAFF, "study: compare comparison table cancel retry"),
    (THE_FARM_AND_LINK, "optimizer: for_response plan cows reasons matings_csv cancel retry solve_again"),
    (THE_FARM_AND_LINK, "optimizer:warnings"),
    (THE_FARM_AND_LINK, "barn: chart order order_csv workbook herd_software_csv"),
    (THE_FARM_AND_LINK, "study: firmness cancel_firmness firmness_table"),
    (THE_FARM_AND_LINK, "tradeoffs: weights keep simpler frontier cow"),
    (STAFF, "review:queue"),
    (THE_FARM, "rules: rules remove"),
    (THE_FARM_AND_LINK, "review: plan comment"),
]
