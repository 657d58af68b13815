"""Import and export: the files that departments have, in and out."""
