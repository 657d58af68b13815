"""Hydrants and other water sources, with their flow tests and inspections."""

from .flow_tests import FlowTest
from .hydrants import Hydrant, HydrantKind, Inspection, PaintColor

__all__ = ["FlowTest", "Hydrant", "HydrantKind", "Inspection", "PaintColor"]
