"""Graphs as inline SVG. They use no CSS, so a page and a PDF draw them alike."""

from .fire_pump import fire_pump_graph
from .history import flow_history
from .supply import supply_curve

__all__ = ["fire_pump_graph", "flow_history", "supply_curve"]
