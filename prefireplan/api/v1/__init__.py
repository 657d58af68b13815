"""Version 1 of the API. Its paths and field names are promised stable."""
