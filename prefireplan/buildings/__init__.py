"""Buildings with their systems, connections, hazards and contacts."""
