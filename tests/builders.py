"""Records for tests, saved the way the product saves them."""

from datetime import timedelta

from django.utils import timezone

from prefireplan.buildings.models import FDC, Building, Sprinkler, Standpipe
from prefireplan.core.geo import Point, moved
from prefireplan.core.writes import save_record
from prefireplan.department.models import User
from prefireplan.water.models import FlowTest, Hydrant

PASSWORD = "ladder-hose-4711"
CENTER = Point(42.2, -71.5)


def days_ago(days):
    return timezone.localdate() - timedelta(days=days)


def at(east_ft=0, north_ft=0):
    """Latitude and longitude arguments for a spot near the middle of the test town."""
    return moved(CENTER, east_ft, north_ft)._asdict()


def make(model, **fields):
    return save_record(model(**fields), user=None)


def change(record, user=None, **fields):
    record.refresh_from_db()
    for name, value in fields.items():
        setattr(record, name, value)
    return save_record(record, user=user)


def make_user(role="admin", username=None, **fields):
    return User.objects.create_user(username or role, password=PASSWORD, role=role, **fields)


def make_building(**fields):
    return make(Building, **{"address": "410 Mill Street", **fields})


def make_flow_test(hydrant, **fields):
    """By default the reading that rates 1,202 gpm, class A."""
    readings = {"static_psi": 61, "residual_psi": 37.5, "gpm": 890, "tested_on": days_ago(30)}
    return make(FlowTest, hydrant=hydrant, **{**readings, **fields})


def make_hydrant(east_ft=100, north_ft=0, tested=True, **fields):
    hydrant = make(Hydrant, **{"address": "Mill at 4th", **at(east_ft, north_ft), **fields})
    if tested:
        make_flow_test(hydrant)
    return hydrant


def make_standpipe(building, **fields):
    usual = {"standpipe_class": "I", "kind": "manual_dry", "risers": 1, "rated_psi": 250}
    return make(Standpipe, building=building, **{**usual, **fields})


def make_sprinkler(building, **fields):
    usual = {"kind": "wet", "standard": "13", "coverage": "full", "head_psi": 20, "rated_psi": 175}
    return make(Sprinkler, building=building, **{**usual, **fields})


def make_fdc(building, *systems, **fields):
    related = {
        "sprinklers": [system for system in systems if isinstance(system, Sprinkler)],
        "standpipes": [system for system in systems if isinstance(system, Standpipe)],
    }
    fdc = FDC(building=building, **{"side": "A", "inlets": 2, "inlet_in": 2.5, **fields})
    return save_record(fdc, user=None, related=related)


def make_lesson_building(**fields):
    """The lesson plan's building: floor 3 takes 8 + 19 + 100 + 15 + 25 = 167 psi with 2½ in fog."""
    size = {"floors": 3, "basements": 0, "length_ft": 100, "width_ft": 60, "construction": "IB"}
    building = make_building(**{**at(), **size, **fields})
    make_fdc(building, make_standpipe(building), lay_lines=[2.5, 3], lay_ft=400)
    return building
