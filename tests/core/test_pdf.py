import io

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from PIL import Image
from pypdf import PdfReader

from prefireplan.core.pdf import Document, RenderError


def stored_picture(name="photo.png"):
    picture = io.BytesIO()
    Image.new("RGB", (4, 4), "red").save(picture, "PNG")
    return default_storage.save(name, ContentFile(picture.getvalue()))


def test_a_listed_upload_is_printed():
    name = stored_picture()
    pdf = Document(f'<img src="upload:{name}">', uploads=[name]).pdf()
    assert len(PdfReader(io.BytesIO(pdf)).pages[0].images) == 1


@pytest.mark.parametrize(
    "element", ['<img src="{}">', '<svg width="9" height="9"><image href="{}"/></svg>']
)
def test_no_other_file_or_address_is_read(element):
    name = stored_picture()
    path = default_storage.path(name)
    for address in f"upload:{name}", f"file://{path}", f"{'%2e%2e/' * 12}{path}", "missing.png":
        with pytest.raises(RenderError, match="could not be read"):
            Document(element.format(address)).pdf()


def test_a_damaged_picture_is_an_error():
    name = default_storage.save("photo.png", ContentFile(b"not a picture"))
    with pytest.raises(RenderError, match=r"photo\.png"):
        Document(f'<img src="upload:{name}">', uploads=[name]).pdf()


def test_the_footer_is_on_every_page_in_our_own_font():
    html = '<p class="footer">Łódź 2½</p><p>a</p><p id="b" style="break-before: page">b</p>'
    document = Document(html)
    pages = PdfReader(io.BytesIO(document.pdf())).pages
    assert document.page_of("b") == 2
    assert [page.extract_text().count("Łódź 2½") for page in pages] == [1, 1]
    fonts = pages[0]["/Resources"]["/Font"].values()
    assert all("Barlow" in font.get_object()["/BaseFont"] for font in fonts)
