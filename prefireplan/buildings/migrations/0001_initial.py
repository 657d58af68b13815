import django.db.models.deletion
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import calcs.fields.lines
import calcs.fields.numbers
import calcs.fields.rows
import prefireplan.buildings.models.building
import prefireplan.core.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("department", "0001_initial"),
        ("water", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Building",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "updated_at",
                    models.DateTimeField(
                        db_index=True, default=django.utils.timezone.now, editable=False
                    ),
                ),
                (
                    "retired_at",
                    models.DateTimeField(editable=False, null=True, verbose_name="retired"),
                ),
                (
                    "latitude",
                    calcs.fields.numbers.MeasureField(
                        blank=True, high=90, low=-90, null=True, unit="°"
                    ),
                ),
                (
                    "longitude",
                    calcs.fields.numbers.MeasureField(
                        blank=True, high=180, low=-180, null=True, unit="°"
                    ),
                ),
                (
                    "number",
                    models.CharField(
                        blank=True,
                        help_text="Leave empty to take the next one.",
                        max_length=40,
                        unique=True,
                    ),
                ),
                ("address", models.CharField(max_length=200)),
                ("search_text", models.TextField(default="", editable=False)),
                ("street_order", models.CharField(default="", editable=False, max_length=250)),
                ("name", models.CharField(blank=True, max_length=200)),
                (
                    "occupancy",
                    models.CharField(
                        blank=True,
                        help_text="Such as apartments, school or warehouse.",
                        max_length=100,
                    ),
                ),
                (
                    "construction",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("IA", "Type I-A, fire resistive"),
                            ("IB", "Type I-B, fire resistive"),
                            ("IIA", "Type II-A, noncombustible, protected"),
                            ("IIB", "Type II-B, noncombustible, unprotected"),
                            ("IIIA", "Type III-A, ordinary, protected"),
                            ("IIIB", "Type III-B, ordinary, unprotected"),
                            ("IV", "Type IV, heavy timber"),
                            ("VA", "Type V-A, wood frame, protected"),
                            ("VB", "Type V-B, wood frame, unprotected"),
                        ],
                        max_length=4,
                        verbose_name="construction type",
                    ),
                ),
                (
                    "length_ft",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=10000,
                        low=1,
                        null=True,
                        unit="ft",
                        verbose_name="length, side A",
                    ),
                ),
                (
                    "width_ft",
                    calcs.fields.numbers.MeasureField(
                        blank=True, high=10000, low=1, null=True, unit="ft", verbose_name="width"
                    ),
                ),
                (
                    "area_ft2",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        help_text="If not length × width.",
                        high=10000000,
                        low=1,
                        null=True,
                        unit="ft²",
                        verbose_name="area of one floor",
                    ),
                ),
                (
                    "total_area_ft2",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        help_text="If the floors differ.",
                        high=100000000,
                        low=1,
                        null=True,
                        unit="ft²",
                        verbose_name="area of all floors",
                    ),
                ),
                (
                    "floors",
                    calcs.fields.numbers.CountField(
                        blank=True,
                        high=200,
                        low=1,
                        null=True,
                        unit="",
                        verbose_name="floors above grade",
                    ),
                ),
                (
                    "basements",
                    calcs.fields.numbers.CountField(
                        blank=True,
                        high=20,
                        low=0,
                        null=True,
                        unit="",
                        verbose_name="floors below grade",
                    ),
                ),
                (
                    "story_height_ft",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=100,
                        low=6,
                        null=True,
                        unit="ft",
                        verbose_name="story height",
                    ),
                ),
                (
                    "outline",
                    prefireplan.buildings.models.building.OutlineField(blank=True, default=list),
                ),
                ("roof_construction", models.CharField(blank=True, max_length=200)),
                ("floor_construction", models.CharField(blank=True, max_length=200)),
                (
                    "trusses",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("none", "No trusses"),
                            ("roof", "Truss roof"),
                            ("floor", "Truss floors"),
                            ("both", "Truss roof and floors"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "day_occupants",
                    calcs.fields.numbers.CountField(
                        blank=True,
                        high=200000,
                        low=0,
                        null=True,
                        unit="",
                        verbose_name="occupants by day",
                    ),
                ),
                (
                    "night_occupants",
                    calcs.fields.numbers.CountField(
                        blank=True,
                        high=200000,
                        low=0,
                        null=True,
                        unit="",
                        verbose_name="occupants by night",
                    ),
                ),
                (
                    "need_help",
                    models.CharField(
                        blank=True,
                        help_text="How many, and where.",
                        max_length=200,
                        verbose_name="people who need help to leave",
                    ),
                ),
                (
                    "access",
                    models.TextField(
                        blank=True,
                        help_text="Doors, gates, stairs, elevators and roof access.",
                        max_length=2000,
                    ),
                ),
                (
                    "key_box",
                    models.CharField(
                        blank=True,
                        help_text="Where it is. Keep codes out of this field.",
                        max_length=200,
                    ),
                ),
                (
                    "access_codes",
                    models.CharField(
                        blank=True,
                        help_text="Hidden from read-only users.",
                        max_length=200,
                        verbose_name="key-box and gate codes",
                    ),
                ),
                ("alarm_panel", models.CharField(blank=True, max_length=200)),
                ("gas_shutoff", models.CharField(blank=True, max_length=200)),
                ("electric_shutoff", models.CharField(blank=True, max_length=200)),
                ("water_shutoff", models.CharField(blank=True, max_length=200)),
                (
                    "exposure_count",
                    calcs.fields.numbers.CountField(
                        blank=True,
                        high=4,
                        low=0,
                        null=True,
                        unit="",
                        verbose_name="sides with an exposure",
                    ),
                ),
                (
                    "exposures",
                    models.CharField(
                        blank=True,
                        help_text="What stands nearby, and on which side.",
                        max_length=200,
                    ),
                ),
                (
                    "fire_flow_gpm",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        help_text="The fire marshal's figure. Leave empty to have it calculated.",
                        high=50000,
                        low=100,
                        null=True,
                        unit="gpm",
                        verbose_name="needed fire flow",
                    ),
                ),
                (
                    "fire_flow_hours",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=12,
                        low=0.25,
                        null=True,
                        unit="h",
                        verbose_name="for how long",
                    ),
                ),
                (
                    "tactics",
                    models.TextField(blank=True, max_length=20000, verbose_name="tactical notes"),
                ),
                (
                    "company",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="buildings",
                        to="department.company",
                        verbose_name="first-due company",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Contact",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "updated_at",
                    models.DateTimeField(
                        db_index=True, default=django.utils.timezone.now, editable=False
                    ),
                ),
                (
                    "retired_at",
                    models.DateTimeField(editable=False, null=True, verbose_name="retired"),
                ),
                (
                    "role",
                    models.CharField(help_text="Such as manager or alarm company.", max_length=100),
                ),
                ("name", models.CharField(blank=True, max_length=100)),
                ("phone", models.CharField(blank=True, max_length=40)),
                (
                    "after_hours_phone",
                    models.CharField(blank=True, max_length=40, verbose_name="after-hours phone"),
                ),
                (
                    "building",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="%(class)ss",
                        to="buildings.building",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="FDC",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "updated_at",
                    models.DateTimeField(
                        db_index=True, default=django.utils.timezone.now, editable=False
                    ),
                ),
                (
                    "retired_at",
                    models.DateTimeField(editable=False, null=True, verbose_name="retired"),
                ),
                (
                    "latitude",
                    calcs.fields.numbers.MeasureField(
                        blank=True, high=90, low=-90, null=True, unit="°"
                    ),
                ),
                (
                    "longitude",
                    calcs.fields.numbers.MeasureField(
                        blank=True, high=180, low=-180, null=True, unit="°"
                    ),
                ),
                ("in_service", models.BooleanField(default=True)),
                (
                    "out_reason",
                    models.CharField(
                        blank=True, max_length=200, verbose_name="reason out of service"
                    ),
                ),
                (
                    "out_since",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[prefireplan.core.models.not_in_future],
                        verbose_name="out since",
                    ),
                ),
                ("expected_back", models.DateField(blank=True, null=True)),
                (
                    "number",
                    calcs.fields.numbers.CountField(
                        blank=True, high=99, low=1, null=False, unit=""
                    ),
                ),
                (
                    "side",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("A", "A (front)"),
                            ("B", "B (left)"),
                            ("C", "C (rear)"),
                            ("D", "D (right)"),
                        ],
                        max_length=1,
                    ),
                ),
                ("location", models.CharField(blank=True, max_length=200)),
                (
                    "inlets",
                    calcs.fields.numbers.CountField(blank=True, high=12, low=1, null=True, unit=""),
                ),
                (
                    "inlet_in",
                    calcs.fields.numbers.MeasureField(
                        blank=True, high=6, low=1, null=True, unit="in", verbose_name="inlet size"
                    ),
                ),
                (
                    "thread",
                    models.CharField(blank=True, help_text="Such as NH or Storz.", max_length=40),
                ),
                (
                    "posted_psi",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        help_text="From the sign at the FDC.",
                        high=1000,
                        low=10,
                        null=True,
                        unit="psi",
                        verbose_name="posted pressure",
                    ),
                ),
                (
                    "lay_lines",
                    calcs.fields.lines.LinesField(
                        blank=True,
                        default=list,
                        help_text="Such as 2½ + 3, or two 3. Leave empty for a suggestion.",
                        verbose_name="supply lines",
                    ),
                ),
                (
                    "lay_ft",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        help_text="Leave empty to go by the hydrant's distance.",
                        high=5000,
                        low=1,
                        null=True,
                        unit="ft",
                        verbose_name="length of the lay",
                    ),
                ),
                (
                    "last_test_on",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[prefireplan.core.models.not_in_future],
                        verbose_name="last tested",
                    ),
                ),
                (
                    "building",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="%(class)ss",
                        to="buildings.building",
                    ),
                ),
                (
                    "hydrant",
                    models.ForeignKey(
                        blank=True,
                        help_text="Its number. Leave empty to have the best one chosen.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="fdcs",
                        to="water.hydrant",
                        verbose_name="assigned hydrant",
                    ),
                ),
            ],
            options={
                "verbose_name": "FDC",
                "ordering": ["number"],
            },
        ),
        migrations.CreateModel(
            name="FirePump",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "updated_at",
                    models.DateTimeField(
                        db_index=True, default=django.utils.timezone.now, editable=False
                    ),
                ),
                (
                    "retired_at",
                    models.DateTimeField(editable=False, null=True, verbose_name="retired"),
                ),
                ("in_service", models.BooleanField(default=True)),
                (
                    "out_reason",
                    models.CharField(
                        blank=True, max_length=200, verbose_name="reason out of service"
                    ),
                ),
                (
                    "out_since",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[prefireplan.core.models.not_in_future],
                        verbose_name="out since",
                    ),
                ),
                ("expected_back", models.DateField(blank=True, null=True)),
                ("name", models.CharField(blank=True, max_length=60)),
                ("location", models.CharField(blank=True, max_length=200)),
                (
                    "rated_gpm",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=5000,
                        low=25,
                        null=True,
                        unit="gpm",
                        verbose_name="rated flow",
                    ),
                ),
                (
                    "rated_psi",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=600,
                        low=10,
                        null=True,
                        unit="psi",
                        verbose_name="rated net pressure",
                    ),
                ),
                (
                    "curve",
                    calcs.fields.rows.RowsField(
                        blank=True,
                        default=list,
                        help_text="Give churn (0 gpm), the rated flow, and 150% of it.",
                        verbose_name="pump curve",
                    ),
                ),
                (
                    "suction_in",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=36,
                        low=1,
                        null=True,
                        unit="in",
                        help_text="Its inside diameter.",
                        verbose_name="suction pipe",
                    ),
                ),
                (
                    "suction_ft",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=10000,
                        low=0,
                        null=True,
                        unit="ft",
                        verbose_name="its length, with fittings",
                    ),
                ),
                (
                    "suction_c",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        help_text="140 for lined iron, 120 for steel.",
                        high=160,
                        low=40,
                        null=True,
                        unit="",
                        verbose_name="its C factor",
                    ),
                ),
                (
                    "rise_ft",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=2000,
                        low=-500,
                        null=True,
                        unit="ft",
                        verbose_name="rise from the test gauge",
                    ),
                ),
                (
                    "demand_gpm",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=10000,
                        low=1,
                        null=True,
                        unit="gpm",
                        verbose_name="sprinkler demand",
                    ),
                ),
                (
                    "demand_psi",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=1000,
                        low=1,
                        null=True,
                        unit="psi",
                        verbose_name="demand at the pump",
                    ),
                ),
                (
                    "hose_gpm",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=5000,
                        low=0,
                        null=True,
                        unit="gpm",
                        help_text="Inside and outside together.",
                        verbose_name="hose allowance",
                    ),
                ),
                (
                    "hose_arrangement",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("inside_hose", "Inside hose stations; hydrants are before the pump"),
                            ("hydrants_downstream", "Hydrants are fed by the pump"),
                            ("no_hose", "No hose connections"),
                            ("hydrants_upstream", "No inside hose; hydrants are before the pump"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "hose_stations",
                    calcs.fields.numbers.CountField(
                        blank=True,
                        help_text="Up to two count, at 50 gpm each.",
                        high=2,
                        low=1,
                        null=True,
                        unit="",
                        verbose_name="inside hose stations",
                    ),
                ),
                (
                    "high_static_psi",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=1000,
                        low=1,
                        null=True,
                        unit="psi",
                        verbose_name="highest static pressure",
                    ),
                ),
                (
                    "allowance_psi",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        help_text="Taken off the test's pressures.",
                        high=200,
                        low=0,
                        null=True,
                        unit="psi",
                        verbose_name="worst-case allowance",
                    ),
                ),
                (
                    "last_test_on",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[prefireplan.core.models.not_in_future],
                        verbose_name="last tested",
                    ),
                ),
                (
                    "building",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="%(class)ss",
                        to="buildings.building",
                    ),
                ),
                (
                    "flow_test",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="fire_pumps",
                        to="water.flowtest",
                        verbose_name="flow test of its supply",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Hazard",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "updated_at",
                    models.DateTimeField(
                        db_index=True, default=django.utils.timezone.now, editable=False
                    ),
                ),
                (
                    "retired_at",
                    models.DateTimeField(editable=False, null=True, verbose_name="retired"),
                ),
                (
                    "description",
                    models.CharField(help_text="What it is, and how much.", max_length=200),
                ),
                ("location", models.CharField(blank=True, max_length=200)),
                (
                    "critical",
                    models.BooleanField(
                        default=False, verbose_name="can kill a crew: print it first, in bold"
                    ),
                ),
                (
                    "health",
                    calcs.fields.numbers.CountField(
                        blank=True, high=4, low=0, null=True, unit="", verbose_name="health (blue)"
                    ),
                ),
                (
                    "flammability",
                    calcs.fields.numbers.CountField(
                        blank=True,
                        high=4,
                        low=0,
                        null=True,
                        unit="",
                        verbose_name="flammability (red)",
                    ),
                ),
                (
                    "instability",
                    calcs.fields.numbers.CountField(
                        blank=True,
                        high=4,
                        low=0,
                        null=True,
                        unit="",
                        verbose_name="instability (yellow)",
                    ),
                ),
                (
                    "special",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("W", "W: reacts with water"),
                            ("OX", "OX: oxidizer"),
                            ("SA", "SA: simple asphyxiant"),
                        ],
                        max_length=2,
                        verbose_name="special (white)",
                    ),
                ),
                (
                    "building",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="%(class)ss",
                        to="buildings.building",
                    ),
                ),
            ],
            options={
                "ordering": ["-critical", "id"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalBuilding",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "updated_at",
                    models.DateTimeField(
                        db_index=True, default=django.utils.timezone.now, editable=False
                    ),
                ),
                (
                    "retired_at",
                    models.DateTimeField(editable=False, null=True, verbose_name="retired"),
                ),
                (
                    "latitude",
                    calcs.fields.numbers.MeasureField(
                        blank=True, high=90, low=-90, null=True, unit="°"
                    ),
                ),
                (
                    "longitude",
                    calcs.fields.numbers.MeasureField(
                        blank=True, high=180, low=-180, null=True, unit="°"
                    ),
                ),
                (
                    "number",
                    models.CharField(
                        blank=True,
                        db_index=True,
                        help_text="Leave empty to take the next one.",
                        max_length=40,
                    ),
                ),
                ("address", models.CharField(max_length=200)),
                ("search_text", models.TextField(default="", editable=False)),
                ("street_order", models.CharField(default="", editable=False, max_length=250)),
                ("name", models.CharField(blank=True, max_length=200)),
                (
                    "occupancy",
                    models.CharField(
                        blank=True,
                        help_text="Such as apartments, school or warehouse.",
                        max_length=100,
                    ),
                ),
                (
                    "construction",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("IA", "Type I-A, fire resistive"),
                            ("IB", "Type I-B, fire resistive"),
                            ("IIA", "Type II-A, noncombustible, protected"),
                            ("IIB", "Type II-B, noncombustible, unprotected"),
                            ("IIIA", "Type III-A, ordinary, protected"),
                            ("IIIB", "Type III-B, ordinary, unprotected"),
                            ("IV", "Type IV, heavy timber"),
                            ("VA", "Type V-A, wood frame, protected"),
                            ("VB", "Type V-B, wood frame, unprotected"),
                        ],
                        max_length=4,
                        verbose_name="construction type",
                    ),
                ),
                (
                    "length_ft",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=10000,
                        low=1,
                        null=True,
                        unit="ft",
                        verbose_name="length, side A",
                    ),
                ),
                (
                    "width_ft",
                    calcs.fields.numbers.MeasureField(
                        blank=True, high=10000, low=1, null=True, unit="ft", verbose_name="width"
                    ),
                ),
                (
                    "area_ft2",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        help_text="If not length × width.",
                        high=10000000,
                        low=1,
                        null=True,
                        unit="ft²",
                        verbose_name="area of one floor",
                    ),
                ),
                (
                    "total_area_ft2",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        help_text="If the floors differ.",
                        high=100000000,
                        low=1,
                        null=True,
                        unit="ft²",
                        verbose_name="area of all floors",
                    ),
                ),
                (
                    "floors",
                    calcs.fields.numbers.CountField(
                        blank=True,
                        high=200,
                        low=1,
                        null=True,
                        unit="",
                        verbose_name="floors above grade",
                    ),
                ),
                (
                    "basements",
                    calcs.fields.numbers.CountField(
                        blank=True,
                        high=20,
                        low=0,
                        null=True,
                        unit="",
                        verbose_name="floors below grade",
                    ),
                ),
                (
                    "story_height_ft",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=100,
                        low=6,
                        null=True,
                        unit="ft",
                        verbose_name="story height",
                    ),
                ),
                (
                    "outline",
                    prefireplan.buildings.models.building.OutlineField(blank=True, default=list),
                ),
                ("roof_construction", models.CharField(blank=True, max_length=200)),
                ("floor_construction", models.CharField(blank=True, max_length=200)),
                (
                    "trusses",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("none", "No trusses"),
                            ("roof", "Truss roof"),
                            ("floor", "Truss floors"),
                            ("both", "Truss roof and floors"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "day_occupants",
                    calcs.fields.numbers.CountField(
                        blank=True,
                        high=200000,
                        low=0,
                        null=True,
                        unit="",
                        verbose_name="occupants by day",
                    ),
                ),
                (
                    "night_occupants",
                    calcs.fields.numbers.CountField(
                        blank=True,
                        high=200000,
                        low=0,
                        null=True,
                        unit="",
                        verbose_name="occupants by night",
                    ),
                ),
                (
                    "need_help",
                    models.CharField(
                        blank=True,
                        help_text="How many, and where.",
                        max_length=200,
                        verbose_name="people who need help to leave",
                    ),
                ),
                (
                    "access",
                    models.TextField(
                        blank=True,
                        help_text="Doors, gates, stairs, elevators and roof access.",
                        max_length=2000,
                    ),
                ),
                (
                    "key_box",
                    models.CharField(
                        blank=True,
                        help_text="Where it is. Keep codes out of this field.",
                        max_length=200,
                    ),
                ),
                (
                    "access_codes",
                    models.CharField(
                        blank=True,
                        help_text="Hidden from read-only users.",
                        max_length=200,
                        verbose_name="key-box and gate codes",
                    ),
                ),
                ("alarm_panel", models.CharField(blank=True, max_length=200)),
                ("gas_shutoff", models.CharField(blank=True, max_length=200)),
                ("electric_shutoff", models.CharField(blank=True, max_length=200)),
                ("water_shutoff", models.CharField(blank=True, max_length=200)),
                (
                    "exposure_count",
                    calcs.fields.numbers.CountField(
                        blank=True,
                        high=4,
                        low=0,
                        null=True,
                        unit="",
                        verbose_name="sides with an exposure",
                    ),
                ),
                (
                    "exposures",
                    models.CharField(
                        blank=True,
                        help_text="What stands nearby, and on which side.",
                        max_length=200,
                    ),
                ),
                (
                    "fire_flow_gpm",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        help_text="The fire marshal's figure. Leave empty to have it calculated.",
                        high=50000,
                        low=100,
                        null=True,
                        unit="gpm",
                        verbose_name="needed fire flow",
                    ),
                ),
                (
                    "fire_flow_hours",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=12,
                        low=0.25,
                        null=True,
                        unit="h",
                        verbose_name="for how long",
                    ),
                ),
                (
                    "tactics",
                    models.TextField(blank=True, max_length=20000, verbose_name="tactical notes"),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "company",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="department.company",
                        verbose_name="first-due company",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical building",
                "verbose_name_plural": "historical buildings",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalContact",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "updated_at",
                    models.DateTimeField(
                        db_index=True, default=django.utils.timezone.now, editable=False
                    ),
                ),
                (
                    "retired_at",
                    models.DateTimeField(editable=False, null=True, verbose_name="retired"),
                ),
                (
                    "role",
                    models.CharField(help_text="Such as manager or alarm company.", max_length=100),
                ),
                ("name", models.CharField(blank=True, max_length=100)),
                ("phone", models.CharField(blank=True, max_length=40)),
                (
                    "after_hours_phone",
                    models.CharField(blank=True, max_length=40, verbose_name="after-hours phone"),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "building",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="buildings.building",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical contact",
                "verbose_name_plural": "historical contacts",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalFDC",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "updated_at",
                    models.DateTimeField(
                        db_index=True, default=django.utils.timezone.now, editable=False
                    ),
                ),
                (
                    "retired_at",
                    models.DateTimeField(editable=False, null=True, verbose_name="retired"),
                ),
                (
                    "latitude",
                    calcs.fields.numbers.MeasureField(
                        blank=True, high=90, low=-90, null=True, unit="°"
                    ),
                ),
                (
                    "longitude",
                    calcs.fields.numbers.MeasureField(
                        blank=True, high=180, low=-180, null=True, unit="°"
                    ),
                ),
                ("in_service", models.BooleanField(default=True)),
                (
                    "out_reason",
                    models.CharField(
                        blank=True, max_length=200, verbose_name="reason out of service"
                    ),
                ),
                (
                    "out_since",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[prefireplan.core.models.not_in_future],
                        verbose_name="out since",
                    ),
                ),
                ("expected_back", models.DateField(blank=True, null=True)),
                (
                    "number",
                    calcs.fields.numbers.CountField(
                        blank=True, high=99, low=1, null=False, unit=""
                    ),
                ),
                (
                    "side",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("A", "A (front)"),
                            ("B", "B (left)"),
                            ("C", "C (rear)"),
                            ("D", "D (right)"),
                        ],
                        max_length=1,
                    ),
                ),
                ("location", models.CharField(blank=True, max_length=200)),
                (
                    "inlets",
                    calcs.fields.numbers.CountField(blank=True, high=12, low=1, null=True, unit=""),
                ),
                (
                    "inlet_in",
                    calcs.fields.numbers.MeasureField(
                        blank=True, high=6, low=1, null=True, unit="in", verbose_name="inlet size"
                    ),
                ),
                (
                    "thread",
                    models.CharField(blank=True, help_text="Such as NH or Storz.", max_length=40),
                ),
                (
                    "posted_psi",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        help_text="From the sign at the FDC.",
                        high=1000,
                        low=10,
                        null=True,
                        unit="psi",
                        verbose_name="posted pressure",
                    ),
                ),
                (
                    "lay_lines",
                    calcs.fields.lines.LinesField(
                        blank=True,
                        default=list,
                        help_text="Such as 2½ + 3, or two 3. Leave empty for a suggestion.",
                        verbose_name="supply lines",
                    ),
                ),
                (
                    "lay_ft",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        help_text="Leave empty to go by the hydrant's distance.",
                        high=5000,
                        low=1,
                        null=True,
                        unit="ft",
                        verbose_name="length of the lay",
                    ),
                ),
                (
                    "last_test_on",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[prefireplan.core.models.not_in_future],
                        verbose_name="last tested",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "building",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="buildings.building",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "hydrant",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        help_text="Its number. Leave empty to have the best one chosen.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="water.hydrant",
                        verbose_name="assigned hydrant",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical FDC",
                "verbose_name_plural": "historical FDCs",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalFirePump",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "updated_at",
                    models.DateTimeField(
                        db_index=True, default=django.utils.timezone.now, editable=False
                    ),
                ),
                (
                    "retired_at",
                    models.DateTimeField(editable=False, null=True, verbose_name="retired"),
                ),
                ("in_service", models.BooleanField(default=True)),
                (
                    "out_reason",
                    models.CharField(
                        blank=True, max_length=200, verbose_name="reason out of service"
                    ),
                ),
                (
                    "out_since",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[prefireplan.core.models.not_in_future],
                        verbose_name="out since",
                    ),
                ),
                ("expected_back", models.DateField(blank=True, null=True)),
                ("name", models.CharField(blank=True, max_length=60)),
                ("location", models.CharField(blank=True, max_length=200)),
                (
                    "rated_gpm",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=5000,
                        low=25,
                        null=True,
                        unit="gpm",
                        verbose_name="rated flow",
                    ),
                ),
                (
                    "rated_psi",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=600,
                        low=10,
                        null=True,
                        unit="psi",
                        verbose_name="rated net pressure",
                    ),
                ),
                (
                    "curve",
                    calcs.fields.rows.RowsField(
                        blank=True,
                        default=list,
                        help_text="Give churn (0 gpm), the rated flow, and 150% of it.",
                        verbose_name="pump curve",
                    ),
                ),
                (
                    "suction_in",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=36,
                        low=1,
                        null=True,
                        unit="in",
                        help_text="Its inside diameter.",
                        verbose_name="suction pipe",
                    ),
                ),
                (
                    "suction_ft",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=10000,
                        low=0,
                        null=True,
                        unit="ft",
                        verbose_name="its length, with fittings",
                    ),
                ),
                (
                    "suction_c",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        help_text="140 for lined iron, 120 for steel.",
                        high=160,
                        low=40,
                        null=True,
                        unit="",
                        verbose_name="its C factor",
                    ),
                ),
                (
                    "rise_ft",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=2000,
                        low=-500,
                        null=True,
                        unit="ft",
                        verbose_name="rise from the test gauge",
                    ),
                ),
                (
                    "demand_gpm",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=10000,
                        low=1,
                        null=True,
                        unit="gpm",
                        verbose_name="sprinkler demand",
                    ),
                ),
                (
                    "demand_psi",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=1000,
                        low=1,
                        null=True,
                        unit="psi",
                        verbose_name="demand at the pump",
                    ),
                ),
                (
                    "hose_gpm",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=5000,
                        low=0,
                        null=True,
                        unit="gpm",
                        help_text="Inside and outside together.",
                        verbose_name="hose allowance",
                    ),
                ),
                (
                    "hose_arrangement",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("inside_hose", "Inside hose stations; hydrants are before the pump"),
                            ("hydrants_downstream", "Hydrants are fed by the pump"),
                            ("no_hose", "No hose connections"),
                            ("hydrants_upstream", "No inside hose; hydrants are before the pump"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "hose_stations",
                    calcs.fields.numbers.CountField(
                        blank=True,
                        help_text="Up to two count, at 50 gpm each.",
                        high=2,
                        low=1,
                        null=True,
                        unit="",
                        verbose_name="inside hose stations",
                    ),
                ),
                (
                    "high_static_psi",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=1000,
                        low=1,
                        null=True,
                        unit="psi",
                        verbose_name="highest static pressure",
                    ),
                ),
                (
                    "allowance_psi",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        help_text="Taken off the test's pressures.",
                        high=200,
                        low=0,
                        null=True,
                        unit="psi",
                        verbose_name="worst-case allowance",
                    ),
                ),
                (
                    "last_test_on",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[prefireplan.core.models.not_in_future],
                        verbose_name="last tested",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "building",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="buildings.building",
                    ),
                ),
                (
                    "flow_test",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="water.flowtest",
                        verbose_name="flow test of its supply",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical fire pump",
                "verbose_name_plural": "historical fire pumps",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalHazard",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "updated_at",
                    models.DateTimeField(
                        db_index=True, default=django.utils.timezone.now, editable=False
                    ),
                ),
                (
                    "retired_at",
                    models.DateTimeField(editable=False, null=True, verbose_name="retired"),
                ),
                (
                    "description",
                    models.CharField(help_text="What it is, and how much.", max_length=200),
                ),
                ("location", models.CharField(blank=True, max_length=200)),
                (
                    "critical",
                    models.BooleanField(
                        default=False, verbose_name="can kill a crew: print it first, in bold"
                    ),
                ),
                (
                    "health",
                    calcs.fields.numbers.CountField(
                        blank=True, high=4, low=0, null=True, unit="", verbose_name="health (blue)"
                    ),
                ),
                (
                    "flammability",
                    calcs.fields.numbers.CountField(
                        blank=True,
                        high=4,
                        low=0,
                        null=True,
                        unit="",
                        verbose_name="flammability (red)",
                    ),
                ),
                (
                    "instability",
                    calcs.fields.numbers.CountField(
                        blank=True,
                        high=4,
                        low=0,
                        null=True,
                        unit="",
                        verbose_name="instability (yellow)",
                    ),
                ),
                (
                    "special",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("W", "W: reacts with water"),
                            ("OX", "OX: oxidizer"),
                            ("SA", "SA: simple asphyxiant"),
                        ],
                        max_length=2,
                        verbose_name="special (white)",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "building",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="buildings.building",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical hazard",
                "verbose_name_plural": "historical hazards",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalHoseLay",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "updated_at",
                    models.DateTimeField(
                        db_index=True, default=django.utils.timezone.now, editable=False
                    ),
                ),
                (
                    "retired_at",
                    models.DateTimeField(editable=False, null=True, verbose_name="retired"),
                ),
                (
                    "name",
                    models.CharField(
                        help_text="Such as courtyard stretch, side C.", max_length=120
                    ),
                ),
                (
                    "supply_lines",
                    calcs.fields.lines.LinesField(
                        blank=True,
                        default=list,
                        help_text="Such as 3, or two 2½. Empty for a direct line.",
                        verbose_name="leader or supply lines",
                    ),
                ),
                (
                    "supply_ft",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=5000,
                        low=1,
                        null=True,
                        unit="ft",
                        verbose_name="their length",
                    ),
                ),
                ("attack", calcs.fields.rows.RowsField(default=list, verbose_name="attack lines")),
                (
                    "master_stream",
                    models.BooleanField(default=False, verbose_name="feeds a master stream device"),
                ),
                (
                    "floor",
                    calcs.fields.numbers.CountField(
                        blank=True,
                        help_text="Empty for no elevation.",
                        high=201,
                        low=-20,
                        null=True,
                        unit="floor",
                        verbose_name="fire floor",
                    ),
                ),
                (
                    "rise_ft",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        help_text="It replaces the floor.",
                        high=2000,
                        low=-500,
                        null=True,
                        unit="ft",
                        verbose_name="or measured rise",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "building",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="buildings.building",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical hose lay",
                "verbose_name_plural": "historical hose lays",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalHydrantLink",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "updated_at",
                    models.DateTimeField(
                        db_index=True, default=django.utils.timezone.now, editable=False
                    ),
                ),
                (
                    "retired_at",
                    models.DateTimeField(editable=False, null=True, verbose_name="retired"),
                ),
                (
                    "measured_ft",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        help_text="As the hose would run. It replaces the straight line.",
                        high=20000,
                        low=1,
                        null=True,
                        unit="ft",
                        verbose_name="measured hose lay",
                    ),
                ),
                (
                    "shares_supply",
                    models.BooleanField(
                        default=False,
                        help_text="Pumping from it would rob the sprinklers, so it is not recommended.",
                        verbose_name="shares the building's own supply",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "building",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="buildings.building",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "hydrant",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="water.hydrant",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical hydrant note",
                "verbose_name_plural": "historical hydrant notes",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSprinkler",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "updated_at",
                    models.DateTimeField(
                        db_index=True, default=django.utils.timezone.now, editable=False
                    ),
                ),
                (
                    "retired_at",
                    models.DateTimeField(editable=False, null=True, verbose_name="retired"),
                ),
                ("in_service", models.BooleanField(default=True)),
                (
                    "out_reason",
                    models.CharField(
                        blank=True, max_length=200, verbose_name="reason out of service"
                    ),
                ),
                (
                    "out_since",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[prefireplan.core.models.not_in_future],
                        verbose_name="out since",
                    ),
                ),
                ("expected_back", models.DateField(blank=True, null=True)),
                (
                    "name",
                    models.CharField(
                        blank=True,
                        help_text="Such as high zone or garage.",
                        max_length=60,
                        verbose_name="name or zone",
                    ),
                ),
                (
                    "lowest_floor",
                    calcs.fields.numbers.CountField(
                        blank=True,
                        help_text="Empty for the lowest. B1 is a basement.",
                        high=201,
                        low=-20,
                        null=True,
                        unit="floor",
                        verbose_name="lowest floor served",
                    ),
                ),
                (
                    "highest_floor",
                    calcs.fields.numbers.CountField(
                        blank=True,
                        help_text="Empty for the top.",
                        high=201,
                        low=-20,
                        null=True,
                        unit="floor",
                        verbose_name="highest floor served",
                    ),
                ),
                (
                    "standing_psi",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        help_text="On its gauge, with nothing flowing.",
                        high=1000,
                        low=0,
                        null=True,
                        unit="psi",
                        verbose_name="standing pressure",
                    ),
                ),
                (
                    "rated_psi",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        help_text="Of its weakest part. No pump order goes above this.",
                        high=1000,
                        low=25,
                        null=True,
                        unit="psi",
                        verbose_name="maximum rated pressure",
                    ),
                ),
                (
                    "last_test_on",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[prefireplan.core.models.not_in_future],
                        verbose_name="last tested",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("wet", "Wet"),
                            ("dry", "Dry"),
                            ("preaction", "Preaction"),
                            ("deluge", "Deluge"),
                        ],
                        max_length=20,
                        verbose_name="type",
                    ),
                ),
                (
                    "standard",
                    models.CharField(
                        blank=True,
                        choices=[("13", "NFPA 13"), ("13R", "NFPA 13R"), ("13D", "NFPA 13D")],
                        max_length=4,
                    ),
                ),
                (
                    "coverage",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("full", "Throughout its floors"),
                            ("partial", "Part of its floors"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "head_psi",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=175,
                        low=7,
                        null=True,
                        unit="psi",
                        verbose_name="head pressure",
                    ),
                ),
                (
                    "k_factor",
                    calcs.fields.numbers.MeasureField(
                        blank=True, high=40, low=1, null=True, unit="", verbose_name="K-factor"
                    ),
                ),
                (
                    "head_count",
                    calcs.fields.numbers.CountField(
                        blank=True,
                        high=100000,
                        low=1,
                        null=True,
                        unit="",
                        verbose_name="heads on one floor",
                    ),
                ),
                (
                    "placard_gpm",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=10000,
                        low=1,
                        null=True,
                        unit="gpm",
                        verbose_name="placard flow",
                    ),
                ),
                (
                    "placard_psi",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=500,
                        low=1,
                        null=True,
                        unit="psi",
                        verbose_name="placard pressure",
                    ),
                ),
                (
                    "hose_allowance_gpm",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=2000,
                        low=0,
                        null=True,
                        unit="gpm",
                        verbose_name="hose allowance",
                    ),
                ),
                (
                    "control_valves",
                    models.CharField(blank=True, help_text="Where they are.", max_length=200),
                ),
                (
                    "has_fire_pump",
                    models.BooleanField(default=False, verbose_name="has its own fire pump"),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "building",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="buildings.building",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical sprinkler system",
                "verbose_name_plural": "historical sprinkler systems",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalStandpipe",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "updated_at",
                    models.DateTimeField(
                        db_index=True, default=django.utils.timezone.now, editable=False
                    ),
                ),
                (
                    "retired_at",
                    models.DateTimeField(editable=False, null=True, verbose_name="retired"),
                ),
                ("in_service", models.BooleanField(default=True)),
                (
                    "out_reason",
                    models.CharField(
                        blank=True, max_length=200, verbose_name="reason out of service"
                    ),
                ),
                (
                    "out_since",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[prefireplan.core.models.not_in_future],
                        verbose_name="out since",
                    ),
                ),
                ("expected_back", models.DateField(blank=True, null=True)),
                (
                    "name",
                    models.CharField(
                        blank=True,
                        help_text="Such as high zone or garage.",
                        max_length=60,
                        verbose_name="name or zone",
                    ),
                ),
                (
                    "lowest_floor",
                    calcs.fields.numbers.CountField(
                        blank=True,
                        help_text="Empty for the lowest. B1 is a basement.",
                        high=201,
                        low=-20,
                        null=True,
                        unit="floor",
                        verbose_name="lowest floor served",
                    ),
                ),
                (
                    "highest_floor",
                    calcs.fields.numbers.CountField(
                        blank=True,
                        help_text="Empty for the top.",
                        high=201,
                        low=-20,
                        null=True,
                        unit="floor",
                        verbose_name="highest floor served",
                    ),
                ),
                (
                    "standing_psi",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        help_text="On its gauge, with nothing flowing.",
                        high=1000,
                        low=0,
                        null=True,
                        unit="psi",
                        verbose_name="standing pressure",
                    ),
                ),
                (
                    "rated_psi",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        help_text="Of its weakest part. No pump order goes above this.",
                        high=1000,
                        low=25,
                        null=True,
                        unit="psi",
                        verbose_name="maximum rated pressure",
                    ),
                ),
                (
                    "last_test_on",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[prefireplan.core.models.not_in_future],
                        verbose_name="last tested",
                    ),
                ),
                (
                    "standpipe_class",
                    models.CharField(
                        blank=True,
                        choices=[("I", "Class I"), ("II", "Class II"), ("III", "Class III")],
                        max_length=3,
                        verbose_name="class",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("wet", "Wet"),
                            ("manual_wet", "Manual wet"),
                            ("manual_dry", "Manual dry"),
                            ("automatic_dry", "Automatic dry"),
                            ("semi_automatic_dry", "Semi-automatic dry"),
                        ],
                        max_length=20,
                        verbose_name="type",
                    ),
                ),
                (
                    "risers",
                    calcs.fields.numbers.CountField(blank=True, high=50, low=1, null=True, unit=""),
                ),
                (
                    "riser_in",
                    calcs.fields.numbers.MeasureField(
                        blank=True, high=16, low=1, null=True, unit="in", verbose_name="riser size"
                    ),
                ),
                (
                    "installed_year",
                    calcs.fields.numbers.CountField(
                        blank=True,
                        high=2200,
                        low=1850,
                        null=True,
                        unit="year",
                        verbose_name="year installed",
                    ),
                ),
                (
                    "outlets",
                    models.CharField(
                        blank=True,
                        help_text="Such as stairs 1 and 2, each landing.",
                        max_length=200,
                        verbose_name="outlet locations",
                    ),
                ),
                (
                    "reach_ft",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=2000,
                        low=0,
                        null=True,
                        unit="ft",
                        verbose_name="farthest point from an outlet",
                    ),
                ),
                (
                    "hazard",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("light", "Light"),
                            ("ordinary_1", "Ordinary, group 1"),
                            ("ordinary_2", "Ordinary, group 2"),
                            ("high", "High"),
                        ],
                        help_text="If policy sets the flow by hazard.",
                        max_length=12,
                    ),
                ),
                (
                    "tank_gal",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=100000000,
                        low=1,
                        null=True,
                        unit="gal",
                        verbose_name="tank size",
                    ),
                ),
                (
                    "prv",
                    models.BooleanField(default=False, verbose_name="has pressure-reducing valves"),
                ),
                (
                    "prv_psi",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=400,
                        low=20,
                        null=True,
                        unit="psi",
                        verbose_name="reducing-valve setting",
                    ),
                ),
                (
                    "prv_tested_on",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[prefireplan.core.models.not_in_future],
                        verbose_name="reducing valves last tested",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "building",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="buildings.building",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical standpipe",
                "verbose_name_plural": "historical standpipes",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HoseLay",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "updated_at",
                    models.DateTimeField(
                        db_index=True, default=django.utils.timezone.now, editable=False
                    ),
                ),
                (
                    "retired_at",
                    models.DateTimeField(editable=False, null=True, verbose_name="retired"),
                ),
                (
                    "name",
                    models.CharField(
                        help_text="Such as courtyard stretch, side C.", max_length=120
                    ),
                ),
                (
                    "supply_lines",
                    calcs.fields.lines.LinesField(
                        blank=True,
                        default=list,
                        help_text="Such as 3, or two 2½. Empty for a direct line.",
                        verbose_name="leader or supply lines",
                    ),
                ),
                (
                    "supply_ft",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=5000,
                        low=1,
                        null=True,
                        unit="ft",
                        verbose_name="their length",
                    ),
                ),
                ("attack", calcs.fields.rows.RowsField(default=list, verbose_name="attack lines")),
                (
                    "master_stream",
                    models.BooleanField(default=False, verbose_name="feeds a master stream device"),
                ),
                (
                    "floor",
                    calcs.fields.numbers.CountField(
                        blank=True,
                        help_text="Empty for no elevation.",
                        high=201,
                        low=-20,
                        null=True,
                        unit="floor",
                        verbose_name="fire floor",
                    ),
                ),
                (
                    "rise_ft",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        help_text="It replaces the floor.",
                        high=2000,
                        low=-500,
                        null=True,
                        unit="ft",
                        verbose_name="or measured rise",
                    ),
                ),
                (
                    "building",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="%(class)ss",
                        to="buildings.building",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="HydrantLink",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "updated_at",
                    models.DateTimeField(
                        db_index=True, default=django.utils.timezone.now, editable=False
                    ),
                ),
                (
                    "retired_at",
                    models.DateTimeField(editable=False, null=True, verbose_name="retired"),
                ),
                (
                    "measured_ft",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        help_text="As the hose would run. It replaces the straight line.",
                        high=20000,
                        low=1,
                        null=True,
                        unit="ft",
                        verbose_name="measured hose lay",
                    ),
                ),
                (
                    "shares_supply",
                    models.BooleanField(
                        default=False,
                        help_text="Pumping from it would rob the sprinklers, so it is not recommended.",
                        verbose_name="shares the building's own supply",
                    ),
                ),
                (
                    "building",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="%(class)ss",
                        to="buildings.building",
                    ),
                ),
                (
                    "hydrant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="links",
                        to="water.hydrant",
                    ),
                ),
            ],
            options={
                "verbose_name": "hydrant note",
                "ordering": ["id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Sprinkler",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "updated_at",
                    models.DateTimeField(
                        db_index=True, default=django.utils.timezone.now, editable=False
                    ),
                ),
                (
                    "retired_at",
                    models.DateTimeField(editable=False, null=True, verbose_name="retired"),
                ),
                ("in_service", models.BooleanField(default=True)),
                (
                    "out_reason",
                    models.CharField(
                        blank=True, max_length=200, verbose_name="reason out of service"
                    ),
                ),
                (
                    "out_since",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[prefireplan.core.models.not_in_future],
                        verbose_name="out since",
                    ),
                ),
                ("expected_back", models.DateField(blank=True, null=True)),
                (
                    "name",
                    models.CharField(
                        blank=True,
                        help_text="Such as high zone or garage.",
                        max_length=60,
                        verbose_name="name or zone",
                    ),
                ),
                (
                    "lowest_floor",
                    calcs.fields.numbers.CountField(
                        blank=True,
                        help_text="Empty for the lowest. B1 is a basement.",
                        high=201,
                        low=-20,
                        null=True,
                        unit="floor",
                        verbose_name="lowest floor served",
                    ),
                ),
                (
                    "highest_floor",
                    calcs.fields.numbers.CountField(
                        blank=True,
                        help_text="Empty for the top.",
                        high=201,
                        low=-20,
                        null=True,
                        unit="floor",
                        verbose_name="highest floor served",
                    ),
                ),
                (
                    "standing_psi",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        help_text="On its gauge, with nothing flowing.",
                        high=1000,
                        low=0,
                        null=True,
                        unit="psi",
                        verbose_name="standing pressure",
                    ),
                ),
                (
                    "rated_psi",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        help_text="Of its weakest part. No pump order goes above this.",
                        high=1000,
                        low=25,
                        null=True,
                        unit="psi",
                        verbose_name="maximum rated pressure",
                    ),
                ),
                (
                    "last_test_on",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[prefireplan.core.models.not_in_future],
                        verbose_name="last tested",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("wet", "Wet"),
                            ("dry", "Dry"),
                            ("preaction", "Preaction"),
                            ("deluge", "Deluge"),
                        ],
                        max_length=20,
                        verbose_name="type",
                    ),
                ),
                (
                    "standard",
                    models.CharField(
                        blank=True,
                        choices=[("13", "NFPA 13"), ("13R", "NFPA 13R"), ("13D", "NFPA 13D")],
                        max_length=4,
                    ),
                ),
                (
                    "coverage",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("full", "Throughout its floors"),
                            ("partial", "Part of its floors"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "head_psi",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=175,
                        low=7,
                        null=True,
                        unit="psi",
                        verbose_name="head pressure",
                    ),
                ),
                (
                    "k_factor",
                    calcs.fields.numbers.MeasureField(
                        blank=True, high=40, low=1, null=True, unit="", verbose_name="K-factor"
                    ),
                ),
                (
                    "head_count",
                    calcs.fields.numbers.CountField(
                        blank=True,
                        high=100000,
                        low=1,
                        null=True,
                        unit="",
                        verbose_name="heads on one floor",
                    ),
                ),
                (
                    "placard_gpm",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=10000,
                        low=1,
                        null=True,
                        unit="gpm",
                        verbose_name="placard flow",
                    ),
                ),
                (
                    "placard_psi",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=500,
                        low=1,
                        null=True,
                        unit="psi",
                        verbose_name="placard pressure",
                    ),
                ),
                (
                    "hose_allowance_gpm",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=2000,
                        low=0,
                        null=True,
                        unit="gpm",
                        verbose_name="hose allowance",
                    ),
                ),
                (
                    "control_valves",
                    models.CharField(blank=True, help_text="Where they are.", max_length=200),
                ),
                (
                    "has_fire_pump",
                    models.BooleanField(default=False, verbose_name="has its own fire pump"),
                ),
                (
                    "building",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="%(class)ss",
                        to="buildings.building",
                    ),
                ),
            ],
            options={
                "verbose_name": "sprinkler system",
                "ordering": ["id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="HistoricalFDC_sprinklers",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("m2m_history_id", models.AutoField(primary_key=True, serialize=False)),
                (
                    "fdc",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_tablespace="",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="buildings.fdc",
                    ),
                ),
                (
                    "history",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        to="buildings.historicalfdc",
                    ),
                ),
                (
                    "sprinkler",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_tablespace="",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="buildings.sprinkler",
                    ),
                ),
            ],
            options={
                "verbose_name": "HistoricalFDC_sprinklers",
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.AddField(
            model_name="fdc",
            name="sprinklers",
            field=models.ManyToManyField(
                blank=True,
                related_name="fdcs",
                to="buildings.sprinkler",
                verbose_name="sprinkler systems fed",
            ),
        ),
        migrations.CreateModel(
            name="Standpipe",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "updated_at",
                    models.DateTimeField(
                        db_index=True, default=django.utils.timezone.now, editable=False
                    ),
                ),
                (
                    "retired_at",
                    models.DateTimeField(editable=False, null=True, verbose_name="retired"),
                ),
                ("in_service", models.BooleanField(default=True)),
                (
                    "out_reason",
                    models.CharField(
                        blank=True, max_length=200, verbose_name="reason out of service"
                    ),
                ),
                (
                    "out_since",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[prefireplan.core.models.not_in_future],
                        verbose_name="out since",
                    ),
                ),
                ("expected_back", models.DateField(blank=True, null=True)),
                (
                    "name",
                    models.CharField(
                        blank=True,
                        help_text="Such as high zone or garage.",
                        max_length=60,
                        verbose_name="name or zone",
                    ),
                ),
                (
                    "lowest_floor",
                    calcs.fields.numbers.CountField(
                        blank=True,
                        help_text="Empty for the lowest. B1 is a basement.",
                        high=201,
                        low=-20,
                        null=True,
                        unit="floor",
                        verbose_name="lowest floor served",
                    ),
                ),
                (
                    "highest_floor",
                    calcs.fields.numbers.CountField(
                        blank=True,
                        help_text="Empty for the top.",
                        high=201,
                        low=-20,
                        null=True,
                        unit="floor",
                        verbose_name="highest floor served",
                    ),
                ),
                (
                    "standing_psi",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        help_text="On its gauge, with nothing flowing.",
                        high=1000,
                        low=0,
                        null=True,
                        unit="psi",
                        verbose_name="standing pressure",
                    ),
                ),
                (
                    "rated_psi",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        help_text="Of its weakest part. No pump order goes above this.",
                        high=1000,
                        low=25,
                        null=True,
                        unit="psi",
                        verbose_name="maximum rated pressure",
                    ),
                ),
                (
                    "last_test_on",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[prefireplan.core.models.not_in_future],
                        verbose_name="last tested",
                    ),
                ),
                (
                    "standpipe_class",
                    models.CharField(
                        blank=True,
                        choices=[("I", "Class I"), ("II", "Class II"), ("III", "Class III")],
                        max_length=3,
                        verbose_name="class",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("wet", "Wet"),
                            ("manual_wet", "Manual wet"),
                            ("manual_dry", "Manual dry"),
                            ("automatic_dry", "Automatic dry"),
                            ("semi_automatic_dry", "Semi-automatic dry"),
                        ],
                        max_length=20,
                        verbose_name="type",
                    ),
                ),
                (
                    "risers",
                    calcs.fields.numbers.CountField(blank=True, high=50, low=1, null=True, unit=""),
                ),
                (
                    "riser_in",
                    calcs.fields.numbers.MeasureField(
                        blank=True, high=16, low=1, null=True, unit="in", verbose_name="riser size"
                    ),
                ),
                (
                    "installed_year",
                    calcs.fields.numbers.CountField(
                        blank=True,
                        high=2200,
                        low=1850,
                        null=True,
                        unit="year",
                        verbose_name="year installed",
                    ),
                ),
                (
                    "outlets",
                    models.CharField(
                        blank=True,
                        help_text="Such as stairs 1 and 2, each landing.",
                        max_length=200,
                        verbose_name="outlet locations",
                    ),
                ),
                (
                    "reach_ft",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=2000,
                        low=0,
                        null=True,
                        unit="ft",
                        verbose_name="farthest point from an outlet",
                    ),
                ),
                (
                    "hazard",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("light", "Light"),
                            ("ordinary_1", "Ordinary, group 1"),
                            ("ordinary_2", "Ordinary, group 2"),
                            ("high", "High"),
                        ],
                        help_text="If policy sets the flow by hazard.",
                        max_length=12,
                    ),
                ),
                (
                    "tank_gal",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=100000000,
                        low=1,
                        null=True,
                        unit="gal",
                        verbose_name="tank size",
                    ),
                ),
                (
                    "prv",
                    models.BooleanField(default=False, verbose_name="has pressure-reducing valves"),
                ),
                (
                    "prv_psi",
                    calcs.fields.numbers.MeasureField(
                        blank=True,
                        high=400,
                        low=20,
                        null=True,
                        unit="psi",
                        verbose_name="reducing-valve setting",
                    ),
                ),
                (
                    "prv_tested_on",
                    models.DateField(
                        blank=True,
                        null=True,
                        validators=[prefireplan.core.models.not_in_future],
                        verbose_name="reducing valves last tested",
                    ),
                ),
                (
                    "building",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="%(class)ss",
                        to="buildings.building",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="HistoricalFDC_standpipes",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                ("m2m_history_id", models.AutoField(primary_key=True, serialize=False)),
                (
                    "fdc",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_tablespace="",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="buildings.fdc",
                    ),
                ),
                (
                    "history",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        to="buildings.historicalfdc",
                    ),
                ),
                (
                    "standpipe",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_tablespace="",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="buildings.standpipe",
                    ),
                ),
            ],
            options={
                "verbose_name": "HistoricalFDC_standpipes",
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.AddField(
            model_name="fdc",
            name="standpipes",
            field=models.ManyToManyField(
                blank=True,
                related_name="fdcs",
                to="buildings.standpipe",
                verbose_name="standpipes fed",
            ),
        ),
        migrations.AddIndex(
            model_name="building",
            index=models.Index(
                fields=["latitude", "longitude"], name="buildings_b_latitud_eb7eba_idx"
            ),
        ),
        migrations.AddIndex(
            model_name="building",
            index=models.Index(fields=["street_order"], name="buildings_b_street__16ff5e_idx"),
        ),
        migrations.AddIndex(
            model_name="building",
            index=models.Index(
                fields=["company", "street_order"], name="buildings_b_company_e13ae8_idx"
            ),
        ),
        migrations.AddConstraint(
            model_name="hydrantlink",
            constraint=models.UniqueConstraint(
                condition=models.Q(("retired_at", None)),
                fields=("building", "hydrant"),
                name="hydrant_linked_once",
            ),
        ),
        migrations.AddConstraint(
            model_name="fdc",
            constraint=models.UniqueConstraint(
                condition=models.Q(("retired_at", None)),
                fields=("building", "number"),
                name="fdc_number_once",
            ),
        ),
    ]
