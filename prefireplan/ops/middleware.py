"""A ceiling on uploads, applied before any of the request is written to disk."""

from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse

from prefireplan.ops.errors import problem

_Handler = Callable[[HttpRequest], HttpResponse]


def limit_request_size(get_response: _Handler) -> _Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        length = str(request.META.get("CONTENT_LENGTH", ""))
        if length.isdecimal() and int(length) > settings.MAX_REQUEST_MB * 2**20:
            remedy = f"Send at most {settings.MAX_REQUEST_MB} MB at a time. Nothing was saved."
            return problem(request, 413, "That upload is too large.", remedy)
        return get_response(request)

    return middleware
