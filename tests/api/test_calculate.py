# The lesson plan's standpipe: 8 + 19 + 100 + 15 + 25 psi.
LESSON = {
    "supply": {"lines": [2.5, 3], "length_ft": 400},
    "attack": [{"lines": [2.5], "length_ft": 150, "gpm": 250, "nozzle_psi": 100}],
    "floor": 3,
}


def pdp(api, **more):
    return api.post("calculations/standpipe_pdp", inputs=LESSON, **more).json()["outputs"][
        "pdp_psi"
    ]


def test_a_calculation_uses_the_departments_policy_unless_told_otherwise(api, api_as):
    reader = api_as("read_only", may_write=False)
    assert pdp(reader) == 167
    api.patch("policy", standpipe_loss_psi=0)
    assert pdp(reader) == 142
    assert pdp(reader, policy={"standpipe_loss_psi": 10}) == 152


def test_impossible_input_is_refused_by_field(api):
    reply = api.post("calculations/standpipe_pdp", inputs={**LESSON, "floor": 10**6})
    assert (reply.status_code, reply.json()["errors"][0]["field"]) == (422, "floor")
    assert api.post("calculations/guesswork", inputs={}).status_code == 404


def test_each_calculation_lists_its_inputs(api):
    kinds = {one["kind"]: one for one in api.get("calculations").json()}
    assert kinds["outlet_flow"]["required"] == ["diameter_in", "pitot_psi"]
