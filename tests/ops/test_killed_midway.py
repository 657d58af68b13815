"""Each process is killed outright, inside the transaction, after its main rows are written."""

import signal

import pytest
from django.core.files.base import ContentFile
from django.urls import reverse

from prefireplan.exchange.models import Import
from prefireplan.exchange.tasks import begin_stage
from prefireplan.ops import jobs
from prefireplan.plans.models import Event, Plan, Revision
from prefireplan.plans.refresh import fresh_plan
from prefireplan.water.models import Hydrant
from tests.builders import make_lesson_building, make_user
from tests.ops.processes import PATIENCE_SECONDS, eventually, fetch


def doom(install, sql):
    install.variables |= {"DJANGO_SETTINGS_MODULE": "tests.ops.fatal_settings", "DIE_AFTER": sql}


def test_a_killed_import_saves_nothing_and_is_then_done_whole(shared, queue):
    rows = "".join(f"{number},{number} Mill Street\n" for number in range(1, 501))
    upload = ContentFile(f"number,address\n{rows}".encode(), "hydrants.csv")
    job = Import(kind="hydrants", name=upload.name, file=upload, user=make_user())
    begin_stage(job, Import.Stage.SAVING)

    doom(shared, 'INSERT INTO "water_historicalhydrant"')
    assert shared.start("worker").wait(PATIENCE_SECONDS) == -signal.SIGKILL
    assert (Hydrant.objects.count(), Hydrant.history.count()) == (0, 0)
    assert Import.objects.get().stage == Import.Stage.SAVING

    eventually(lambda: jobs.recover() or jobs.run_next("second"))
    assert (Hydrant.objects.count(), Hydrant.history.count()) == (500, 500)
    assert Import.objects.get().stage == Import.Stage.DONE


def test_a_killed_publish_leaves_no_revision_and_can_be_done_again(shared, admin):
    building = make_lesson_building()
    path = reverse("plans:draft", args=[building.pk])
    form = {"step": "publish", "seen": fresh_plan(building.pk).draft_mark}

    doom(shared, 'INSERT INTO "plans_event"')
    server = shared.serve("--no-worker", "--processes", "1")
    with pytest.raises(ConnectionError):
        fetch(server, path, client=admin, form=form)
    assert (Revision.objects.count(), Event.objects.count()) == (0, 0)
    assert Plan.objects.get().revision is None
    assert fetch(server, "/healthz").status == 200

    assert admin.post(path, form).status_code == 302
    revision = Plan.objects.get().revision
    assert revision.number == 1
    with revision.pdf.open() as pdf:
        assert pdf.read().rstrip().endswith(b"%%EOF")
