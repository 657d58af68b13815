"""A hydrant's rating is looked up from its tests, never copied, so it cannot go stale."""

from collections.abc import Iterable

from django.db.models import OuterRef, QuerySet, Subquery

from prefireplan.water.models import FlowTest, Hydrant


def valid_tests() -> QuerySet[FlowTest]:
    """Tests that count, newest first. An undated one ranks below any with a date."""
    return FlowTest.objects.active().filter(void_reason="")


def with_rating(hydrants: QuerySet[Hydrant]) -> QuerySet[Hydrant]:
    """Adds `rated_gpm` and `tested_on`, which are None for an untested hydrant."""
    latest = valid_tests().filter(hydrant=OuterRef("pk"))
    return hydrants.annotate(
        rated_gpm=Subquery(latest.values("rated_gpm")[:1]),
        tested_on=Subquery(latest.values("tested_on")[:1]),
    )


def latest_tests(hydrant_ids: Iterable[int]) -> dict[int, FlowTest]:
    """The test that rates each of these hydrants, where it has one."""
    latest: dict[int, FlowTest] = {}
    for test in valid_tests().filter(hydrant__in=list(hydrant_ids)):
        latest.setdefault(test.hydrant_id or 0, test)
    return latest
