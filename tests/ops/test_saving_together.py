from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from prefireplan.water.models import Hydrant
from tests.builders import at, make_lesson_building, make_user
from tests.ops.processes import fetch

PEOPLE, SAVES = 20, 3


def test_twenty_people_save_at_once_and_no_write_is_refused_or_lost(shared, client_as):
    # Every new hydrant changes this plan, so the worker is writing too.
    make_lesson_building()
    clients = [client_as(make_user("admin", f"member{index}")) for index in range(PEOPLE)]
    server = shared.serve("--processes", "3")
    together = Barrier(PEOPLE)

    def save_hydrants(client):
        statuses = []
        for index in range(SAVES):
            form = {"address": f"{client.user.username} {index}", "in_service": "on", **at(100)}
            together.wait(timeout=240)
            statuses.append(fetch(server, "/water/hydrants/add/", client=client, form=form).status)
        return statuses

    with ThreadPoolExecutor(PEOPLE) as pool:
        assert list(pool.map(save_hydrants, clients)) == [[302] * SAVES] * PEOPLE
    assert set(Hydrant.history.values_list("address", "history_user__username")) == {
        (f"member{person} {index}", f"member{person}")
        for person in range(PEOPLE)
        for index in range(SAVES)
    }
    assert Hydrant.objects.count() == PEOPLE * SAVES
    assert "locked" not in server.log.read_text()
