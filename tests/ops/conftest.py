import pytest

from tests.ops.processes import Install, url_of_test_database


@pytest.fixture
def install_in():
    made = []

    def install_in(folder, **variables):
        made.append(Install(folder, **variables))
        return made[-1]

    yield install_in
    for install in made:
        install.stop()


@pytest.fixture
def empty(install_in, tmp_path):
    """An install that has never been run, on SQLite."""
    return install_in(tmp_path / "empty")


@pytest.fixture
def shared(transactional_db, install_in, tmp_path):
    """An install on this test's own database and uploads."""
    return install_in(tmp_path, DATABASE_URL=url_of_test_database())


@pytest.fixture
def queue(settings, db):
    settings.TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend"}}
