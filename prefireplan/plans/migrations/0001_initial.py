import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("buildings", "0001_initial"),
        ("water", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Plan",
            fields=[
                (
                    "building",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        primary_key=True,
                        related_name="plan",
                        serialize=False,
                        to="buildings.building",
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("submitted", "Waiting for approval"),
                            ("returned", "Sent back"),
                            ("published", "Published"),
                        ],
                        db_index=True,
                        default="draft",
                        max_length=12,
                    ),
                ),
                ("dirty", models.BooleanField(db_index=True, default=True)),
                ("change_count", models.PositiveBigIntegerField(default=0)),
                ("fingerprint", models.CharField(blank=True, max_length=64)),
                ("stamp", models.CharField(blank=True, max_length=100)),
                ("method", models.CharField(blank=True, db_index=True, max_length=20)),
                ("recheck_on", models.DateField(db_index=True, null=True)),
                ("sheet_json", models.TextField(blank=True)),
                ("current_json", models.TextField(blank=True)),
                ("token", models.CharField(blank=True, max_length=16)),
                (
                    "print_changed_at",
                    models.DateTimeField(db_index=True, default=django.utils.timezone.now),
                ),
                ("stale", models.BooleanField(db_index=True, default=False)),
                ("changes", models.JSONField(default=list)),
                ("missing_count", models.PositiveSmallIntegerField(db_index=True, default=0)),
                ("over_limit", models.BooleanField(db_index=True, default=False)),
                ("verdict", models.CharField(blank=True, db_index=True, max_length=10)),
                ("has_notices", models.BooleanField(db_index=True, default=False)),
                ("amendments", models.JSONField(default=list)),
            ],
        ),
        migrations.CreateModel(
            name="Event",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("draft", "Draft"),
                            ("submitted", "Waiting for approval"),
                            ("returned", "Sent back"),
                            ("published", "Published"),
                        ],
                        max_length=12,
                    ),
                ),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("comment", models.TextField(blank=True)),
                (
                    "user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "plan",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="events",
                        to="plans.plan",
                    ),
                ),
            ],
            options={
                "ordering": ["-at", "-id"],
            },
        ),
        migrations.CreateModel(
            name="Revision",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("number", models.PositiveIntegerField()),
                ("published_at", models.DateTimeField(db_index=True)),
                ("review_by", models.DateField(db_index=True)),
                ("changes", models.JSONField(default=list)),
                ("inputs_json", models.TextField()),
                ("sheet_json", models.TextField()),
                ("token", models.CharField(max_length=16)),
                ("pdf", models.FileField(max_length=200, upload_to="")),
                ("pdf_key", models.CharField(max_length=16)),
                (
                    "plan",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="revisions",
                        to="plans.plan",
                    ),
                ),
                (
                    "published_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-number"],
            },
        ),
        migrations.AddField(
            model_name="plan",
            name="revision",
            field=models.OneToOneField(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="plans.revision",
            ),
        ),
        migrations.CreateModel(
            name="Dependence",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("supplies", models.BooleanField()),
                (
                    "hydrant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="dependences",
                        to="water.hydrant",
                    ),
                ),
                (
                    "plan",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="dependences",
                        to="plans.plan",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("plan", "hydrant"), name="depends_once")
                ],
            },
        ),
        migrations.AddConstraint(
            model_name="revision",
            constraint=models.UniqueConstraint(fields=("plan", "number"), name="revision_once"),
        ),
    ]
