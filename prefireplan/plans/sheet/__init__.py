"""From a building's records to its sheet: everything that a plan says, as plain values."""
