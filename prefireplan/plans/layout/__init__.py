"""Arranging a sheet for a page or for paper. Nothing here calculates."""
