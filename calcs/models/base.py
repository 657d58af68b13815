"""The base of every record that people edit, here because policy records need it too."""

from typing import Any, ClassVar, Self, TypeVar

from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone
from simple_history.models import HistoricalRecords

_R = TypeVar("_R", bound="Record")


class RecordQuerySet(models.QuerySet[_R]):
    def active(self) -> Self:
        return self.filter(retired_at=None)


class Record(models.Model):
    """Kept with its history and retired, never deleted. Write through `core.writes`."""

    # The ability needed to change this kind of record.
    edit_ability: ClassVar[str] = "edit"
    # Fields that only people allowed to see access codes may read.
    secret_fields: ClassVar[tuple[str, ...]] = ()

    updated_at = models.DateTimeField(default=timezone.now, editable=False, db_index=True)
    retired_at = models.DateTimeField("retired", null=True, editable=False)
    history = HistoricalRecords(inherit=True)

    objects = RecordQuerySet.as_manager()

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.derive()
        self.updated_at = timezone.now()
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return "/"

    @property
    def version(self) -> str:
        """Changes with every save, so that an edit can tell what it started from."""
        return self.updated_at.isoformat()

    def sound(self, *names: str) -> bool:
        """Whether these fields hold valid values, which `clean` cannot take for granted."""
        others = {field.name for field in self._meta.fields} - set(names)
        try:
            self.clean_fields(exclude=others)
        except ValidationError:
            return False
        return True

    def derive(self) -> None:
        """Fill the columns that follow from this record's own fields. Makes no query."""

    def clean_related(self, links: dict[str, list[Any]]) -> None:
        """Validate the many-to-many links about to be set, which `clean` cannot see."""
