"""Pump charts, calculated in advance."""

from django.db import models


class PumpChart(models.Model):
    """One FDC's chart, with the fingerprint of the inputs, policy and method behind it."""

    # A plain number, since this app knows nothing of buildings.
    fdc_id = models.BigIntegerField(primary_key=True)
    fingerprint = models.CharField(max_length=64)
    result = models.TextField()

    def __str__(self) -> str:
        return f"Pump chart {self.fdc_id}"
