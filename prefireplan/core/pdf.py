"""Turning HTML into a PDF that reads nothing it was not given."""

import atexit
import mimetypes
import threading
from collections.abc import Collection
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from django.conf import settings
from django.core.files.storage import default_storage
from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

# Relative addresses resolve against this. The fetcher maps it to our static files.
_STATIC = "file:///static/"
UPLOAD = "upload:"
# Parsed CSS and fonts are shared within a process, and Pango is not safe across threads.
_ONE_AT_A_TIME = threading.RLock()


class RenderError(Exception):
    """The document needs a file that is missing, or that it may not read."""


def _read(url: str, uploads: Collection[str]) -> bytes:
    if url.startswith(UPLOAD) and (name := unquote(url.removeprefix(UPLOAD))) in uploads:
        with default_storage.open(name) as file:
            return bytes(file.read())
    static = Path(settings.ASSETS_DIR, "static").resolve()
    path = (static / unquote(url.removeprefix(_STATIC))).resolve()
    if not url.startswith(_STATIC) or not path.is_relative_to(static):
        raise PermissionError(url)
    return path.read_bytes()


def _fetcher(uploads: Collection[str], failed: list[str]) -> Any:
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    class Fetcher(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            try:
                body = _read(url, uploads)
            except Exception:
                # WeasyPrint would only log this, and print the page without the picture.
                failed.append(url)
                raise
            kind = mimetypes.guess_type(url.rpartition(":")[2])[0] or "application/octet-stream"
            return URLFetcherResponse(url, body, {"Content-Type": kind})

    return Fetcher()


@cache
def _fonts() -> Any:
    from weasyprint.text.fonts import FontConfiguration

    # It removes its temporary files when dropped, which fails late in shutdown.
    atexit.register(_fonts.cache_clear)
    return FontConfiguration()


@cache
def _stylesheet(name: str) -> Any:
    from weasyprint import CSS

    return CSS(url=f"{_STATIC}css/{name}", url_fetcher=_fetcher((), []), font_config=_fonts())


class Document:
    """HTML laid out on pages, with css/print.css and then the stylesheets named.

    An image's address is a static file's path, or `upload:` and one of the names in `uploads`.
    """

    def __init__(self, html: str, *stylesheets: str, uploads: Collection[str] = ()) -> None:
        from weasyprint import HTML

        self._failed: list[str] = []
        self._images: dict[str, Any] = {}
        source = HTML(string=html, base_url=_STATIC, url_fetcher=_fetcher(uploads, self._failed))
        with _ONE_AT_A_TIME:
            sheets = [_stylesheet(name) for name in ("fonts.css", "print.css", *stylesheets)]
            self._laid_out = source.render(_fonts(), stylesheets=sheets, cache=self._images)

    def page_of(self, element_id: str) -> int:
        """The page, from 1, on which the element with this id starts."""
        pages = enumerate(self._laid_out.pages, 1)
        return next(number for number, page in pages if element_id in page.anchors)

    def pdf(self) -> bytes:
        with _ONE_AT_A_TIME:
            content = bytes(self._laid_out.write_pdf())
        unreadable = [url for url, image in self._images.items() if image is None]
        if missing := self._failed + unreadable:
            raise RenderError(f"The PDF needs {missing[0][:200]}, which could not be read.")
        return content


def pdf_response(content: bytes, name: str) -> HttpResponse:
    """Opens in the browser, under a file name made from `name`."""
    disposition = content_disposition_header(False, f"{slugify(name)[:80] or 'document'}.pdf")
    headers = {"Content-Disposition": disposition, "Cache-Control": "private, no-store"}
    return HttpResponse(content, "application/pdf", headers=headers)
