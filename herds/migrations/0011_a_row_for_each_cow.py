import json
import zlib
from typing import Any

from django.db import migrations


def add_rows(apps: Any, schema_editor: Any) -> None:
    """The lists stay as they are, and so do the checksums that plans compare."""
    alias, cows = schema_editor.connection.alias, apps.get_model("herds", "Cow")
    lists = apps.get_model("herds", "CowList").objects.using(alias)
    for herd, at in list(lists.values_list("herd", "herd__updated_at")):
        rows = []
        for record in json.loads(zlib.decompress(lists.get(herd=herd).data))["records"]:
            status = record.get("status") or record.get("pregnancy", "")
            status, pen = "gone" if status in ("sold", "dead") else status, record.get("pen", "")
            rows.append(
                cows(
                    herd_id=herd,
                    number=record["id"],
                    status=status,
                    status_at=at if status else None,
                    pen=pen,
                )
            )
        cows.objects.using(alias).bulk_create(rows, 500)


def remove_rows(apps: Any, schema_editor: Any) -> None:
    apps.get_model("herds", "Cow").objects.using(schema_editor.connection.alias).delete()


class Migration(migrations.Migration):
    dependencies = [("herds", "0010_cows_and_inseminations")]
    operations = [migrations.RunPython(add_rows, remove_rows)]
