"""From an uploaded list of discounts to a herd's rules. A worker reads it, as it does every file."""

from pathlib import Path
from tempfile import TemporaryDirectory

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from herds import files
from herds.models import Herd
from jobs.running import JobFailed, Run
from optimizer.models import DiscountUpload, HerdRules
from optimizer.planning.discounts import stud_key


@transaction.atomic
def receive(herd: Herd, file: "UploadedFile[bytes]") -> None:
    DiscountUpload.objects.filter(herd=herd).delete()
    DiscountUpload.objects.create(herd=herd, name=(file.name or "")[-255:], content=file.read()).enqueue()


def read(upload: DiscountUpload, run: Run) -> None:
    run.stage("reading")
    with TemporaryDirectory() as folder:
        path = Path(folder, "discounts")
        path.write_bytes(upload.content)
        try:
            reading = files.read_discounts([files.Source(upload.name, path)])
        except files.InputError as error:
            raise JobFailed(error.message) from error
    studs = {stud_key(tier.stud) for tier in reading.records}
    with transaction.atomic():
        rules = HerdRules.for_update(upload.herd)
        others = [row for row in rules.discounts if stud_key(row[0]) not in studs]
        rules.discounts = sorted([*others, *map(list, reading.records)])
        rules.save()
        warnings = [notice.with_place for notice in reading.warnings]
        run.finish(content=b"", tiers=len(reading.records), warnings=warnings)
