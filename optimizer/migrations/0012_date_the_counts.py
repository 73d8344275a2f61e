from typing import Any

from django.db import migrations
from django.utils import timezone


def date_counts(apps: Any, schema_editor: Any) -> None:
    """As of the herd's last plan, which they then do not outdate. No breeding is on record before it."""
    alias = schema_editor.connection.alias
    plans = apps.get_model("optimizer", "Plan").objects.using(alias).filter(purpose="portfolio", state="done")
    for rules in apps.get_model("optimizer", "HerdRules").objects.using(alias).all():
        used = plans.filter(herd=rules.herd_id).order_by("pk").values_list("rules", "created_at").last()
        at = used[1] if used and used[0]["in_tank"] == rules.in_tank else timezone.now()
        rules.counted = dict.fromkeys(rules.in_tank, at.isoformat())
        rules.save(update_fields=["counted"])


class Migration(migrations.Migration):
    dependencies = [("optimizer", "0011_the_tank")]
    operations = [migrations.RunPython(date_counts, migrations.RunPython.noop)]
