from io import BytesIO

from pypdf import PdfReader

from prefireplan.drills.papers import paper


def printed(reply):
    pages = PdfReader(BytesIO(reply.content)).pages
    return " ".join(" ".join(page.extract_text() for page in pages).split())


def test_the_answers_print_on_the_key_and_not_on_the_questions(lesson, start, client_as):
    drill, officer = start(), client_as("officer")
    questions = printed(officer.get(f"{drill.get_absolute_url()}questions.pdf"))
    key = printed(officer.get(f"{drill.get_absolute_url()}key.pdf"))
    assert questions.count("410 Mill Street") == 10
    for item in paper(drill):
        assert f"Pump {item.question.answer_psi} psi" in key
        assert f"{item.question.answer_psi} psi" not in questions


def test_a_firefighter_gets_the_key_only_after_taking_the_drill(lesson, start, client_as):
    url, client = start().get_absolute_url(), client_as("read_only")
    assert client.get(f"{url}key.pdf").status_code == 403
    client.post(url)
    assert client.get(f"{url}key.pdf").status_code == 200
