"""One CSV file of hydrants, through our importer or through django-import-export."""

import time
from io import StringIO
from pathlib import Path

from django.core.management import call_command
from django.urls import resolve

from prefireplan.water.models import Hydrant


def ours(path: str) -> dict[str, float]:
    # Loads the program's modules, as a running worker has, and as `theirs` does before its clock.
    resolve("/")
    began = time.perf_counter()
    call_command("import_file", "hydrants", path, stdout=StringIO())
    return _saved(began)


def theirs(path: str) -> dict[str, float]:
    """Its defaults, but for matching rows by number as ours does."""
    from import_export.formats.base_formats import CSV
    from import_export.resources import modelresource_factory

    resource = modelresource_factory(Hydrant, meta_options={"import_id_fields": ["number"]})()
    began = time.perf_counter()
    resource.import_data(CSV().create_dataset(Path(path).read_text()))
    return _saved(began)


def _saved(began: float) -> dict[str, float]:
    return {
        "seconds": time.perf_counter() - began,
        "hydrants": Hydrant.objects.filter(latitude__isnull=False, main_in__isnull=False).count(),
        "history": Hydrant.history.count(),
    }
