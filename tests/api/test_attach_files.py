from io import BytesIO

from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from tests.builders import make_building


def upload(api, content=None):
    picture = BytesIO()
    Image.new("RGB", (40, 30)).save(picture, "PNG")
    file = SimpleUploadedFile("front.png", content or picture.getvalue())
    about = {"building": make_building().pk, "kind": "photo", "caption": "Side A", "file": file}
    return api.client.post("/api/v1/attachments", about)


def test_a_photo_is_uploaded_changed_and_fetched(api, client):
    added = upload(api).json()
    assert api.patch(f"attachments/{added['id']}", prints=True).json()["prints"]
    assert Image.open(BytesIO(api.client.get(added["file_url"]).getvalue())).size == (40, 30)
    assert client.get(added["file_url"]).status_code == 401


def test_an_upload_needs_the_role_and_a_real_picture(api, api_as):
    assert upload(api_as("officer")).status_code == 403
    assert "not a JPEG" in upload(api, b"plain text").json()["detail"]
