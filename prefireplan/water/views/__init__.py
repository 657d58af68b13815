"""Pages for hydrants and flow tests."""
