from pydantic import TypeAdapter

from prefireplan.sites.drawing import site_svg
from prefireplan.sites.facts import SiteFacts, site_facts
from tests.builders import make_lesson_building


def test_facts_survive_json(db):
    building = make_lesson_building()
    facts = site_facts([building], building.fdcs.all(), [])[building.pk]
    adapter = TypeAdapter(SiteFacts)
    assert adapter.validate_json(adapter.dump_json(facts)) == facts
    assert site_svg(facts).startswith("<svg")
