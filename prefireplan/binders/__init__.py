"""Many plans in one PDF."""
