"""The fictional street grid. A town is the first blocks of a city, so the two are alike there."""

import math
from dataclasses import dataclass
from itertools import product

from prefireplan.core.geo import Point, moved

# Open prairie, so that the town stands on no real one.
CORNER = Point(42.05, -101.3)
# With two hydrants to a block, they stand about 450 ft apart.
BLOCK_FT = 630
# A company's first-due area is this many blocks each way: 484 buildings.
DISTRICT_BLOCKS = 22

_STARTS = (
    "Alder Birch Cedar Dale Elder Fern Glen Hazel Iron Juniper Kings Laurel Maple Nettle Oak Pine "
    "Quarry Rowan Stone Thorn"
)
_ENDS = "wood field brook ridge gate view hurst mont ford bury croft wick"
_NAMES = [start + end for end, start in product(_ENDS.split(), _STARTS.split())]


@dataclass(frozen=True)
class Block:
    """One building and two hydrants. Blocks are counted outward from a corner, in a square.

    The building's id is the block's index + 1.
    """

    index: int

    @property
    def place(self) -> tuple[int, int]:
        ring = math.isqrt(self.index)
        along = self.index - ring**2
        return (ring, along) if along <= ring else (along - ring - 1, ring)

    @property
    def district(self) -> tuple[int, int]:
        east, north = self.place
        return east // DISTRICT_BLOCKS, north // DISTRICT_BLOCKS

    @property
    def published(self) -> bool:
        """One plan in eleven is still a draft."""
        return self.index % 11 != 10

    @property
    def street(self) -> str:
        return f"{_NAMES[self.place[1] % len(_NAMES)]} Street"

    def address(self, door: int) -> str:
        return f"{100 * (self.place[0] + 1) + door} {self.street}"

    def point(self, east_ft: float = 0, north_ft: float = 0) -> Point:
        east, north = self.place
        spot = moved(CORNER, east * BLOCK_FT + east_ft, north * BLOCK_FT + north_ft)
        return Point(round(spot.latitude, 7), round(spot.longitude, 7))
