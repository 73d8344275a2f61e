import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import herds.models.upload


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Herd",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=150)),
                ("cow_count", models.PositiveIntegerField(default=0, editable=False)),
                ("checksum", models.CharField(blank=True, editable=False, max_length=64)),
                ("updated_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                (
                    "generations",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="Leave blank to use every known generation. Fewer generations hide some inbreeding.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="generations of pedigree to use",
                    ),
                ),
                (
                    "use_table",
                    models.BooleanField(
                        default=True,
                        help_text="Matings that the table leaves out are computed from the pedigree.",
                        verbose_name="use the uploaded inbreeding table",
                    ),
                ),
                (
                    "producer",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="herd",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="SireSummary",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=150)),
                ("bull_count", models.PositiveIntegerField(default=0, editable=False)),
                ("candidate_count", models.PositiveIntegerField(default=0, editable=False)),
                ("traits", models.JSONField(default=list, editable=False)),
                ("checksum", models.CharField(blank=True, editable=False, max_length=64)),
                ("prices_checksum", models.CharField(blank=True, editable=False, max_length=64)),
                ("updated_at", models.DateTimeField(default=django.utils.timezone.now, editable=False)),
                ("breeds", models.JSONField(blank=True, default=list)),
                ("studs", models.JSONField(blank=True, default=list)),
                ("statuses", models.JSONField(blank=True, default=list)),
                ("top", models.PositiveIntegerField(blank=True, null=True)),
            ],
            options={
                "verbose_name_plural": "sire summaries",
            },
        ),
        migrations.CreateModel(
            name="ColumnMapping",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("herd", "Herd"),
                            ("sires", "Sire summary"),
                            ("pedigree", "Pedigree"),
                            ("prices", "Price list"),
                            ("inbreeding", "Inbreeding table"),
                        ],
                        max_length=10,
                    ),
                ),
                ("signature", models.CharField(max_length=64)),
                ("headings", models.JSONField()),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("kind", "signature"), name="one_mapping_for_headings")
                ],
            },
        ),
        migrations.CreateModel(
            name="CowList",
            fields=[
                (
                    "herd",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="cow_list",
                        serialize=False,
                        to="herds.herd",
                    ),
                ),
                ("data", models.BinaryField()),
            ],
        ),
        migrations.CreateModel(
            name="SuppliedInbreeding",
            fields=[
                (
                    "herd",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="supplied_inbreeding",
                        serialize=False,
                        to="herds.herd",
                    ),
                ),
                ("file", models.TextField()),
                ("cow_count", models.PositiveIntegerField()),
                ("sire_count", models.PositiveIntegerField()),
                ("checksum", models.CharField(max_length=64)),
                ("updated_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("data", models.BinaryField()),
            ],
        ),
        migrations.CreateModel(
            name="Pedigree",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=150)),
                (
                    "state",
                    models.CharField(
                        choices=[("staged", "Staged"), ("live", "Live"), ("retired", "Retired")],
                        default="staged",
                        max_length=10,
                    ),
                ),
                ("files", models.JSONField(default=list)),
                ("row_count", models.PositiveIntegerField()),
                ("warnings", models.JSONField(default=list)),
                ("checksum", models.CharField(max_length=64)),
                ("updated_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "herd",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="pedigrees",
                        to="herds.herd",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="SireList",
            fields=[
                (
                    "summary",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="sire_list",
                        serialize=False,
                        to="herds.siresummary",
                    ),
                ),
                ("data", models.BinaryField()),
            ],
        ),
        migrations.CreateModel(
            name="Upload",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("new", "Not started"),
                            ("queued", "Waiting"),
                            ("running", "Working"),
                            ("done", "Done"),
                            ("failed", "Failed"),
                            ("cancelled", "Cancelled"),
                        ],
                        db_index=True,
                        default="new",
                        max_length=10,
                    ),
                ),
                (
                    "lane",
                    models.CharField(
                        choices=[("quick", "Quick"), ("heavy", "Heavy")], default="quick", max_length=10
                    ),
                ),
                ("stage", models.CharField(blank=True, max_length=30)),
                ("progress", models.FloatField(blank=True, null=True)),
                ("error", models.TextField(blank=True)),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("claim", models.UUIDField(blank=True, null=True)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("sent_at", models.DateTimeField(blank=True, null=True)),
                ("heartbeat_at", models.DateTimeField(blank=True, null=True)),
                ("finished_at", models.DateTimeField(blank=True, null=True)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("herd", "Herd"),
                            ("sires", "Sire summary"),
                            ("pedigree", "Pedigree"),
                            ("prices", "Price list"),
                            ("inbreeding", "Inbreeding table"),
                        ],
                        max_length=10,
                    ),
                ),
                ("name", models.CharField(blank=True, max_length=150)),
                ("file_names", models.TextField()),
                ("choices", models.JSONField(default=dict)),
                ("confirmed", models.BooleanField(default=False)),
                ("findings", models.JSONField(default=dict)),
                (
                    "producer",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="uploads",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "summary",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="uploads",
                        to="herds.siresummary",
                    ),
                ),
                (
                    "uploader",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="UploadFile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=255)),
                ("content", models.FileField(upload_to=herds.models.upload.generated_name)),
                (
                    "upload",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="files", to="herds.upload"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="PedigreeRow",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("file", models.PositiveSmallIntegerField()),
                ("stem", models.TextField()),
                ("animal", models.TextField()),
                ("sire", models.TextField(blank=True)),
                ("dam", models.TextField(blank=True)),
                ("mgs", models.TextField(blank=True)),
                ("mggs", models.TextField(blank=True)),
                ("birth", models.PositiveIntegerField()),
                ("name", models.TextField(blank=True)),
                ("same_as", models.TextField(blank=True)),
                (
                    "pedigree",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="rows",
                        to="herds.pedigree",
                    ),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["pedigree", "stem"], name="pedigree_row_by_stem")],
            },
        ),
        migrations.CreateModel(
            name="Price",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("sire", models.TextField()),
                ("price", models.FloatField()),
                (
                    "summary",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="prices",
                        to="herds.siresummary",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("summary", "sire"), name="one_price_for_a_bull")
                ],
            },
        ),
    ]
