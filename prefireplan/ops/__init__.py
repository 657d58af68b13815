"""Serving, health, backup and the demo town."""
