"""The stored form of the department's policy."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse

from calcs.hydraulics.checks import InputError
from calcs.hydraulics.policy import Policy, settings
from calcs.hydraulics.results import num
from calcs.models.base import Record


class SettingsField(models.JSONField[Any, Any]):
    """Policy settings by name. One that is left out has its default."""

    def parts(self, values: dict[str, Any]) -> dict[str, tuple[str, str]]:
        """Each setting's label and value in words, so that history shows them one by one."""
        parts = {}
        for setting in settings():
            value, about = values.get(setting.name, setting.default), setting.metadata
            if "choices" in about:
                shown = dict(about["choices"]).get(value, str(value))
            else:
                shown = f"{num(value, 3)} {about['unit']}"
            parts[setting.name] = (about["label"], shown)
        return parts


class DepartmentPolicy(Record):
    """The one row of settings. Hose coefficients and working pressures are on Hose."""

    edit_ability = "manage"

    settings = SettingsField(default=dict, blank=True)

    class Meta:
        verbose_name = "policy"
        constraints = [models.CheckConstraint(name="one_policy", condition=models.Q(id=1))]

    def __str__(self) -> str:
        return "the policy"

    def get_absolute_url(self) -> str:
        return reverse("department:policy")

    def clean(self) -> None:
        if self.retired_at:
            raise ValidationError("The policy can be changed, but not retired.")
        if unknown := self.settings.keys() - {setting.name for setting in settings()}:
            raise ValidationError(f"There is no setting “{min(unknown)}”.")
        try:
            Policy(**self.settings)
        except InputError as error:
            raise ValidationError(str(error)) from None
