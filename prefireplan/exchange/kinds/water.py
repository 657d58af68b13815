"""The columns of hydrant files and flow test files. Either may hold what the other does."""

from dataclasses import replace

from calcs.fields.numbers import Measure
from calcs.hydraulics.flow_tests import OUTLET_COEFFICIENTS
from prefireplan.exchange.cells import values
from prefireplan.exchange.cells.values import NO, YES, Style
from prefireplan.exchange.kinds.fields import Field, Hints, model_fields, with_copies
from prefireplan.exchange.kinds.shared import (
    ADDRESS,
    NUMBER_WORD,
    SERVICE,
    WHERE,
    out_of_service,
)
from prefireplan.water.models import FlowTest, Hydrant
from prefireplan.water.models.flow_tests import OUTLET

MOST_OUTLETS = 24
_HYDRANT = "(fire|test|residual|static)?(hydrant|hydr|hyd|fh)"
_PRESSURE = "(p|pr|pre|pres|press|pressure|reading)?"
_SIZE = "(size|dia|diam|diameter)"

_HYDRANT_HINTS: Hints = {
    "number": {
        "label": "Hydrant number",
        "read": values.record_number,
        "headings": f"{_HYDRANT}{NUMBER_WORD} (facility|asset|unit|feature){NUMBER_WORD} facilityi",
        "vague": f"{_HYDRANT}(name)? \\w*{_HYDRANT}{NUMBER_WORD} ref {NUMBER_WORD}"
        " identifier label name \\w*(unique|legacy)id",
    },
    "address": ADDRESS,
    "kind": {
        "headings": f"({_HYDRANT}|barrel|source)type barrel",
        "vague": "type style",
        "words": {
            "dry|drybarrel\\w+": "dry_barrel",
            "wet|wetbarrel\\w+": "wet_barrel",
            "underground|flush\\w+": "flush",
            "draft\\w*|suction\\w*": "dry_hydrant",
            "(water)?tank": "cistern",
            "lake": "pond",
            "pillar|standard|(fire)?hydrant|municipal|pressurized": None,
        },
    },
    "private": {
        "headings": "(is)?private(hydrant)? owner(ship|type)? ownedby publicprivate",
        "read": values.choice(
            {f"{YES}|priv\\w*|pvt": True, f"{NO}|(public|city|town|munic)\\w*": False, ".*": None},
            "",
        ),
    },
    "in_service": {
        **SERVICE["in_service"],
        "headings": "(service|lifecycle|operational)?status lifecycle\\w? (is)?(operable|active)",
    },
    "out_reason": {"headings": "(outofservice|oos)reason reason(outofservice|oos)"},
    "hose_outlets": {"headings": "(no|num|number)?(of)?(hose|side)(outlets|nozzles|ports)"},
    "hose_outlet_in": {"headings": f"(hose|side)(outlet|nozzle|port){_SIZE}"},
    "pumper_outlets": {
        "headings": "(no|num|number)?(of)?(pumper|steamer)(s|outlets|nozzles|ports)",
        "zero": True,
    },
    "pumper_outlet_in": {"headings": f"(pumper|steamer)(outlet|nozzle|port)?{_SIZE}"},
    "main_in": {
        "headings": f"(water)?(main|pipe|line){_SIZE} {_SIZE}(of)?main main",
        "usual": (2, 72),
    },
    # A plain "color" is usually the barrel's, which says nothing about flow.
    "painted_color": {
        "headings": "(bonnet|cap|top|nfpa|flow)colou?r(code)? bonnet",
        "words": {
            "(lt|sky)?blue": "light blue",
            "yellow|white|black|silver|purple|gr[ae]y": "other",
        },
    },
    "reported_gpm": {"headings": "(reported|estimated|est)(flow|gpm)", "usual": (50, 30_000)},
    "capacity_gal": {"headings": "(tank|cistern)(capacity|size|volume) gallons volume"},
    "notes": {"headings": "notes? comments? remarks?", "vague": "description desc"},
}
HYDRANT = tuple(model_fields(Hydrant, "Hydrant", _HYDRANT_HINTS, skip=("latitude", "longitude")))

_TEST_HINTS: Hints = {
    "location": {"name": "riser_location", "label": "Riser or other test point"},
    "tested_on": {
        "label": "Test date",
        "headings": "(last)?(flow)?test(ed)?(date|dat|dt|on) date(of)?(last)?(flow)?(test|tested)"
        " (last)?flow(ed)?date dateflowed",
        "vague": "(last)?(flow)?test(ed)? lastflow(ed)? date(time)?",
    },
    "tested_at": {"label": "Test time", "headings": "testtime timeoftest", "vague": "time"},
    "static_psi": {
        "headings": f"(psi|pressure|test)?(static|stat){_PRESSURE}",
        "usual": (15, 250),
        "most": 400,
    },
    "residual_psi": {
        "headings": f"(psi|pressure|test)?(residual|resid|res){_PRESSURE}",
        "usual": (10, 250),
        "most": 400,
    },
    "gpm": {
        "name": "flow_gpm",
        "label": "Flow during the test",
        "headings": "(total|test|measured|observed|actual|calculated|calc)?(flow|gpm|discharge)"
        "(rate|flow|observed|flowing)? gallonsperminute",
        "usual": (50, 9000),
        "most": 20_000,
    },
    "tester": {"headings": "testedby (test)?(performed|conducted)by"},
    "remarks": {"name": "test_remarks", "headings": "test(notes?|comments?)"},
}
TEST = tuple(model_fields(FlowTest, "Flow test", _TEST_HINTS, skip=("hydrant", "outlets")))

_MEASURES = {column.name: column.measure for column in OUTLET if column.measure}
_shape = values.choice(
    {f"{name.replace('_', '')}\\w*": value for name, value in OUTLET_COEFFICIENTS.items()},
    "a shape",
)


def _coefficient(cell: str, style: Style) -> object:
    read = _shape if cell[0].isalpha() else values.measurement(_MEASURES["coefficient"])
    return read(cell, style)


def _number(name: str, label: str, measure: Measure, group: str, headings: str) -> Field:
    read = values.measurement(measure)
    return Field(name, label, read, group, headings, unit=measure.unit, is_number=True)


_FLOWING = "Flowing outlet"
ONE_OUTLET = (
    replace(
        _number(
            "pitot_psi",
            "Pitot",
            _MEASURES["pitot_psi"],
            _FLOWING,
            f"(pitot|pito|velocity){_PRESSURE}",
        ),
        stored_as="pitot_psi",
    ),
    replace(
        _number(
            "outlet_in",
            "Outlet size",
            _MEASURES["diameter_in"],
            _FLOWING,
            f"(flow)?(outlet|orifice|nozzle|port|tip){_SIZE}",
        ),
        vague="outlet orifice diameter",
        usual=(0.5, 5),
        stored_as="diameter_in",
    ),
    Field(
        "coefficient",
        "Coefficient",
        _coefficient,
        _FLOWING,
        "(outlet|discharge|nozzle)?(coefficient|coeff?)(ofdischarge)?",
        vague="c cd",
        is_number=True,
        stored_as="coefficient",
    ),
    Field("pumper_outlet", "Is a pumper outlet", values.flag, _FLOWING, stored_as="pumper_outlet"),
    Field("flow_tube", "Flow tube used", values.flag, _FLOWING, stored_as="flow_tube"),
    Field(
        "flowing_hydrant",
        "Flowing hydrant",
        values.text(60),
        _FLOWING,
        f"flow(ing)?hyd(rant)?({NUMBER_WORD})?",
        stored_as="hydrant",
    ),
)
OUTLETS = tuple(with_copies(ONE_OUTLET, MOST_OUTLETS))

_READINGS = (
    *OUTLETS,
    _number(
        "outlets_flowed",
        "Outlets flowed at that pitot",
        Measure("", 1, MOST_OUTLETS, whole=True),
        "Flow test",
        "(no|num|number)?(of)?(outlets|ports|nozzles)(flowed|flowing|open|used)",
    ),
    replace(
        _number(
            "rated_gpm",
            "The file's rated flow",
            Measure("gpm", 1, 10**6),
            "Flow test",
            "(available|avail|rated|calculated|calc|fire)?(flow|gpm|q)(rate)?(gpm)?(at)?20(psi)?"
            "(residual)?(gpm)? (rated|available|avail)(fire)?(flow|gpm|capacity) fireflow",
        ),
        usual=(50, 30_000),
    ),
    Field(
        "hydrant_class",
        "The file's class",
        values.choice(
            {f"(class)?{name.lower()}": name for name in ("AA", "A", "B", "C")}, "a class"
        ),
        "Flow test",
        "(nfpa|flow)class",
        vague="class rating",
    ),
)
_OUT = Field("out_of_service", "Out of service", out_of_service, "Hydrant", "oos")

HYDRANT_FILE = (*HYDRANT, _OUT, *WHERE, *TEST, *_READINGS)

_BY_NAME = {field.name: field for field in HYDRANT}
_REMARKS = {"test_remarks": "(test)?(notes?|comments?|remarks?)"}
FLOW_TEST_FILE = (
    # In a list of tests, a bare "ID" or "No." may well be the test's own.
    replace(_BY_NAME["number"], vague=f"{_HYDRANT}(name)? number id"),
    _BY_NAME["address"],
    *WHERE,
    *(replace(field, headings=_REMARKS.get(field.name, field.headings)) for field in TEST),
    *_READINGS,
)
