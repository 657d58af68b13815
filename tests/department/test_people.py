import pytest
from django.urls import reverse

from prefireplan.department.models import User
from prefireplan.department.people import version_of
from tests.builders import PASSWORD, make_user

NEW = "a quite different phrase"


def edit(client, person, **fields):
    form = {"username": person.username, "role": person.role, "is_active": "on", **fields}
    return client.post(person.get_absolute_url(), {k: v for k, v in form.items() if v})


def log_in(client, password):
    return client.post("/login/", {"username": "officer", "password": password}).status_code


def test_an_added_person_can_log_in(admin, client):
    form = {"username": "officer", "role": "officer", "password": NEW, "again": NEW}
    admin.post(reverse("department:add_person"), form)
    assert log_in(client, NEW) == 302


def test_usernames_that_differ_only_in_case_are_refused(admin):
    form = {"username": "ADMIN", "role": "officer", "password": NEW, "again": NEW}
    assert "already has this username" in admin.post(reverse("department:add_person"), form).text


def test_a_deactivated_person_is_logged_out(admin, client_as):
    officer = client_as("officer")
    edit(admin, officer.user, is_active="")
    assert officer.get("/policy/").status_code == 302


@pytest.mark.parametrize("change", [{"role": "officer"}, {"is_active": ""}])
def test_the_last_administrator_stays_until_there_is_another(admin, change):
    administrators = User.objects.filter(role="admin", is_active=True)
    assert "last administrator" in edit(admin, admin.user, **change).text
    assert list(administrators.all()) == [admin.user]

    deputy = make_user("admin", "deputy")
    edit(admin, admin.user, **change)
    assert list(administrators.all()) == [deputy]


@pytest.mark.parametrize(("route", "password"), [("unlock", PASSWORD), ("reset_password", NEW)])
def test_a_lockout_is_shown_and_lifted(admin, client, route, password):
    officer = make_user("officer")
    for _ in range(5):
        log_in(client, "wrong")
    assert log_in(client, PASSWORD) == 429
    assert "Locked out" in admin.get("/people/").text

    admin.post(reverse(f"department:{route}", args=[officer.pk]), {"password": NEW, "again": NEW})
    assert log_in(client, password) == 302


def test_history_shows_changes_and_holds_no_password(admin):
    officer = make_user("officer")
    edit(admin, officer, role="approver")
    reset = reverse("department:reset_password", args=[officer.pk])
    admin.post(reset, {"password": NEW, "again": NEW})

    page = admin.get(reverse("department:person_history", args=[officer.pk]))
    reset, promoted, _ = page.context["entries"]
    assert (reset.reason, reset.user, reset.changes) == ("Password reset", admin.user, [])
    assert [(c.before, c.after) for c in promoted.changes] == [("Company officer", "Approver")]
    assert "password" not in officer.history.values().first()


def test_the_second_of_two_edits_is_shown_the_first(admin):
    officer = make_user("officer")
    began = version_of(officer)
    edit(admin, officer, role="approver", version=began)

    response = edit(admin, officer, last_name="Typed", version=began)
    assert response.status_code == 409
    form = response.context["form"]
    assert (form["role"].value(), form["last_name"].value()) == ("approver", "Typed")


def test_only_an_administrator_manages_people(client_as):
    approver = client_as("approver")
    assert edit(approver, approver.user, role="admin").status_code == 403
