"""Finding a place by address, name or number."""

from typing import Any

from django.db.models import QuerySet

from prefireplan.core.text import fold


def search(queryset: QuerySet[Any], words: str) -> QuerySet[Any]:
    """The places in which each word starts a word of the address, name or number."""
    for word in fold(words).split()[:12]:
        queryset = queryset.filter(search_text__contains=f" {word}")
    return queryset
