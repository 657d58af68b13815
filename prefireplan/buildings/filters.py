"""Filters for lists of buildings."""

import django_filters

from prefireplan.buildings.models import Building
from prefireplan.core.filters import RecordFilter, search_filter
from prefireplan.department.models import Company


class BuildingFilter(RecordFilter):
    q = search_filter("Address, name or number")
    company = django_filters.ModelChoiceFilter(
        label="First due", queryset=Company.objects.all(), empty_label="Any company"
    )

    class Meta:
        model = Building
        fields = ["q", "company"]
