import csv
import io
from datetime import timedelta

import pytest
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from playwright.sync_api import expect

from prefireplan.exchange import stages, tasks
from prefireplan.exchange.models import Import
from prefireplan.water.models import FlowTest, Hydrant
from tests.builders import change
from tests.exchange.files import stored, xlsx

FILE = """Plate,Address,Main,Lat,Lon
A1,1 Elm St,8,42.25,-71.5
A2,<b>2 Elm St,=big,42.251,-71.5
,,6,,
"""


@pytest.fixture(autouse=True)
def remote_storage(settings):
    """Storage with no files on disk, as on S3."""
    backend = {"BACKEND": "django.core.files.storage.InMemoryStorage"}
    settings.STORAGES = {**settings.STORAGES, "default": backend}


def url(name, job):
    return reverse(f"exchange:{name}", args=[job.pk])


def upload(client, content=FILE, kind="hydrants"):
    file = SimpleUploadedFile("town.csv", content.encode() if isinstance(content, str) else content)
    response = client.post(reverse("exchange:index"), {"kind": kind, "file": file}, follow=True)
    return Import.objects.first(), response


def confirm(client, job, **changes):
    """Send the mapping form as it is shown, but for `changes`."""
    form = client.get(url("columns", job)).context["form"]
    shown = {field.name: field.value() or "" for field in form}
    return client.post(url("columns", job), shown | changes, follow=True)


def commit(client, job):
    client.post(url("commit", job))
    tasks.advance_import.call(job.pk)
    job.refresh_from_db()


def test_nothing_changes_until_the_preview_is_committed(client_as):
    client = client_as("prevention")
    job, response = upload(client)
    assert "&lt;b&gt;2 Elm St" in response.text
    response = confirm(client, job, **{"column-0": "number"})
    assert response.context["job"].summary["counts"] == {
        "created": 2,
        "updated": 0,
        "unchanged": 0,
        "rejected": 1,
    }
    assert not Hydrant.objects.exists()
    uploaded = job.file.name
    commit(client, job)
    assert stored(Hydrant, "number", "main_in") == [("A1", 8), ("A2", None)]
    assert {(row.history_user, row.history_change_reason) for row in Hydrant.history.all()} == {
        (client.user, "Imported from town.csv")
    }
    assert not default_storage.exists(uploaded)
    assert "2 created, 0 updated, 1 rejected" in client.get(reverse("exchange:index")).text


def test_problems_download_with_row_column_value_and_reason(admin):
    job, _ = upload(admin)
    confirm(admin, job)
    content = admin.get(url("problems", job)).getvalue().decode("utf-8-sig")
    rejected, warning = csv.DictReader(io.StringIO(content))
    assert (rejected["row"], rejected["reason"]) == (
        "4",
        "The row has no number, address or position.",
    )
    assert (warning["row"], warning["column"], warning["value"]) == ("3", "Main", "'=big")


def test_a_mapping_is_remembered_for_the_next_file(admin):
    job, _ = upload(admin)
    confirm(admin, job, **{"column-0": "number", "column-2": ""})
    commit(admin, job)
    job, response = upload(admin, FILE.replace("A1", "A9"))
    assert [column["field"] for column in job.columns][:3] == ["number", "address", ""]
    assert "how you mapped the last file" in response.text


def test_one_field_cannot_take_two_columns(admin):
    job, _ = upload(admin)
    assert "is mapped to this already" in confirm(admin, job, **{"column-0": "address"}).text


def test_the_outlet_size_is_asked_for_beside_the_mapping(admin):
    job, _ = upload(admin, "Hydrant,Static,Residual,Pitot\n7,70,45,36\n", "flow-tests")
    assert "What size were the outlets?" in confirm(admin, job).text
    confirm(admin, job, outlet_in="2½")
    commit(admin, job)
    assert round(FlowTest.objects.get().rated_gpm) == 1464


def test_the_sheet_is_asked_for_before_the_columns(admin):
    job, response = upload(admin, xlsx(North=[["ID"], ["N1"]], South=[["ID"], ["S1"]]))
    assert "several sheets" in response.text
    assert "S1" in admin.post(url("columns", job), {"answer": "South"}, follow=True).text


def test_an_unreadable_file_says_why_and_can_be_discarded(admin):
    job, response = upload(admin, b"%PDF-1.7")
    assert "This kind of file cannot be imported" in response.text
    admin.post(url("discard", job))
    assert not Import.objects.exists()
    assert not default_storage.exists(job.file.name)


def test_an_upload_left_unfinished_for_a_month_is_cleared_away(admin):
    old, _ = upload(admin)
    Import.objects.update(started_at=old.started_at - timedelta(days=31))
    new, _ = upload(admin)
    assert list(Import.objects.all()) == [new]
    assert not default_storage.exists(old.file.name)


def test_the_preview_can_let_the_file_win_its_conflicts(admin, run_import):
    run_import("ID,Main\n7,8\n")
    change(Hydrant.objects.get(), main_in=10)
    job, _ = upload(admin, "ID,Main\n7,8\n")
    assert "Your edits will be kept" in confirm(admin, job).text
    assert "10 in" in admin.post(url("overwrite", job), {"overwrite": "yes"}, follow=True).text
    commit(admin, job)
    assert stored(Hydrant, "main_in") == [8]


def test_a_large_file_is_read_in_the_background(admin, monkeypatch):
    monkeypatch.setattr(tasks, "_AT_ONCE_BYTES", 10)
    job, response = upload(admin)
    assert "Reading the file" in response.text
    assert "HX-Refresh" not in admin.get(url("progress", job))
    tasks.advance_import.call(job.pk)
    assert "HX-Refresh" in admin.get(url("progress", job))


def test_a_job_that_is_killed_and_run_again_imports_once(admin, monkeypatch):
    job, _ = upload(admin)
    confirm(admin, job)

    def killed(*args, **kwargs):
        raise SystemExit

    with monkeypatch.context() as patch, pytest.raises(SystemExit):
        patch.setattr("prefireplan.exchange.commit.save_records", killed)
        commit(admin, job)
    slower_worker = Import.objects.get()
    commit(admin, job)
    commit(admin, job)
    stages.run_stage(slower_worker)
    job.refresh_from_db()
    assert (job.stage, job.summary["counts"]["created"], Hydrant.history.count()) == ("done", 2, 2)


def test_a_job_that_fails_says_so_and_can_be_tried_again(admin, monkeypatch):
    job, _ = upload(admin)
    confirm(admin, job)
    with monkeypatch.context() as patch, pytest.raises(TypeError):
        patch.setattr("prefireplan.exchange.commit.save_records", None)
        commit(admin, job)
    assert "nothing was imported" in admin.get(url("import", job)).text
    commit(admin, job)
    assert Hydrant.objects.count() == 2


def test_importing_needs_a_role_that_may_edit(admin, client_as):
    job, _ = upload(admin)
    officer = client_as("officer")
    for name in ("import", "progress", "columns", "problems"):
        assert officer.get(url(name, job)).status_code == 403
    for name in ("columns", "overwrite", "commit", "discard"):
        assert officer.post(url(name, job)).status_code == 403
    assert upload(officer)[1].status_code == 403
    index = officer.get(reverse("exchange:index")).text
    assert ("Export" in index, "town.csv" in index, "Upload" in index) == (True, False, False)


@pytest.mark.browser
def test_a_file_goes_from_upload_to_records_in_a_browser(page, log_in):
    log_in("prevention")
    page.goto(reverse("exchange:index"))
    page.set_input_files(
        "[name=file]", {"name": "town.csv", "mimeType": "text/csv", "buffer": FILE.encode()}
    )
    page.get_by_role("button", name="Upload").click()
    page.get_by_label("Plate").select_option("number")
    page.get_by_role("button", name="Preview").click()
    expect(page.locator("#import-extent")).to_contain_text("Centered on 42.2505, -71.5000")
    page.get_by_role("button", name="Import 2").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    tasks.advance_import.call(Import.objects.get().pk)
    expect(page.get_by_role("link", name="See the hydrants")).to_be_visible()
    assert stored(Hydrant, "number") == ["A1", "A2"]
