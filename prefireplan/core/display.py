"""A record's fields in words, for detail pages, history and conflicts."""

from datetime import date, datetime
from typing import Any

from django.db import models
from django.utils import timezone
from django.utils.text import capfirst


def show_date(day: date) -> str:
    return f"{day:%b} {day.day}, {day.year}"


def field_label(field: Any) -> str:
    return str(capfirst(field.verbose_name))


def show_value(field: Any, value: Any) -> str:
    """The value in words, or an empty string where there is none."""
    if value is None or value in ("", [], {}):
        return ""
    if field.choices:
        return str(dict(field.flatchoices).get(value, value))
    if hasattr(field, "measure"):
        return str(field.measure.show(value))
    if hasattr(field, "show"):
        return str(field.show(value))
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, date):
        return show_date(timezone.localdate(value) if isinstance(value, datetime) else value)
    if field.many_to_many:
        return ", ".join(sorted(str(target) for target in value))
    return str(value)


def show_field(record: models.Model, name: str) -> str:
    field = record._meta.get_field(name)
    value = getattr(record, name)
    return show_value(field, list(value.all()) if field.many_to_many else value)
