"""What a calculator page is made of."""

from collections.abc import Callable, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass
from typing import Any

from crispy_forms.helper import FormHelper
from crispy_forms.layout import Div, Layout
from django import forms
from django.http import QueryDict
from django.utils.http import urlencode

from calcs.cases import calculate
from calcs.fields.rows import RowsFormField
from calcs.hydraulics.checks import InputError
from calcs.hydraulics.policy import Policy
from calcs.hydraulics.results import Result, Step
from calcs.hydraulics.standpipe_check import Check
from calcs.templatetags.figures import figure

Values = dict[str, Any]
Fields = Mapping[str, forms.Field]


@dataclass(frozen=True)
class Answer:
    """`figures` pairs labels with values; the first is the answer and is shown largest."""

    figures: Sequence[tuple[str, str]]
    working: Sequence[Step]
    warnings: Sequence[str] = ()
    sentence: str = ""
    urgent: bool = False
    graph: str = ""
    checks: Sequence[Check] = ()


@dataclass(frozen=True)
class Calculator:
    """`run` takes the fields that were filled in. `example` is a worked case, as typed."""

    slug: str
    title: str
    summary: str
    fields: Fields
    run: Callable[[Values, Policy], Answer]
    example: Mapping[str, object]

    @property
    def example_query(self) -> str:
        return urlencode({name: str(value) for name, value in self.example.items()})


def answer(result: Result, *figures: tuple[str, str], **more: Any) -> Answer:
    return Answer(figures, result.working, **{"warnings": result.warnings, **more})


def plainly(kind: str, *outputs: tuple[str, str, str]) -> Callable[[Values, Policy], Answer]:
    """A page whose fields are a kind's inputs. Each output is its label, name and unit."""

    def run(values: Values, policy: Policy) -> Answer:
        result = calculate(kind, values, policy)
        shown = ((label, figure(getattr(result, name), unit)) for label, name, unit in outputs)
        return answer(result, *shown)

    return run


def take(values: Values, *names: str) -> Values:
    """Remove those of `names` that were given, and return them."""
    return {name: values.pop(name) for name in names if name in values}


def nest(values: Values, name: str) -> Values:
    """Gather `supply_lines` and `supply_length_ft`, say, into one `supply`."""
    inner = take(values, *[key for key in values if key.startswith(f"{name}_")])
    if inner:
        values[name] = {key.removeprefix(f"{name}_"): value for key, value in inner.items()}
    return values


class CalculatorForm(forms.Form):
    """Valid once the calculation has run, and then holds its `answer`."""

    answer: Answer | None = None

    def __init__(self, calculator: Calculator, policy: Policy, data: QueryDict) -> None:
        super().__init__(data or None)
        self.calculator, self.policy = calculator, policy
        self.fields = deepcopy(dict(calculator.fields))

    def clean(self) -> Values:
        if not self.errors:
            given = {k: v for k, v in self.cleaned_data.items() if v not in (None, "", [])}
            try:
                self.answer = self.calculator.run(given, self.policy)
            except InputError as error:
                self._refuse(error)
        return self.cleaned_data

    def _refuse(self, error: InputError) -> None:
        path = error.field.split(".")
        name = next((name for name in ("_".join(path), path[0]) if name in self.fields), None)
        row = "".join(f"Row {part}: " for part in path if part.isdigit())
        self.add_error(name, row + error.message if name else str(error))

    @property
    def helper(self) -> Any:
        helper = FormHelper()
        helper.form_tag, helper.disable_csrf = False, True
        cells = (Div(name, css_class=_width(field)) for name, field in self.fields.items())
        helper.layout = Layout(Div(*cells, css_class="calc-grid"))
        return helper


def _width(field: forms.Field) -> str:
    wide = RowsFormField | forms.BooleanField | forms.ChoiceField
    return "calc-wide" if isinstance(field, wide) else ""
