"""Hazards and contacts."""

from django.db import models

from calcs.fields.numbers import CountField

from .building import Part, line


class Hazard(Part):
    class Special(models.TextChoices):
        WATER = "W", "W: reacts with water"
        OXIDIZER = "OX", "OX: oxidizer"
        ASPHYXIANT = "SA", "SA: simple asphyxiant"

    description = models.CharField(max_length=200, help_text="What it is, and how much.")
    location = line()
    critical = models.BooleanField("can kill a crew: print it first, in bold", default=False)
    health = CountField("health (blue)", high=4)
    flammability = CountField("flammability (red)", high=4)
    instability = CountField("instability (yellow)", high=4)
    special = models.CharField("special (white)", max_length=2, choices=Special, blank=True)

    class Meta:
        ordering = ["-critical", "id"]

    def __str__(self) -> str:
        return self.description


class Contact(Part):
    role = models.CharField(max_length=100, help_text="Such as manager or alarm company.")
    name = models.CharField(max_length=100, blank=True)
    phone = models.CharField(max_length=40, blank=True)
    after_hours_phone = models.CharField("after-hours phone", max_length=40, blank=True)

    def __str__(self) -> str:
        return ", ".join(filter(None, [self.role, self.name]))
