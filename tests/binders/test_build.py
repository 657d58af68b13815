from io import BytesIO

import pytest
from django.core.files.storage import default_storage
from pypdf import PdfReader, PdfWriter

from prefireplan.binders.assembly import Assembly, Leaf
from prefireplan.binders.binding import BinderError, build
from prefireplan.binders.models import Binder
from prefireplan.binders.tasks import build_binder
from prefireplan.department.models import Company
from prefireplan.plans.models import Revision
from tests.builders import make, make_building


def bookmarks(pdf):
    plans = [item for group in pdf.outline if isinstance(group, list) for item in group]
    return {item.title: pdf.get_destination_page_number(item) for item in plans}


def test_a_company_binder_holds_its_published_plans_by_street(published, bind, read):
    company = make(Company, name="Engine 1")
    for address in "1 Zinc Street", "10 Ash St", "9 Ash Street":
        published(address, company=company)
    published("5 Other Road")
    make_building(address="7 Draft Lane", company=company)

    pdf = read(bind(f"company={company.pk}"))
    starts = bookmarks(pdf)
    assert list(starts) == ["9 Ash Street", "10 Ash St", "1 Zinc Street"]
    for address, start in starts.items():
        assert address.lower() in pdf.pages[start].extract_text().lower()
    index = " ".join(pdf.pages[0].extract_text().split())
    assert "Engine 1" in index
    assert "1 building has no published plan" in index


def blank(pages):
    writer, output = PdfWriter(), BytesIO()
    for _ in range(pages):
        writer.add_blank_page(612, 792)
    writer.write(output)
    return output.getvalue()


def test_plans_start_on_a_new_sheet_at_the_page_the_index_gives():
    """One street each makes the index longer than its first guess."""
    assembly, output = Assembly(), BytesIO()
    for n in range(89):
        assembly.add(Leaf(f"1 Street{n}", "", f"B-{n}", 1, notice=False), blank(1 + n % 3))
    assembly.write(output, {"title": "All", "take_out": ["A long address, gone"] * 150})

    pdf = PdfReader(output)
    starts = list(bookmarks(pdf).values())
    assert starts[:5] == [4, 6, 8, 12, 14]
    index = "".join(page.extract_text() for page in pdf.pages[:4])
    assert [int(line.split()[0]) for line in index.split("p. ")[1:]] == [n + 1 for n in starts]


def test_a_repeated_job_leaves_one_file(published, bind):
    published("1 Ash St")
    binder = bind()
    build_binder.call(binder.pk)
    build(binder)  # as when two workers overlap
    assert default_storage.listdir("binders")[1] == [binder.pdf.name.removeprefix("binders/")]
    assert binder.entries.count() == 1


def test_a_failure_names_the_plan_and_a_retry_succeeds(published, bind, admin):
    published("1 Ash St")
    stored = Revision.objects.get().pdf.name
    with default_storage.open(stored, "wb") as file:
        file.write(b"damaged %%EOF")
    with pytest.raises(BinderError):
        bind()
    binder = Binder.objects.get()
    assert "The PDF of 1 Ash St could not be read" in admin.get(binder.get_absolute_url()).text

    with default_storage.open(stored, "wb") as file:
        file.write(blank(1))
    build_binder.call(binder.pk)
    assert "Ready, and current" in admin.get(binder.get_absolute_url()).text


def test_two_taps_queue_one_binder_with_a_progress_bar(published, admin):
    published("1 Ash St")
    admin.post("/binders/new/")
    assert "<progress" in admin.post("/binders/new/", follow=True).text
    assert Binder.objects.count() == 1


def test_a_bad_or_empty_list_makes_no_binder(published, admin, client_as):
    published("1 Ash St")
    assert "cannot be read" in admin.post("/binders/new/?company=999").text
    assert "no published plan" in admin.post("/binders/new/?q=zebra").text
    assert client_as("read_only").post("/binders/new/").status_code == 403
    assert not Binder.objects.exists()
