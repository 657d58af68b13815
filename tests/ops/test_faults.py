from pathlib import Path

import pytest
from django.db import connection
from django.test import Client

from prefireplan.ops import views
from tests.builders import make_lesson_building
from tests.ops.processes import fetch


def test_a_command_on_an_unmigrated_database_says_to_migrate(empty):
    assert "Run `prefireplan migrate`" in empty.fail("export_file", "hydrants", "--format", "csv")


def test_a_command_says_when_postgresql_is_not_there(empty, tmp_path):
    empty.variables["DATABASE_URL"] = f"postgres://plans:hunter2@/plans?host={tmp_path}"
    message = empty.fail("migrate")
    assert message.startswith("The database cannot be reached.")
    assert "hunter2" not in message


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="Needs Linux's always-full device.")
def test_a_command_says_when_the_disk_is_full(shared):
    with Path("/dev/full").open("w") as full:
        assert shared.fail("backup", "-", stdout=full).startswith("The disk is full.")


@pytest.mark.skipif(connection.vendor != "sqlite", reason="SQLite can be given a size limit.")
def test_a_page_says_when_the_disk_is_full(transactional_db, admin):
    admin.raise_request_exception = False
    with connection.cursor() as cursor:
        cursor.execute("VACUUM")
        cursor.execute("PRAGMA max_page_count = 1")  # no more than it has now
    try:
        response = admin.post("/water/hydrants/add/", {"number": "1", "notes": "½" * 4000})
    finally:
        connection.close()
    assert response.status_code == 503
    assert "The disk is full." in response.text


def test_without_pango_only_pdfs_fail_and_they_say_what_to_install(shared, admin, tmp_path):
    building = make_lesson_building()
    shared.variables |= {"DJANGO_SETTINGS_MODULE": "tests.ops.no_pango_settings", "HIDE_PANGO": "1"}
    message = shared.fail("print_plan", building.number, "-o", tmp_path / "plan.pdf")
    assert "the Pango library is missing. Install it" in message
    assert not (tmp_path / "plan.pdf").exists()

    server = shared.serve("--no-worker", "--processes", "1")
    assert fetch(server, f"/plans/{building.pk}/draft/", client=admin).status == 200
    response = fetch(server, f"/plans/{building.pk}/draft/pdf/", client=admin)
    assert response.status == 503
    assert b"the Pango library is missing" in response.body


def test_a_bug_shows_a_plain_page_and_keeps_its_details_for_the_log(admin, monkeypatch, caplog):
    monkeypatch.setattr(views, "page_of", lambda *_: 1 / 0)
    admin.raise_request_exception = False
    response = admin.get("/jobs/")
    assert response.status_code == 500
    assert "Something went wrong" in response.text
    assert "ZeroDivisionError" not in response.text
    assert "ZeroDivisionError" in caplog.text


def test_an_oversized_upload_is_refused_before_it_is_read(admin):
    response = admin.post("/jobs/", CONTENT_LENGTH=str(251 * 2**20))
    assert response.status_code == 413
    assert "at most 250 MB" in response.text


def test_the_api_gets_its_errors_as_json(client):
    response = client.post("/api/", CONTENT_LENGTH=str(251 * 2**20))
    assert "too large" in response.json()["detail"]


def test_an_unlisted_host_name_says_which_setting_to_change(client):
    response = client.get("/login/", headers={"Host": "station.example"})
    assert response.status_code == 400
    assert "PREFIREPLAN_HOSTS" in response.text


def test_a_form_without_its_token_says_that_nothing_was_saved(db):
    response = Client(enforce_csrf_checks=True).post("/login/")
    assert response.status_code == 403
    assert "Nothing was saved." in response.text
