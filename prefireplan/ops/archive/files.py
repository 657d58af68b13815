"""The files in the storage, on disk or in S3."""

from collections.abc import Iterator

from django.core.files.storage import default_storage

# Whatever is stored here is made again when it is needed.
CACHE = "cache/"


def stored_files(folder: str = "") -> Iterator[str]:
    """Every name under the folder. The cache is listed only when it is the folder asked for."""
    try:
        folders, files = default_storage.listdir(folder)
    except FileNotFoundError:
        return
    yield from (folder + name for name in files)
    for name in folders:
        if (inner := f"{folder}{name}/") != CACHE:
            yield from stored_files(inner)
