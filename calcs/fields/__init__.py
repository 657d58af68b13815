"""Model and form fields for measurements. Migrations name these paths, so they must not move."""
