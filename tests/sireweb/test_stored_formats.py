"""backup-1.zip is the first release's demo site after a review, a comparison and an upload; all simulated.

backup-1-in-force.zip is that release's too: 20 simulated cows and a sold one, six straws in the tank, and a
plan that is up to date. Neither is ever made again: every later release has to open them.
"""

import json
import sqlite3
import zlib
from contextlib import closing
from pathlib import Path
from zipfile import ZipFile

import pytest

from tests.servers import sireweb

BACKUP = Path(__file__).with_name("backup-1.zip")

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
    sireweb("restore", BACKUP, env=env)
    assert sireweb("shell", "-v0", "-c", OPEN_EVERYTHING, env=env).stdout.splitlines() == [
        "76 76 49 12",
        "True",
        "True True",
        r"b'cow,sire,inbreeding\nSIM-C1,SIM-B1,7.5\n'",
    ]


STATE_OF_THE_PLANS = """
import json
from optimizer.inputs import changes_since
plans = Plan.objects.filter(purpose="portfolio")
print(json.dumps({plan.pk: [plan.report, changes_since(plan)] for plan in plans}))
"""
A_SEASON = """
from dataclasses import replace
from herds.store import store_herd
from optimizer import versions
from optimizer.inputs import changes_since
from optimizer.review.status import plan_in_force
from optimizer.season.matings import matings_by_cow
from optimizer.season.tank import Tank, buy
from optimizer.tasks import solve_plan
herd = Plan.objects.get(purpose="portfolio", version=1).herd
plan, cows = plan_in_force(herd), herd.cows()
store_herd(herd.producer, [replace(cows[0], status="sold"), replace(cows[1], pregnancy="dry"), *cows[2:]])
print(len(matings_by_cow(plan)), changes_since(plan), buy(plan, None).total)
solve_plan(versions.solve_again(plan, herd.producer, keep=True).pk)
report = plan_in_force(herd).report
straws = sum(Tank(herd, plan.summary).straws.values())
print(len(report["matings"]), report["pregnant_cows"], report["bill"], straws)
"""


@pytest.mark.parametrize("source", ["backup", "site"])
def test_its_plan_is_as_it_was_and_not_out_of_date_and_its_season_goes_on(new_site, tmp_path, source):
    env, backup = new_site(tmp_path / "site"), BACKUP.with_stem("backup-1-in-force")
    with ZipFile(backup) as archive:
        first = Path(archive.extract("site.sqlite3", tmp_path))
    with closing(sqlite3.connect(first)) as database:
        rows = database.execute("SELECT id, packed_report FROM optimizer_plan WHERE purpose = 'portfolio'")
        reports = {str(pk): json.loads(zlib.decompress(packed))["report"] for pk, packed in rows}
    if source == "backup":
        sireweb("restore", backup, env=env)
    else:
        first.replace(tmp_path / "site" / "sireweb.sqlite3")
        sireweb("migrate", env=env)
    state, *season = sireweb("shell", "-v0", "-c", STATE_OF_THE_PLANS + A_SEASON, env=env).stdout.splitlines()
    now = json.loads(state)
    assert {pk: (as_far_as(reports[pk], now[pk][0]), now[pk][1]) for pk in now} == {
        pk: (report, []) for pk, report in reports.items()
    }
    assert season == ["20 [] 40", "19 1 0.0 46"]


def as_far_as(old, new):
    """`new` without the keys that later formats add."""
    if isinstance(old, dict):
        return {key: as_far_as(value, new[key]) for key, value in old.items()}
    return [as_far_as(*pair) for pair in zip(old, new, strict=True)] if isinstance(old, list) else new
