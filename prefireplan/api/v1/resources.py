"""One kind of record as the API offers it: how it is listed, filtered and shown."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any, Literal

from django.db.models import Q, QuerySet
from django.http import Http404, HttpRequest
from pydantic import Field, create_model

from calcs.models.base import Record
from prefireplan.api.v1.paging import Id, Paging, Words
from prefireplan.api.v1.schemas import api_fields, reply_schema, values
from prefireplan.core.models import Place


class Listing(Paging):
    retired: bool | None = Field(
        None, description="True lists only retired records, and false none of them."
    )


@dataclass(frozen=True)
class Resource:
    """`filterset` is that of the record's list page, whose search and menus the API shares."""

    path: str
    model: type[Record]
    tag: str
    filterset: Any = None
    added_as_json: bool = True

    @property
    def noun(self) -> str:
        return str(self.model._meta.verbose_name)

    @cached_property
    def reply(self) -> Any:
        return reply_schema(self.model, **self.derived_fields())

    def derived_fields(self) -> dict[str, Any]:
        """What a reply holds besides the record's own fields, as pydantic field definitions."""
        return {}

    def show(self, request: HttpRequest, records: Sequence[Any]) -> list[dict[str, Any]]:
        return [values(request, record) for record in records]

    def changed(self, since: datetime) -> Q:
        return Q(updated_at__gte=since)

    def get(self, pk: int) -> Any:
        found = self.model.objects.filter(pk=pk).first()
        if found is None:
            raise Http404(f"No {self.noun} has the id {pk}.")
        return found

    def listing_schema(self) -> type[Listing]:
        fields: dict[str, Any] = dict.fromkeys(self._links(), (Id | None, None))
        if issubclass(self.model, Place):
            fields["number"] = (Words | None, Field(None, description="Exactly this number."))
        if self.filterset:
            about = str(self.filterset.base_filters["q"].label)
            fields["q"] = (Words | None, Field(None, description=f"{about}, as on the list page."))
        for name, menu in self._menus().items():
            choices: Any = Literal[*(key for key, _ in menu.extra["choices"])]
            fields[name] = (choices | None, None)
        return create_model(f"{self.model.__name__}Listing", __base__=Listing, **fields)

    def select(self, listing: Listing) -> QuerySet[Any]:
        asked = listing.model_dump(exclude_none=True)
        links = [field.name for field in self.model._meta.many_to_many]
        rows: QuerySet[Any] = self.model.objects.prefetch_related(*links)
        if listing.changed_since:
            rows = rows.filter(self.changed(listing.changed_since))
        if listing.retired is not None or not listing.changed_since:
            rows = rows.filter(retired_at__isnull=not listing.retired)
        rows = rows.filter(**{n: asked[n] for n in (*self._links(), "number") if n in asked})
        if self.filterset is None:
            return rows
        filters = self.filterset(queryset=rows)
        for name in self._menus().keys() & asked.keys():
            rows = filters.filters[name].filter(rows, asked[name])
        return filters.search(rows, asked["q"]) if asked.get("q") else rows

    def _links(self) -> list[str]:
        return [field.name for field in api_fields(self.model) if field.many_to_one]

    def _menus(self) -> dict[str, Any]:
        filters = self.filterset.base_filters if self.filterset else {}
        return {name: menu for name, menu in filters.items() if "choices" in menu.extra}
