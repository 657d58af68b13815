"""What officers send back: corrections, and their acknowledgments of plans."""

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from calcs.models.base import Record
from prefireplan.buildings.models import Building
from prefireplan.plans.models import Plan, Revision
from prefireplan.water.models import Hydrant


class Correction(Record):
    """Something found to differ from the records, waiting for prevention staff."""

    building = models.ForeignKey(
        Building, models.PROTECT, null=True, blank=True, related_name="corrections"
    )
    hydrant = models.ForeignKey(
        Hydrant, models.PROTECT, null=True, blank=True, related_name="corrections"
    )
    text = models.TextField("what is wrong or has changed", max_length=2000)
    reported_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    reported_at = models.DateTimeField("reported", default=timezone.now)
    closed_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    closed_at = models.DateTimeField("closed", null=True, blank=True, db_index=True)
    outcome = models.CharField("what was done", max_length=200, blank=True)

    class Meta:
        ordering = ["reported_at", "id"]
        constraints = [
            models.CheckConstraint(
                name="correction_has_one_subject",
                condition=models.Q(building=None, hydrant__isnull=False)
                | models.Q(building__isnull=False, hydrant=None),
            )
        ]

    def __str__(self) -> str:
        return f"correction to {self.subject}"

    def get_absolute_url(self) -> str:
        return reverse("briefing:corrections")

    @property
    def subject(self) -> Building | Hydrant | None:
        return self.building or self.hydrant


class Acknowledgment(models.Model):
    """That a person has reviewed a revision, and when they last did."""

    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="acknowledgments", db_index=False
    )
    plan = models.ForeignKey(Plan, models.PROTECT, related_name="acknowledgments")
    revision = models.ForeignKey(Revision, models.PROTECT, related_name="acknowledgments")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["user", "plan", "revision"], name="acknowledged_once")
        ]

    def __str__(self) -> str:
        return f"{self.user} reviewed {self.revision}"
