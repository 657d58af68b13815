"""Drills, and the scores that people got on them."""

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from prefireplan.department.models import Company

PASS_PERCENT = 70


class Drill(models.Model):
    """It points at cells of pump charts and stores no answer, so that none can go stale."""

    company = models.ForeignKey(Company, models.PROTECT, null=True, related_name="drills")
    made_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    made_at = models.DateTimeField(default=timezone.now)
    # For each question, its `spot` and the `fingerprint` of what it asked.
    questions = models.JSONField()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Drill {self.pk}, {self.company or 'all companies'}"

    def get_absolute_url(self) -> str:
        return reverse("drills:take", args=[self.pk])


class Score(models.Model):
    """One try each, since marking shows the answers."""

    drill = models.ForeignKey(Drill, models.PROTECT, related_name="scores")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="drill_scores")
    taken_at = models.DateTimeField(default=timezone.now)
    # The psi given, or null for none, by the number of each question that counted.
    answers = models.JSONField()
    correct = models.PositiveSmallIntegerField()
    asked = models.PositiveSmallIntegerField()

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(fields=["drill", "user"], name="one_try_each"),
            models.CheckConstraint(
                name="score_within_asked",
                condition=models.Q(asked__gt=0, correct__lte=models.F("asked")),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.user}: {self.correct} of {self.asked}"

    def get_absolute_url(self) -> str:
        return reverse("drills:score", args=[self.pk])

    @property
    def percent(self) -> int:
        """Rounded down, so that a fail never reads as the pass mark."""
        return 100 * self.correct // self.asked

    @property
    def passed(self) -> bool:
        return self.percent >= PASS_PERCENT
