"""The pages that are timed. Each takes a block of the town, which the city has too."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from random import Random
from urllib.parse import urlencode

from benchmarks.streets import BLOCK_FT, Block
from prefireplan.core.geo import Point

_SCREEN_PX = 1280, 800


@dataclass(frozen=True)
class Visit:
    path: str
    shows: str = ""


def sample(buildings: int, count: int) -> list[Block]:
    """Blocks whose plans are published, the same ones on every run."""
    published = [block for block in map(Block, range(buildings)) if block.published]
    return Random(0).sample(published, min(count, len(published)))


def plan(block: Block) -> Visit:
    return Visit(f"/plans/{block.index + 1}/", block.address(20))


def pdf(block: Block) -> Visit:
    return Visit(f"/plans/{block.index + 1}/pdf/", "%PDF")


def search(block: Block) -> Visit:
    """As typed in a hurry: the door's number and the start of the street."""
    typed = block.address(20).removesuffix(" Street")[:-2].lower()
    return Visit(f"/search/?{urlencode({'q': typed})}", block.address(20))


def map_view(center: Point, zoom: int) -> Visit:
    across, down = (pixels * 360 / (256 * 2**zoom) for pixels in _SCREEN_PX)
    down *= math.cos(math.radians(center.latitude))
    view = {
        "south": center.latitude - down / 2,
        "north": center.latitude + down / 2,
        "west": center.longitude - across / 2,
        "east": center.longitude + across / 2,
        "zoom": zoom,
    }
    return Visit(f"/map/in-view/?{urlencode(view)}", '"at"')


def middle(buildings: int) -> Point:
    half_ft = math.sqrt(buildings) * BLOCK_FT / 2
    return Block(0).point(half_ft, half_ft)


def whole_map(buildings: int) -> Visit:
    """The closest view that holds every block."""
    height_deg = 2 * (middle(buildings).latitude - Block(0).point().latitude)
    screen_deg = _SCREEN_PX[1] * 360 / 256 * math.cos(math.radians(middle(buildings).latitude))
    return map_view(middle(buildings), math.floor(math.log2(screen_deg / height_deg)))


EVERYDAY: dict[str, Callable[[Block], Visit]] = {
    "Plan page": plan,
    "Briefing": lambda block: Visit("/briefing/", "Out of service"),
    "Search": search,
    "Hydrant list": lambda block: Visit("/water/hydrants/", "H-0001"),
    "Map view": lambda block: map_view(block.point(), 17),
}
