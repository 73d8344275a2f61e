import io
from datetime import timedelta
from zipfile import ZipFile

import pytest
from django.utils import timezone

from accounts.models import LogEntry
from jobs import parts
from jobs.chores import do_chores
from jobs.models import Download, DownloadPart, State
from optimizer.barn import views
from sireweb import producer_data
from tests.built_once import built_once
from tests.farms import queued_plan

BROWSER = {"Accept": "text/html,*/*"}


@pytest.fixture
@built_once
def plan(producer, run_jobs):
    plan = queued_plan(producer)
    run_jobs()
    return plan


@pytest.fixture(params=["workbook", "export"])
def address(request, plan, producer):
    return {"workbook": f"/plans/{plan.pk}/plan.xlsx", "export": f"/producers/{producer.pk}/export/"}[
        request.param
    ]


@pytest.fixture
def make_large(monkeypatch):
    def lower_the_limits():
        monkeypatch.setattr(views, "LARGE_WORKBOOK", 0)
        monkeypatch.setattr(producer_data, "LARGE_ROWS", 0)
        monkeypatch.setattr(parts, "PART_BYTES", 1000)

    return lower_the_limits


def members(reply):
    """All but those that hold the time or the log."""
    with ZipFile(io.BytesIO(reply.getvalue())) as archive:
        return {
            name: archive.read(name)
            for name in set(archive.namelist()) - {"docProps/core.xml", "account.json"}
        }


def test_a_large_file_is_made_by_a_worker_and_equals_the_one_made_at_once(
    address, make_large, as_user, producer, run_jobs
):
    client = as_user(producer)
    at_once = client.get(address, headers=BROWSER)
    assert not Download.objects.exists()
    make_large()
    (page,) = {client.get(address, headers=BROWSER).url for _ in range(2)}
    assert "Making your file" in client.get(page).text
    run_jobs()
    assert "Save the file" in client.get(page).text
    saved = client.get(f"{page}&save=yes")
    assert members(saved) == members(at_once)
    assert [saved[name] for name in ("Content-Type", "Content-Disposition")] == [
        at_once[name] for name in ("Content-Type", "Content-Disposition")
    ]
    assert LogEntry.objects.filter(text__startswith="Exported").count() == (2 if "export" in address else 0)


def test_a_program_is_told_to_ask_again_while_no_worker_runs(address, make_large, as_user, producer):
    make_large()
    reply = as_user(producer).get(address)
    assert (reply.status_code, reply["Retry-After"]) == (503, "60")


def test_a_file_is_not_given_out_under_another_farms_address(
    address, make_large, as_user, producer, other_producer, run_jobs
):
    make_large()
    as_user(producer).get(address, headers=BROWSER)
    run_jobs()
    query = f"?download={Download.objects.get().pk}&save=yes"
    assert as_user(other_producer).get(address + query).status_code == 404
    own = as_user(other_producer).get(f"/producers/{other_producer.pk}/export/{query}")
    assert set(members(own)) == {"answers.json", "column-mappings.json", "prices-and-candidates.json"}


def test_a_file_goes_after_a_day_or_with_an_erasure(address, make_large, as_user, producer, run_jobs):
    make_large()
    client = as_user(producer)
    page = client.get(address, headers=BROWSER).url
    run_jobs()
    do_chores()
    assert Download.objects.update(created_at=timezone.now() - timedelta(hours=25)) == 1
    do_chores()
    assert "Making your file" in client.get(page, follow=True).text
    run_jobs()
    assert Download.objects.get().state == State.DONE
    producer_data.erase(producer, None)
    assert not DownloadPart.objects.exists()
