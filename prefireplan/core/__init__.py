"""What every app shares: abilities, the write functions, history and generic pages."""
