"""Searchable, paged lists."""

from typing import Any

from django.core.paginator import Page, Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

PAGE_SIZE = 50


def page_of(request: HttpRequest, rows: Any, size: int = PAGE_SIZE) -> "Page[Any]":
    return Paginator(rows, size).get_page(request.GET.get("page"))


def list_records(
    request: HttpRequest, filterset: Any, template: str, **context: Any
) -> HttpResponse:
    """Render a template that extends core/list.html, from a bound django-filter FilterSet."""
    filtered = any(value for name, value in request.GET.items() if name != "page")
    page = page_of(request, filterset.qs)
    return render(
        request,
        template,
        {"filters": filterset.form, "filtered": filtered, "page": page, **context},
    )
