"""Requests that schemathesis makes from our own schema, seeded and sent over loopback.

Every kind of record shares one implementation, so the suite drives a few. To drive them all, set
API_EXAMPLES to the number of requests for each operation.
"""

import os

import requests
import schemathesis
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import response_schema_conformance, status_code_conformance

from prefireplan.api.v1.records import RESOURCES
from tests.api.examples import examples
from tests.builders import make_hydrant, make_lesson_building

THOROUGH = int(os.environ.get("API_EXAMPLES", 0))
USUAL = ("flow-tests", "plans", "calculations")
CHECKS = [not_a_server_error, status_code_conformance, response_schema_conformance]


def drive(operation, pk, links, **call):
    statuses = set()
    modes = schemathesis.GenerationMode

    @settings(
        max_examples=THOROUGH or 6,
        derandomize=True,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(st.one_of([operation.as_strategy(generation_mode=mode) for mode in modes]))
    def send(case):
        # Random ids would all be refused before the rest of the request was looked at.
        if "id" in (case.path_parameters or {}) and pk:
            case.path_parameters["id"] = pk
        if "kind" in (case.path_parameters or {}):
            case.path_parameters["kind"] = "flow_test"
        if isinstance(case.body, dict):
            case.body.update({name: links[name] for name in links.keys() & case.body.keys()})
            case.body.pop("version", None)
        reply = case.call(**call)
        case.validate_response(reply, checks=CHECKS)
        statuses.add(reply.status_code)

    send()
    return statuses


def test_no_generated_request_causes_a_server_error_or_an_undocumented_reply(api, live_server):
    sent = examples()
    ids = {one.path: api.post(one.path, **sent[one.path]).json()["id"] for one in RESOURCES}
    ids["plans"] = make_lesson_building().pk
    links = {"building": ids["plans"], "hydrant": make_hydrant().pk}
    schema, statuses = schemathesis.openapi.from_dict(api.get("openapi.json").json()), set()
    with requests.Session() as session:
        session.trust_env = False
        headers = {"Authorization": f"Bearer {api.secret}"}
        call = {"base_url": live_server.url, "session": session, "headers": headers}
        for found in schema.get_all_operations():
            operation = found.ok()
            subject = operation.path.split("/")[3]
            if THOROUGH or (subject in USUAL and not operation.path.endswith("/pdf")):
                statuses |= drive(operation, ids.get(subject), links, **call)
    assert {200, 422} <= statuses
