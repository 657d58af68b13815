"""The place on record that is nearest an address, judged by the address alone."""

import math
import re

from prefireplan.buildings.models import Building
from prefireplan.core.models import Place
from prefireplan.core.search import search
from prefireplan.core.text import fold, split_address
from prefireplan.water.models import Hydrant

_MOST_READ = 1000


def neighbor_of(address: str) -> Place | None:
    """On the same street with the nearest house number, or else one that names the street."""
    house, street = _parts(address)
    # Hydrant lists often leave out “Street”, as in “Mill at 4th”.
    for words in filter(None, [street, street.rpartition(" ")[0]]):
        places: list[Place] = [
            place
            for model in (Building, Hydrant)
            for place in search(model.objects.active().exclude(latitude=None), words).only(
                "number", "address", "latitude", "longitude"
            )[:_MOST_READ]
            if set(words.split()) <= set(fold(place.address).split())
        ]
        if places:
            return min(places, key=lambda place: _remoteness(place, house, words))
    return None


def _parts(address: str) -> tuple[int | None, str]:
    house, street = split_address(address)
    digits = re.match(r"[0-9]+", house)
    return int(digits[0]) if digits else None, fold(street.partition(",")[0])


def _remoteness(place: Place, house: int | None, street: str) -> tuple[bool, float]:
    its_house, its_street = _parts(place.address)
    doors = math.inf if house is None or its_house is None else abs(house - its_house)
    return its_street != street, doors
