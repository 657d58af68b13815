"""Commands of the calcs app."""
