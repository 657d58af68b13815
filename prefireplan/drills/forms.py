"""Choosing whose buildings to drill on, and answering."""

from collections.abc import Iterable
from typing import Any

from django import forms

from calcs.fields.numbers import Measure, NumberFormField
from prefireplan.department.models import Company


class NewDrillForm(forms.Form):
    company = forms.ModelChoiceField(
        Company.objects.active(),
        label="First-due buildings of",
        empty_label="All companies",
        required=False,
        widget=forms.Select({"class": "form-select"}),
    )


class AnswersForm(forms.Form):
    """A field for each question, named by its number. One left empty is marked wrong."""

    def __init__(self, data: Any, numbers: Iterable[int]) -> None:
        super().__init__(data, prefix="answer")
        for number in numbers:
            field = NumberFormField(Measure("psi", 0, 2000), label="Pump at", required=False)
            field.widget.attrs["autocomplete"] = "off"
            self.fields[str(number)] = field
