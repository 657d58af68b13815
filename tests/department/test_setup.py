import pytest

from prefireplan.department.models import Department, User
from prefireplan.department.setup import AlreadySetUp, set_up, setup_path
from tests.builders import PASSWORD, make_user

pytestmark = pytest.mark.django_db
FORM = {"department": "Test Fire", "username": "chief", "password": PASSWORD, "again": PASSWORD}


def test_the_link_creates_and_logs_in_the_first_administrator(client):
    assert client.post(setup_path(), FORM).status_code == 302

    assert User.objects.get().role == "admin"
    department = Department.current()
    assert (department.name, department.site_url) == ("Test Fire", "http://testserver")
    assert client.get("/people/").status_code == 200


def test_the_link_works_once(client):
    make_user("officer")
    assert client.post(setup_path(), FORM).status_code == 404
    assert User.objects.count() == 1


def test_the_loser_of_a_race_for_the_link_gets_nothing():
    make_user()
    with pytest.raises(AlreadySetUp):
        set_up(User(username="late"), name="Other", site_url="")


def test_a_link_from_another_secret_key_is_refused(client, settings):
    path = setup_path()
    settings.SECRET_KEY = "another installation"
    assert client.post(path, FORM).status_code == 404


@pytest.mark.parametrize(
    ("password", "again", "said"), [("short", "short", "too short"), (PASSWORD, "x", "differ")]
)
def test_a_poor_password_is_refused(client, password, again, said):
    assert said in client.post(setup_path(), {**FORM, "password": password, "again": again}).text
    assert not User.objects.exists()


def test_an_empty_department_says_where_the_link_is_without_giving_it(client):
    page = client.get("/login/").text
    assert "one-time link" in page
    assert setup_path() not in page
