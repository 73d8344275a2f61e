from tests.sireweb.access import (
    ADMIN,
    ANYONE,
    SIGNED_IN,
    STAFF,
    THE_FARM,
    THE_FARM_AND_LINK,
    THEIR_STAFF,
    WITH_PASSWORD,
)

RULES = [
    (set(), "accounts:setup"),  # the site has an admin by now
    (ANYONE, "health surveys:link"),
    (ANYONE, "accounts: sign_in sign_out forgot_password choose_password language"),
    (SIGNED_IN, "home"),
    (WITH_PASSWORD, "accounts:account"),
    (WITH_PASSWORD, "herds: index summaries summary bull"),
    (STAFF, "surveys:index surveys:create"),
    # The farms of two agents use this summary. A producer changes only their own farm's prices.
    (ADMIN | {"owner", "other producer"}, "herds:prices herds:candidates"),
    (ADMIN, "accounts: people add_person person password_link log"),
    (ADMIN, "herds:remove_summary"),
    (WITH_PASSWORD, "herds:pedigrees start:new uploads:index uploads:new uploads:template"),
    (THE_FARM, "uploads: upload cancel retry discard"),
    (THE_FARM, "herds:remove_herd herds:remove_pedigree start:check start:survey"),
    (ADMIN | {"owner"}, "export_producer erase_producer"),
    ({"owner", "owner by link"}, "surveys: answer submit"),
    (THEIR_STAFF, "producer"),
    (THEIR_STAFF, "surveys: study edit delete invitations send cards questionnaire paper import table"),
    (THEIR_STAFF, "surveys: invitation revoke imported discard_import"),
    (THE_FARM, "herds:herd herds:cow herds:herd_settings herds:matches"),
    (THE_FARM_AND_LINK, "surveys:response"),
]
