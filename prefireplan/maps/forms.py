"""What the map asks for: the ground in view, and what to show on it."""

from typing import Any

from django import forms
from django.db.models import Q, QuerySet

from calcs.hydraulics.flow_tests import HYDRANT_CLASSES
from prefireplan.buildings.models import Building
from prefireplan.department.models import Company
from prefireplan.water.models import Hydrant
from prefireplan.water.models.hydrants import STATIC_KINDS
from prefireplan.water.ratings import with_rating

LAYERS = {
    "AA": "1,500+ gpm",
    "A": "1,000+",
    "B": "500+",
    "C": "Under 500",
    "untested": "Untested",
    "draft": "Draft source",
    "building": "Building",
}


def _water_layers() -> dict[str, Q]:
    draft = Q(kind__in=STATIC_KINDS)
    layers = {"draft": draft, "untested": ~draft & Q(rated_gpm=None)}
    below = Q()
    for name, least_gpm, _ in HYDRANT_CLASSES:
        layers[name] = ~draft & below & Q(rated_gpm__gte=least_gpm)
        below = Q(rated_gpm__lt=least_gpm)
    return layers


class ViewForm(forms.Form):
    south = forms.FloatField(min_value=-90, max_value=90)
    north = forms.FloatField(min_value=-90, max_value=90)
    west = forms.FloatField(min_value=-180, max_value=180)
    east = forms.FloatField(min_value=-180, max_value=180)
    zoom = forms.IntegerField(min_value=0, max_value=22)
    hide = forms.MultipleChoiceField(choices=LAYERS, required=False)
    out = forms.BooleanField(required=False)
    company = forms.ModelChoiceField(Company.objects.all(), required=False)

    def clean(self) -> dict[str, Any]:
        asked = self.cleaned_data
        for low, high in ("south", "north"), ("west", "east"):
            if low in asked and high in asked and asked[low] > asked[high]:
                self.add_error(low, f"This must not be more than {high}.")
        return asked

    def hydrants(self) -> QuerySet[Hydrant]:
        hydrants = Hydrant.objects.active()
        if self.cleaned_data["out"]:
            hydrants = hydrants.filter(in_service=False)
        layers = _water_layers()
        shown = [test for name, test in layers.items() if name not in self.cleaned_data["hide"]]
        if not shown:
            return hydrants.none()
        if len(shown) == len(layers):  # Spares looking up the rating of every hydrant counted.
            return hydrants
        return with_rating(hydrants).filter(Q(*shown, _connector=Q.OR))

    def buildings(self) -> QuerySet[Building]:
        buildings = Building.objects.active()
        if "building" in self.cleaned_data["hide"]:
            return buildings.none()
        company = self.cleaned_data["company"]
        return buildings.filter(company=company) if company else buildings
