"""Files to upload, and records read back the way a plan reads them."""

from io import BytesIO

from PIL import Image
from pypdf import PdfWriter

from prefireplan.buildings.models import Building
from prefireplan.sites.facts import site_facts
from prefireplan.sites.models import Attachment
from prefireplan.sites.uploads import attach


def picture(format="JPEG", size=(80, 60), mode="RGB", color="white", **options):
    saved = BytesIO()
    Image.new(mode, size, color).save(saved, format, **options)
    return saved.getvalue()


def pdf(pages=1, password=None):
    writer, saved = PdfWriter(), BytesIO()
    for _ in range(pages):
        writer.add_blank_page(792, 612)
    if password:
        writer.encrypt(password)
    writer.write(saved)
    return saved.getvalue()


def make_attachment(building, content=None, **fields):
    usual = {"kind": "floor_plan", "caption": "Floor 1", "prints": True}
    attachment = Attachment(building=building, **{**usual, **fields})
    return attach(attachment, BytesIO(content or picture()), user=None)


def facts_of(building):
    building = Building.objects.get(pk=building.pk)
    return site_facts([building], building.fdcs.active(), building.hazards.active())[building.pk]


def marks_of(building):
    return {mark.text: mark for mark in facts_of(building).marks}
