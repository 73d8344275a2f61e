import io
import json
from zipfile import ZipFile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from herds.models import Herd, Upload
from herds.store import store_herd
from herds.uploads import workflow
from optimizer import versions
from optimizer.models import HerdRules
from optimizer.review.status import plan_in_force
from sireweb import producer_data
from surveys.models import Survey
from surveys.responses import submit
from tests.farms import JUDGMENTS, animals, survey_with_herd


@pytest.fixture
def survey(producer):
    return survey_with_herd(producer)


@pytest.fixture
def heifers(producer, survey):
    herd = Herd()
    store_herd(producer, animals().cows[:6], "Heifers", herd=herd)
    return herd


def test_a_program_for_one_herd_reaches_the_first_or_the_one_it_names(producer, other_producer, heifers):
    store_herd(producer, animals().cows[:9])
    store_herd(producer, animals().cows[:4], "Heifers")
    assert [herd.cow_count for herd in producer.herds.order_by("pk")] == [9, 4]
    producer.herd.name = "Home"
    producer.herd.save()
    Herd.objects.update(cow_count=1)
    producer.refresh_from_db()
    assert (producer.herd.name, producer.herd.cow_count) == ("Home", 1)
    assert not hasattr(other_producer, "herd")
    with pytest.raises(Herd.DoesNotExist):
        store_herd(other_producer, animals().cows, herd=heifers)


def test_each_herd_has_its_own_rules_and_versions_from_one_set_of_answers(
    producer, survey, heifers, run_jobs
):
    HerdRules.objects.create(herd=heifers, max_share=1, max_sires=1)
    submit(survey, producer, JUDGMENTS)
    assert plan_in_force(heifers) is None
    run_jobs()
    versions.solve_again(plan_in_force(heifers), producer)
    run_jobs()
    first, second = plan_in_force(producer.herd), plan_in_force(heifers)
    assert (first.version, len(first.report["matings"])) == (1, 12)
    assert (second.version, len(second.report["matings"]), second.bulls) == (2, 6, 1)
    assert first.bulls > 1

    later = Survey.objects.create(title="Later", summary=survey.summary)
    submit(later, producer, JUDGMENTS)
    assert plan_in_force(heifers) == second
    run_jobs()
    assert plan_in_force(heifers).survey == later

    with ZipFile(io.BytesIO(producer_data.export(producer.pk))) as archive:
        assert len(json.loads(archive.read("herd.json"))["cows"]) == 12
        assert len(json.loads(archive.read(f"herd-{heifers.pk}/herd.json"))["cows"]) == 6
        assert archive.read(f"herd-{heifers.pk}/plans/{second.pk}.csv")


def test_a_herd_uploaded_after_the_answers_gets_its_plan(producer, survey, run_jobs):
    submit(survey, producer, JUDGMENTS)
    upload = Upload(kind="herd", producer=producer, new_herd=True)
    rows = "".join(f"{n},{animals().sires[n].id},100\n" for n in range(1, 7))
    workflow.receive(upload, [SimpleUploadedFile("a.csv", f"id,sire,net_merit\n{rows}".encode())])
    run_jobs()
    upload.refresh_from_db()
    workflow.confirm(upload)
    run_jobs()
    upload.refresh_from_db()
    assert (upload.herd.name, producer.herd.cow_count) == (f"{producer} 2", 12)
    assert len(plan_in_force(upload.herd).report["matings"]) == 6
