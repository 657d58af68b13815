"""Hydrants, other water sources, flow tests and inspections."""
