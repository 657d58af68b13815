"""Compressed copies of the static files, made once for each version of them."""

import hashlib
import shutil
from pathlib import Path

from django.conf import settings
from django.contrib.staticfiles import finders
from whitenoise.compress import Compressor

from prefireplan.ops.locks import lock


def collect() -> Path:
    sources: dict[str, Path] = {}
    for finder in finders.get_finders():
        for name, storage in finder.list(None):
            sources.setdefault(name, Path(storage.path(name)))
    digest = hashlib.sha256()
    for name, source in sorted(sources.items()):
        digest.update(name.encode() + hashlib.sha256(source.read_bytes()).digest())
    folder: Path = settings.DATA_DIR / "static" / digest.hexdigest()[:16]
    with lock("static", wait=True):
        if not folder.exists():
            shutil.rmtree(folder.parent, ignore_errors=True)
            _copy(sources, folder.with_name("draft")).rename(folder)
    return folder


def _copy(sources: dict[str, Path], folder: Path) -> Path:
    # Brotli would add seconds to the start for a few percent.
    compressor = Compressor(use_brotli=False, quiet=True)
    for name, source in sources.items():
        copy = folder / name
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, copy)
        if compressor.should_compress(name):
            compressor.compress(str(copy))
    return folder
