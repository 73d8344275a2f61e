import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("herds", "0001_initial")]

    operations = [
        migrations.RenameField(model_name="uploadfile", old_name="content", new_name="on_disk"),
        migrations.AlterField(
            model_name="uploadfile", name="on_disk", field=models.CharField(blank=True, max_length=100)
        ),
        migrations.AddField(model_name="uploadfile", name="size", field=models.BigIntegerField(null=True)),
        migrations.CreateModel(
            name="UploadPart",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("data", models.BinaryField()),
                (
                    "file",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="parts",
                        to="herds.uploadfile",
                    ),
                ),
            ],
            options={"abstract": False},
        ),
    ]
