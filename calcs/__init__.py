"""Fireground hydraulics, department policy and pump charts."""
