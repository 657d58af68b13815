"""All that a plan shows of a site, as plain values that a revision can keep for good."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from prefireplan.buildings.models import FDC, Building, Hazard, Part
from prefireplan.core.geo import Point
from prefireplan.core.text import split_address
from prefireplan.sites.footprint import Footprint, footprint_of, rounded
from prefireplan.sites.geometry import XY, Box
from prefireplan.sites.models import Attachment, Layout, file_url
from prefireplan.sites.symbols import DESCRIBED, MAX_LABEL, RECORD_KINDS, wording

P = TypeVar("P", bound=Part)
# An FDC's position this far from its building is a slip, and its side says more.
FARTHEST_FDC_FT = 600
_PRINT_ORDER = (Attachment.Kind.FLOOR_PLAN, Attachment.Kind.PHOTO, Attachment.Kind.SDS)

_SIDE_WORDS = {
    "alpha": "A", "front": "A", "bravo": "B", "charlie": "C", "rear": "C", "delta": "D",
}  # fmt: skip
_SIDE = re.compile(
    r"(?i:\bsides?[ -])([A-D]\b|[b-d]\b|a\b(?! \w))|\b([A-D]|[b-d])(?i:[ -]side\b)"
    r"|(?i:\b(alpha|bravo|charlie|delta)(?=[ -]side\b)|(?<=side )(alpha|bravo|charlie|delta)\b)"
    r"|(?i:\b(front|rear)(?= (?:door|entrance|wall|of (?:the )?building)\b))"
)
_TWO_SIDES = re.compile(r"\b[A-D] ?(?:[/&,-]|and|or) ?[A-D]\b")


@dataclass(frozen=True)
class Mark:
    """A symbol. With no `at`, only its `side` is known, or not even that."""

    kind: str
    text: str
    at: XY | None = None
    side: str = ""
    record_id: int | None = None
    in_service: bool = True
    critical: bool = False


@dataclass(frozen=True)
class Page:
    """A print-ready image under its storage name. Marks are in percent of its width and height."""

    number: int
    name: str
    width: int
    height: int
    marks: tuple[Mark, ...] = ()


@dataclass(frozen=True)
class AttachmentFacts:
    id: int
    kind: str
    caption: str
    pages: tuple[Page, ...]
    page_count: int

    @property
    def kind_name(self) -> str:
        return str(Attachment.Kind(self.kind).label)

    def url(self, page: Page) -> str:
        return file_url(self.id, page.name)


@dataclass(frozen=True)
class SiteFacts:
    footprint: Footprint
    street: str = ""
    marks: tuple[Mark, ...] = ()
    attachments: tuple[AttachmentFacts, ...] = ()
    # FDCs whose recorded position is too far from the building to be right.
    strays: tuple[str, ...] = ()

    @property
    def image_names(self) -> list[str]:
        """The storage name of every image that prints."""
        return [page.name for attachment in self.attachments for page in attachment.pages]


def site_facts(
    buildings: Sequence[Building], fdcs: Iterable[FDC], hazards: Iterable[Hazard]
) -> dict[int, SiteFacts]:
    """The facts of each building by its id, in two queries. Pass active FDCs and hazards."""
    ids = [building.pk for building in buildings]
    layouts = {one.building_id: one for one in Layout.objects.active().filter(building__in=ids)}
    printing = _by_building(Attachment.objects.active().filter(building__in=ids, prints=True))
    fdcs_of, hazards_of = _by_building(fdcs), _by_building(hazards)
    found = {}
    for building in buildings:
        pk = building.pk
        records = record_marks(fdcs_of[pk], hazards_of[pk])
        footprint = footprint_of(building, layouts.get(pk), fdcs_of[pk])
        placed = placed_symbols(footprint, layouts.get(pk), fdcs_of[pk])
        found[pk] = SiteFacts(
            footprint=footprint,
            street=split_address(building.address)[1].split(",")[0],
            marks=_site_marks(building, placed, records),
            strays=tuple(str(fdc) for fdc in fdcs_of[pk] if astray(footprint, fdc.point)),
            attachments=tuple(
                attachment_facts(one, records, one.page_numbers())
                for one in sorted(printing[pk], key=lambda one: _PRINT_ORDER.index(one.kind))
            ),
        )
    return found


def _by_building(parts: Iterable[P]) -> dict[int, list[P]]:
    grouped = defaultdict(list)
    for part in sorted(parts, key=lambda part: part.pk):
        grouped[part.building_id].append(part)
    return grouped


def side_named(text: str) -> str:
    """The one side that a description names, or an empty string for none or several."""
    words = ["".join(groups) for groups in _SIDE.findall(text)]
    sides = {word.upper() for word in words if len(word) == 1} or {
        _SIDE_WORDS[word.lower()] for word in words
    }
    return sides.pop() if len(sides) == 1 and not _TWO_SIDES.search(text) else ""


Records = dict[tuple[str, int | None], Mark]


def record_marks(fdcs: Iterable[FDC], hazards: Iterable[Hazard]) -> Records:
    """The symbol of each FDC and hazard, not yet placed, by its kind and id."""
    marks = [
        Mark("fdc", str(fdc), None, fdc.side or side_named(fdc.location), fdc.pk, fdc.in_service)
        for fdc in sorted(fdcs, key=lambda fdc: fdc.number)
    ]
    for hazard in hazards:
        name = re.split(r"[,;:] | \(", hazard.description)[0]
        name = name if len(name) <= MAX_LABEL else f"{name[: MAX_LABEL - 1].rstrip()}…"
        side = side_named(hazard.location)
        marks.append(Mark("hazard", name, None, side, hazard.pk, critical=hazard.critical))
    return {(mark.kind, mark.record_id): mark for mark in marks}


def astray(footprint: Footprint, point: Point | None) -> bool:
    at = footprint.locate(point)
    return (
        at is not None
        and math.dist(at, Box.around(footprint.corners).nearest(at)) > FARTHEST_FDC_FT
    )


def placed_symbols(
    footprint: Footprint, layout: Layout | None, fdcs: Iterable[FDC]
) -> list[dict[str, Any]]:
    """The stored symbols on today's outline. An FDC's own position outranks a drawn one."""
    box = Box.around(footprint.corners)
    across = down = 1.0
    if layout and layout.drawn_on and footprint.source != "traced":
        across, down = box.width / layout.drawn_on[0], box.height / layout.drawn_on[1]
    located = {}
    for fdc in fdcs:
        at = footprint.locate(fdc.point)
        if at and footprint.surveyed and not astray(footprint, fdc.point):
            located[fdc.pk] = {"kind": "fdc", "record": fdc.pk, "x": at[0], "y": at[1]}
    drawn = [
        {**one, "x": one["x"] * across, "y": one["y"] * down}
        for one in (layout.symbols if layout else [])
        if not (one["kind"] == "fdc" and one["record"] in located)
    ]
    return [*located.values(), *drawn]


def _marks(symbols: Iterable[dict[str, Any]], records: Records) -> list[Mark]:
    """Stored symbols in words. One whose record is retired is left out."""
    marks = []
    for one in symbols:
        kind, at = one["kind"], rounded((one["x"], one["y"]))
        if kind not in RECORD_KINDS:
            marks.append(Mark(kind, wording(kind, one.get("label", "")), at))
        elif record := records.get((kind, one["record"])):
            marks.append(replace(record, at=at))
    return marks


def _site_marks(
    building: Building, placed: list[dict[str, Any]], records: Records
) -> tuple[Mark, ...]:
    marks = _marks(placed, records)
    shown = {(mark.kind, mark.record_id) for mark in marks}
    described = [
        Mark(kind, wording(kind, ""), side=side_named(getattr(building, name)))
        for kind, name in DESCRIBED.items()
    ]
    for mark in [*records.values(), *described]:
        if (mark.kind, mark.record_id) not in shown and (mark.side or mark.kind == "fdc"):
            marks.append(mark)
    return tuple(marks)


def attachment_facts(
    attachment: Attachment, records: Records, numbers: Iterable[int]
) -> AttachmentFacts:
    pages = []
    for number in numbers:
        symbols = [one for one in attachment.symbols if one.get("page", 1) == number]
        marks = tuple(_marks(symbols, records))
        pages.append(Page(number=number, marks=marks, **attachment.pages[number - 1]))
    return AttachmentFacts(
        attachment.pk, attachment.kind, attachment.caption, tuple(pages), len(attachment.pages)
    )
