import pytest

from prefireplan.drills.models import Score
from prefireplan.drills.papers import Item, paper
from prefireplan.drills.questions import Question
from tests.builders import change, make_user


def hand_in(client, drill, right):
    """Answers the first few rightly, and the rest with 1 psi."""
    answers = {
        f"answer-{item.number}": item.question.answer_psi if item.number <= right else 1
        for item in paper(drill)
    }
    return client.post(drill.get_absolute_url(), answers, follow=True)


@pytest.mark.parametrize(("right", "shown"), [(7, "Pass"), (6, "Fail")])
def test_seventy_percent_passes_and_the_working_is_shown(lesson, start, client_as, right, shown):
    html = hand_in(client_as("read_only"), start(), right).text
    assert f"{right} of 10, {right}0%" in html
    assert f">{shown}<" in html
    assert html.count("Target, before the limit") == 10


@pytest.mark.parametrize(
    ("given", "correct"),
    [(167, True), (162, True), (161, False), (170, True), (170.5, False), (None, False)],
)
def test_a_near_answer_counts_unless_it_is_above_the_limit(given, correct):
    question = Question("", "", (), (), answer_psi=167, limit_psi=170, note="", working=())
    assert Item(1, question, given).correct == correct


def test_the_first_score_is_the_one_kept(lesson, start, client_as):
    drill, client = start(), client_as("read_only")
    hand_in(client, drill, 3)
    hand_in(client, drill, 10)
    assert Score.objects.get().correct == 3


def test_an_answer_that_is_no_number_loses_nothing(lesson, start, client_as):
    typed = {"answer-1": "lots", "answer-2": "171 psi"}
    html = client_as("read_only").post(start().get_absolute_url(), typed).text
    assert "“lots” is not a number" in html
    assert 'value="171 psi"' in html
    assert not Score.objects.exists()


def test_lowering_a_rating_withdraws_old_answers_but_keeps_the_score(lesson, start, client_as):
    drill, client = start(), client_as("read_only")
    hand_in(client, drill, 8)
    change(lesson.standpipes.get(), rated_psi=150)
    html = client.get(Score.objects.get().get_absolute_url()).text
    assert "8 of 10" in html
    assert html.count("Withdrawn") == 10
    assert " psi" not in html
    assert "has changed" in client_as("officer").post(drill.get_absolute_url()).text
    assert Score.objects.count() == 1


def test_scores_are_seen_by_their_owner_and_by_officers(lesson, start, client_as):
    hand_in(client_as("read_only"), start(), 8)
    url, peer = Score.objects.get().get_absolute_url(), client_as(make_user("read_only", "peer"))
    assert peer.get(url).status_code == 404
    assert url not in peer.get("/drills/").text
    assert url in client_as("officer").get("/drills/").text
