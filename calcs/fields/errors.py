"""A calculation's refusal, shown on the field of the record that caused it."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import models

from calcs.hydraulics.checks import InputError


@contextmanager
def field_errors(record: models.Model, **renamed: str) -> Iterator[None]:
    """Turn InputError into ValidationError. `renamed` maps an input's name to its field's."""
    try:
        yield
    except InputError as error:
        name, *inner = error.field.split(".")
        name = renamed.get(name, name)
        row = next((f"Row {part}: " for part in inner if part.isdigit()), "")
        known = name in {field.name for field in record._meta.fields}
        message = row + error.message if known else str(error)
        raise ValidationError({name if known else NON_FIELD_ERRORS: message}) from None
