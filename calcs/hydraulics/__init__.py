"""The formulas, one topic a file. Pure Python in US units: no Django, no I/O."""
