"""Each app's routes, under its own prefix."""

from importlib.util import find_spec

from django.urls import include, path

_APPS = [
    ("", "prefireplan.ops.urls"),
    ("", "prefireplan.briefing.urls"),
    ("", "prefireplan.rig.urls"),
    ("", "prefireplan.department.urls"),
    ("records/", "prefireplan.core.urls"),
    ("water/", "prefireplan.water.urls"),
    ("buildings/", "prefireplan.buildings.urls"),
    ("sites/", "prefireplan.sites.urls"),
    ("plans/", "prefireplan.plans.urls"),
    ("binders/", "prefireplan.binders.urls"),
    ("drills/", "prefireplan.drills.urls"),
    ("map/", "prefireplan.maps.urls"),
    ("exchange/", "prefireplan.exchange.urls"),
    ("calculators/", "calcs.urls"),
    ("api/", "prefireplan.api.urls"),
]
urlpatterns = [path(prefix, include(module)) for prefix, module in _APPS if find_spec(module)]
handler400 = "prefireplan.ops.errors.bad_request"
handler500 = "prefireplan.ops.errors.server_error"
