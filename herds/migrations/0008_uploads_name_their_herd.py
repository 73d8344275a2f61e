from django.apps.registry import Apps
from django.db import migrations
from django.db.models import OuterRef, Subquery


def name_herds(apps: Apps, schema_editor: object) -> None:
    only = apps.get_model("herds", "Herd").objects.filter(producer=OuterRef("producer")).values("pk")[:1]
    apps.get_model("herds", "Upload").objects.update(herd=Subquery(only))


class Migration(migrations.Migration):
    dependencies = [("herds", "0007_several_herds")]

    operations = [migrations.RunPython(name_herds, migrations.RunPython.noop)]
