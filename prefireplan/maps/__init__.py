"""The map of buildings and hydrants."""
