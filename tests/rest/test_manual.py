"""The manual's curl commands, against a site with its own web processes and worker."""

import json
import re
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import requests

from herds.models import Insemination
from sireweb.rest import tokens
from tests.farms import animals, queued_plan, survey_with_herd
from tests.servers import clean_env, env_of_tests
from tests.support import program

MANUAL = Path(__file__).resolve().parents[2] / "docs" / "api.md"
RATE = 60


def test_the_manuals_commands_run_and_the_rate_limit_holds_over_all_processes(
    transactional_db, producer, run_jobs, start, tmp_path
):
    program("curl")
    stock = animals()
    bulls = [replace(bull, naab=f"7JE{100 + n}") for n, bull in enumerate(stock.sires)]
    herd = queued_plan(producer, survey_with_herd(producer, replace(stock, sires=bulls))).herd
    run_jobs()
    rows = [f"{cow.id},{cow.sire},{cow.dam},{cow.net_merit}\n" for cow in stock.cows]
    (tmp_path / "herd.csv").write_text("".join(["id,sire,dam,net_merit\n", *rows, "412,,,300\n"]))
    site = start("serve", "--port", 0, "--workers", 1, env=env_of_tests(SIREWEB_API_RATE=RATE))
    secret = tokens.make(producer, "Nightly", producer)

    script = "".join(re.findall(r"```sh\n(.*?)```", MANUAL.read_text(), re.DOTALL))
    env = clean_env(SITE=site.address, TOKEN=secret, HERD=herd.pk, no_proxy="*")
    done = subprocess.run(
        ["sh", "-c", script], cwd=tmp_path, env=env, capture_output=True, text=True, check=False
    )
    got = {path.stem: json.loads(path.read_text()) for path in tmp_path.glob("*.json")}
    assert done.returncode == 0, (done.stderr, got)
    assert [one["id"] for one in got["herds"]["herds"]] == [herd.pk]
    assert (got["plan"]["version"], got["plan"]["out_of_date"], len(got["plan"]["matings"])) == (2, False, 13)
    assert got["locations"]["member"][0]["identifier"] == {"scheme": "sireweb.herd", "id": str(herd.pk)}
    assert {one["animal"]["id"] for one in got["recommendations"]["member"]} == {
        row["cow"] for row in got["plan"]["matings"]
    }
    stored = Insemination.objects.get()
    assert (stored.cow.number, stored.bull) == ("412", bulls[0].id)
    assert got["insemination"]["id"] == got["batch"][0]["id"] == str(stored.pk)

    headers = {"Authorization": f"Bearer {tokens.make(producer, 'Hasty', producer)}"}

    def ask(_):
        with requests.Session() as session:
            session.trust_env = False
            return session.get(f"{site.address}/api/v1/herds", headers=headers).status_code

    with ThreadPoolExecutor(8) as pool:
        assert sorted(pool.map(ask, range(RATE + 10))) == [200] * RATE + [429] * 10
