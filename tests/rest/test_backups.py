from tests.servers import sireweb

MAKE = """
from sireweb.rest import tokens
farm = User.objects.create_user("farm")
print(*(tokens.make(farm, name, farm) for name in ("Kept", "Revoked")))
tokens.revoke(farm.api_tokens.get(name="Revoked"), farm)
"""
ASK = """
from django.test import Client
for secret in {!r}.split():
    headers = {{"Authorization": "Bearer " + secret, "Host": "localhost"}}
    print(Client().get("/api/v1/herds", headers=headers).status_code)
"""


def test_tokens_work_on_a_site_restored_from_a_backup_and_revoked_ones_do_not(new_site, tmp_path):
    old, new = new_site(tmp_path / "old"), new_site(tmp_path / "new")
    secrets = sireweb("shell", "-v0", "-c", MAKE, env=old).stdout
    sireweb("backup", tmp_path / "site.zip", env=old)
    sireweb("restore", tmp_path / "site.zip", env=new)
    assert sireweb("shell", "-v0", "-c", ASK.format(secrets), env=new).stdout.split() == ["200", "401"]
