"""Turns a PDF's pages into images: `pdf_pages.py FOLDER PIXELS MOST_PAGES`, PDF on standard input.

It runs as a process of its own, so that a bad file can neither hang nor crash the server, and
because the PDF library is not safe in threads.
"""

import sys
from pathlib import Path

import pypdfium2

LOCKED, TOO_LONG, DAMAGED = 3, 4, 5


def main(folder: Path, pixels: int, most_pages: int) -> int:
    try:
        document = pypdfium2.PdfDocument(sys.stdin.buffer.read())
    except pypdfium2.PdfiumError as error:
        return LOCKED if error.err_code == pypdfium2.raw.FPDF_ERR_PASSWORD else DAMAGED
    if len(document) > most_pages:
        return TOO_LONG
    document.init_forms()
    for index, page in enumerate(document):
        image = page.render(scale=pixels / max(page.get_size())).to_pil().convert("RGB")
        image.save(folder / f"{index:04}.jpg", quality=85, subsampling=0)
    return 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3])))
