"""Pages that follow on by id, so that a list can change mid-read without a row being skipped."""

from datetime import UTC, datetime
from typing import Annotated, Any, Generic, TypeVar

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone
from pydantic import AfterValidator, BaseModel, BeforeValidator, Field

T = TypeVar("T")
MAX_ID = 2**63 - 1
Id = Annotated[int, Field(ge=1, le=MAX_ID)]
Words = Annotated[str, Field(max_length=200, pattern=r"^[^\x00]*$")]


def _plus_restored(text: Any) -> Any:
    """A `+` that was not escaped in a URL arrives as a space."""
    return text.replace(" ", "+") if isinstance(text, str) and "T" in text else text


def _in_utc(moment: datetime) -> datetime:
    if not 1900 <= moment.year <= 3000:
        raise ValueError("Check the year")
    return (timezone.make_aware(moment) if moment.tzinfo is None else moment).astimezone(UTC)


Moment = Annotated[datetime, BeforeValidator(_plus_restored), AfterValidator(_in_utc)]


class Paging(BaseModel):
    limit: int = Field(100, ge=1, le=500)
    after: int = Field(0, ge=0, le=MAX_ID, description="The last id of the page before.")
    changed_since: Moment | None = Field(
        None, description="Only what changed at or after this time, retired records included."
    )


class Page(BaseModel, Generic[T]):
    items: list[T]
    next: str | None = Field(description="The next page's address, or null on the last.")


def refuse_unknown(request: HttpRequest, query: BaseModel) -> None:
    """A misspelled filter would otherwise return everything, with no sign of it."""
    known = type(query).model_fields
    if unknown := sorted(request.GET.keys() - known.keys()):
        raise ValidationError({unknown[0]: f"There is no such parameter. Use: {', '.join(known)}."})


def page(request: HttpRequest, rows: QuerySet[Any], paging: Paging) -> tuple[list[Any], str | None]:
    """One page of the rows, and the address of the next."""
    refuse_unknown(request, paging)
    found = list(rows.filter(pk__gt=paging.after).order_by("pk")[: paging.limit + 1])
    if len(found) <= paging.limit:
        return found, None
    query = request.GET.copy()
    query["after"] = str(found[-2].pk)
    return found[:-1], request.build_absolute_uri(f"{request.path}?{query.urlencode()}")
