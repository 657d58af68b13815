"""Stations, companies and shifts."""

from django.db import models
from django.urls import reverse

from calcs.models.base import Record


class Unit(Record):
    edit_ability = "manage"

    name = models.CharField(max_length=60, unique=True)

    class Meta:
        abstract = True
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("department:overview")


class Station(Unit):
    address = models.CharField(max_length=200, blank=True)


class Company(Unit):
    station = models.ForeignKey(
        Station, models.PROTECT, null=True, blank=True, related_name="companies"
    )

    class Meta(Unit.Meta):
        verbose_name_plural = "companies"


class Shift(Unit):
    pass
