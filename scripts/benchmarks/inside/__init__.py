"""The parts that run inside an install, with Django set up on its data."""
