"""Where a row is: shapes, degrees and coordinate systems."""
