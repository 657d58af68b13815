"""Filters for the hydrant and flow test lists."""

from typing import Any

from django.db.models import QuerySet

from prefireplan.core.filters import RecordFilter, search_filter
from prefireplan.core.search import search
from prefireplan.water.models import FlowTest, Hydrant


class HydrantFilter(RecordFilter):
    q = search_filter("Number or address")

    class Meta:
        model = Hydrant
        fields = ["q", "kind"]


class FlowTestFilter(RecordFilter):
    q = search_filter("Hydrant number or address")

    class Meta:
        model = FlowTest
        fields = ["q"]

    def search(self, queryset: QuerySet[Any], words: str) -> QuerySet[Any]:
        return queryset.filter(hydrant__in=search(Hydrant.objects.all(), words))
