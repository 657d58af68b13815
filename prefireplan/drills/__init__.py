"""Pump drills from a company's own buildings."""
