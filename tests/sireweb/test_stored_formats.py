"""backup-1.zip is the first release's demo site after a review, a comparison and an upload; all simulated.

It is never made again: every later release has to open it.
"""

from pathlib import Path

from tests.servers import sireweb

OPEN_EVERYTHING = """
from django.test import Client
from tests.sireweb.test_access import crawl
client = Client(HTTP_HOST="localhost")
client.force_login(User.objects.get(role="admin"), backend="django.contrib.auth.backends.ModelBackend")
pages = dict(crawl(client))
plan = Plan.objects.get(purpose="portfolio", version=2)
print(len(plan.report["matings"]), len(plan.herd.cows()), len(plan.summary.sires()), Response.objects.count())
print("approved by Demo agent" in pages[f"/plans/{plan.pk}/chart/"].text)
print(any(address.startswith(f"/plans/{plan.pk}/cow/?cow=") for address in pages), "/comparisons/1/" in pages)
print(UploadFile.objects.get().content.read())
"""


def test_a_backup_of_the_first_release_opens_whole(new_site, tmp_path):
    env = new_site(tmp_path, PYTHONPATH=Path(__file__).resolve().parents[2])
    sireweb("restore", Path(__file__).with_name("backup-1.zip"), env=env)
    assert sireweb("shell", "-v0", "-c", OPEN_EVERYTHING, env=env).stdout.splitlines() == [
        "76 76 49 12",
        "True",
        "True True",
        r"b'cow,sire,inbreeding\nSIM-C1,SIM-B1,7.5\n'",
    ]
