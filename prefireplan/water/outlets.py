"""The outlets that a tester can pick, so that nobody looks up a coefficient at the curb."""

from dataclasses import dataclass

from calcs.hydraulics.flow_tests import OUTLET_COEFFICIENTS
from calcs.hydraulics.quantities import show_inches
from prefireplan.water.models import Hydrant


@dataclass(frozen=True)
class OutletChoice:
    diameter_in: float
    shape: str
    pumper: bool = False

    @property
    def size(self) -> str:
        return show_inches(self.diameter_in)

    @property
    def coefficient(self) -> float | None:
        """None where the shape is not on record: the tester must feel for it."""
        return OUTLET_COEFFICIENTS.get(self.shape)

    @property
    def flow_tube(self) -> bool:
        return self.shape == "flow_tube"

    def __str__(self) -> str:
        shape = self.shape.replace("_", " ") or "shape unknown"
        return f"{self.size} in{' pumper' * self.pumper}, {shape}"


USUAL_OUTLETS = [
    OutletChoice(size, shape, pumper=size > 3)
    for size in (2.5, 4, 4.5, 5)
    for shape in OUTLET_COEFFICIENTS
]


def recorded_outlets(hydrant: Hydrant) -> list[OutletChoice]:
    sizes = ((hydrant.hose_outlet_in, False), (hydrant.pumper_outlet_in, True))
    return [OutletChoice(size, hydrant.outlet_shape, pumper) for size, pumper in sizes if size]
