import pytest
from django.test import Client

from prefireplan.core.writes import retire_record
from prefireplan.department.models import Company, Department, User
from prefireplan.plans.publishing import publish
from prefireplan.rig.owners import owner_of
from tests.builders import change, make, make_building, make_hydrant, make_lesson_building


def listing(client, *companies, owner=None):
    query = {"owner": owner or owner_of(client.user), "company": companies or ["none"]}
    return client.get("/saved/list/", query)


def test_only_the_companys_published_plans_are_listed(admin):
    engine = make(Company, name="Engine 1")
    ours, retired = (make_building(address=f"{n} Ours St", company=engine) for n in (1, 2))
    unassigned = make_building()
    for building in ours, retired, unassigned:
        publish(building.pk, admin.user)
    retire_record(retired, user=None)
    draft = make_building(company=engine)

    assert [plan["id"] for plan in listing(admin, engine.pk).json()["plans"]] == [ours.pk]
    assert len(listing(admin, engine.pk, "none").json()["plans"]) == 2
    assert admin.get(f"/saved/{draft.pk}/").status_code == 404
    assert admin.get(f"/saved/{retired.pk}/").status_code == 404


def test_the_mark_moves_with_safety_news_and_not_with_a_distant_hydrant(admin):
    hydrant, building = make_hydrant(), make_lesson_building()
    publish(building.pk, admin.user)

    def mark():
        [plan] = listing(admin).json()["plans"]
        assert plan["mark"] == admin.get(f"/saved/{building.pk}/").json()["mark"]
        return plan["mark"]

    published = mark()
    make_hydrant(9000)
    assert mark() == published
    change(hydrant, in_service=False)
    assert mark() != published


def test_a_copy_never_holds_access_codes(admin):
    change(Department.current(), print_codes=True)
    building = make_lesson_building(key_box="Left of the door", access_codes="Gate 90817")
    publish(building.pk, admin.user)

    copy = admin.get(f"/saved/{building.pk}/").text

    assert "90817" in admin.get(f"/plans/{building.pk}/").text
    assert "Left of the door" in copy
    assert "90817" not in copy


def test_a_device_is_told_to_wipe_unless_its_login_merely_ran_out(client_as):
    owner = owner_of(client_as("officer").user)

    assert listing(Client(), owner=owner).status_code == 401
    assert listing(client_as("admin"), owner=owner).status_code == 410
    User.objects.filter(username="officer").update(is_active=False)
    assert listing(Client(), owner=owner).status_code == 410


@pytest.mark.parametrize("company", ["x", "", "9" * 30])
def test_a_bad_company_is_refused(admin, company):
    assert listing(admin, company).status_code == 400


def test_the_offline_page_is_the_same_for_everyone(admin):
    assert admin.get("/offline/").content == Client().get("/offline/").content


def test_the_manifests_icons_are_served(client, db):
    icons = client.get("/manifest.webmanifest").json()["icons"]

    assert {client.get(icon["src"])["Content-Type"] for icon in icons} == {"image/png"}
