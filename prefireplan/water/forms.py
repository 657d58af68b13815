"""Forms for hydrants, flow tests and inspections."""

from typing import Any

from django import forms

from calcs.fields.rows import RowsWidget
from prefireplan.core.forms import NumberedChoiceField, RecordForm, section_fields
from prefireplan.water.models import FlowTest, Hydrant, Inspection
from prefireplan.water.models.flow_tests import OUTLET

_HYDRANT = [
    ("Where", ["number", "kind", "address", "latitude", "longitude", "private"]),
    (
        "Outlets and main",
        [
            *("hose_outlets", "hose_outlet_in", "pumper_outlets", "pumper_outlet_in"),
            *("outlet_shape", "main_in", "painted_color"),
        ],
    ),
    ("Water", ["reported_gpm", "capacity_gal", "notes"]),
    ("Service", ["in_service", "out_reason", "out_since", "expected_back"]),
]
_READINGS = ["static_psi", "residual_psi", "outlets", "gpm"]
_ADJUSTMENTS = ["station_drop_psi", "other_residual_psi", "demand_gpm", "gauge_calibrated_on"]
# Folded away: a rating needs none of these.
_REPORT = [
    *("location", "tested_at", "tester", "organization", "witness", "purpose"),
    *("consumption", "pumps_running", *_ADJUSTMENTS, "spare_pumps"),
    *("branch_in", "cross_connection_ft", "valves", "remarks"),
]


class HydrantForm(RecordForm):
    sections = _HYDRANT

    class Meta:
        model = Hydrant
        fields = section_fields(_HYDRANT)


class OutletsWidget(RowsWidget):
    template_name = "water/outlets_widget.html"


class FlowTestForm(RecordForm):
    class Meta:
        model = FlowTest
        fields = ["hydrant", "tested_on", *_READINGS, *_REPORT]
        field_classes = {"hydrant": NumberedChoiceField}
        help_texts = {
            "hydrant": "The one being rated.",
            "location": "For a test at a sprinkler riser, in place of a hydrant.",
            "gpm": "From a meter or another report, in place of the outlets.",
            "station_drop_psi": "How far the station's own pressure fell.",
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        outlets: Any = self.fields["outlets"]
        outlets.widget = OutletsWidget(OUTLET, outlets.noun, outlets.most)
        self.fields["tested_at"].widget = forms.TimeInput({"type": "time"}, format="%H:%M")

    def full_clean(self) -> None:
        super().full_clean()
        # The model never sees what the form refused, and would ask for it a second time.
        if "outlets" in self.errors and not self["gpm"].data:
            self.errors.pop("gpm", None)
        if "hydrant" in self.errors:
            del self.errors["hydrant"][1:]

    def report_fields(self) -> list[tuple[forms.BoundField, str]]:
        return [(self[name], self._width(name)) for name in _REPORT]

    def report_open(self) -> bool:
        return any(name in self.errors for name in _REPORT)


class ReadingsForm(RecordForm):
    """The part of FlowTestForm that bears on the rating, for working it out while typing."""

    class Meta:
        model = FlowTest
        fields = ["tested_on", *_READINGS, *_ADJUSTMENTS]


class VoidForm(RecordForm):
    class Meta:
        model = FlowTest
        fields = ["void_reason"]
        labels = {"void_reason": "Reason"}
        help_texts = {"void_reason": "Such as a faulty gauge, or a valve found partly closed."}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["void_reason"].required = True


class InspectionForm(RecordForm):
    class Meta:
        model = Inspection
        fields = ["inspected_on", "inspector", "passed", "remarks"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # A callable default would otherwise add a hidden copy of the date.
        self.fields["inspected_on"].show_hidden_initial = False
